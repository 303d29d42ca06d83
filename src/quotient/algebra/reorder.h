/* The reduced sparse basis of a zero-dimensional ideal for any ordering, from its quotient. */
#ifndef SGB_QUOTIENT_ALGEBRA_REORDER_H
#define SGB_QUOTIENT_ALGEBRA_REORDER_H

#include "quotient/algebra/algebra.h"

/* Appends the basis, in the semigroup's own variables, monic and by increasing leading monomial.
 * Map g of the algebra multiplies by generator g of `semigroup`. */
sgb_status sgb_reorder(sgb_runtime *runtime, sgb_system *basis, const sgb_algebra *algebra,
                       const sgb_semigroup *semigroup, const sgb_order *order);

#endif
