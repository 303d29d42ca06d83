/* Choosing an ordering that leaves Matrix-F5 a small dense block.
 *
 * A multiple of an input's leading monomial is a known pivot, and the other columns are dense. Any
 * admissible ordering gives the same quotient, but in some the leading monomials have far more
 * distinct multiples than in grevlex. */
#ifndef SGB_GROEBNER_MATRIX_F5_ORDERING_H
#define SGB_GROEBNER_MATRIX_F5_ORDERING_H

#include "system/embedding.h"

/* Initialises `order` to positive weights, with ties broken by grevlex. It leaves `order` without
 * any form if the user has chosen one, or if degree 2 is too small to repay a search. */
sgb_status sgb_choose_ordering(sgb_context *context, sgb_order *order,
                               const sgb_embedding *embedding);

#endif
