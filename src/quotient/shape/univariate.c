#include "quotient/shape/univariate.h"

#include <flint/nmod.h>
#include <flint/nmod_poly_factor.h>

#include "base/memory.h"

enum {
    /* Euclid's algorithm on the row kernels beats FLINT's half-gcd up to this many bytes of
     * coefficients. */
    EUCLID_BYTES = 1 << 16,
    PRODUCT_WORK = 15000, /* for each coefficient, at a few thousand of them */
};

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

double sgb_univariate_product_work(size_t length)
{
    return (double)length * SGB_MIN(PRODUCT_WORK, 50 * (double)length);
}

void sgb_write_progression(sgb_matrix row, sgb_residue first, sgb_residue ratio)
{
    if (row.columns > 0) {
        sgb_matrix_set(&row, 0, 0, first);
    }
    for (size_t done = 1; done < row.columns; done *= 2) {
        sgb_row_add_multiple(row.field, sgb_matrix_at(&row, 0, done), sgb_matrix_at(&row, 0, 0),
                             ratio, SGB_MIN(done, row.columns - done));
        ratio = sgb_field_multiply(row.field, ratio, ratio);
    }
}

sgb_modulus sgb_modulus_of(const sgb_univariate *polynomial)
{
    sgb_modulus modulus = {polynomial, sgb_univariate_zero((uint32_t)polynomial->mod.n)};
    nmod_poly_reverse(&modulus.reciprocal, polynomial, polynomial->length);
    nmod_poly_inv_series(&modulus.reciprocal, &modulus.reciprocal, polynomial->length);
    return modulus;
}

void sgb_modulus_clear(sgb_modulus *modulus)
{
    sgb_univariate_clear(&modulus->reciprocal);
}

void sgb_univariate_reduce(sgb_univariate *f, const sgb_modulus *modulus)
{
    if (f->length >= modulus->polynomial->length) {
        SGB_SCOPED(sgb_univariate) quotient = sgb_univariate_zero((uint32_t)f->mod.n);
        SGB_SCOPED(sgb_univariate) remainder = sgb_univariate_zero((uint32_t)f->mod.n);
        nmod_poly_divrem_newton_n_preinv(&quotient, &remainder, f, modulus->polynomial,
                                         &modulus->reciprocal);
        nmod_poly_swap(f, &remainder);
    }
}

/* A remainder of Euclid's algorithm, and the multiple of g that it is modulo f. */
typedef struct remainder {
    sgb_matrix value, factor; /* views, as long as the polynomials */
} remainder;

/* Replaces a by itself modulo b, which is not zero. */
static void divide(remainder *a, const remainder *b)
{
    const sgb_field *field = a->value.field;
    const size_t degree = b->value.columns - 1;
    const sgb_residue scale =
        field->prime - sgb_field_invert(field, sgb_matrix_get(&b->value, 0, degree));
    for (; a->value.columns > 0; a->value.columns--) {
        const sgb_residue lead = sgb_matrix_get(&a->value, 0, a->value.columns - 1);
        if (lead == 0) {
            continue;
        }
        if (a->value.columns <= degree) {
            return;
        }
        const size_t shift = a->value.columns - 1 - degree;
        const sgb_residue scalar = sgb_field_multiply(field, lead, scale);
        sgb_row_add_multiple(field, sgb_matrix_at(&a->value, 0, shift), b->value.data, scalar,
                             degree);
        if (b->factor.columns > 0) {
            sgb_row_add_multiple(field, sgb_matrix_at(&a->factor, 0, shift), b->factor.data, scalar,
                                 b->factor.columns);
            a->factor.columns = SGB_MAX(a->factor.columns, shift + b->factor.columns);
        }
    }
}

static sgb_matrix start_of_row(sgb_matrix rows, size_t row, slong count)
{
    return sgb_matrix_column_range(sgb_matrix_row_range(rows, row, 1), 0, (size_t)count);
}

static void gcd_by_flint(sgb_univariate *gcd, sgb_univariate *factor, const sgb_univariate *f,
                         const sgb_univariate *g)
{
    SGB_SCOPED(sgb_univariate) other = sgb_univariate_zero((uint32_t)f->mod.n);
    if (factor != NULL) {
        nmod_poly_xgcd(gcd, &other, factor, f, g);
    } else {
        nmod_poly_gcd(gcd, f, g);
    }
}

sgb_status sgb_univariate_gcd(sgb_runtime *runtime, sgb_univariate *gcd, sgb_univariate *factor,
                              const sgb_univariate *f, const sgb_univariate *g)
{
    if (g->length == 0 || (size_t)f->length * runtime->field.width > EUCLID_BYTES) {
        gcd_by_flint(gcd, factor, f, g);
        return sgb_poll(runtime->context);
    }
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_TRY(sgb_matrix_init(runtime, &rows, 4, (size_t)f->length));
    remainder both[] = {{start_of_row(rows, 0, f->length), start_of_row(rows, 1, 0)},
                        {start_of_row(rows, 2, g->length), start_of_row(rows, 3, factor != NULL)}};
    sgb_univariate_to_row(both[0].value, f);
    sgb_univariate_to_row(both[1].value, g);
    sgb_matrix_set(&rows, 3, 0, 1);
    size_t last = 1;
    for (divide(&both[0], &both[1]); both[!last].value.columns > 0; last = !last) {
        divide(&both[last], &both[!last]);
    }
    sgb_univariate_from_row(gcd, both[last].value);
    const sgb_residue scale =
        sgb_field_invert(&runtime->field, (sgb_residue)gcd->coeffs[gcd->length - 1]);
    nmod_poly_scalar_mul_nmod(gcd, gcd, scale);
    if (factor != NULL) {
        sgb_matrix_scale(both[last].factor, scale);
        sgb_univariate_from_row(factor, both[last].factor);
    }
    return sgb_poll(runtime->context);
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
