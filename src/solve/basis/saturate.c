/* Bayer's method. In a homogeneous basis for a reverse lexicographic ordering in which x is the
 * least variable, x divides a polynomial as often as it divides its leading term, and the quotients
 * generate the saturation. No ordering is needed that ignores degrees. */
#include "solve/basis/saturate.h"

#include "base/memory.h"
#include "semigroup/weights.h"

static sgb_wide weight_of(sgb_monomial monomial, const int32_t *weights)
{
    sgb_wide sum = 0;
    for (size_t k = 0; k < monomial.count; k++) {
        sum += (sgb_wide)monomial.factors[k].exponent * weights[monomial.factors[k].variable];
    }
    return sum;
}

/* Initialises `projective`, whose one more variable has weight 1. */
static sgb_status homogenize(sgb_context *context, sgb_system *projective, const sgb_system *basis,
                             const int32_t *weights)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, (size_t)basis->variables + 1));
    SGB_TRY(sgb_system_init(context, projective, &basis->field, basis->variables + 1, NULL));
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_polynomial f = sgb_system_at(basis, i);
        const sgb_wide top =
            weight_of(sgb_monomials_at(&basis->monomials, f.terms[0].monomial), weights);
        if (top > INT32_MAX) {
            return sgb_fail(context, SGB_LIMIT, "a degree has passed 2^31");
        }
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial term = sgb_monomials_at(&basis->monomials, f.terms[j].monomial);
            const sgb_factor missing = {basis->variables,
                                        (int32_t)(top - weight_of(term, weights))};
            const size_t count = sgb_monomial_multiply(
                factors, term, (sgb_monomial){&missing, missing.exponent > 0}, 1);
            SGB_TRY(sgb_system_add_term(context, projective, (sgb_monomial){factors, count},
                                        f.terms[j].coefficient));
        }
        SGB_TRY(sgb_system_end_polynomial(context, projective));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static int32_t power_in_leader(const sgb_system *basis, size_t index, uint32_t x)
{
    const uint32_t leader = sgb_system_at(basis, index).terms[0].monomial;
    return sgb_monomial_exponent(sgb_monomials_at(&basis->monomials, leader), x);
}

/* Appends each polynomial without its power of x, and with the last variable set to 1. */
static sgb_status append_affine(sgb_context *context, sgb_system *affine,
                                const sgb_system *projective, uint32_t x)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, (size_t)projective->variables + 1));
    for (size_t i = 0; i < projective->count; i++) {
        const sgb_polynomial f = sgb_system_at(projective, i);
        const sgb_factor power = {x, power_in_leader(projective, i, x)};
        for (size_t j = 0; j < f.count; j++) {
            size_t count = sgb_monomial_multiply(
                factors, sgb_monomials_at(&projective->monomials, f.terms[j].monomial),
                (sgb_monomial){&power, power.exponent > 0}, -1);
            count -= count > 0 && factors[count - 1].variable == affine->variables;
            SGB_TRY(sgb_system_add_term(context, affine, (sgb_monomial){factors, count},
                                        f.terms[j].coefficient));
        }
        SGB_TRY(sgb_system_end_polynomial(context, affine));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static bool divides_a_leader(const sgb_system *basis, uint32_t x)
{
    for (size_t i = 0; i < basis->count; i++) {
        if (power_in_leader(basis, i, x) > 0) {
            return true;
        }
    }
    return false;
}

sgb_status sgb_saturate_by_variable(sgb_runtime *runtime, sgb_system *larger, bool *grows,
                                    bool *proved, const sgb_system *basis, const int32_t *weights,
                                    uint32_t x, bool allow_random)
{
    sgb_context *context = runtime->context;
    *grows = divides_a_leader(basis, x); /* or else x divides no zero, even modulo the leaders */
    if (!*grows) {
        return SGB_OK;
    }
    const uint32_t width = basis->variables + 1;
    SGB_SCOPED(sgb_order) order = {.variables = width, .form_count = 3};
    SGB_TRY(SGB_NEW(context, &order.forms, 3 * (size_t)width));
    for (uint32_t v = 0; v < width; v++) {
        order.forms[v] = weights != NULL && v < basis->variables ? weights[v] : 1;
    }
    order.forms[(size_t)width + x] = -1;
    order.forms[3 * (size_t)width - 1] = -1;

    SGB_SCOPED(sgb_system) projective = {0};
    SGB_SCOPED(sgb_system) reordered = {0};
    SGB_SCOPED(sgb_classical) run = {0};
    SGB_TRY(homogenize(context, &projective, basis, order.forms));
    SGB_TRY(sgb_classical_start(runtime, &run, &projective,
                                &(sgb_classical_options){.order = &order,
                                                         .allow_zero_reductions = true,
                                                         .allow_random = allow_random}));
    SGB_TRY(sgb_classical_finish(&run, &reordered));
    *proved &= run.proved;
    *grows = divides_a_leader(&reordered, x);
    if (!*grows) {
        return SGB_OK;
    }
    SGB_TRY(sgb_system_init_like(context, larger, basis));
    return append_affine(context, larger, &reordered, x);
}
