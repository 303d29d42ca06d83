/* Writing a monomial as a product of generators, by a depth-first search. */
#ifndef SGB_SEMIGROUP_MEMBERSHIP_H
#define SGB_SEMIGROUP_MEMBERSHIP_H

#include "semigroup/monomials.h"

typedef struct sgb_membership {
    const sgb_monomials *generators;
    const int64_t *weights;     /* per variable: positive on the generators, but for 1 */
    int64_t *generator_weights; /* set one to 0 to leave that generator out */
    size_t steps_left;          /* every search draws on this */
    sgb_monomial word;          /* of the last member, in the generators' numbers */

    /* List 2 v has the generators with a positive exponent of variable v, and 2 v + 1 a negative.
     */
    size_t *list_starts;
    uint32_t *lists;
    struct sgb_membership_frame *stack;
    sgb_factor *factors;
    size_t stack_capacity, factor_capacity;
} sgb_membership;

typedef enum sgb_membership_result {
    SGB_MEMBER,
    SGB_NOT_MEMBER,
    SGB_UNDECIDED, /* the steps ran out */
} sgb_membership_result;

/* The generators and the weights outlive the search. */
sgb_status sgb_membership_init(sgb_context *context, sgb_membership *search, uint32_t variables,
                               const sgb_monomials *generators, const int64_t *weights);
void sgb_membership_clear(sgb_membership *search);

sgb_status sgb_membership_test(sgb_context *context, sgb_membership *search, sgb_monomial monomial,
                               sgb_membership_result *result);

/* The same with steps of its own, about a second's worth. Fails with SGB_LIMIT if they run out. */
sgb_status sgb_membership_decide(sgb_context *context, sgb_membership *search,
                                 sgb_monomial monomial, bool *is_member);

/* Whether one of `divisors` divides the monomial in the semigroup. */
sgb_status sgb_membership_divides(sgb_context *context, sgb_membership *search,
                                  const sgb_monomials *divisors, sgb_monomial monomial,
                                  bool *divides);

#endif
