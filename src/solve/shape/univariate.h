/* FLINT's polynomials over GF(p), and the few operations on them that FLINT lacks. */
#ifndef SGB_SOLVE_SHAPE_UNIVARIATE_H
#define SGB_SOLVE_SHAPE_UNIVARIATE_H

#include <flint/nmod_poly.h>

#include "linalg/matrix.h"

/* SGB_SCOPED(sgb_univariate) f = sgb_univariate_zero(prime); */
typedef nmod_poly_struct sgb_univariate;

sgb_univariate sgb_univariate_zero(uint32_t prime);
void sgb_univariate_clear(sgb_univariate *f);

/* Between a polynomial and a matrix of one row, which holds its coefficients, the constant first.
 * The row is long enough, and is zero before it is written. */
void sgb_univariate_from_row(sgb_univariate *f, sgb_matrix row);
void sgb_univariate_to_row(sgb_matrix row, const sgb_univariate *f);

/* The rest need a monic polynomial. This replaces it by the product of its irreducible factors. */
void sgb_univariate_make_square_free(sgb_univariate *f);

/* Removes from `f` every irreducible factor that it shares with `g`. */
void sgb_univariate_saturate(sgb_univariate *f, const sgb_univariate *g);

/* Allocates the distinct roots in GF(p). */
sgb_status sgb_univariate_roots(sgb_context *context, sgb_residue **roots, size_t *count,
                                const sgb_univariate *f);

#endif
