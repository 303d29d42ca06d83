#include "groebner/classical/rules/rules.h"

#include <stdlib.h>

#include "base/memory.h"

enum {
    /* The index of leads is rebuilt once it has a stale one for this many of the basis. */
    STALE_SHARE = 4,
};

int64_t sgb_rules_degree(const sgb_rules *rules, sgb_monomial monomial)
{
    if (rules->grading == NULL) {
        return sgb_monomial_degree(monomial);
    }
    int64_t degree = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        const sgb_factor factor = monomial.factors[i];
        degree += (int64_t)rules->grading[factor.variable] * factor.exponent;
        degree = SGB_MIN(degree, SGB_DEGREE_CEILING);
    }
    return degree;
}

bool sgb_rules_are_binomials(const sgb_rules *rules)
{
    for (uint32_t i = 0; i < rules->count; i++) {
        if (rules->at[i].length > 1) {
            return false;
        }
    }
    return true;
}

bool sgb_rules_are_graded(const sgb_rules *rules)
{
    const bool is_grevlex = rules->order.form_count == 0 && rules->order.tie_break == SGB_GREVLEX;
    return is_grevlex || rules->grading != NULL || rules->is_homogeneous;
}

sgb_status sgb_rules_sort(const sgb_rules *rules, const sgb_monomials *set, uint32_t **sorted,
                          uint32_t **positions)
{
    SGB_TRY(SGB_NEW(rules->context, sorted, set->count));
    SGB_TRY(SGB_NEW(rules->context, positions, set->count));
    for (uint32_t i = 0; i < set->count; i++) {
        (*sorted)[i] = i;
    }
    SGB_TRY(sgb_order_sort(rules->context, &rules->order, set, *sorted, set->count));
    for (uint32_t i = 0; i < set->count; i++) {
        (*positions)[(*sorted)[i]] = i;
    }
    return SGB_OK;
}

void sgb_rules_init(sgb_runtime *runtime, sgb_rules *rules, uint32_t variables,
                    const sgb_order *order)
{
    *rules = (sgb_rules){
        .runtime = runtime,
        .context = runtime->context,
        .variables = variables,
        .order = order != NULL ? *order : (sgb_order){0},
        .is_homogeneous = true,
        .leads = sgb_divisors_empty(variables),
    };
    rules->grading = rules->order.form_count > 0 ? rules->order.forms : NULL;
    for (uint32_t i = 0; rules->grading != NULL && i < variables; i++) {
        rules->grading = rules->grading[i] > 0 ? rules->grading : NULL;
    }
}

void sgb_rules_clear(sgb_rules *rules)
{
    for (uint32_t i = 0; i < rules->count; i++) {
        sgb_free(rules->at[i].weights);
    }
    for (uint32_t i = 0; i < rules->pattern_count; i++) {
        sgb_free(rules->patterns[i].monomials);
    }
    sgb_monomials_clear(&rules->monomials);
    sgb_free(rules->packed);
    sgb_free(rules->patterns);
    sgb_free(rules->at);
    sgb_divisors_clear(&rules->leads);
    *rules = (sgb_rules){0};
}

sgb_status sgb_rules_intern(sgb_rules *rules, sgb_monomial monomial, uint32_t *number)
{
    for (size_t i = 0; i < monomial.count; i++) {
        rules->largest_exponent = SGB_MAX(rules->largest_exponent, monomial.factors[i].exponent);
    }
    return sgb_monomials_insert(rules->context, &rules->monomials, monomial, number);
}

sgb_status sgb_rules_pack(sgb_rules *rules, int64_t degree)
{
    const int32_t reach =
        sgb_rules_are_graded(rules) ? (int32_t)SGB_MIN(degree, INT32_MAX) : INT32_MAX;
    const sgb_packing needed = sgb_packing_for(rules->variables, rules->order.tie_break,
                                               SGB_MAX(reach, rules->largest_exponent));
    if (needed.bits > rules->packing.bits) {
        rules->packing = needed;
        rules->packed_count = 0;
    }
    const size_t words = rules->packing.words;
    SGB_TRY(SGB_GROW(rules->context, &rules->packed, &rules->packed_capacity,
                     rules->monomials.count * words));
    for (; rules->packed_count < rules->monomials.count; rules->packed_count++) {
        sgb_pack_monomial(&rules->packing, rules->packed + rules->packed_count * words,
                          sgb_monomials_at(&rules->monomials, rules->packed_count));
    }
    return SGB_OK;
}

static int compare_leads(const void *left, const void *right, void *state)
{
    const sgb_rules *rules = state;
    const sgb_rule *a = left;
    const sgb_rule *b = right;
    return sgb_order_compare(&rules->order, sgb_monomials_at(&rules->monomials, a->lead),
                             sgb_monomials_at(&rules->monomials, b->lead));
}

void sgb_rules_order_by_lead(sgb_rules *rules, uint32_t first)
{
    if (rules->count > first) {
        qsort_r(rules->at + first, rules->count - first, sizeof *rules->at, compare_leads, rules);
    }
}

void sgb_rules_discard(sgb_rules *rules, uint32_t rule)
{
    sgb_free(rules->at[rule].weights);
    rules->at[rule].weights = NULL;
}

sgb_status sgb_rules_admit(sgb_rules *rules, uint32_t rule, bool *admitted)
{
    const sgb_monomial lead = sgb_rule_lead(rules, rule);
    *admitted = !sgb_divisors_any(&rules->leads, lead);
    if (!*admitted) {
        return SGB_OK;
    }
    sgb_matches matches;
    sgb_matches_start(&matches, &rules->leads, SGB_MULTIPLES, lead);
    for (uint32_t other; sgb_matches_next(&matches, &other);) {
        if (!sgb_rule_is_replaced(rules, other)) {
            rules->at[other].replaced_by = rule;
            rules->stale++;
        }
    }
    SGB_TRY(sgb_divisors_insert(rules->context, &rules->leads, lead, rule));
    return sgb_poll(rules->context);
}

sgb_status sgb_rules_forget_stale(sgb_rules *rules)
{
    if (rules->stale <= sgb_basis_size(rules) / STALE_SHARE) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_divisors) former = rules->leads;
    rules->leads = sgb_divisors_empty(rules->variables);
    rules->stale = 0;
    for (size_t i = 0; i < former.count; i++) {
        const uint32_t rule = former.entries[i].label;
        if (!sgb_rule_is_replaced(rules, rule)) {
            SGB_TRY(sgb_divisors_insert(rules->context, &rules->leads, sgb_divisors_at(&former, i),
                                        rule));
        }
    }
    return SGB_OK;
}

sgb_status sgb_rules_admit_all(sgb_rules *rules)
{
    for (uint32_t rule = 0; rule < rules->count; rule++) {
        bool admitted = false;
        SGB_TRY(sgb_rules_admit(rules, rule, &admitted));
    }
    return sgb_rules_forget_stale(rules);
}

uint32_t sgb_rules_reducer(const sgb_rules *rules, sgb_monomial monomial)
{
    uint32_t best = SGB_ABSENT;
    sgb_matches matches;
    sgb_matches_start(&matches, &rules->leads, SGB_DIVISORS, monomial);
    /* Short patterns bring few new columns. Among a pattern's rules, always taking the last makes
     * the same multipliers recur, and so the stacks deep. */
    for (uint32_t rule, shortest = UINT32_MAX; sgb_matches_next(&matches, &rule);) {
        const uint32_t count = rules->patterns[rules->at[rule].pattern].count;
        if (count <= shortest && !sgb_rule_is_replaced(rules, rule)) {
            best = rule;
            shortest = count;
        }
    }
    return best;
}
