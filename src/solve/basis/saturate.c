/* Bayer's method. In a homogeneous basis for a reverse lexicographic ordering in which x is the
 * least variable, x divides a polynomial as often as it divides its leading term, and the quotients
 * generate the saturation. No ordering is needed that ignores degrees. */
#include "solve/basis/saturate.h"

#include "base/memory.h"
#include "groebner/classical/chart.h"
#include "semigroup/weights.h"
#include "system/embedding.h"

static int32_t power_in_leader(const sgb_system *basis, size_t index, uint32_t x)
{
    return sgb_monomial_exponent(sgb_leading_monomial(basis, index), x);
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
    SGB_TRY(sgb_homogenise(context, &projective, basis, order.forms));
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
    SGB_SCOPED(sgb_system) divided = {0};
    SGB_TRY(sgb_system_init_like(context, &divided, &reordered));
    for (size_t i = 0; i < reordered.count; i++) {
        const sgb_factor power = {x, power_in_leader(&reordered, i, x)};
        SGB_TRY(sgb_append_quotient(context, &divided, &reordered, i,
                                    (sgb_monomial){&power, power.exponent > 0}, 1));
    }
    SGB_TRY(sgb_system_init_like(context, larger, basis));
    return sgb_append_affine(context, larger, &divided);
}
