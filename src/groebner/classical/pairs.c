#include "groebner/classical/pairs.h"

#include <string.h>

#include "base/memory.h"
#include "groebner/classical/rules/colon.h"
#include "groebner/classical/rules/sorting.h"
#include "runtime/scheduler.h"

enum {
    RULES_PER_TASK = 8,
    PAIRS_PER_TASK = 64,
    /* In units of work: looking at one lead, at a chunk of the index, and all that one pair costs.
     */
    VISIT_WORK = 600,
    CHUNK_WORK = 3000,
    PAIR_WORK = 20000,
};

void sgb_pairs_clear(sgb_pairs *pairs)
{
    for (size_t i = 0; i < pairs->list_count; i++) {
        sgb_free(pairs->lists[i].at);
    }
    sgb_free(pairs->lists);
    *pairs = (sgb_pairs){0};
}

/* `factors` has room for one per variable. */
static sgb_monomial pair_lcm(const sgb_rules *rules, sgb_factor *factors, sgb_pair pair)
{
    const sgb_monomial newer = sgb_rule_lead(rules, pair.newer);
    return pair.older == SGB_ABSENT
               ? newer
               : sgb_monomial_lcm(factors, sgb_rule_lead(rules, pair.older), newer);
}

/* The place of a degree's list, or where it belongs. */
static size_t find_list(const sgb_pairs *pairs, int64_t degree)
{
    size_t low = 0;
    for (size_t high = pairs->list_count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const bool before = pairs->lists[middle].degree > degree;
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    return low;
}

static void remove_empty_lists(sgb_pairs *pairs)
{
    size_t kept = 0;
    for (size_t i = 0; i < pairs->list_count; i++) {
        if (pairs->lists[i].count > 0) {
            pairs->lists[kept++] = pairs->lists[i];
        } else {
            sgb_free(pairs->lists[i].at);
        }
    }
    pairs->list_count = kept;
}

static sgb_status push(sgb_pairs *pairs, sgb_pair pair, int64_t degree)
{
    sgb_context *context = pairs->rules->context;
    if (degree >= SGB_DEGREE_CEILING) {
        return sgb_fail(context, SGB_LIMIT, "a weighted degree has passed 2^61");
    }
    const size_t place = find_list(pairs, degree);
    if (place == pairs->list_count || pairs->lists[place].degree != degree) {
        SGB_TRY(SGB_GROW(context, &pairs->lists, &pairs->list_capacity, pairs->list_count + 1));
        memmove(pairs->lists + place + 1, pairs->lists + place,
                (pairs->list_count++ - place) * sizeof *pairs->lists);
        pairs->lists[place] = (sgb_pair_list){.degree = degree};
    }
    sgb_pair_list *list = &pairs->lists[place];
    SGB_TRY(SGB_GROW(context, &list->at, &list->capacity, list->count + 1));
    list->at[list->count++] = pair;
    return SGB_OK;
}

static sgb_status push_waiting(sgb_pairs *pairs, uint32_t rule)
{
    return push(pairs, (sgb_pair){SGB_ABSENT, rule},
                sgb_rules_degree(pairs->rules, sgb_rule_lead(pairs->rules, rule)));
}

sgb_status sgb_pairs_start(sgb_pairs *pairs)
{
    for (uint32_t rule = 0; rule < pairs->rules->count; rule++) {
        SGB_TRY(push_waiting(pairs, rule));
    }
    return SGB_OK;
}

typedef struct new_pairs {
    struct new_pair {
        sgb_pair pair;
        int64_t degree;
    } * at;
    size_t count, capacity;
} new_pairs;

/* The rules that have just joined the basis, and the pairs that each task finds for them. */
typedef struct newcomers {
    const sgb_rules *rules;
    sgb_numbers joined;
    new_pairs *found;
    size_t task_count;
} newcomers;

static void newcomers_clear(newcomers *self)
{
    for (size_t i = 0; self->found != NULL && i < self->task_count; i++) {
        sgb_free(self->found[i].at);
    }
    sgb_free(self->found);
    sgb_numbers_clear(&self->joined);
}

static bool was_in_basis(const void *state, uint32_t newcomer, uint32_t rule)
{
    const sgb_rules *rules = state;
    return rule < newcomer && rules->at[rule].replaced_by >= newcomer;
}

/* The product criterion, and one pair for each minimal generator of (leads) : (the new lead). */
static sgb_status partners_task(void *argument, size_t index, sgb_worker *worker)
{
    const newcomers *self = argument;
    const sgb_rules *rules = self->rules;
    new_pairs *found = &self->found[index];
    sgb_factor *factors = sgb_worker_scratch(worker, (rules->variables + 1) * sizeof *factors);
    if (factors == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    SGB_SCOPED(sgb_colon) colon = {.context = rules->context};
    const size_t end = SGB_MIN((index + 1) * RULES_PER_TASK, self->joined.count);
    for (size_t i = index * RULES_PER_TASK; i < end; i++) {
        const uint32_t rule = self->joined.at[i];
        SGB_TRY(sgb_colon_generators(&colon, &rules->leads,
                                     (sgb_label_filter){was_in_basis, rules, rule},
                                     sgb_rule_lead(rules, rule)));
        SGB_TRY(SGB_GROW(rules->context, &found->at, &found->capacity,
                         found->count + colon.labels.count));
        for (size_t j = 0; j < colon.labels.count; j++) {
            const sgb_pair pair = {colon.labels.at[j], rule};
            /* Two monomials have the S-polynomial 0. */
            if (rules->at[pair.older].length > 0 || rules->at[pair.newer].length > 0) {
                found->at[found->count++] = (struct new_pair){
                    pair, sgb_rules_degree(rules, pair_lcm(rules, factors, pair))};
            }
        }
    }
    sgb_count_work(worker->runtime, colon.visits * VISIT_WORK);
    return SGB_OK;
}

sgb_status sgb_pairs_update(sgb_pairs *pairs, uint32_t first)
{
    sgb_rules *rules = pairs->rules;
    SGB_SCOPED(newcomers) self = {.rules = rules};
    for (uint32_t rule = first; rule < rules->count; rule++) {
        bool admitted = false;
        SGB_TRY(sgb_rules_admit(rules, rule, &admitted));
        if (admitted) {
            SGB_TRY(sgb_numbers_push(rules->context, &self.joined, rule));
        } else {
            SGB_TRY(push_waiting(pairs, rule));
        }
    }
    const size_t count = self.joined.count;
    const uint64_t work = count * sgb_divide_up(rules->leads.count, SGB_CHUNK_SIZE) * CHUNK_WORK;
    self.task_count = sgb_divide_up(count, RULES_PER_TASK);
    SGB_TRY(SGB_NEW(rules->context, &self.found, self.task_count));
    SGB_TRY(sgb_parallel_for(rules->runtime, "pairs", self.task_count,
                             (double)(work + count * PAIR_WORK * rules->variables), partners_task,
                             &self));
    sgb_count_work(rules->runtime, work);
    for (new_pairs *found = self.found; found < self.found + self.task_count; found++) {
        for (size_t j = 0; j < found->count; j++) {
            SGB_TRY(push(pairs, found->at[j].pair, found->at[j].degree));
        }
        sgb_free(found->at);
        found->at = NULL;
    }
    /* Only a lead of a lower degree can chain a pair. */
    for (size_t i = 0; count > 0 && i < pairs->list_count; i++) {
        if (pairs->lists[i].degree >
            sgb_rules_degree(rules, sgb_rule_lead(rules, self.joined.at[0]))) {
            pairs->lists[i].sifted = 0;
        }
    }
    return sgb_rules_forget_stale(rules);
}

int64_t sgb_pairs_lowest_degree(const sgb_pairs *pairs)
{
    return pairs->list_count > 0 ? pairs->lists[pairs->list_count - 1].degree : INT64_MAX;
}

size_t sgb_pairs_count(const sgb_pairs *pairs, int64_t low, int64_t high)
{
    size_t count = 0;
    for (size_t i = find_list(pairs, high); i < pairs->list_count && pairs->lists[i].degree >= low;
         i++) {
        count += pairs->lists[i].count;
    }
    return count;
}

/* The chain criterion. It is applied when a pair is due rather than whenever a rule joins, with the
 * same outcome, since rules join in the order of their numbers, and a chain through a replaced rule
 * gives one through the rule that replaced it. `factors` has room for two monomials. */
static bool is_chained(const sgb_rules *rules, sgb_factor *factors, sgb_pair pair)
{
    if (pair.older == SGB_ABSENT) {
        return false;
    }
    const sgb_monomial lcm = pair_lcm(rules, factors + rules->variables, pair);
    sgb_matches matches;
    sgb_matches_start(&matches, &rules->leads, SGB_DIVISORS, lcm);
    sgb_matches_skip(&matches, pair.newer);
    for (uint32_t rule; sgb_matches_next(&matches, &rule);) {
        if (rule > pair.newer &&
            !sgb_monomial_equal(pair_lcm(rules, factors, (sgb_pair){pair.older, rule}), lcm) &&
            !sgb_monomial_equal(pair_lcm(rules, factors, (sgb_pair){pair.newer, rule}), lcm)) {
            return true;
        }
    }
    return false;
}

typedef struct sifting {
    const sgb_rules *rules;
    sgb_pair_list *list;
} sifting;

/* Marks the chained pairs by a `newer` of SGB_ABSENT. */
static sgb_status chain_task(void *argument, size_t index, sgb_worker *worker)
{
    const sifting *self = argument;
    sgb_factor *factors =
        sgb_worker_scratch(worker, (2 * (size_t)self->rules->variables + 1) * sizeof *factors);
    if (factors == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    const size_t end = SGB_MIN((index + 1) * PAIRS_PER_TASK, self->list->count);
    for (size_t i = index * PAIRS_PER_TASK; i < end; i++) {
        if (is_chained(self->rules, factors, self->list->at[i])) {
            self->list->at[i].newer = SGB_ABSENT;
        }
    }
    return SGB_OK;
}

static sgb_status drop_chained(const sgb_rules *rules, sgb_pair_list *list)
{
    SGB_TRY(sgb_parallel_for(
        rules->runtime, "chain criterion", sgb_divide_up(list->count, PAIRS_PER_TASK),
        (double)list->count * PAIR_WORK / 2, chain_task, &(sifting){rules, list}));
    sgb_count_work(rules->runtime, list->count * PAIR_WORK);
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        list->at[kept] = list->at[i];
        kept += list->at[i].newer != SGB_ABSENT;
    }
    list->count = kept;
    return SGB_OK;
}

sgb_status sgb_pairs_drop(sgb_pairs *pairs, int64_t low, int64_t high, bool *needed)
{
    for (size_t i = find_list(pairs, high); i < pairs->list_count && pairs->lists[i].degree >= low;
         i++) {
        sgb_pair_list *list = &pairs->lists[i];
        if (needed != NULL && !*needed) {
            SGB_TRY(drop_chained(pairs->rules, list));
        }
        size_t kept = 0;
        for (size_t j = 0; j < list->count; j++) {
            list->at[kept] = list->at[j];
            kept += list->at[j].older == SGB_ABSENT;
        }
        if (needed != NULL) {
            *needed |= kept < list->count;
        }
        list->count = kept;
        list->sifted = 0;
    }
    remove_empty_lists(pairs);
    return SGB_OK;
}

/* By decreasing least common multiple, with the waiting polynomials last. */
static sgb_status write_pair_key(const void *state, uint32_t index, uint64_t *key,
                                 sgb_factor *factors)
{
    const sifting *self = state;
    const sgb_pair pair = self->list->at[index];
    key[0] = pair.older == SGB_ABSENT;
    key[1 + sgb_monomial_key_words(self->rules)] = (uint64_t)pair.newer << 32 | pair.older;
    return sgb_write_monomial_key(self->rules, key + 1, pair_lcm(self->rules, factors, pair));
}

/* The rules are packed for the list's degree. */
static sgb_status sift(const sgb_rules *rules, sgb_pair_list *list)
{
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_SCRATCH sgb_pair *pairs = NULL;
    SGB_TRY(drop_chained(rules, list));
    SGB_TRY(sgb_sort_by_keys(rules, &sorted, list->count, sgb_monomial_key_words(rules) + 2,
                             write_pair_key, &(sifting){rules, list}));
    SGB_TRY(SGB_NEW(rules->context, &pairs, list->count));
    memcpy(pairs, list->at, list->count * sizeof *pairs);
    for (size_t i = 0; i < list->count; i++) {
        list->at[i] = pairs[sorted[i]];
    }
    list->sifted = list->count;
    return SGB_OK;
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
    const sgb_rules *rules = pairs->rules;
    if (sgb_pairs_count(pairs, degree, degree) == 0) {
        return SGB_OK;
    }
    sgb_pair_list *list = &pairs->lists[find_list(pairs, degree)];
    if (list->sifted < list->count) {
        SGB_TRY(sift(rules, list));
    }
    while (list->count > 0 && matrix->row_count < limit) {
        const sgb_pair pair = list->at[--list->count];
        uint32_t column = 0;
        SGB_TRY(sgb_symbolic_column(matrix, pair_lcm(rules, matrix->factors, pair), &column));
        if (pair.older == SGB_ABSENT) {
            SGB_TRY(sgb_symbolic_add_row(matrix, column, pair.newer));
        } else {
            SGB_TRY(add_half(matrix, column, pair.newer));
            SGB_TRY(add_half(matrix, column, pair.older));
        }
    }
    list->sifted = list->count;
    remove_empty_lists(pairs);
    return SGB_OK;
}
