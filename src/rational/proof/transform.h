/* Polynomials modulo a prime of 62 bits, as their values on a coset of the roots of unity. */
#ifndef SGB_RATIONAL_PROOF_TRANSFORM_H
#define SGB_RATIONAL_PROOF_TRANSFORM_H

#include <flint/nmod_vec.h>

#include "rational/lifting/numbers.h"

enum {
    SGB_TRANSFORM_PRIME_BITS = 61 /* every such prime is above 2 to this power */
};

/* The largest prime below `above`, or below 2^62 for 0, that has roots of unity of this order. */
ulong sgb_transform_prime(ulong above, size_t size);

typedef struct sgb_transform {
    nmod_t modulus;
    size_t size; /* a power of 2 */
    ulong shift; /* the coset, which the caller may change */
    ulong *roots, *quotients;
} sgb_transform;

sgb_status sgb_transform_init(sgb_context *context, sgb_transform *transform, ulong prime,
                              size_t size);
void sgb_transform_clear(sgb_transform *transform);

/* Writes `size` values, in an order of its own, of a polynomial with at most that many terms. */
void sgb_transform_evaluate(const sgb_transform *transform, ulong *values, const fmpz *coefficients,
                            slong length);

/* Replaces such values by the coefficients. */
void sgb_transform_interpolate(const sgb_transform *transform, ulong *values);

#endif
