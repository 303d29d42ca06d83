/* Ending before the basis is complete, because at most one point is left. */
#include "base/memory.h"
#include "groebner/classical/engine.h"

bool sgb_engine_has_unit(const sgb_engine *state)
{
    const sgb_factor any_power = {state->rules.variables - 1, INT32_MAX};
    return sgb_divisors_any(&state->rules.leads, (sgb_monomial){&any_power, state->is_homogenised});
}

/* Lists the generators as the rules have them, up to the first that is not reducible. If the rules
 * are homogenised, that is in this degree or the generator's own. */
static sgb_status list_reducible(const sgb_engine *state, sgb_monomials *listed,
                                 const sgb_monomials *generators, int64_t degree)
{
    const sgb_rules *rules = &state->rules;
    for (uint32_t i = 0, number = 0; i < generators->count; i++) {
        const sgb_monomial generator = sgb_monomials_at(generators, i);
        const int64_t missing = SGB_MIN(degree - sgb_monomial_degree(generator), INT32_MAX);
        const sgb_factor power = {rules->variables - 1, (int32_t)SGB_MAX(missing, 0)};
        SGB_TRY(sgb_monomials_insert_product(rules->context, listed, generator,
                                             (sgb_monomial){&power, state->is_homogenised}, 1,
                                             &number));
        if (!sgb_divisors_any(&rules->leads, sgb_monomials_at(listed, number))) {
            sgb_monomials_clear(listed);
            break;
        }
    }
    return SGB_OK;
}

static bool is_constant(const sgb_engine *state, sgb_monomial monomial)
{
    return monomial.count == 0 ||
           (state->is_homogenised && monomial.factors[0].variable == state->rules.variables - 1);
}

sgb_status sgb_engine_find_point(sgb_engine *state, sgb_quotient *point,
                                 const sgb_semigroup *semigroup, int64_t degree)
{
    if (state->has_found_point) {
        return SGB_OK;
    }
    sgb_rules *rules = &state->rules;
    const uint32_t count = semigroup->generators.count;
    SGB_SCOPED(sgb_monomials) generators = {0};
    SGB_TRY(list_reducible(state, &generators, &semigroup->generators, degree));
    if (generators.count < count) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_symbolic) matrix = {0};
    SGB_SCOPED(sgb_bundles) forms = {0};
    SGB_SCOPED(sgb_quotient) quotient = {.semigroup = semigroup, .dimension = 1};
    sgb_enter_phase(rules->context, SGB_PHASE_MAPS);
    SGB_TRY(sgb_reduce_to_forms(&forms, &matrix, rules, &generators, NULL, count));
    SGB_TRY(sgb_matrix_init(rules->runtime, &quotient.coordinates, (size_t)count + 1, 1));
    sgb_matrix_set(&quotient.coordinates, 0, 0, 1);
    for (size_t i = 0; i < forms.count; i++) {
        const sgb_remainders *values = &forms.at[i].remainders;
        for (size_t j = 0; j < values->matrix.columns; j++) {
            if (!is_constant(state, sgb_column_monomial(&matrix, values->columns[j]))) {
                return SGB_OK;
            }
            for (size_t lane = 0; lane < values->matrix.rows; lane++) {
                const sgb_residue value = sgb_matrix_get(&values->matrix, lane, j);
                if (value != 0) {
                    sgb_matrix_set(&quotient.coordinates,
                                   1 + sgb_lane_row(&matrix, &forms.at[i], lane), 0, value);
                }
            }
        }
    }
    state->has_found_point = true;
    *point = quotient;
    quotient.coordinates = (sgb_matrix){0};
    return SGB_OK;
}
