/* Arithmetic on single elements of GF(p). Whole rows of them go to kernels/ instead. */
#ifndef SGB_BASE_RESIDUE_H
#define SGB_BASE_RESIDUE_H

#include <stdint.h>

/* In [0, p), for a prime p below 2^32. */
typedef uint32_t sgb_residue;

static inline sgb_residue sgb_residue_of(uint64_t value, uint32_t prime)
{
    if (prime < 2) {
        __builtin_unreachable(); /* or the analyser infers a prime of 0 from value >= prime */
    }
    return (sgb_residue)(value < prime ? value : value % prime);
}

static inline sgb_residue sgb_residue_negate(sgb_residue a, uint32_t prime)
{
    return a == 0 ? 0 : prime - a;
}

static inline sgb_residue sgb_residue_of_signed(int64_t value, uint32_t prime)
{
    return value < 0 ? sgb_residue_negate(sgb_residue_of(-(uint64_t)value, prime), prime)
                     : sgb_residue_of((uint64_t)value, prime);
}

static inline sgb_residue sgb_residue_add(sgb_residue a, sgb_residue b, uint32_t prime)
{
    return a >= prime - b ? a - (prime - b) : a + b;
}

static inline sgb_residue sgb_residue_multiply(sgb_residue a, sgb_residue b, uint32_t prime)
{
    return sgb_residue_of((uint64_t)a * b, prime);
}

/* A negative exponent needs a base that is not zero. */
sgb_residue sgb_residue_power(sgb_residue base, int64_t exponent, uint32_t prime);

static inline sgb_residue sgb_residue_invert(sgb_residue a, uint32_t prime)
{
    return sgb_residue_power(a, -1, prime);
}

#endif
