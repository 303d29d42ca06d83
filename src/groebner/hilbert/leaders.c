#include "groebner/hilbert/leaders.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sets.h"

enum {
    MAX_DEPTH = 4000,  /* of pivots, which keeps the stack near a megabyte */
    POLL_WORK = 50000, /* about a millisecond */
    FEW = 24,          /* below this many divisors or multiples, all pairs are tried */
    MAX_CUTS = 48,     /* of a search for multiples, one inside the other */
    TESTS_PER_VISIT = 16,
};

sgb_status sgb_pivoting_init(sgb_context *context, sgb_pivoting *pivoting, uint32_t variables,
                             double work_limit)
{
    *pivoting = (sgb_pivoting){.context = context, .work_limit = work_limit};
    SGB_TRY(SGB_NEW(context, &pivoting->divisor, variables));
    SGB_TRY(SGB_NEW(context, &pivoting->occurrences, variables));
    return SGB_NEW(context, &pivoting->parents, variables);
}

void sgb_pivoting_clear(sgb_pivoting *pivoting)
{
    sgb_free(pivoting->divisor);
    sgb_free(pivoting->occurrences);
    sgb_free(pivoting->parents);
    *pivoting = (sgb_pivoting){0};
}

sgb_status sgb_pivoting_spend(sgb_pivoting *pivoting, double work)
{
    pivoting->work += work;
    if (pivoting->work > pivoting->work_limit || pivoting->depth > MAX_DEPTH) {
        return sgb_fail(pivoting->context, SGB_LIMIT,
                        "the ideal of the leading monomials takes too many pivots");
    }
    if (pivoting->work < pivoting->next_poll) {
        return SGB_OK;
    }
    pivoting->next_poll = pivoting->work + POLL_WORK;
    return sgb_poll(pivoting->context);
}

static uint64_t bit_of(uint32_t variable)
{
    return UINT64_C(1) << (variable & 63);
}

sgb_leader sgb_leader_of(const sgb_pivoting *pivoting, sgb_monomial monomial)
{
    sgb_leader leader = {.monomial = monomial};
    for (size_t j = 0; j < monomial.count; j++) {
        const int32_t left = sgb_exponent_left(pivoting, monomial.factors[j]);
        if (left > 0) {
            leader.mask |= bit_of(monomial.factors[j].variable);
            leader.degree += left;
            leader.width++;
        }
    }
    return leader;
}

int32_t sgb_leader_exponent(const sgb_pivoting *pivoting, const sgb_leader *leader,
                            uint32_t variable)
{
    if ((leader->mask & bit_of(variable)) != 0) {
        for (size_t j = 0; j < leader->monomial.count; j++) {
            if (leader->monomial.factors[j].variable == variable) {
                return SGB_MAX(sgb_exponent_left(pivoting, leader->monomial.factors[j]), 0);
            }
        }
    }
    return 0;
}

void sgb_leaders_clear(sgb_leaders *leaders)
{
    sgb_free(leaders->at);
    *leaders = (sgb_leaders){0};
}

sgb_leaders sgb_leaders_outside(const sgb_pivoting *pivoting, sgb_leaders leaders, sgb_factor pivot)
{
    size_t kept = 0;
    for (size_t i = 0; i < leaders.count; i++) {
        if (sgb_leader_exponent(pivoting, &leaders.at[i], pivot.variable) < pivot.exponent) {
            const sgb_leader leader = leaders.at[i];
            leaders.at[i] = leaders.at[kept];
            leaders.at[kept++] = leader;
        }
    }
    return (sgb_leaders){leaders.at, kept};
}

static sgb_leaders after(sgb_leaders leaders, sgb_leaders front)
{
    return (sgb_leaders){leaders.at + front.count, leaders.count - front.count};
}

static bool divides_properly(const sgb_pivoting *pivoting, const sgb_leader *a, const sgb_leader *b)
{
    if ((a->mask & ~b->mask) != 0 || a->degree >= b->degree) {
        return false;
    }
    const sgb_factor *other = b->monomial.factors;
    const sgb_factor *end = other + b->monomial.count;
    for (size_t j = 0; j < a->monomial.count; j++) {
        const sgb_factor factor = a->monomial.factors[j];
        if (sgb_exponent_left(pivoting, factor) > 0) {
            while (other < end && other->variable < factor.variable) {
                other++;
            }
            if (other == end || other->variable != factor.variable ||
                other->exponent < factor.exponent) {
                return false;
            }
        }
    }
    return true;
}

static sgb_factor draw_factor(sgb_pivoting *pivoting, sgb_leaders leaders)
{
    const sgb_leader *leader =
        &leaders.at[sgb_random_below(&pivoting->random, (uint32_t)leaders.count)];
    uint32_t skipped = sgb_random_below(&pivoting->random, leader->width);
    for (const sgb_factor *factor = leader->monomial.factors;; factor++) {
        const int32_t left = sgb_exponent_left(pivoting, *factor);
        if (left > 0 && skipped-- == 0) {
            return (sgb_factor){factor->variable, left};
        }
    }
}

/* Drops the proper multiples of `divisors` from `multiples`, which is another array. A power x^e
 * cuts both in two, and the divisors that it divides are tried only on those that it divides. */
static sgb_status drop_multiples(sgb_pivoting *pivoting, sgb_leaders *multiples,
                                 sgb_leaders divisors, uint32_t cuts)
{
    while (divisors.count > FEW && multiples->count > FEW && cuts < MAX_CUTS) {
        SGB_TRY(sgb_pivoting_spend(pivoting, (double)(divisors.count + multiples->count)));
        const sgb_factor cut = draw_factor(pivoting, divisors);
        const sgb_leaders low_divisors = sgb_leaders_outside(pivoting, divisors, cut);
        const sgb_leaders low = sgb_leaders_outside(pivoting, *multiples, cut);
        sgb_leaders high = after(*multiples, low);
        SGB_TRY(drop_multiples(pivoting, &high, after(divisors, low_divisors), cuts + 1));
        multiples->count = low.count + high.count;
        divisors = low_divisors;
    }
    size_t kept = 0;
    for (size_t i = 0; i < multiples->count; i++) {
        size_t k = 0;
        while (k < divisors.count &&
               !divides_properly(pivoting, &divisors.at[k], &multiples->at[i])) {
            k++;
        }
        if (k == divisors.count) {
            multiples->at[kept++] = multiples->at[i];
        }
        SGB_TRY(sgb_pivoting_spend(pivoting, (double)k / TESTS_PER_VISIT));
    }
    multiples->count = kept;
    return SGB_OK;
}

sgb_status sgb_leaders_minimise(sgb_pivoting *pivoting, sgb_leaders *leaders)
{
    SGB_SCOPED(sgb_leaders) divisors = {0};
    SGB_TRY(SGB_NEW(pivoting->context, &divisors.at, leaders->count));
    for (; divisors.count < leaders->count; divisors.count++) {
        divisors.at[divisors.count] = leaders->at[divisors.count];
    }
    return drop_multiples(pivoting, leaders, divisors, 0);
}

/* Only a generator that loses the variable altogether can come to divide another, and only one that
 * had a lower power of it. */
sgb_status sgb_leaders_divide(sgb_pivoting *pivoting, sgb_leaders *quotient, sgb_leaders leaders,
                              sgb_factor pivot)
{
    SGB_SCOPED(sgb_leaders) divisors = {0};
    SGB_TRY(SGB_NEW(pivoting->context, &quotient->at, leaders.count));
    SGB_TRY(SGB_NEW(pivoting->context, &divisors.at, leaders.count));
    const size_t low = sgb_leaders_outside(pivoting, leaders, pivot).count;
    pivoting->divisor[pivot.variable] += pivot.exponent;
    for (size_t i = 0; i < leaders.count; i++) {
        const sgb_leader *leader = &leaders.at[i];
        const bool changes = (leader->mask & bit_of(pivot.variable)) != 0;
        quotient->at[i] = changes ? sgb_leader_of(pivoting, leader->monomial) : *leader;
        if (quotient->at[i].width < leader->width) {
            divisors.at[divisors.count++] = quotient->at[i];
        }
    }
    quotient->count = low;
    SGB_TRY(drop_multiples(pivoting, quotient, divisors, 0));
    for (size_t i = low; i < leaders.count; i++) {
        quotient->at[quotient->count++] = quotient->at[i];
    }
    return SGB_OK;
}

static int by_component(const void *a, const void *b)
{
    const uint32_t first = ((const sgb_leader *)a)->component;
    const uint32_t second = ((const sgb_leader *)b)->component;
    return (first > second) - (first < second);
}

void sgb_leaders_group(sgb_pivoting *pivoting, sgb_leaders leaders)
{
    uint32_t *parents = pivoting->parents;
    const sgb_leader *end = leaders.at + leaders.count;
    for (const sgb_leader *leader = leaders.at; leader < end; leader++) {
        for (size_t j = 0; j < leader->monomial.count; j++) {
            parents[leader->monomial.factors[j].variable] = leader->monomial.factors[j].variable;
        }
    }
    for (sgb_leader *leader = leaders.at; leader < end; leader++) {
        leader->component = SGB_ABSENT;
        for (size_t j = 0; j < leader->monomial.count; j++) {
            if (sgb_exponent_left(pivoting, leader->monomial.factors[j]) > 0) {
                const uint32_t root = sgb_find_root(parents, leader->monomial.factors[j].variable);
                leader->component = leader->component == SGB_ABSENT ? root : leader->component;
                parents[root] = leader->component;
            }
        }
    }
    bool connected = true;
    for (sgb_leader *leader = leaders.at; leader < end; leader++) {
        leader->component = sgb_find_root(parents, leader->component);
        connected = connected && leader->component == leaders.at[0].component;
    }
    if (!connected) {
        qsort(leaders.at, leaders.count, sizeof *leaders.at, by_component);
    }
}

sgb_leaders sgb_leaders_component(sgb_leaders leaders, size_t first)
{
    size_t end = first + 1;
    while (end < leaders.count && leaders.at[end].component == leaders.at[first].component) {
        end++;
    }
    return (sgb_leaders){leaders.at + first, end - first};
}

/* A tie is broken at random, so that a long chain of generators is cut in its middle on average. */
uint32_t sgb_leaders_count(sgb_pivoting *pivoting, sgb_leaders leaders)
{
    const sgb_leader *end = leaders.at + leaders.count;
    for (const sgb_leader *leader = leaders.at; leader < end; leader++) {
        for (size_t j = 0; j < leader->monomial.count; j++) {
            pivoting->occurrences[leader->monomial.factors[j].variable] = 0;
        }
    }
    const uint32_t salt = (uint32_t)sgb_random_next(&pivoting->random);
    uint64_t best = 0;
    uint32_t chosen = 0;
    for (const sgb_leader *leader = leaders.at; leader < end; leader++) {
        for (size_t j = 0; leader->width > 1 && j < leader->monomial.count; j++) {
            const sgb_factor factor = leader->monomial.factors[j];
            if (sgb_exponent_left(pivoting, factor) > 0) {
                const uint64_t count = ++pivoting->occurrences[factor.variable];
                const uint64_t score =
                    count << 32 | (uint32_t)((factor.variable ^ salt) * 0x9e3779b1U);
                chosen = score > best ? factor.variable : chosen;
                best = SGB_MAX(best, score);
            }
        }
    }
    return chosen;
}
