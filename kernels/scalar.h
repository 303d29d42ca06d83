/* Scalar arithmetic for the kernels' inner loops. */
#ifndef SGB_KERNELS_SCALAR_H
#define SGB_KERNELS_SCALAR_H

#include <string.h>

#include "kernels/residue.h"

/* For a function whose arguments, such as a width or a tile's shape, must be constants in it. */
#define SGB_SPECIALISED static inline __attribute__((always_inline))

typedef struct sgb_division {
    uint64_t quotient;
    uint32_t remainder;
} sgb_division;

/* Barrett's division by p. The reciprocal is within 1 of 2^64 / p, so the estimate is short by at
 * most 1. */
static inline sgb_division sgb_divide(const sgb_field *field, uint64_t x)
{
    const uint64_t estimate = (uint64_t)((sgb_double_word)x * field->reciprocal >> 64);
    const uint64_t rest = x - estimate * field->prime;
    const bool is_short = rest >= field->prime;
    return (sgb_division){estimate + is_short, (uint32_t)(is_short ? rest - field->prime : rest)};
}

/* As sgb_row_get and sgb_row_set, for a constant width and memory of any type. */
SGB_SPECIALISED uint32_t sgb_get(const void *row, size_t column, size_t width)
{
    uint16_t narrow = 0;
    uint32_t wide = 0;
    memcpy(width == 2 ? (void *)&narrow : &wide, (const char *)row + column * width, width);
    return narrow | wide;
}

SGB_SPECIALISED void sgb_set(void *row, size_t column, uint32_t value, size_t width)
{
    const uint16_t narrow = (uint16_t)value;
    memcpy((char *)row + column * width, width == 2 ? (const void *)&narrow : &value, width);
}

#endif
