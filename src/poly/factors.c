#include "poly/factors.h"

#include <flint/nmod_poly_factor.h>

#include "base/memory.h"

enum {
    /* Up to this size, which covers every GF(2^k), each element of the field is tried as a root. */
    LARGEST_TRIED_FIELD = 1 << SGB_MAX_EXTENSION_DEGREE,
};

void sgb_poly_saturate(sgb_poly *f, const sgb_poly *g)
{
    SGB_SCOPED(sgb_poly) common = sgb_poly_zero(f->field);
    sgb_poly_gcd(&common, NULL, f, g);
    while (sgb_poly_degree(&common) > 0) {
        sgb_poly_quotient(f, f, &common);
        sgb_poly_multiply(&common, &common, &common);
        sgb_poly_gcd(&common, NULL, f, &common);
    }
}

/* Replaces g^p by g. In a field of q elements, the p-th root of c is c^(q/p). */
static void take_root(sgb_poly *f)
{
    const sgb_field *field = f->field;
    const size_t degree = (size_t)sgb_poly_degree(f) / field->prime;
    sgb_residue *coefficients = sgb_poly_coefficients(f);
    for (size_t j = 0; j <= degree; j++) {
        coefficients[j] =
            sgb_field_raise(field, coefficients[j * field->prime], field->size / field->prime);
    }
    sgb_poly_truncate(f, degree + 1);
}

/* f / gcd(f, f') has, once each, the factors whose multiplicity p does not divide. The others make
 * up a p-th power. */
void sgb_poly_make_square_free(sgb_poly *f)
{
    SGB_SCOPED(sgb_poly) rest = sgb_poly_zero(f->field);
    SGB_SCOPED(sgb_poly) repeated = sgb_poly_zero(f->field);
    sgb_poly_swap(f, &rest);
    sgb_poly_set_constant(f, 1);
    while (sgb_poly_degree(&rest) > 0) {
        sgb_poly_derive(&repeated, &rest);
        sgb_poly_gcd(&repeated, NULL, &rest, &repeated);
        sgb_poly_quotient(&rest, &rest, &repeated);
        sgb_poly_multiply(f, f, &rest);
        if ((uint64_t)sgb_poly_degree(&repeated) < f->field->prime) {
            return;
        }
        sgb_poly_saturate(&repeated, &rest);
        take_root(&repeated);
        sgb_poly_swap(&rest, &repeated);
    }
}

static void nmod_poly_factor_struct_clear(nmod_poly_factor_struct *factors)
{
    nmod_poly_factor_clear(factors);
}

sgb_status sgb_poly_roots(sgb_context *context, sgb_residue **roots, size_t *count,
                          const sgb_poly *f)
{
    const sgb_field *field = f->field;
    const size_t degree = (size_t)SGB_MAX(sgb_poly_degree(f), 0);
    SGB_TRY(SGB_NEW(context, roots, SGB_MIN(degree, field->size)));
    *count = 0;
    if (field->size <= LARGEST_TRIED_FIELD) {
        for (sgb_residue x = 0; x < field->size && *count < degree; x++) {
            if (sgb_poly_evaluate(f, x) == 0) {
                (*roots)[(*count)++] = x;
            }
        }
    } else if (degree > 0) {
        SGB_SCOPED(nmod_poly_factor_struct) factors;
        nmod_poly_factor_init(&factors);
        nmod_poly_roots(&factors, &f->flint, 0);
        for (; *count < (size_t)factors.num; ++*count) {
            (*roots)[*count] = sgb_field_negate(field, factors.p[*count].coeffs[0]);
        }
    }
    return sgb_poll(context);
}
