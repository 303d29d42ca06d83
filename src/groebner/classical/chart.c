#include "groebner/classical/chart.h"

#include <string.h>

#include "base/memory.h"
#include "semigroup/order.h"
#include "system/embedding.h"
#include "system/rational.h"

static sgb_status insert_renamed(sgb_context *context, sgb_system *target, uint32_t *number,
                                 sgb_monomial monomial, const sgb_factor *images,
                                 sgb_factor *factors)
{
    size_t count = 0;
    for (size_t k = 0; k < monomial.count; k++) {
        factors[count] = images[monomial.factors[k].variable];
        int32_t *exponent = &factors[count].exponent;
        if (__builtin_mul_overflow(*exponent, monomial.factors[k].exponent, exponent)) {
            return sgb_fail(context, SGB_LIMIT, "an exponent has passed 2^31");
        }
        count += *exponent != 0;
    }
    return sgb_monomials_insert(context, &target->monomials, (sgb_monomial){factors, count},
                                number);
}

sgb_status sgb_append_renamed(sgb_context *context, sgb_system *target, const sgb_system *source,
                              size_t count, const sgb_factor *images)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_SCRATCH uint32_t *numbers = NULL; /* of each monomial in the target, plus 1 */
    SGB_TRY(SGB_NEW(context, &factors, source->variables));
    SGB_TRY(SGB_NEW(context, &numbers, source->monomials.count));
    for (size_t i = 0; i < count; i++) {
        const sgb_polynomial f = sgb_system_at(source, i);
        for (size_t k = 0; k < f.count; k++) {
            uint32_t *number = &numbers[f.terms[k].monomial];
            if (*number == 0) {
                const sgb_monomial monomial =
                    sgb_monomials_at(&source->monomials, f.terms[k].monomial);
                SGB_TRY(insert_renamed(context, target, number, monomial, images, factors));
                ++*number;
            }
            SGB_TRY(sgb_system_push_like(context, target, source,
                                         (sgb_term){*number - 1, f.terms[k].coefficient}));
        }
        SGB_TRY(sgb_system_end_polynomial(context, target));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

sgb_status sgb_append_affine(sgb_context *context, sgb_system *affine, const sgb_system *projective)
{
    SGB_SCRATCH sgb_factor *images = NULL;
    SGB_TRY(SGB_NEW(context, &images, projective->variables));
    for (uint32_t v = 0; v < affine->variables; v++) {
        images[v] = (sgb_factor){v, 1};
    }
    return sgb_append_renamed(context, affine, projective, projective->count, images);
}

static sgb_wide weight_of(const sgb_system *system, sgb_term term, const int32_t *weights)
{
    const sgb_monomial monomial = sgb_monomials_at(&system->monomials, term.monomial);
    sgb_wide sum = 0;
    for (size_t k = 0; k < monomial.count; k++) {
        const sgb_factor factor = monomial.factors[k];
        sum += (sgb_wide)factor.exponent * (weights != NULL ? weights[factor.variable] : 1);
    }
    return sum;
}

/* Appends a term of `source`, times a power of the target's last variable. */
static sgb_status push_times_last(sgb_context *context, sgb_system *target,
                                  const sgb_system *source, sgb_term term, int32_t exponent)
{
    const sgb_factor power = {target->variables - 1, exponent};
    uint32_t number = 0;
    SGB_TRY(sgb_monomials_insert_product(context, &target->monomials,
                                         sgb_monomials_at(&source->monomials, term.monomial),
                                         (sgb_monomial){&power, exponent > 0}, 1, &number));
    return sgb_system_push_like(context, target, source, (sgb_term){number, term.coefficient});
}

sgb_status sgb_homogenise(sgb_context *context, sgb_system *projective, const sgb_system *system,
                          const int32_t *weights)
{
    SGB_TRY(sgb_system_init(context, projective, &system->field, system->variables + 1, NULL));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        sgb_wide degree = 0;
        for (size_t k = 0; k < f.count; k++) {
            degree = SGB_MAX(degree, weight_of(system, f.terms[k], weights));
        }
        if (degree > INT32_MAX) {
            return sgb_fail(context, SGB_LIMIT, "a degree has passed 2^31");
        }
        for (size_t k = 0; k < f.count; k++) {
            const int32_t missing = (int32_t)(degree - weight_of(system, f.terms[k], weights));
            SGB_TRY(push_times_last(context, projective, system, f.terms[k], missing));
        }
        SGB_TRY(sgb_system_end_polynomial(context, projective));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

sgb_status sgb_adjoin_inverse(sgb_context *context, sgb_system *extended, const sgb_system *system,
                              const sgb_system *divisor)
{
    const uint32_t t = system->variables;
    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(context, &names, (size_t)t + 1));
    memcpy(names, system->names, t * sizeof *names);
    names[t] = "1/f";
    SGB_TRY(sgb_system_init(context, extended, &system->field, t + 1, names));
    SGB_TRY(sgb_append_system(context, extended, system));
    if (divisor == NULL) {
        SGB_SCRATCH sgb_factor *factors = NULL;
        SGB_TRY(SGB_NEW(context, &factors, (size_t)t + 1));
        for (uint32_t v = 0; v <= t; v++) {
            factors[v] = (sgb_factor){v, 1};
        }
        SGB_TRY(sgb_system_add_sign(context, extended, (sgb_monomial){factors, (size_t)t + 1}, 1));
    }
    for (size_t k = 0; divisor != NULL && k < divisor->term_count; k++) {
        SGB_TRY(push_times_last(context, extended, divisor, divisor->terms[k], 1));
    }
    SGB_TRY(sgb_system_add_sign(context, extended, (sgb_monomial){0}, -1));
    return sgb_system_end_polynomial(context, extended);
}
