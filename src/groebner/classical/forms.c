/* Normal forms of polynomials modulo a Groebner basis. */
#include "base/memory.h"
#include "groebner/classical/f5.h"
#include "groebner/classical/matrix/reduce.h"
#include "groebner/classical/rules/tails.h"

/* Where a row's remainder is. */
typedef struct location {
    const sgb_remainders *remainders;
    size_t lane;
} location;

static sgb_residue leading_coefficient(const sgb_system *system, size_t index, sgb_monomial lead)
{
    const uint32_t number = sgb_monomials_find(&system->monomials, lead);
    const sgb_term *term = sgb_system_at(system, index).terms;
    while (term->monomial != number) {
        term++;
    }
    return term->coefficient;
}

/* `numbers` has the system's number, plus 1, for each column that it has. */
static sgb_status append_form(const sgb_symbolic *matrix, sgb_system *forms, uint32_t *numbers,
                              sgb_entry *entries, location form, sgb_residue scale)
{
    sgb_context *context = matrix->rules->context;
    const size_t count = sgb_remainder_entries(form.remainders, form.lane, entries);
    for (size_t k = 0; k < count; k++) {
        const uint32_t column = entries[k].column;
        if (numbers[column] == 0) {
            SGB_TRY(sgb_monomials_insert(context, &forms->monomials,
                                         sgb_column_monomial(matrix, column), &numbers[column]));
            numbers[column]++;
        }
        SGB_TRY(sgb_system_push_term(
            context, forms,
            (sgb_term){numbers[column] - 1,
                       sgb_field_multiply(&forms->field, entries[k].value, scale)}));
    }
    SGB_TRY(sgb_system_end_polynomial(context, forms));
    return sgb_poll(context);
}

sgb_status sgb_classical_reduce(sgb_runtime *runtime, sgb_system *forms, bool *vanishes,
                                const sgb_system *polynomials, const sgb_system *basis,
                                const sgb_order *order)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_rules) rules = {0};
    sgb_enter_phase(context, SGB_PHASE_MAPS);
    sgb_rules_init(runtime, &rules, basis->variables, order);
    SGB_TRY(sgb_system_init_like(context, forms, polynomials));
    SGB_TRY(sgb_rules_load(&rules, basis));
    SGB_TRY(sgb_rules_admit_all(&rules));
    const uint32_t first = rules.count;
    SGB_TRY(sgb_rules_load(&rules, polynomials));
    int64_t degree = 0;
    for (uint32_t rule = first; rule < rules.count; rule++) {
        degree = SGB_MAX(degree, sgb_rules_degree(&rules, sgb_rule_lead(&rules, rule)));
    }
    SGB_SCOPED(sgb_symbolic) matrix = {0};
    SGB_SCOPED(sgb_bundles) bundles = {0};
    SGB_TRY(sgb_symbolic_init(&matrix, &rules, degree));
    for (uint32_t rule = first, column; rule < rules.count; rule++) {
        SGB_TRY(sgb_symbolic_column(&matrix, sgb_rule_lead(&rules, rule), &column));
        SGB_TRY(sgb_symbolic_add_row(&matrix, column, rule));
    }
    SGB_TRY(sgb_reduce_rows(&bundles, &matrix));

    SGB_SCRATCH location *locations = NULL;
    SGB_SCRATCH uint32_t *numbers = NULL;
    SGB_SCRATCH sgb_entry *entries = NULL;
    SGB_TRY(SGB_NEW(context, &entries, matrix.columns.count));
    SGB_TRY(SGB_NEW(context, &locations, polynomials->count));
    SGB_TRY(SGB_NEW(context, &numbers, matrix.columns.count));
    for (size_t i = 0; i < bundles.count; i++) {
        for (size_t lane = 0; lane < bundles.at[i].count; lane++) {
            locations[sgb_lane_row(&matrix, &bundles.at[i], lane)] =
                (location){&bundles.at[i].remainders, lane};
        }
    }
    for (uint32_t i = 0; i < polynomials->count; i++) {
        /* A row is its polynomial over minus the leading coefficient. */
        const sgb_residue lead =
            leading_coefficient(polynomials, i, sgb_rule_lead(&rules, first + i));
        const size_t count = forms->count;
        SGB_TRY(append_form(&matrix, forms, numbers, entries, locations[i],
                            sgb_field_negate(&forms->field, lead)));
        vanishes[i] = forms->count == count;
    }
    return SGB_OK;
}
