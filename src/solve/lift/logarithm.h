/* Discrete logarithms in a subgroup of a field's units, by the method of Pohlig and Hellman. The
 * cost is the square root of the largest prime in the subgroup's order, whatever the field's size.
 */
#ifndef SGB_SOLVE_LIFT_LOGARITHM_H
#define SGB_SOLVE_LIFT_LOGARITHM_H

#include "base/context.h"
#include "base/residue.h"

/* 1 for the number 1. */
uint64_t sgb_largest_prime_factor(uint64_t number);

/* The power of `base` that is `value`, which is one. `base` has exactly this order. */
sgb_status sgb_logarithm(sgb_context *context, uint64_t *power, const sgb_field *field,
                         sgb_residue value, sgb_residue base, uint64_t order);

#endif
