/* The reduced basis, as a system. */
#include "base/memory.h"
#include "groebner/classical/engine.h"
#include "groebner/classical/matrix/reduce.h"

enum {
    /* Normal forms are dense while they are computed, so a sparse basis goes in parts. */
    RULES_PER_MATRIX = 2048,
};

/* Appends the polynomials lead - (its normal form) for some leads of the basis. */
static sgb_status export_rules(sgb_rules *rules, sgb_system *system, const uint32_t *leads,
                               size_t count)
{
    sgb_context *context = rules->context;
    SGB_SCOPED(sgb_symbolic) matrix = {.rules = rules};
    SGB_SCOPED(sgb_remainders) forms = {0};
    SGB_TRY(sgb_normal_forms(&forms, &matrix, &rules->monomials, leads, count));
    const size_t width = forms.matrix.columns;
    SGB_SCRATCH uint32_t *values = NULL;
    SGB_SCRATCH uint32_t *numbers = NULL; /* in the system, plus 1 */
    SGB_TRY(SGB_NEW(context, &values, width));
    SGB_TRY(SGB_NEW(context, &numbers, width));
    for (size_t i = count; i-- > 0;) {
        SGB_TRY(
            sgb_system_add_term(context, system, sgb_monomials_at(&rules->monomials, leads[i]), 1));
        sgb_row_store(forms.matrix.field, values, sgb_matrix_at(&forms.matrix, i, 0), width);
        for (size_t j = 0; j < width; j++) {
            if (values[j] == 0) {
                continue;
            }
            if (numbers[j] == 0) {
                SGB_TRY(sgb_monomials_insert(context, &system->monomials,
                                             sgb_monomials_at(&matrix.columns, forms.columns[j]),
                                             &numbers[j]));
                numbers[j]++;
            }
            const sgb_term term = {numbers[j] - 1, system->prime - values[j]};
            SGB_TRY(sgb_system_push_term(context, system, term));
        }
        SGB_TRY(sgb_system_end_polynomial(context, system));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

sgb_status sgb_export_basis(sgb_rules *rules, sgb_system *system)
{
    SGB_SCRATCH uint32_t *leads = NULL;
    sgb_enter_phase(rules->context, SGB_PHASE_MAPS);
    SGB_TRY(SGB_NEW(rules->context, &leads, rules->basis.count));
    for (size_t i = 0; i < rules->basis.count; i++) {
        leads[i] = rules->leads[rules->basis.at[i]];
    }
    SGB_TRY(sgb_order_sort(rules->context, &rules->order, &rules->monomials, leads,
                           rules->basis.count));
    for (size_t end = rules->basis.count; end > 0;) {
        const size_t count = SGB_MIN(end, RULES_PER_MATRIX);
        end -= count;
        SGB_TRY(export_rules(rules, system, leads + end, count));
    }
    return SGB_OK;
}
