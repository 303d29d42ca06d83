/* Scalar arithmetic for the kernels' inner loops. */
#ifndef SGB_KERNELS_SCALAR_H
#define SGB_KERNELS_SCALAR_H

#include <string.h>

#include "kernels/residue.h"

/* For a function whose arguments, such as a width or a tile's shape, must be constants in it. */
#ifdef SGB_SANITIZED /* where every copy would be instrumented, which takes long */
#define SGB_SPECIALISED static inline
#else
#define SGB_SPECIALISED static inline __attribute__((always_inline))
#endif

/* The integer in a constant number of bytes, from memory of any type. */
SGB_SPECIALISED uint64_t sgb_load(const void *source, size_t bytes)
{
    uint16_t two = 0;
    uint32_t four = 0;
    uint64_t other = 0;
    memcpy(bytes == 2 ? (void *)&two : bytes == 4 ? (void *)&four : &other, source, bytes);
    return two | four | other;
}

typedef struct sgb_division {
    uint64_t quotient, remainder;
} sgb_division;

/* Barrett's division by p, as in sgb_field_of. */
static inline sgb_division sgb_divide(const sgb_field *field, uint64_t x)
{
    const uint64_t estimate = (uint64_t)((sgb_double_word)x * field->reciprocal >> 64);
    const uint64_t rest = x - estimate * field->prime;
    const bool is_short = rest >= field->prime;
    return (sgb_division){estimate + is_short, is_short ? rest - field->prime : rest};
}

/* high + low / 2^64 modulo a prime above 2^32. Needs high < p. */
static inline sgb_residue sgb_montgomery_reduce(const sgb_field *field, uint64_t high, uint64_t low)
{
    const uint64_t multiple = low * field->montgomery.inverse;
    const uint64_t excess = (uint64_t)((sgb_double_word)multiple * field->prime >> 64);
    return high - excess + (high < excess ? field->prime : 0);
}

/* a b / 2^64 modulo such a prime. */
static inline sgb_residue sgb_montgomery_product(const sgb_field *field, sgb_residue a,
                                                 sgb_residue b)
{
    const sgb_double_word product = (sgb_double_word)a * b;
    return sgb_montgomery_reduce(field, (uint64_t)(product >> 64), (uint64_t)product);
}

/* In GF(2^k), the word whose byte i is x a^i. */
static inline uint64_t sgb_binary_images(const sgb_field *field, sgb_residue x)
{
    uint64_t images = 0;
#pragma GCC unroll 8
    for (size_t bit = 0; bit < SGB_MAX_EXTENSION_DEGREE; bit++) {
        images ^= sgb_load(field->powers + bit, 8) * (x >> bit & 1);
    }
    return images;
}

/* The sum in GF(2^k) of a word's bytes. */
static inline sgb_residue sgb_sum_of_bytes(uint64_t word)
{
    word ^= word >> 32;
    word ^= word >> 16;
    return (word ^ word >> 8) & UINT8_MAX;
}

#endif
