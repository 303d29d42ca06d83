#include "solve/shape/univariate.h"

#include <flint/nmod_poly_factor.h>

#include "base/memory.h"

typedef nmod_poly_factor_struct factor_list;

static factor_list factor_list_empty(void)
{
    factor_list factors;
    nmod_poly_factor_init(&factors);
    return factors;
}

static void factor_list_clear(factor_list *factors)
{
    nmod_poly_factor_clear(factors);
}

sgb_univariate sgb_univariate_zero(uint32_t prime)
{
    sgb_univariate f;
    nmod_poly_init(&f, prime);
    return f;
}

void sgb_univariate_clear(sgb_univariate *f)
{
    nmod_poly_clear(f);
    *f = (sgb_univariate){0};
}

void sgb_univariate_from_row(sgb_univariate *f, sgb_matrix row)
{
    nmod_poly_zero(f);
    for (size_t j = row.columns; j-- > 0;) {
        nmod_poly_set_coeff_ui(f, (slong)j, sgb_matrix_get(&row, 0, j));
    }
}

void sgb_univariate_to_row(sgb_matrix row, const sgb_univariate *f)
{
    for (slong j = 0; j < f->length; j++) {
        sgb_matrix_set(&row, 0, (size_t)j, (uint32_t)f->coeffs[j]);
    }
}

void sgb_univariate_make_square_free(sgb_univariate *f)
{
    SGB_SCOPED(factor_list) factors = factor_list_empty();
    nmod_poly_factor_squarefree(&factors, f);
    nmod_poly_one(f);
    for (slong i = 0; i < factors.num; i++) {
        nmod_poly_mul(f, f, factors.p + i);
    }
    nmod_poly_make_monic(f, f);
}

void sgb_univariate_saturate(sgb_univariate *f, const sgb_univariate *g)
{
    SGB_SCOPED(sgb_univariate) common = sgb_univariate_zero((uint32_t)f->mod.n);
    nmod_poly_gcd(&common, f, g);
    while (nmod_poly_degree(&common) > 0) {
        nmod_poly_div(f, f, &common);
        nmod_poly_mul(&common, &common, &common);
        nmod_poly_gcd(&common, f, &common);
    }
}

sgb_status sgb_univariate_roots(sgb_context *context, sgb_residue **roots, size_t *count,
                                const sgb_univariate *f)
{
    SGB_SCOPED(factor_list) factors = factor_list_empty();
    if (nmod_poly_degree(f) > 0) {
        nmod_poly_roots(&factors, f, 0);
    }
    *count = (size_t)factors.num;
    SGB_TRY(SGB_NEW(context, roots, *count));
    for (size_t i = 0; i < *count; i++) {
        (*roots)[i] = (sgb_residue)nmod_neg(nmod_poly_get_coeff_ui(factors.p + i, 0), f->mod);
    }
    return sgb_poll(context);
}
