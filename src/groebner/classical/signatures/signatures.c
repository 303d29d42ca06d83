#include "groebner/classical/signatures/signatures.h"

#include <stdlib.h>

#include "base/memory.h"

enum {
    CRITERIA_WORK = 20000, /* to test one signature, or to pair one signed rule, in units of work */
};

sgb_status sgb_signatures_init(sgb_signatures *signatures, sgb_rules *rules,
                               sgb_signature_order order)
{
    *signatures =
        (sgb_signatures){.rules = rules, .order = order, .degree = -1, .row_limit = SIZE_MAX};
    signatures->colon.context = rules->context;
    signatures->by_lead = sgb_divisors_empty(rules->variables);
    /* There are no more generators than rules at the start. */
    signatures->by_signature = sgb_divisors_empty(rules->variables + rules->count);
    return SGB_NEW(rules->context, &signatures->factors, 3 * ((size_t)rules->variables + 1));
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
    sgb_divisors_clear(&signatures->by_signature);
    sgb_colon_clear(&signatures->colon);
    sgb_free(signatures->factors);
    sgb_numbers_clear(&signatures->halves);
    sgb_numbers_clear(&signatures->partners);
    sgb_numbers_clear(&signatures->candidates);
    sgb_free(signatures->rows);
    *signatures = (sgb_signatures){0};
}

static sgb_factor *room(const sgb_signatures *signatures, size_t index)
{
    return signatures->factors + index * ((size_t)signatures->rules->variables + 1);
}

static sgb_monomial stored(const sgb_signatures *signatures, uint32_t number)
{
    return sgb_monomials_at(&signatures->monomials, number);
}

/* Writes a * b^power into the first room, which is where tagged() wants it. */
static sgb_status product(sgb_signatures *signatures, sgb_monomial *result, sgb_monomial a,
                          sgb_monomial b, int32_t power)
{
    sgb_factor *factors = room(signatures, 0);
    *result = (sgb_monomial){factors, sgb_monomial_multiply(factors, a, b, power)};
    return result->count != SIZE_MAX
               ? SGB_OK
               : sgb_fail(signatures->rules->context, SGB_LIMIT, "an exponent has passed 2^31");
}

static sgb_monomial tagged(sgb_signatures *signatures, sgb_monomial signature, uint32_t generator)
{
    sgb_factor *factors = room(signatures, 0);
    for (size_t i = 0; i < signature.count; i++) {
        factors[i] = signature.factors[i];
    }
    factors[signature.count] = (sgb_factor){signatures->rules->variables + generator, 1};
    return (sgb_monomial){factors, signature.count + 1};
}

sgb_status sgb_signatures_add(sgb_signatures *signatures, uint32_t rule, uint32_t generator,
                              uint32_t signature)
{
    const sgb_rules *rules = signatures->rules;
    sgb_context *context = rules->context;
    const uint32_t index = signatures->count;
    SGB_TRY(SGB_GROW(context, &signatures->at, &signatures->capacity, (size_t)index + 1));
    signatures->at[signatures->count++] = (sgb_signed_rule){rule, generator, signature, 0, 0};
    SGB_TRY(sgb_divisors_insert(context, &signatures->by_signature,
                                tagged(signatures, stored(signatures, signature), generator),
                                index));
    if (rule == SGB_ABSENT) {
        signatures->syzygy_count++;
        return SGB_OK;
    }
    const sgb_monomial lead = sgb_rule_lead(rules, rule);
    sgb_monomial ratio;
    SGB_TRY(product(signatures, &ratio, stored(signatures, signature), lead, -1));
    SGB_TRY(
        sgb_monomials_insert(context, &signatures->monomials, ratio, &signatures->at[index].ratio));
    return sgb_divisors_insert(context, &signatures->by_lead, lead, index);
}

sgb_status sgb_signatures_add_generator(sgb_signatures *signatures, uint32_t rule)
{
    uint32_t lead = 0;
    SGB_TRY(sgb_monomials_insert(signatures->rules->context, &signatures->monomials,
                                 sgb_rule_lead(signatures->rules, rule), &lead));
    return sgb_signatures_add(signatures, rule, signatures->generator_count++, lead);
}

sgb_status sgb_signature_of(sgb_signatures *signatures, uint32_t index, sgb_monomial lead,
                            uint32_t *number)
{
    sgb_monomial signature;
    SGB_TRY(
        product(signatures, &signature, stored(signatures, signatures->at[index].ratio), lead, 1));
    return sgb_monomials_insert(signatures->rules->context, &signatures->monomials, signature,
                                number);
}

/* The F5 criterion. The principal syzygy of two signed rules has the signature of the one with the
 * larger ratio times the other's lead. Whether one of these, for `larger`, divides the signature.
 */
static bool is_principal(sgb_signatures *signatures, const sgb_signed_rule *larger,
                         sgb_monomial signature)
{
    const sgb_monomial multiplier =
        sgb_monomial_colon(room(signatures, 1), signature, stored(signatures, larger->signature));
    sgb_matches matches;
    sgb_matches_start(&matches, &signatures->by_lead, SGB_DIVISORS, multiplier);
    for (uint32_t other; sgb_matches_next(&matches, &other);) {
        if (signatures->at[other].rank < larger->rank) {
            return true;
        }
    }
    return false;
}

sgb_status sgb_signatures_admit(sgb_signatures *signatures, uint32_t index, sgb_monomial lead,
                                bool *admissible)
{
    const sgb_signed_rule *at = signatures->at;
    const uint32_t generator = at[index].generator;
    sgb_monomial signature;
    SGB_TRY(product(signatures, &signature, stored(signatures, at[index].ratio), lead, 1));

    /* Rewriting: no later rule, and no known syzygy, has a signature that divides this one. */
    const sgb_monomial key = tagged(signatures, signature, generator);
    sgb_matches matches;
    sgb_matches_start(&matches, &signatures->by_signature, SGB_DIVISORS, key);
    *admissible = true;
    for (uint32_t other; *admissible && sgb_matches_next(&matches, &other);) {
        *admissible = other <= index && at[other].rule != SGB_ABSENT &&
                      !is_principal(signatures, &at[other], signature);
    }
    sgb_count_work(signatures->rules->runtime, CRITERIA_WORK);
    return SGB_OK;
}

int sgb_signatures_compare(const sgb_signatures *signatures, uint32_t generator_a, uint32_t a,
                           uint32_t generator_b, uint32_t b)
{
    const int by_generator = (generator_a > generator_b) - (generator_a < generator_b);
    if (by_generator != 0 && signatures->order == SGB_GENERATOR_FIRST) {
        return by_generator;
    }
    const int by_monomial =
        sgb_order_compare(&signatures->rules->order, stored(signatures, a), stored(signatures, b));
    return by_monomial != 0 ? by_monomial : -by_generator;
}

sgb_status sgb_signature_is_past_last(sgb_signatures *signatures, uint32_t index, sgb_monomial lead,
                                      bool *past)
{
    uint32_t signature = 0;
    SGB_TRY(sgb_signature_of(signatures, index, lead, &signature));
    *past = sgb_signatures_compare(signatures, signatures->at[index].generator, signature,
                                   signatures->last.generator, signatures->last.signature) > 0;
    return SGB_OK;
}

static int compare_ratios(const void *left, const void *right, void *state)
{
    const sgb_signatures *signatures = state;
    const sgb_signed_rule *a = &signatures->at[*(const uint32_t *)left];
    const sgb_signed_rule *b = &signatures->at[*(const uint32_t *)right];
    return sgb_signatures_compare(signatures, a->generator, a->ratio, b->generator, b->ratio);
}

/* Lists the signed rules by increasing ratio, and sets their ranks. */
static sgb_status rank_ratios(sgb_signatures *signatures, sgb_numbers *ranked)
{
    for (uint32_t i = 0; i < signatures->count; i++) {
        if (signatures->at[i].rule != SGB_ABSENT) {
            SGB_TRY(sgb_numbers_push(signatures->rules->context, ranked, i));
        }
    }
    if (ranked->count > 0) {
        qsort_r(ranked->at, ranked->count, sizeof *ranked->at, compare_ratios, signatures);
    }
    for (uint32_t i = 0, rank = 0; i < ranked->count; i++) {
        if (i > 0 && compare_ratios(&ranked->at[i - 1], &ranked->at[i], signatures) != 0) {
            rank = i;
        }
        signatures->at[ranked->at[i]].rank = rank;
    }
    return SGB_OK;
}

sgb_monomial sgb_signatures_lcm(const sgb_signatures *signatures, uint32_t a, uint32_t b)
{
    return sgb_monomial_lcm(room(signatures, 2),
                            sgb_rule_lead(signatures->rules, signatures->at[a].rule),
                            sgb_rule_lead(signatures->rules, signatures->at[b].rule));
}

static bool has_lower_ratio(const void *state, uint32_t owner, uint32_t other)
{
    const sgb_signed_rule *at = state;
    return at[other].rank < at[owner].rank;
}

/* Pairs a signed rule with those of lower ratio, and keeps the pairs of the lowest degree after
 * `done`. Only minimal multipliers count, since what becomes of one rewrites its multiples. */
static sgb_status find_pairs(sgb_signatures *signatures, uint32_t owner, int64_t done)
{
    const sgb_rules *rules = signatures->rules;
    const sgb_numbers *partners = &signatures->colon.labels;
    const sgb_monomial lead = sgb_rule_lead(rules, signatures->at[owner].rule);
    SGB_TRY(sgb_colon_generators(&signatures->colon, &signatures->by_lead,
                                 (sgb_label_filter){has_lower_ratio, signatures->at, owner}, lead));
    sgb_count_work(rules->runtime, CRITERIA_WORK);
    for (size_t i = 0; i < partners->count; i++) {
        const sgb_monomial lcm = sgb_signatures_lcm(signatures, owner, partners->at[i]);
        const int64_t degree = sgb_rules_degree(rules, lcm);
        bool admissible = false;
        if (degree > done && degree <= signatures->degree) {
            SGB_TRY(sgb_signatures_admit(signatures, owner, lcm, &admissible));
        }
        if (admissible && signatures->is_cut_short) {
            SGB_TRY(sgb_signature_is_past_last(signatures, owner, lcm, &admissible));
        }
        if (admissible) {
            if (degree < signatures->degree) {
                signatures->degree = degree;
                signatures->halves.count = signatures->partners.count = 0;
            }
            SGB_TRY(sgb_numbers_push(rules->context, &signatures->halves, owner));
            SGB_TRY(sgb_numbers_push(rules->context, &signatures->partners, partners->at[i]));
        }
    }
    return SGB_OK;
}

sgb_status sgb_signatures_advance(sgb_signatures *signatures, int64_t ceiling)
{
    SGB_SCOPED(sgb_numbers) ranked = {0};
    SGB_TRY(rank_ratios(signatures, &ranked));
    const int64_t done = signatures->degree - signatures->is_cut_short;
    signatures->degree = signatures->is_cut_short ? signatures->degree : ceiling;
    signatures->halves.count = signatures->partners.count = 0;
    for (size_t i = 0; i < ranked.count; i++) {
        SGB_TRY(find_pairs(signatures, ranked.at[i], done));
    }
    signatures->is_cut_short = false;
    return SGB_OK;
}
