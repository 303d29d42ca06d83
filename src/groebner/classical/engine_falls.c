/* How F5 uses a degree fall and keeps its signatures. The system is homogenised by a last variable
 * h, the smallest in grevlex, which therefore divides a polynomial if it divides the lead. The
 * quotient has no signature, so it becomes a new generator, and the run goes back to its degree.
 *
 * The ideal is the same once h is 1. Until then it grows each time, so this comes to an end. */
#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "groebner/classical/engine.h"

static int32_t power_of_h(const sgb_rules *rules, uint32_t rule)
{
    const sgb_monomial lead = sgb_rule_lead(rules, rule);
    const bool has_h =
        lead.count > 0 && lead.factors[lead.count - 1].variable + 1 == rules->variables;
    return has_h ? lead.factors[lead.count - 1].exponent : 0;
}

static int64_t degree_of(const sgb_rules *rules, uint32_t rule)
{
    return sgb_rules_degree(rules, sgb_rule_lead(rules, rule));
}

void sgb_engine_count_falls(sgb_engine *state, uint32_t first)
{
    for (uint32_t rule = first; rule < state->rules.count; rule++) {
        state->falls += power_of_h(&state->rules, rule) > 0;
    }
}

/* Replaces the number of a monomial by that of its quotient. `factors` has room for one. */
static sgb_status divide_monomial(sgb_rules *rules, sgb_factor *factors, uint32_t *number,
                                  int32_t power)
{
    const sgb_monomial divisor = {&(sgb_factor){rules->variables - 1, power}, 1};
    const size_t count =
        sgb_monomial_multiply(factors, sgb_monomials_at(&rules->monomials, *number), divisor, -1);
    return sgb_rules_intern(rules, (sgb_monomial){factors, count}, number);
}

/* The quotient of the first monomials of a pattern, which rules go on sharing. */
typedef struct divided_pattern {
    int32_t power; /* 0 until it is made */
    uint32_t number;
} divided_pattern;

/* Division keeps the order of the terms, so the coefficients stay as they are. */
static sgb_status divide_rule(sgb_rules *rules, sgb_factor *factors, divided_pattern *known,
                              sgb_rule *rule, int32_t power)
{
    SGB_TRY(divide_monomial(rules, factors, &rule->lead, power));
    if (known->power != power || rules->patterns[known->number].count < rule->length) {
        SGB_TRY(SGB_GROW(rules->context, &rules->patterns, &rules->pattern_capacity,
                         (size_t)rules->pattern_count + 1));
        sgb_tail_pattern pattern = {.count = rule->length};
        SGB_TRY(SGB_NEW(rules->context, &pattern.monomials, pattern.count));
        *known = (divided_pattern){power, rules->pattern_count};
        rules->patterns[rules->pattern_count++] = pattern;
        for (uint32_t k = 0; k < pattern.count; k++) {
            pattern.monomials[k] = rules->patterns[rule->pattern].monomials[k];
            SGB_TRY(divide_monomial(rules, factors, &pattern.monomials[k], power));
        }
    }
    rules->patterns[rule->pattern].users--;
    rule->pattern = known->number;
    rules->patterns[rule->pattern].users++;
    return sgb_poll(rules->context);
}

typedef enum fate {
    DISCARDED,
    WAITS,         /* to be reduced, and to become a generator */
    STAYS_SIGNED,  /* as a signed rule outside the basis */
    STAYS_IN_BASIS /* and perhaps as a generator */
} fate;

/* What is left when the run goes back. */
typedef struct return_plan {
    int64_t degree;        /* to which it goes back */
    int64_t syzygy_degree; /* up to which the syzygies involve only generators that stay */
    uint32_t generators;   /* that stay, which are the first ones */
    fate *fates;           /* of each rule */
    uint32_t *numbers;     /* that each rule has afterwards */
} return_plan;

static void return_plan_clear(return_plan *plan)
{
    sgb_free(plan->fates);
    sgb_free(plan->numbers);
}

/* A pattern's longest rule comes last, so it is taken first. */
static sgb_status divide_falls(sgb_rules *rules, sgb_factor *factors, return_plan *plan)
{
    SGB_SCRATCH divided_pattern *known = NULL;
    SGB_TRY(SGB_NEW(rules->context, &known, rules->pattern_count));
    for (size_t i = rules->leads.count; i-- > 0;) {
        const uint32_t index = rules->leads.entries[i].label;
        const int32_t power = power_of_h(rules, index);
        if (power > 0) {
            sgb_rule *rule = &rules->at[index];
            SGB_TRY(divide_rule(rules, factors, &known[rule->pattern], rule, power));
            plan->fates[index] = WAITS;
            plan->degree = SGB_MIN(plan->degree, degree_of(rules, index));
        }
    }
    return SGB_OK;
}

/* All that the new generators cannot change stays. The later generators wait again. */
static void decide_fates(const sgb_engine *state, return_plan *plan)
{
    const sgb_rules *rules = &state->rules;
    const sgb_signatures *signatures = &state->signatures;
    for (size_t i = 0; i < rules->leads.count; i++) {
        const uint32_t rule = rules->leads.entries[i].label;
        if (plan->fates[rule] == DISCARDED && degree_of(rules, rule) <= plan->degree) {
            plan->fates[rule] = STAYS_IN_BASIS;
        }
    }
    for (uint32_t i = 0, next = 0; i < signatures->count; i++) {
        const sgb_signed_rule *at = &signatures->at[i];
        const int64_t degree =
            sgb_rules_degree(rules, sgb_monomials_at(&signatures->monomials, at->signature));
        const bool is_generator = at->generator == next;
        next += is_generator;
        if (is_generator && degree <= plan->degree) {
            plan->generators++;
        } else if (is_generator) {
            plan->fates[at->rule] = WAITS;
            plan->syzygy_degree = SGB_MIN(plan->syzygy_degree, degree);
        } else if (at->rule != SGB_ABSENT && degree <= plan->degree) {
            plan->fates[at->rule] = STAYS_SIGNED;
        }
    }
    for (size_t i = 0; i < state->pairs.list_count; i++) {
        const sgb_pair_list *list = &state->pairs.lists[i];
        for (const sgb_pair *pair = list->at; pair < list->at + list->count; pair++) {
            if (pair->older == SGB_ABSENT) {
                plan->fates[pair->newer] = WAITS;
            }
        }
    }
}

static void append_rules(sgb_rules *rules, const sgb_rule *former, uint32_t count,
                         return_plan *plan, fate wanted)
{
    for (uint32_t rule = 0; rule < count; rule++) {
        if (plan->fates[rule] == wanted) {
            plan->numbers[rule] = rules->count;
            rules->at[rules->count++] = former[rule];
        }
    }
}

/* Numbers the rules that are left anew, and gives their basis its pairs. */
static sgb_status rebuild_basis(sgb_engine *state, return_plan *plan)
{
    sgb_rules *rules = &state->rules;
    const uint32_t count = rules->count;
    SGB_SCRATCH sgb_rule *former = NULL;
    SGB_TRY(SGB_NEW(rules->context, &former, count));
    for (uint32_t rule = 0; rule < count; rule++) {
        if (plan->fates[rule] == DISCARDED) {
            sgb_rules_discard(rules, rule);
        }
    }
    memcpy(former, rules->at, count * sizeof *former);
    state->signatures.own_rules.count = 0; /* those that stay now go with the rules */
    sgb_divisors_clear(&rules->leads);
    rules->leads = sgb_divisors_empty(rules->variables);
    sgb_pairs_clear(&state->pairs);
    state->pairs.rules = rules;

    rules->count = 0;
    append_rules(rules, former, count, plan, WAITS);
    const sgb_status status = sgb_pairs_start(&state->pairs);
    append_rules(rules, former, count, plan, STAYS_SIGNED);
    const uint32_t first_in_basis = rules->count;
    append_rules(rules, former, count, plan, STAYS_IN_BASIS);
    SGB_TRY(status); /* only now does every tail have its owner again */
    SGB_TRY(sgb_pairs_update(&state->pairs, first_in_basis));
    return sgb_pairs_drop(&state->pairs, 0, plan->degree, NULL);
}

/* A syzygy of the generators that stay is still one, and saves a reduction to zero. */
static sgb_status rebuild_signatures(sgb_engine *state, const return_plan *plan)
{
    sgb_rules *rules = &state->rules;
    sgb_signatures *signatures = &state->signatures;
    SGB_SCOPED(sgb_signatures) former = *signatures;
    SGB_TRY(sgb_signatures_init(signatures, rules, former.order));
    signatures->degree = plan->degree;
    signatures->row_limit = former.row_limit;
    for (const sgb_signed_rule *at = former.at; at < former.at + former.count; at++) {
        const sgb_monomial signature = sgb_monomials_at(&former.monomials, at->signature);
        const bool is_syzygy = at->rule == SGB_ABSENT;
        if (at->generator < plan->generators &&
            sgb_rules_degree(rules, signature) <=
                (is_syzygy ? plan->syzygy_degree : plan->degree)) {
            uint32_t number = 0;
            SGB_TRY(
                sgb_monomials_insert(rules->context, &signatures->monomials, signature, &number));
            SGB_TRY(sgb_signatures_add(signatures, is_syzygy ? SGB_ABSENT : plan->numbers[at->rule],
                                       at->generator, number));
        }
    }
    return SGB_OK;
}

sgb_status sgb_engine_use_falls(sgb_engine *state)
{
    sgb_rules *rules = &state->rules;
    SGB_SCOPED(return_plan) plan = {.degree = INT64_MAX, .syzygy_degree = INT64_MAX};
    SGB_TRY(SGB_NEW(rules->context, &plan.fates, rules->count));
    SGB_TRY(SGB_NEW(rules->context, &plan.numbers, rules->count));
    SGB_TRY(divide_falls(rules, state->signatures.factors, &plan));
    sgb_note(rules->context,
             "signatures go back to degree %" PRId64 ": %zu fell in degree %" PRId64, plan.degree,
             state->falls, state->signatures.degree);
    state->falls = 0;
    decide_fates(state, &plan);
    SGB_TRY(rebuild_basis(state, &plan));
    return rebuild_signatures(state, &plan);
}
