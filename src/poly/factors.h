/* What the solver needs to know of a monic polynomial's irreducible factors. */
#ifndef SGB_POLY_FACTORS_H
#define SGB_POLY_FACTORS_H

#include "poly/poly.h"

/* Removes from `f` every irreducible factor that it shares with `g`. */
void sgb_poly_saturate(sgb_poly *f, const sgb_poly *g);

/* Replaces `f` by the product of its irreducible factors. */
void sgb_poly_make_square_free(sgb_poly *f);

/* Allocates the distinct roots in the field. */
sgb_status sgb_poly_roots(sgb_context *context, sgb_residue **roots, size_t *count,
                          const sgb_poly *f);

#endif
