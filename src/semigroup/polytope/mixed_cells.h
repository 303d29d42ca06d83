/* The mixed volume of n polytopes in Z^n, as the sum of their mixed cells. It is normalised to be
 * the number of solutions in the torus of a generic system on them (Bernstein's theorem). */
#ifndef SGB_SEMIGROUP_POLYTOPE_MIXED_CELLS_H
#define SGB_SEMIGROUP_POLYTOPE_MIXED_CELLS_H

#include <flint/fmpz.h>

#include "semigroup/monomials.h"

/* There is one support for each variable, none empty and none with a negative exponent. Fails with
 * SGB_LIMIT after about `effort` multiply-adds, or if a determinant is too large. */
sgb_status sgb_sum_mixed_cells(sgb_context *context, fmpz_t volume, uint32_t variables,
                               const sgb_monomials *supports, double effort);

#endif
