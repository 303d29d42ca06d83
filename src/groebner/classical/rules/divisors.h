/* Divisibility among monomials: finding the divisors of one, and the generators of a colon ideal.
 * The cost depends on the monomials' factors, not on the size of their exponents. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_DIVISORS_H
#define SGB_GROEBNER_CLASSICAL_RULES_DIVISORS_H

#include "groebner/classical/rules/numbers.h"
#include "semigroup/monomials.h"

/* Labelled monomials in a trie, where a path spells the factors from the last variable down. */
typedef struct sgb_divisors {
    struct sgb_divisor_node *nodes;
    size_t count, capacity;
    uint32_t variables;
    int32_t *exponents; /* one per variable; zero between calls */
    sgb_numbers found;  /* the last search's labels, in no order */
    sgb_numbers stack;
} sgb_divisors;

sgb_status sgb_divisors_init(sgb_context *context, sgb_divisors *divisors, uint32_t variables);
void sgb_divisors_clear(sgb_divisors *divisors);
void sgb_divisors_empty(sgb_divisors *divisors);

/* A monomial may be inserted under several labels. */
sgb_status sgb_divisors_insert(sgb_context *context, sgb_divisors *divisors, sgb_monomial monomial,
                               uint32_t label);

/* Lists in `found` the labels of the monomial's divisors, or the first `limit` that it meets. */
void sgb_divisors_find(sgb_divisors *divisors, sgb_monomial monomial, size_t limit);

bool sgb_divisors_any(sgb_divisors *divisors, sgb_monomial monomial);

/* Keeps those `labels` whose monomials m give the minimal generators m / gcd(m, `monomial`) of the
 * colon ideal, one label for each. Monomials coprime to `monomial` are left out first. Label i
 * stands for monomial numbers[i] of `set`. Replaces the contents of `scratch`. */
sgb_status sgb_colon_generators(sgb_context *context, sgb_divisors *scratch, sgb_numbers *labels,
                                const sgb_monomials *set, const uint32_t *numbers,
                                sgb_monomial monomial);

bool sgb_monomial_divides(sgb_monomial a, sgb_monomial b);

/* Each writes its result into `factors`, which has room for it, and returns a view of that. */
sgb_monomial sgb_monomial_lcm(sgb_factor *factors, sgb_monomial a, sgb_monomial b);
sgb_monomial sgb_monomial_colon(sgb_factor *factors, sgb_monomial a, sgb_monomial b); /* a/gcd */

#endif
