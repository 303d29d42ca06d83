/* Sparse bases through the presentation k[S] = k[H] / T.
 *
 * Order the words in the H_i by their monomials in S, and break ties by grevlex. Each monomial then
 * has one word that T leaves standard, so a reduced basis of an ideal that holds T maps to a
 * Groebner basis of its image, in which every tail is reduced. */
#ifndef SGB_QUOTIENT_TORIC_INDUCED_H
#define SGB_QUOTIENT_TORIC_INDUCED_H

#include "semigroup/semigroup.h"
#include "system/system.h"

/* That ordering of k[H]. */
sgb_status sgb_order_init_induced(sgb_context *context, sgb_order *induced,
                                  const sgb_semigroup *semigroup, const sgb_order *order);

/* Appends to `sparse` the reduced sparse basis, given the reduced basis in k[H] for it. */
sgb_status sgb_project_basis(sgb_context *context, sgb_system *sparse,
                             const sgb_semigroup *semigroup, const sgb_system *lifted);

#endif
