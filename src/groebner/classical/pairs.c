#include "groebner/classical/pairs.h"

#include <stdlib.h>

#include "base/memory.h"

static sgb_monomial pair_lcm(sgb_pairs *pairs, sgb_pair pair)
{
    const sgb_monomial newer = sgb_rule_lead(pairs->rules, pair.newer);
    return pair.older == SGB_ABSENT
               ? newer
               : sgb_monomial_lcm(pairs->factors, sgb_rule_lead(pairs->rules, pair.older), newer);
}

static sgb_status push(sgb_pairs *pairs, uint32_t older, uint32_t newer)
{
    sgb_context *context = pairs->rules->context;
    sgb_pair pair = {older, newer, 0};
    pair.degree = sgb_rules_degree(pairs->rules, pair_lcm(pairs, pair));
    if (pair.degree >= SGB_DEGREE_CEILING) {
        return sgb_fail(context, SGB_LIMIT, "a weighted degree has passed 2^61");
    }
    SGB_TRY(SGB_GROW(context, &pairs->at, &pairs->capacity, pairs->count + 1));
    pairs->at[pairs->count++] = pair;
    return SGB_OK;
}

sgb_status sgb_pairs_init(sgb_pairs *pairs, sgb_rules *rules)
{
    *pairs = (sgb_pairs){.rules = rules};
    SGB_TRY(sgb_divisors_init(rules->context, &pairs->scratch, rules->variables));
    SGB_TRY(SGB_NEW(rules->context, &pairs->factors, 2 * (size_t)rules->variables));
    for (uint32_t rule = 0; rule < rules->count; rule++) {
        SGB_TRY(push(pairs, SGB_ABSENT, rule));
    }
    return SGB_OK;
}

void sgb_pairs_clear(sgb_pairs *pairs)
{
    sgb_free(pairs->at);
    sgb_numbers_clear(&pairs->partners);
    sgb_divisors_clear(&pairs->scratch);
    sgb_free(pairs->factors);
    *pairs = (sgb_pairs){0};
}

/* The product criterion, and one pair for each minimal generator of (leads) : (the new lead). */
static sgb_status add_pairs(sgb_pairs *pairs, uint32_t rule)
{
    const sgb_rules *rules = pairs->rules;
    sgb_numbers *partners = &pairs->partners;
    SGB_TRY(sgb_numbers_assign(rules->context, partners, rules->basis.at, rules->basis.count));
    SGB_TRY(sgb_colon_generators(rules->context, &pairs->scratch, partners, &rules->monomials,
                                 rules->leads, sgb_rule_lead(rules, rule)));
    for (size_t i = 0; i < partners->count; i++) {
        const uint32_t partner = partners->at[i];
        /* Two monomials have the S-polynomial 0. */
        if (rules->at[partner].length > 0 || rules->at[rule].length > 0) {
            SGB_TRY(push(pairs, partner, rule));
        }
    }
    return SGB_OK;
}

sgb_status sgb_pairs_update(sgb_pairs *pairs, uint32_t first)
{
    sgb_rules *rules = pairs->rules;
    for (uint32_t rule = first; rule < rules->count; rule++) {
        if (sgb_divisors_any(&rules->divisors, sgb_rule_lead(rules, rule))) {
            SGB_TRY(push(pairs, SGB_ABSENT, rule));
        } else {
            SGB_TRY(add_pairs(pairs, rule));
            SGB_TRY(sgb_rules_admit(rules, rule));
        }
    }
    return SGB_OK;
}

int64_t sgb_pairs_lowest_degree(const sgb_pairs *pairs)
{
    int64_t degree = INT64_MAX;
    for (size_t i = 0; i < pairs->count; i++) {
        degree = SGB_MIN(degree, pairs->at[i].degree);
    }
    return degree;
}

size_t sgb_pairs_count(const sgb_pairs *pairs, int64_t low, int64_t high)
{
    size_t count = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        count += low <= pairs->at[i].degree && pairs->at[i].degree <= high;
    }
    return count;
}

/* The chain criterion. It is applied when a pair is due rather than whenever a rule joins, with the
 * same outcome, since rules join in the order of their numbers, and a chain through a redundant
 * rule gives one through the rule that replaced it. */
static bool is_chained(sgb_pairs *pairs, sgb_pair pair, sgb_monomial lcm)
{
    sgb_rules *rules = pairs->rules;
    if (pair.older == SGB_ABSENT) {
        return false;
    }
    sgb_factor *factors = pairs->factors + rules->variables;
    const sgb_monomial older = sgb_rule_lead(rules, pair.older);
    const sgb_monomial newer = sgb_rule_lead(rules, pair.newer);
    sgb_divisors_find(&rules->divisors, lcm, SIZE_MAX);
    for (size_t i = 0; i < rules->divisors.found.count; i++) {
        const uint32_t rule = rules->divisors.found.at[i];
        const sgb_monomial lead = sgb_rule_lead(rules, rule);
        if (rule > pair.newer && !sgb_monomial_equal(sgb_monomial_lcm(factors, older, lead), lcm) &&
            !sgb_monomial_equal(sgb_monomial_lcm(factors, newer, lead), lcm)) {
            return true;
        }
    }
    return false;
}

void sgb_pairs_drop(sgb_pairs *pairs, int64_t low, int64_t high, bool *needed)
{
    size_t kept = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        const sgb_pair pair = pairs->at[i];
        if (pair.older == SGB_ABSENT || pair.degree < low || pair.degree > high) {
            pairs->at[kept++] = pair;
        } else if (needed != NULL && !*needed) {
            *needed = !is_chained(pairs, pair, pair_lcm(pairs, pair));
        }
    }
    pairs->count = kept;
}

/* A pair that is due, with the place of its least common multiple. */
typedef struct due_pair {
    sgb_pair pair;
    uint32_t lcm, rank;
} due_pair;

typedef struct selection {
    sgb_monomials lcms;
    due_pair *at;
    size_t count, capacity;
} selection;

static void selection_clear(selection *due)
{
    sgb_monomials_clear(&due->lcms);
    sgb_free(due->at);
}

/* Waiting polynomials first, then by increasing least common multiple. */
static int compare_due(const void *left, const void *right)
{
    const due_pair *a = left;
    const due_pair *b = right;
    const uint32_t keys[][2] = {{a->pair.older != SGB_ABSENT, b->pair.older != SGB_ABSENT},
                                {b->rank, a->rank},
                                {b->pair.newer, a->pair.newer},
                                {b->pair.older, a->pair.older}};
    for (size_t i = 0; i < SGB_COUNT_OF(keys); i++) {
        if (keys[i][0] != keys[i][1]) {
            return keys[i][0] < keys[i][1] ? -1 : 1;
        }
    }
    return 0;
}

static sgb_status sort_due(const sgb_rules *rules, selection *due)
{
    const uint32_t count = due->lcms.count;
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_SCRATCH uint32_t *ranks = NULL;
    SGB_TRY(sgb_rules_sort(rules, &due->lcms, &sorted, &ranks));
    for (size_t i = 0; i < due->count; i++) {
        due->at[i].rank = ranks[due->at[i].lcm];
    }
    if (count > 0) {
        qsort(due->at, due->count, sizeof *due->at, compare_due);
    }
    return SGB_OK;
}

static sgb_status take_due(sgb_pairs *pairs, selection *due, int64_t degree)
{
    sgb_context *context = pairs->rules->context;
    size_t kept = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        const sgb_pair pair = pairs->at[i];
        if (pair.degree != degree) {
            pairs->at[kept++] = pair;
            continue;
        }
        const sgb_monomial lcm = pair_lcm(pairs, pair);
        if (!is_chained(pairs, pair, lcm)) {
            SGB_TRY(SGB_GROW(context, &due->at, &due->capacity, due->count + 1));
            due->at[due->count] = (due_pair){.pair = pair};
            SGB_TRY(sgb_monomials_insert(context, &due->lcms, lcm, &due->at[due->count++].lcm));
        }
        SGB_TRY(i % 256 == 0 ? sgb_poll(context) : SGB_OK);
    }
    pairs->count = kept;
    return sort_due(pairs->rules, due);
}

/* One half of a pair is the pivot of its column, and the others are rows, each only once. */
static sgb_status add_half(sgb_symbolic *matrix, uint32_t column, uint32_t rule)
{
    const uint32_t pivot = matrix->pivots[column].rule;
    if (pivot == SGB_ABSENT) {
        return sgb_symbolic_add_pivot(matrix, column, rule);
    }
    bool present = pivot == rule;
    for (size_t i = matrix->row_count; i-- > 0 && matrix->rows[i].lead == column;) {
        present |= matrix->rows[i].rule == rule;
    }
    return present ? SGB_OK : sgb_symbolic_add_row(matrix, column, rule);
}

sgb_status sgb_pairs_select(sgb_pairs *pairs, sgb_symbolic *matrix, int64_t degree, size_t limit)
{
    SGB_SCOPED(selection) due = {0};
    SGB_TRY(take_due(pairs, &due, degree));
    for (size_t i = 0; i < due.count; i++) {
        const sgb_pair pair = due.at[i].pair;
        if (matrix->row_count >= limit) {
            pairs->at[pairs->count++] = pair;
            continue;
        }
        uint32_t column = 0;
        SGB_TRY(sgb_symbolic_column(matrix, sgb_monomials_at(&due.lcms, due.at[i].lcm), &column));
        if (pair.older == SGB_ABSENT) {
            SGB_TRY(sgb_symbolic_add_row(matrix, column, pair.newer));
        } else {
            SGB_TRY(add_half(matrix, column, pair.newer));
            SGB_TRY(add_half(matrix, column, pair.older));
        }
    }
    return SGB_OK;
}
