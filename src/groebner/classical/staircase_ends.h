/* Multiplication by a variable x under which the staircase falls into long chains m, m x, m x^2,
 * ...
 *
 * A polynomial is held as a sum of slices: monomials without x, times dense polynomials in x. One
 * step then reduces a whole slice, where symbolic preprocessing would list a multiple of a rule for
 * each of its terms. The normal form of each chain's end is found from that of an earlier end. */
#ifndef SGB_GROEBNER_CLASSICAL_STAIRCASE_ENDS_H
#define SGB_GROEBNER_CLASSICAL_STAIRCASE_ENDS_H

#include "groebner/classical/rules/rules.h"
#include "quotient/multiplication.h"

/* Whether this is the faster way, for a staircase of this dimension with so many chains. */
bool sgb_slices_repay(const sgb_rules *rules, size_t dimension, size_t chains);

/* Gives `map`, which has the unit rows of x on the staircase, a dense row for each chain's end. */
sgb_status sgb_reduce_ends(sgb_multiplication *map, const sgb_rules *rules,
                           const sgb_monomials *staircase, uint32_t x);

#endif
