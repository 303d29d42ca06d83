#include "groebner/classical/export.h"

#include "base/memory.h"
#include "groebner/classical/matrix/reduce.h"
#include "groebner/classical/rules/tails.h"

enum {
    /* The basis is reduced in parts, from the smallest lead, so that each speeds up the next. */
    RULES_PER_MATRIX = 2048,
};

/* Lists the basis by increasing lead. */
static sgb_status list_basis(const sgb_rules *rules, sgb_numbers *basis)
{
    SGB_SCRATCH uint32_t *owners = NULL;
    SGB_SCOPED(sgb_numbers) leads = {0};
    SGB_TRY(SGB_NEW(rules->context, &owners, rules->monomials.count));
    for (size_t i = 0; i < rules->leads.count; i++) {
        const uint32_t rule = rules->leads.entries[i].label;
        if (!sgb_rule_is_replaced(rules, rule)) {
            owners[rules->at[rule].lead] = rule;
            SGB_TRY(sgb_numbers_push(rules->context, &leads, rules->at[rule].lead));
        }
    }
    SGB_TRY(
        sgb_order_sort(rules->context, &rules->order, &rules->monomials, leads.at, leads.count));
    for (size_t i = leads.count; i-- > 0;) {
        SGB_TRY(sgb_numbers_push(rules->context, basis, owners[leads.at[i]]));
    }
    return SGB_OK;
}

/* Lists those of the basis whose tails can be reduced. */
static sgb_status list_unreduced(const sgb_rules *rules, sgb_numbers *unreduced,
                                 const sgb_numbers *basis)
{
    enum {
        UNKNOWN,
        STANDARD,
        REDUCIBLE
    };
    SGB_SCRATCH uint8_t *kinds = NULL;
    SGB_SCRATCH uint32_t *standard =
        NULL; /* of each pattern: how many of its first are known to be */
    SGB_TRY(SGB_NEW(rules->context, &kinds, rules->monomials.count));
    SGB_TRY(SGB_NEW(rules->context, &standard, rules->pattern_count));
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_rule *rule = &rules->at[basis->at[i]];
        const uint32_t *monomials = rules->patterns[rule->pattern].monomials;
        bool reducible = false;
        uint32_t *known = &standard[rule->pattern];
        for (uint32_t k = *known; k < rule->length && !reducible; k++) {
            uint8_t *kind = &kinds[monomials[k]];
            if (*kind == UNKNOWN) {
                const sgb_monomial monomial = sgb_monomials_at(&rules->monomials, monomials[k]);
                *kind = sgb_divisors_any(&rules->leads, monomial) ? REDUCIBLE : STANDARD;
            }
            reducible = *kind == REDUCIBLE &&
                        sgb_weights_get(&rules->runtime->field, rule->weights, k) != 0;
            *known += k == *known && *kind == STANDARD;
        }
        if (reducible) {
            SGB_TRY(sgb_numbers_push(rules->context, unreduced, basis->at[i]));
        }
        SGB_TRY(sgb_poll(rules->context));
    }
    return SGB_OK;
}

typedef struct reduced_rows {
    const sgb_symbolic *matrix;
    const sgb_bundles *forms;
    uint32_t *bundle_of; /* each place in the matrix's `row_order` */
} reduced_rows;

static size_t write_form(const void *state, size_t place, sgb_entry *entries)
{
    const reduced_rows *self = state;
    const sgb_symbolic *matrix = self->matrix;
    const sgb_lanes *lanes = &self->forms->at[self->bundle_of[place]];
    entries[0].column = matrix->rows[matrix->row_order[place]].lead;
    return sgb_remainder_entries(&lanes->remainders,
                                 place - matrix->parts[lanes->part].first_row - lanes->first,
                                 entries + 1);
}

/* Gives rules, listed by increasing lead, their normal forms as tails. */
static sgb_status reduce_tails(sgb_rules *rules, const uint32_t *listed, size_t count)
{
    SGB_SCOPED(sgb_symbolic) matrix = {0};
    SGB_SCOPED(sgb_bundles) forms = {0};
    SGB_SCOPED(sgb_rule_maker) maker = {0};
    SGB_SCRATCH uint32_t *leads = NULL;
    SGB_TRY(SGB_NEW(rules->context, &leads, count));
    for (size_t i = 0; i < count; i++) {
        leads[i] = rules->at[listed[i]].lead;
    }
    SGB_TRY(sgb_reduce_to_forms(&forms, &matrix, rules, &rules->monomials, leads, count));
    SGB_TRY(sgb_rule_maker_init(&maker, rules, matrix.columns.keys, matrix.columns.count));
    const reduced_rows state = {&matrix, &forms, leads};
    sgb_rule_rows rows = {0, 0, write_form, &state};
    for (uint32_t i = 0; i < forms.count; i++) {
        rows.longest = SGB_MAX(rows.longest, forms.at[i].remainders.matrix.columns + 2);
        for (size_t lane = 0; lane < forms.at[i].count; lane++) {
            sgb_rules_discard(rules, listed[rows.count]);
            state.bundle_of[rows.count++] = i;
        }
    }
    SGB_TRY(sgb_make_rules(&maker, rows, false));
    for (size_t i = count; i-- > 0;) {
        rules->at[listed[matrix.row_order[i]]] = rules->at[--rules->count];
    }
    return SGB_OK;
}

/* `numbers` has the system's number, plus 1, for each of the rules' monomials that it has. There is
 * room for the terms. */
static sgb_status export_rule(sgb_rules *rules, sgb_system *system, uint32_t *numbers,
                              uint32_t index)
{
    const sgb_field field = rules->runtime->field;
    const sgb_rule rule = rules->at[index];
    const uint32_t *monomials = rules->patterns[rule.pattern].monomials;
    SGB_TRY(sgb_system_add_term(rules->context, system, sgb_rule_lead(rules, index), 1));
    for (uint32_t k = rule.length; k-- > 0;) {
        const sgb_residue weight = sgb_weights_get(&field, rule.weights, k);
        if (weight == 0) {
            continue;
        }
        uint32_t *number = &numbers[monomials[k]];
        if (*number == 0) {
            SGB_TRY(sgb_monomials_insert(rules->context, &system->monomials,
                                         sgb_monomials_at(&rules->monomials, monomials[k]),
                                         number));
            ++*number;
        }
        system->terms[system->term_count++] =
            (sgb_term){*number - 1, sgb_field_negate(&field, weight)};
    }
    SGB_TRY(sgb_system_end_polynomial(rules->context, system));
    return sgb_poll(rules->context);
}

sgb_status sgb_reduce_basis(sgb_rules *rules, sgb_numbers *basis)
{
    SGB_SCOPED(sgb_numbers) unreduced = {0};
    sgb_enter_phase(rules->context, SGB_PHASE_MAPS);
    SGB_TRY(list_basis(rules, basis));
    SGB_TRY(list_unreduced(rules, &unreduced, basis));
    for (size_t done = 0; done < unreduced.count; done += RULES_PER_MATRIX) {
        SGB_TRY(reduce_tails(rules, unreduced.at + done,
                             SGB_MIN(unreduced.count - done, RULES_PER_MATRIX)));
    }
    return SGB_OK;
}

sgb_status sgb_export_rules(sgb_rules *rules, sgb_system *system, const sgb_numbers *listed,
                            bool discard)
{
    const sgb_field field = rules->runtime->field;
    size_t terms = system->term_count;
    for (size_t i = 0; i < listed->count; i++) {
        const sgb_rule rule = rules->at[listed->at[i]];
        terms++;
        for (uint32_t k = 0; k < rule.length; k++) {
            terms += sgb_weights_get(&field, rule.weights, k) != 0;
        }
    }
    SGB_SCRATCH uint32_t *numbers = NULL;
    SGB_TRY(SGB_NEW(rules->context, &numbers, rules->monomials.count));
    SGB_TRY(SGB_GROW(rules->context, &system->terms, &system->term_capacity, terms));
    for (size_t i = 0; i < listed->count; i++) {
        SGB_TRY(export_rule(rules, system, numbers, listed->at[i]));
        if (discard) {
            sgb_rules_discard(rules, listed->at[i]);
        }
    }
    return SGB_OK;
}

sgb_status sgb_export_basis(sgb_rules *rules, sgb_system *system)
{
    SGB_SCOPED(sgb_numbers) basis = {0};
    SGB_TRY(sgb_reduce_basis(rules, &basis));
    return sgb_export_rules(rules, system, &basis, true);
}
