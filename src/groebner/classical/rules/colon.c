#include "groebner/classical/rules/colon.h"

#include <stdlib.h>

#include "base/memory.h"

/* All zeros between calls. */
typedef struct sgb_colon_variable {
    int32_t exponent; /* in the monomial */
    uint32_t taker;   /* the candidate, plus 1, whose quotient is this variable */
} variable;

typedef struct sgb_colon_candidate {
    int64_t degree; /* of its quotient */
    uint64_t mask;  /* if one quotient divides another, so does its mask */
    size_t first;   /* of the quotient's factors */
    uint32_t count, label;
} candidate;

void sgb_colon_clear(sgb_colon *colon)
{
    sgb_numbers_clear(&colon->labels);
    sgb_free(colon->variables);
    sgb_free(colon->candidates);
    sgb_free(colon->factors);
    *colon = (sgb_colon){0};
}

static sgb_monomial quotient_of(const sgb_colon *colon, const candidate *item)
{
    return (sgb_monomial){colon->factors + item->first, item->count};
}

/* Writes the quotient of m after the stored ones. Its degree is -1 if m is coprime to the monomial.
 * Sets `covered` if it has a variable that is a quotient by itself. */
static sgb_status divide(sgb_colon *colon, candidate *item, bool *covered, sgb_monomial m)
{
    SGB_TRY(SGB_GROW(colon->context, &colon->factors, &colon->factor_capacity,
                     colon->factor_count + m.count));
    SGB_TRY(SGB_GROW(colon->context, &colon->candidates, &colon->candidate_capacity,
                     colon->candidate_count + 1));
    sgb_factor *factors = colon->factors + colon->factor_count;
    int64_t degree = 0;
    int32_t common = 0;
    uint32_t count = 0, takers = 0;
    for (size_t i = 0; i < m.count; i++) {
        const variable known = colon->variables[m.factors[i].variable];
        const int32_t excess = SGB_MAX(m.factors[i].exponent - known.exponent, 0);
        factors[count] = (sgb_factor){m.factors[i].variable, excess};
        count += excess > 0;
        degree += excess;
        common |= known.exponent;
        takers |= excess > 0 ? known.taker : 0;
    }
    *item = (candidate){common != 0 ? degree : -1, 0, colon->factor_count, count, item->label};
    *covered = takers != 0;
    colon->visits++;
    return SGB_OK;
}

static void keep(sgb_colon *colon, candidate item)
{
    const sgb_monomial quotient = quotient_of(colon, &item);
    for (size_t i = 0; i < quotient.count; i++) {
        const sgb_factor factor = quotient.factors[i];
        item.mask |= UINT64_C(1) << factor.variable % 64;
        item.mask |= (uint64_t)(factor.exponent > 1) << (factor.variable + 32) % 64;
    }
    colon->candidates[colon->candidate_count++] = item;
    colon->factor_count += item.count;
}

/* Most generators are variables, and they rule out most other quotients. So they are found first.
 * Among equal quotients the latest wins: its polynomial is the most reduced. */
static sgb_status find_candidates(sgb_colon *colon, const sgb_divisors *ideal,
                                  sgb_label_filter filter, sgb_monomial monomial)
{
    sgb_matches matches;
    candidate item = {0};
    bool covered = false;
    uint64_t taken = 0;
    sgb_matches_start(&matches, ideal, SGB_NEAR_DIVISORS, monomial);
    while (sgb_matches_next(&matches, &item.label)) {
        if (!filter.accepts(filter.state, filter.owner, item.label)) {
            continue;
        }
        SGB_TRY(divide(colon, &item, &covered, sgb_divisors_at(ideal, matches.place)));
        if (item.degree == 1) {
            const uint32_t v = colon->factors[item.first].variable;
            if (!covered) {
                keep(colon, item);
                colon->variables[v].taker = (uint32_t)colon->candidate_count;
            }
            colon->candidates[colon->variables[v].taker - 1].label = item.label;
            taken |= UINT64_C(1) << v % 64;
        }
    }
    sgb_matches_start(&matches, ideal, SGB_NOT_COPRIME, monomial);
    matches.capped = taken;
    while (sgb_matches_next(&matches, &item.label)) {
        if (filter.accepts(filter.state, filter.owner, item.label)) {
            SGB_TRY(divide(colon, &item, &covered, sgb_divisors_at(ideal, matches.place)));
            if (item.degree >= 0 && !covered) {
                keep(colon, item);
            }
        }
    }
    return SGB_OK;
}

static int compare_candidates(const void *left, const void *right)
{
    const candidate *a = left;
    const candidate *b = right;
    if (a->degree != b->degree) {
        return a->degree < b->degree ? -1 : 1;
    }
    return (a->label < b->label) - (a->label > b->label);
}

/* Moves the minimal candidates to the front, and returns their number. */
static size_t keep_minimal(sgb_colon *colon)
{
    candidate *at = colon->candidates;
    size_t kept = 0;
    qsort(at, colon->candidate_count, sizeof *at, compare_candidates);
    for (size_t i = 0; i < colon->candidate_count; i++) {
        const candidate item = at[i];
        size_t j = 0;
        while (j < kept &&
               ((at[j].mask & ~item.mask) != 0 ||
                !sgb_monomial_divides(quotient_of(colon, &at[j]), quotient_of(colon, &item)))) {
            j++;
        }
        if (item.degree == 1) {
            colon->variables[colon->factors[item.first].variable].taker = 0;
        }
        at[kept] = item;
        kept += j == kept;
    }
    return kept;
}

sgb_status sgb_colon_generators(sgb_colon *colon, const sgb_divisors *ideal,
                                sgb_label_filter filter, sgb_monomial monomial)
{
    if (colon->variables == NULL) {
        SGB_TRY(SGB_NEW(colon->context, &colon->variables, ideal->variables));
    }
    colon->labels.count = colon->candidate_count = colon->factor_count = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        colon->variables[monomial.factors[i].variable].exponent = monomial.factors[i].exponent;
    }
    SGB_TRY(find_candidates(colon, ideal, filter, monomial));
    for (size_t i = 0; i < monomial.count; i++) {
        colon->variables[monomial.factors[i].variable].exponent = 0;
    }
    const size_t count = colon->candidate_count > 0 ? keep_minimal(colon) : 0;
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_numbers_push(colon->context, &colon->labels, colon->candidates[i].label));
    }
    return sgb_poll(colon->context);
}
