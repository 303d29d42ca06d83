/* FLINT's polynomials over GF(p), and the few operations on them that FLINT lacks. */
#ifndef SGB_QUOTIENT_SHAPE_UNIVARIATE_H
#define SGB_QUOTIENT_SHAPE_UNIVARIATE_H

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

/* Roughly what FLINT's product of two polynomials of this length costs, in units of work. */
double sgb_univariate_product_work(size_t length);

/* Sets a row that is zero to first, first ratio, first ratio^2, ... */
void sgb_write_progression(sgb_matrix row, sgb_residue first, sgb_residue ratio);

/* Reduction modulo one polynomial, for any number of threads at once. */
typedef struct sgb_modulus {
    const sgb_univariate *polynomial; /* monic; it outlives the modulus */
    sgb_univariate reciprocal;        /* of its reverse, as a series */
} sgb_modulus;

sgb_modulus sgb_modulus_of(const sgb_univariate *polynomial);
void sgb_modulus_clear(sgb_modulus *modulus);

/* `f` has fewer than twice as many coefficients as the modulus has degree. */
void sgb_univariate_reduce(sgb_univariate *f, const sgb_modulus *modulus);

/* Sets `gcd`, which is monic and may be `f` or `g`. Unless `factor` is NULL, factor g equals it
 * modulo f. That is monic, and of a higher degree than g. */
sgb_status sgb_univariate_gcd(sgb_runtime *runtime, sgb_univariate *gcd, sgb_univariate *factor,
                              const sgb_univariate *f, const sgb_univariate *g);

/* The rest need a monic polynomial. This replaces it by the product of its irreducible factors. */
void sgb_univariate_make_square_free(sgb_univariate *f);

/* Removes from `f` every irreducible factor that it shares with `g`. */
void sgb_univariate_saturate(sgb_univariate *f, const sgb_univariate *g);

/* Allocates the distinct roots in GF(p). */
sgb_status sgb_univariate_roots(sgb_context *context, sgb_residue **roots, size_t *count,
                                const sgb_univariate *f);

/* The same, and faster on a long polynomial. Not for use inside a task. */
sgb_status sgb_find_roots(sgb_runtime *runtime, sgb_residue **roots, size_t *count,
                          const sgb_univariate *f);

#endif
