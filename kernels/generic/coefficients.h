/* Vectors of the type `coefficient`, which a kind of field defines before it includes this file. */
#ifndef SGB_KERNELS_GENERIC_COEFFICIENTS_H
#define SGB_KERNELS_GENERIC_COEFFICIENTS_H

#include "kernels/generic/lanes.h"
#include "kernels/table.h"

/* Loops over a tile must be unrolled, or its sums will not live in registers. */
#ifdef SGB_SANITIZED /* instrumented and unrolled, these files take minutes to compile */
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 32")
#endif

typedef coefficient coefficients __attribute__((vector_size(VECTOR_BYTES)));

enum {
    WIDTH = sizeof(coefficient),
    LANES = VECTOR_BYTES / WIDTH,
    WEIGHT_WORDS = WIDTH == 8 ? 2 : 1,
};

SGB_SPECIALISED coefficient get(const void *row, size_t column)
{
    coefficient x;
    memcpy(&x, (const char *)row + column * WIDTH, WIDTH);
    return x;
}

SGB_SPECIALISED void set(void *row, size_t column, sgb_residue value)
{
    const coefficient x = (coefficient)value;
    memcpy((char *)row + column * WIDTH, &x, WIDTH);
}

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

SGB_SPECIALISED vector broadcast(uint64_t x, size_t width)
{
    switch (width) {
    case 1:
        return (vector)((u8_lanes){0} + (uint8_t)x);
    case 2:
        return (vector)((u16_lanes){0} + (uint16_t)x);
    case 4:
        return (vector){0} + (uint32_t)x;
    default:
        return (vector)((u64_lanes){0} + x);
    }
}

#endif
