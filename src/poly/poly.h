/* Polynomials in one variable T over any finite field. Over GF(p) the arithmetic is FLINT's, and
 * over GF(2^k) it runs on the row kernels. Nothing outside this folder knows which.
 *
 * An output may be one of the inputs. The memory is FLINT's, and lies outside the budget, so
 * whoever makes a long polynomial calls sgb_require_memory first. */
#ifndef SGB_POLY_POLY_H
#define SGB_POLY_POLY_H

#include <flint/nmod_poly.h>

#include "base/context.h"
#include "base/residue.h"

/* SGB_SCOPED(sgb_poly) f = sgb_poly_zero(field); The field outlives the polynomial. */
typedef struct sgb_poly {
    nmod_poly_struct flint; /* over GF(2^k), only a store of residues */
    const sgb_field *field;
} sgb_poly;

sgb_poly sgb_poly_zero(const sgb_field *field);
void sgb_poly_clear(sgb_poly *f);

/* The number of coefficients up to the last that is not zero. */
static inline size_t sgb_poly_length(const sgb_poly *f)
{
    return (size_t)f->flint.length;
}

/* -1 for zero. */
static inline int64_t sgb_poly_degree(const sgb_poly *f)
{
    return f->flint.length - 1;
}

static inline sgb_residue sgb_poly_get(const sgb_poly *f, size_t power)
{
    return power < sgb_poly_length(f) ? f->flint.coeffs[power] : 0;
}

/* The constant comes first. They may be changed in place, but for the last. */
static inline sgb_residue *sgb_poly_coefficients(const sgb_poly *f)
{
    return f->flint.coeffs;
}

static inline bool sgb_poly_is_zero(const sgb_poly *f)
{
    return f->flint.length == 0;
}

static inline bool sgb_poly_is_one(const sgb_poly *f)
{
    return f->flint.length == 1 && f->flint.coeffs[0] == 1;
}

void sgb_poly_set(sgb_poly *f, size_t power, sgb_residue coefficient);
void sgb_poly_set_constant(sgb_poly *f, sgb_residue constant);
void sgb_poly_copy(sgb_poly *target, const sgb_poly *f);
void sgb_poly_swap(sgb_poly *f, sgb_poly *g);

/* Between a polynomial and a row of the kernels. Storing writes sgb_poly_length coefficients. */
void sgb_poly_load(sgb_poly *f, const void *row, size_t count);
void sgb_poly_store(void *row, const sgb_poly *f);

/* In place: f mod T^length, T^power f, scalar f, f + scalar g, and f over its lead unless f = 0. */
void sgb_poly_truncate(sgb_poly *f, size_t length);
void sgb_poly_shift(sgb_poly *f, size_t power);
void sgb_poly_scale(sgb_poly *f, sgb_residue scalar);
void sgb_poly_add_multiple(sgb_poly *f, const sgb_poly *g, sgb_residue scalar);
void sgb_poly_make_monic(sgb_poly *f);

sgb_residue sgb_poly_evaluate(const sgb_poly *f, sgb_residue point);
void sgb_poly_derive(sgb_poly *derivative, const sgb_poly *f);

/* f g, and f g mod T^length. */
void sgb_poly_multiply(sgb_poly *product, const sgb_poly *f, const sgb_poly *g);
void sgb_poly_multiply_low(sgb_poly *product, const sgb_poly *f, const sgb_poly *g, size_t length);

/* Roughly what a product of two polynomials of this length costs, in units of work. */
double sgb_poly_product_work(size_t length);

/* Division by a polynomial that is not zero. */
void sgb_poly_quotient(sgb_poly *quotient, const sgb_poly *f, const sgb_poly *g);
void sgb_poly_remainder(sgb_poly *remainder, const sgb_poly *f, const sgb_poly *g);

/* Sets `gcd`, which is monic unless both are zero. Unless `factor` is NULL, factor g equals it
 * modulo f, which must then have the higher degree. */
void sgb_poly_gcd(sgb_poly *gcd, sgb_poly *factor, const sgb_poly *f, const sgb_poly *g);

/* Reduction modulo one polynomial, for any number of threads at once. */
typedef struct sgb_modulus {
    const sgb_poly *polynomial; /* monic; it outlives the modulus */
    sgb_poly reciprocal;        /* of its reverse, as a series, where FLINT divides */
} sgb_modulus;

sgb_modulus sgb_modulus_of(const sgb_poly *polynomial);
void sgb_modulus_clear(sgb_modulus *modulus);

/* `f` has fewer than twice as many coefficients as the modulus has degree. */
void sgb_poly_reduce(sgb_poly *f, const sgb_modulus *modulus);

/* T^exponent, reduced. */
void sgb_poly_power_of_t(sgb_poly *power, uint64_t exponent, const sgb_modulus *modulus);

#endif
