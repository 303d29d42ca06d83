/* Arithmetic modulo p on vectors of coefficients of either width. */
#ifndef SGB_KERNELS_GENERIC_MODULAR_H
#define SGB_KERNELS_GENERIC_MODULAR_H

#include "kernels/dense.h"
#include "kernels/generic/lanes.h"

/* Loops over a tile must be unrolled, or its sums will not live in registers. */
#ifdef SGB_SANITIZED /* instrumented and unrolled, these files take minutes to compile */
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 32")
#endif

/* The first `bytes` of a vector, or all of it. */
SGB_SPECIALISED vector load(const void *source, size_t bytes)
{
    if (bytes < VECTOR_BYTES) {
        return load_part(source, bytes);
    }
    vector x;
    memcpy(&x, source, sizeof x);
    return x;
}

SGB_SPECIALISED void store(void *target, vector x, size_t bytes)
{
    if (bytes < VECTOR_BYTES) {
        store_part(target, x, bytes);
    } else {
        memcpy(target, &x, sizeof x);
    }
}

SGB_SPECIALISED vector broadcast(uint32_t x, size_t width)
{
    return width == 2 ? (vector)((u16_lanes){0} + (uint16_t)x) : (vector){0} + x;
}

SGB_SPECIALISED vector multiply_low(vector x, vector y, size_t width)
{
    return width == 2 ? (vector)((u16_lanes)x * (u16_lanes)y) : x * y;
}

SGB_SPECIALISED vector add_modulo(vector x, vector y, vector prime, size_t width)
{
    /* No lane borrows, so this subtraction serves both widths. */
    return subtract_modulo(x, prime - y, prime, width);
}

/* Residues as signed numbers of size at most p / 2. */
SGB_SPECIALISED vector centre(vector x, uint32_t prime, size_t width)
{
    if (width == 2) {
        const u16_lanes lanes = (u16_lanes)x;
        return (vector)(lanes - ((u16_lanes)(lanes > (uint16_t)(prime / 2)) & (uint16_t)prime));
    }
    return x - ((vector)(x > prime / 2) & prime);
}

/* A scalar s, made ready to multiply many vectors. With R = 2^16 or 2^32, let s R = Q p + A. */
typedef struct multiplier {
    vector remainder;      /* A */
    vector minus_quotient; /* -Q modulo R */
} multiplier;

SGB_SPECIALISED multiplier prepare(const sgb_field *field, uint32_t scalar, size_t width)
{
    const sgb_division division = sgb_divide(field, (uint64_t)scalar << (8 * width));
    return (multiplier){broadcast(division.remainder, width),
                        broadcast(-(uint32_t)division.quotient, width)};
}

/* Montgomery's product. With m = -x Q modulo R, x A and m p have the same lower half, and their
 * upper halves, both below p, differ by x s modulo p. That holds for p = 2 as well. */
SGB_SPECIALISED vector multiply_modulo(vector x, multiplier s, vector prime, size_t width)
{
    const vector m = multiply_low(x, s.minus_quotient, width);
    return subtract_modulo(multiply_high(x, s.remainder, width), multiply_high(m, prime, width),
                           prime, width);
}

/* Sets, adds or subtracts the first `bytes` of x at `target`. */
SGB_SPECIALISED void apply(void *target, sgb_update update, vector x, size_t bytes, vector prime,
                           size_t width)
{
    if (update == SGB_SUBTRACT) {
        x = subtract_modulo(load(target, bytes), x, prime, width);
    } else if (update == SGB_ADD) {
        x = add_modulo(load(target, bytes), x, prime, width);
    }
    store(target, x, bytes);
}

#endif
