/* The minimal generators of a colon ideal (m_1, m_2, ...) : m, which are the critical pairs that a
 * polynomial with the lead m needs. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_COLON_H
#define SGB_GROEBNER_CLASSICAL_RULES_COLON_H

#include "groebner/classical/rules/divisors.h"
#include "groebner/classical/rules/numbers.h"

/* Working space for one thread. Initialise with the context. */
typedef struct sgb_colon {
    sgb_context *context;
    sgb_numbers labels; /* the answer */
    uint64_t visits;    /* to monomials, in all calls */

    struct sgb_colon_variable *variables;
    struct sgb_colon_candidate *candidates;
    sgb_factor *factors;
    size_t candidate_count, candidate_capacity, factor_count, factor_capacity;
} sgb_colon;

void sgb_colon_clear(sgb_colon *colon);

/* Which of an index's monomials generate the ideal. */
typedef struct sgb_label_filter {
    bool (*accepts)(const void *state, uint32_t owner, uint32_t label);
    const void *state;
    uint32_t owner;
} sgb_label_filter;

/* Lists one label for each minimal generator m_i / gcd(m_i, `monomial`). Those m_i that are coprime
 * to `monomial` are left out first. */
sgb_status sgb_colon_generators(sgb_colon *colon, const sgb_divisors *ideal,
                                sgb_label_filter filter, sgb_monomial monomial);

#endif
