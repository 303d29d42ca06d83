/* A linear form that is positive on a semigroup. It bounds every search in it, which an ordering
 * cannot do: infinitely many monomials may lie below a given one. */
#ifndef SGB_SEMIGROUP_WEIGHTS_H
#define SGB_SEMIGROUP_WEIGHTS_H

#include "semigroup/order.h"

/* Fills one weight per variable, so that each monomial of `support` but 1 has a positive weight.
 * They are all above 1 in `order`. Without negative exponents the weight is the degree. */
sgb_status sgb_find_weights(sgb_context *context, int64_t *weights, uint32_t variables,
                            const sgb_monomials *support, const sgb_order *order);

/* Fails if the weight passes 2^62. */
sgb_status sgb_monomial_weight(sgb_context *context, const int64_t *weights, sgb_monomial monomial,
                               int64_t *weight);

int32_t sgb_monomial_exponent(sgb_monomial monomial, uint32_t variable);
bool sgb_monomial_is_laurent(sgb_monomial monomial);
bool sgb_monomials_are_laurent(const sgb_monomials *set);

#endif
