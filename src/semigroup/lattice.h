/* The lattice that a set of monomials spans. */
#ifndef SGB_SEMIGROUP_LATTICE_H
#define SGB_SEMIGROUP_LATTICE_H

#include "semigroup/monomials.h"

/* Both fail with SGB_LIMIT where FLINT, which cannot be interrupted, would take over a second. */

sgb_status sgb_lattice_rank(sgb_context *context, uint32_t variables,
                            const sgb_monomials *generators, uint32_t *rank);

/* Appends to `relations` a short basis of the words, in the generators' numbers and with exponents
 * of either sign, whose product is 1. */
sgb_status sgb_lattice_relations(sgb_context *context, uint32_t variables,
                                 const sgb_monomials *generators, sgb_monomials *relations);

#endif
