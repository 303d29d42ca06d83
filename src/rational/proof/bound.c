#include "rational/proof/bound.h"

#include "groebner/walk/grading/grading.h"
#include "groebner/walk/grading/mixed_volume.h"
#include "solve/lift/integers.h"

static void multiply_degrees(fmpz *product, const sgb_system *system, size_t most)
{
    fmpz_one(product);
    for (size_t i = 0; i < system->count && fmpz_cmp_ui(product, most) <= 0; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        int64_t degree = 0;
        for (size_t k = 0; k < f.count; k++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[k].monomial);
            degree = SGB_MAX(degree, sgb_monomial_degree(monomial));
        }
        fmpz_mul_si(product, product, degree);
    }
}

static sgb_status find_grouped_bezout(sgb_context *context, fmpz *bound, const sgb_system *system)
{
    SGB_SCOPED(sgb_grading) grading = {0};
    SGB_TRY(sgb_grading_init(context, &grading, system, SGB_SMALLEST_PRODUCT));
    return grading.obstacle == NULL ? sgb_grading_bezout(context, &grading, bound) : SGB_OK;
}

sgb_status sgb_count_meets_bound(sgb_context *context, const sgb_system *system, bool torus,
                                 size_t count, double effort, bool *meets)
{
    *meets = false;
    if (system->count != system->variables) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_integer) bound = 0;
    multiply_degrees(&bound, system, count);
    if (!fmpz_equal_ui(&bound, count)) {
        SGB_TRY(find_grouped_bezout(context, &bound, system));
    }
    const sgb_status status = fmpz_equal_ui(&bound, count)
                                  ? SGB_OK
                                  : sgb_mixed_volume(context, &bound, system, !torus, effort);
    *meets = status == SGB_OK && fmpz_equal_ui(&bound, count);
    return status == SGB_LIMIT ? SGB_OK : status;
}
