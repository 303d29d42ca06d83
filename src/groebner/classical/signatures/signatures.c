#include "groebner/classical/signatures/signatures.h"

#include <stdlib.h>

#include "base/memory.h"
#include "groebner/classical/rules/colon.h"
#include "runtime/scheduler.h"

enum {
    CRITERIA_WORK = 20000, /* to test one signature, or to pair one signed rule, in units of work */
    RULES_PER_TASK = 8,
    PAIRING_WORK = 10 * CRITERIA_WORK, /* typically, with the tests of its pairs */
};

sgb_status sgb_signatures_init(sgb_signatures *signatures, sgb_rules *rules,
                               sgb_signature_order order)
{
    *signatures =
        (sgb_signatures){.rules = rules, .order = order, .degree = -1, .row_limit = SIZE_MAX};
    signatures->by_lead = sgb_divisors_empty(rules->variables);
    return SGB_NEW(rules->context, &signatures->factors, (size_t)rules->variables + 1);
}

void sgb_signatures_clear(sgb_signatures *signatures)
{
    for (size_t i = 0; i < signatures->own_rules.count; i++) {
        sgb_rules_discard(signatures->rules, signatures->own_rules.at[i]);
    }
    sgb_numbers_clear(&signatures->own_rules);
    sgb_monomials_clear(&signatures->monomials);
    sgb_free(signatures->at);
    sgb_divisors_clear(&signatures->by_lead);
    for (uint32_t i = 0; i < signatures->generator_count; i++) {
        sgb_divisors_clear(&signatures->by_signature[i]);
    }
    sgb_free(signatures->by_signature);
    sgb_free(signatures->factors);
    sgb_numbers_clear(&signatures->ranked);
    sgb_numbers_clear(&signatures->halves);
    sgb_numbers_clear(&signatures->partners);
    sgb_free(signatures->rows);
    *signatures = (sgb_signatures){0};
}

static sgb_monomial stored(const sgb_signatures *signatures, uint32_t number)
{
    return sgb_monomials_at(&signatures->monomials, number);
}

/* Writes a * b^power. */
static sgb_status product(const sgb_signatures *signatures, sgb_monomial *result,
                          sgb_factor *factors, sgb_monomial a, sgb_monomial b, int32_t power)
{
    *result = (sgb_monomial){factors, sgb_monomial_multiply(factors, a, b, power)};
    return result->count != SIZE_MAX
               ? SGB_OK
               : sgb_fail(signatures->rules->context, SGB_LIMIT, "an exponent has passed 2^31");
}

sgb_status sgb_signatures_add(sgb_signatures *signatures, uint32_t rule, uint32_t generator,
                              uint32_t signature)
{
    const sgb_rules *rules = signatures->rules;
    sgb_context *context = rules->context;
    const uint32_t index = signatures->count;
    SGB_TRY(SGB_GROW(context, &signatures->at, &signatures->capacity, (size_t)index + 1));
    signatures->at[signatures->count++] = (sgb_signed_rule){rule, generator, signature, 0, 0};
    if (generator == signatures->generator_count) {
        SGB_TRY(SGB_GROW(context, &signatures->by_signature, &signatures->index_capacity,
                         (size_t)generator + 1));
        signatures->by_signature[signatures->generator_count++] =
            sgb_divisors_empty(rules->variables);
    }
    SGB_TRY(sgb_divisors_insert(context, &signatures->by_signature[generator],
                                stored(signatures, signature), index));
    if (rule == SGB_ABSENT) {
        signatures->syzygy_count++;
        return SGB_OK;
    }
    const sgb_monomial lead = sgb_rule_lead(rules, rule);
    sgb_monomial ratio;
    SGB_TRY(
        product(signatures, &ratio, signatures->factors, stored(signatures, signature), lead, -1));
    SGB_TRY(
        sgb_monomials_insert(context, &signatures->monomials, ratio, &signatures->at[index].ratio));
    return sgb_divisors_insert(context, &signatures->by_lead, lead, index);
}

sgb_status sgb_signatures_add_generator(sgb_signatures *signatures, uint32_t rule)
{
    uint32_t lead = 0;
    SGB_TRY(sgb_monomials_insert(signatures->rules->context, &signatures->monomials,
                                 sgb_rule_lead(signatures->rules, rule), &lead));
    return sgb_signatures_add(signatures, rule, signatures->generator_count, lead);
}

sgb_status sgb_signature_of(const sgb_signatures *signatures, sgb_monomial *signature,
                            sgb_factor *factors, uint32_t index, sgb_monomial lead)
{
    return product(signatures, signature, factors, stored(signatures, signatures->at[index].ratio),
                   lead, 1);
}

sgb_status sgb_signature_number(sgb_signatures *signatures, uint32_t index, sgb_monomial lead,
                                uint32_t *number)
{
    sgb_monomial signature;
    SGB_TRY(sgb_signature_of(signatures, &signature, signatures->factors, index, lead));
    return sgb_monomials_insert(signatures->rules->context, &signatures->monomials, signature,
                                number);
}

/* The F5 criterion. The principal syzygy of two signed rules has the signature of the one with the
 * larger ratio times the other's lead. Whether one of these, for `larger`, divides the signature.
 */
static bool is_principal(const sgb_signatures *signatures, sgb_factor *factors,
                         const sgb_signed_rule *larger, sgb_monomial signature)
{
    const sgb_monomial multiplier =
        sgb_monomial_colon(factors, signature, stored(signatures, larger->signature));
    sgb_matches matches;
    sgb_matches_start(&matches, &signatures->by_lead, SGB_DIVISORS, multiplier);
    for (uint32_t other; sgb_matches_next(&matches, &other);) {
        if (signatures->at[other].rank < larger->rank) {
            return true;
        }
    }
    return false;
}

sgb_status sgb_signatures_admit(const sgb_signatures *signatures, sgb_criteria *criteria,
                                uint32_t index, sgb_monomial lead, bool *admissible)
{
    const sgb_signed_rule *at = signatures->at;
    const uint32_t generator = at[index].generator;
    sgb_monomial signature;
    sgb_factor *spare = criteria->factors + signatures->rules->variables + 1;
    SGB_TRY(sgb_signature_of(signatures, &signature, criteria->factors, index, lead));

    /* Rewriting: no later rule, and no known syzygy, has a signature that divides this one. */
    sgb_matches matches;
    sgb_matches_start(&matches, &signatures->by_signature[generator], SGB_DIVISORS, signature);
    *admissible = true;
    for (uint32_t other; *admissible && sgb_matches_next(&matches, &other);) {
        *admissible = other <= index && at[other].rule != SGB_ABSENT &&
                      !is_principal(signatures, spare, &at[other], signature);
    }
    criteria->work += CRITERIA_WORK;
    return SGB_OK;
}

/* Negative, zero or positive as the first signature is below, equal to or above the second. */
static int compare(const sgb_signatures *signatures, uint32_t generator_a, sgb_monomial a,
                   uint32_t generator_b, sgb_monomial b)
{
    const int by_generator = (generator_a > generator_b) - (generator_a < generator_b);
    if (by_generator != 0 && signatures->order == SGB_GENERATOR_FIRST) {
        return by_generator;
    }
    const int by_monomial = sgb_order_compare(&signatures->rules->order, a, b);
    return by_monomial != 0 ? by_monomial : -by_generator;
}

sgb_status sgb_signature_is_past_last(const sgb_signatures *signatures, sgb_factor *factors,
                                      uint32_t index, sgb_monomial lead, bool *past)
{
    sgb_monomial signature;
    SGB_TRY(sgb_signature_of(signatures, &signature, factors, index, lead));
    *past = compare(signatures, signatures->at[index].generator, signature,
                    signatures->last.generator, stored(signatures, signatures->last.signature)) > 0;
    return SGB_OK;
}

static int compare_ratios(const void *left, const void *right, void *state)
{
    const sgb_signatures *signatures = state;
    const sgb_signed_rule *a = &signatures->at[*(const uint32_t *)left];
    const sgb_signed_rule *b = &signatures->at[*(const uint32_t *)right];
    return compare(signatures, a->generator, stored(signatures, a->ratio), b->generator,
                   stored(signatures, b->ratio));
}

/* Merges the new signed rules into `ranked`, and sets every rank anew. */
static sgb_status rank_ratios(sgb_signatures *signatures)
{
    sgb_context *context = signatures->rules->context;
    sgb_numbers *ranked = &signatures->ranked;
    SGB_SCOPED(sgb_numbers) fresh = {0};
    size_t old = ranked->count;
    for (; signatures->ranked_below < signatures->count; signatures->ranked_below++) {
        if (signatures->at[signatures->ranked_below].rule != SGB_ABSENT) {
            SGB_TRY(sgb_numbers_push(context, &fresh, signatures->ranked_below));
            SGB_TRY(sgb_numbers_push(context, ranked, SGB_ABSENT));
        }
    }
    if (fresh.count == 0) {
        return SGB_OK;
    }
    qsort_r(fresh.at, fresh.count, sizeof *fresh.at, compare_ratios, signatures);
    for (size_t left = fresh.count, end = ranked->count; left > 0;) {
        const bool is_old =
            old > 0 && compare_ratios(&ranked->at[old - 1], &fresh.at[left - 1], signatures) > 0;
        ranked->at[--end] = is_old ? ranked->at[--old] : fresh.at[--left];
    }
    for (uint32_t i = 0, rank = 0; i < ranked->count; i++) {
        if (i > 0 && compare_ratios(&ranked->at[i - 1], &ranked->at[i], signatures) != 0) {
            rank = i;
        }
        signatures->at[ranked->at[i]].rank = rank;
    }
    return SGB_OK;
}

sgb_monomial sgb_signatures_lcm(const sgb_signatures *signatures, sgb_factor *factors, uint32_t a,
                                uint32_t b)
{
    return sgb_monomial_lcm(factors, sgb_rule_lead(signatures->rules, signatures->at[a].rule),
                            sgb_rule_lead(signatures->rules, signatures->at[b].rule));
}

static bool has_lower_ratio(const void *state, uint32_t owner, uint32_t other)
{
    const sgb_signed_rule *at = state;
    return at[other].rank < at[owner].rank;
}

/* The pairs of the lowest degree that one task has found. */
typedef struct found_pairs {
    int64_t degree;
    sgb_numbers rules; /* each pair's half, and then its partner */
} found_pairs;

typedef struct pairing {
    const sgb_signatures *signatures;
    int64_t done;
    found_pairs *found;
    size_t task_count;
} pairing;

static void pairing_clear(pairing *self)
{
    for (size_t i = 0; self->found != NULL && i < self->task_count; i++) {
        sgb_numbers_clear(&self->found[i].rules);
    }
    sgb_free(self->found);
}

/* Pairs a signed rule with those of lower ratio, and keeps the pairs of the lowest degree after
 * `done`. Only minimal multipliers count, since what becomes of one rewrites its multiples. */
static sgb_status find_pairs(const pairing *self, found_pairs *found, sgb_colon *colon,
                             sgb_criteria *criteria, uint32_t owner)
{
    const sgb_signatures *signatures = self->signatures;
    const sgb_rules *rules = signatures->rules;
    const sgb_numbers *partners = &colon->labels;
    sgb_factor *factors = criteria->factors + sgb_criteria_factors(signatures);
    SGB_TRY(sgb_colon_generators(colon, &signatures->by_lead,
                                 (sgb_label_filter){has_lower_ratio, signatures->at, owner},
                                 sgb_rule_lead(rules, signatures->at[owner].rule)));
    criteria->work += CRITERIA_WORK;
    for (size_t i = 0; i < partners->count; i++) {
        const sgb_monomial lcm = sgb_signatures_lcm(signatures, factors, owner, partners->at[i]);
        const int64_t degree = sgb_rules_degree(rules, lcm);
        bool admissible = false;
        if (degree > self->done && degree <= found->degree) {
            SGB_TRY(sgb_signatures_admit(signatures, criteria, owner, lcm, &admissible));
        }
        if (admissible) {
            found->rules.count = degree < found->degree ? 0 : found->rules.count;
            found->degree = degree;
            SGB_TRY(sgb_numbers_push(rules->context, &found->rules, owner));
            SGB_TRY(sgb_numbers_push(rules->context, &found->rules, partners->at[i]));
        }
    }
    return SGB_OK;
}

static sgb_status pairing_task(void *argument, size_t index, sgb_worker *worker)
{
    const pairing *self = argument;
    const size_t factors =
        sgb_criteria_factors(self->signatures) + self->signatures->rules->variables;
    sgb_criteria criteria = {sgb_worker_scratch(worker, factors * sizeof(sgb_factor)), 0};
    if (criteria.factors == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    SGB_SCOPED(sgb_colon) colon = {.context = worker->runtime->context};
    const size_t end = SGB_MIN((index + 1) * RULES_PER_TASK, self->signatures->ranked.count);
    self->found[index].degree = self->signatures->degree;
    for (size_t i = index * RULES_PER_TASK; i < end; i++) {
        SGB_TRY(find_pairs(self, &self->found[index], &colon, &criteria,
                           self->signatures->ranked.at[i]));
    }
    sgb_count_work(worker->runtime, criteria.work);
    return SGB_OK;
}

static sgb_status push_pair(sgb_signatures *signatures, uint32_t half, uint32_t partner)
{
    SGB_TRY(sgb_numbers_push(signatures->rules->context, &signatures->halves, half));
    return sgb_numbers_push(signatures->rules->context, &signatures->partners, partner);
}

/* A new signed rule has the current degree, so its pairs of that degree are with those whose leads
 * divide its own. */
static sgb_status pair_with_divisors(sgb_signatures *signatures, uint32_t partner)
{
    const sgb_signed_rule *at = signatures->at;
    sgb_matches matches;
    sgb_matches_start(&matches, &signatures->by_lead, SGB_DIVISORS,
                      sgb_rule_lead(signatures->rules, at[partner].rule));
    for (uint32_t half; sgb_matches_next(&matches, &half);) {
        if (at[partner].rank < at[half].rank) {
            SGB_TRY(push_pair(signatures, half, partner));
        }
    }
    return sgb_poll(signatures->rules->context);
}

/* Adds the pairs of the signed rules from `first_new` on, and keeps those that are above `last`. */
static sgb_status continue_degree(sgb_signatures *signatures, uint32_t first_new)
{
    const sgb_rules *rules = signatures->rules;
    for (uint32_t index = first_new; index < signatures->count; index++) {
        if (signatures->at[index].rule != SGB_ABSENT) {
            SGB_TRY(pair_with_divisors(signatures, index));
        }
    }
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(rules->context, &factors, rules->variables));
    uint32_t *halves = signatures->halves.at, *partners = signatures->partners.at;
    size_t kept = 0;
    for (size_t i = 0; i < signatures->halves.count; i++) {
        bool past = false;
        const sgb_monomial lcm = sgb_signatures_lcm(signatures, factors, halves[i], partners[i]);
        SGB_TRY(sgb_signature_is_past_last(signatures, signatures->factors, halves[i], lcm, &past));
        halves[kept] = halves[i];
        partners[kept] = partners[i];
        kept += past;
    }
    signatures->halves.count = signatures->partners.count = kept;
    sgb_count_work(rules->runtime, (uint64_t)(signatures->count - first_new) * CRITERIA_WORK);
    return SGB_OK;
}

static sgb_status begin_degree(sgb_signatures *signatures, int64_t ceiling)
{
    const sgb_rules *rules = signatures->rules;
    SGB_SCOPED(pairing) self = {signatures, .done = signatures->degree};
    signatures->degree = ceiling;
    self.task_count = sgb_divide_up(signatures->ranked.count, RULES_PER_TASK);
    SGB_TRY(SGB_NEW(rules->context, &self.found, self.task_count));
    SGB_TRY(sgb_parallel_for(rules->runtime, "signed pairs", self.task_count,
                             (double)signatures->ranked.count * PAIRING_WORK, pairing_task, &self));
    for (size_t i = 0; i < self.task_count; i++) {
        signatures->degree = SGB_MIN(signatures->degree, self.found[i].degree);
    }
    signatures->halves.count = signatures->partners.count = 0;
    for (const found_pairs *found = self.found; found < self.found + self.task_count; found++) {
        for (size_t k = 0; found->degree == signatures->degree && k < found->rules.count; k += 2) {
            SGB_TRY(push_pair(signatures, found->rules.at[k], found->rules.at[k + 1]));
        }
    }
    return SGB_OK;
}

sgb_status sgb_signatures_advance(sgb_signatures *signatures, int64_t ceiling)
{
    const uint32_t first_new = signatures->ranked_below;
    SGB_TRY(rank_ratios(signatures));
    signatures->goes_on = signatures->is_cut_short;
    signatures->is_cut_short = false;
    return signatures->goes_on ? continue_degree(signatures, first_new)
                               : begin_degree(signatures, ceiling);
}
