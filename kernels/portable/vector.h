/* The operations of generic/lanes.h in plain C, for any little-endian processor. */
#ifndef SGB_KERNELS_PORTABLE_VECTOR_H
#define SGB_KERNELS_PORTABLE_VECTOR_H

enum {
    VECTOR_BYTES = 16,
    TILE_VECTORS = 2,
};

#include "kernels/generic/unmasked.h"

static inline vector multiply_high(vector x, vector y, size_t width)
{
    vector high = {0};
    for (size_t lane = 0; lane < VECTOR_BYTES / width; lane++) {
        const uint32_t a = sgb_get(&x, lane, width), b = sgb_get(&y, lane, width);
        sgb_set(&high, lane, width == 2 ? a * b >> 16 : (uint32_t)((uint64_t)a * b >> 32), width);
    }
    return high;
}

/* The halves are the even lanes and the odd ones. */
static inline vector pair_lanes(vector x, vector y, size_t half)
{
    return half == 0 ? (x & UINT16_MAX) | y << 16 : x >> 16 | (y >> 16) << 16;
}

/* Single precision is exact here, since a factor is at most 128, and more processors multiply
 * vectors of floats than of 32-bit integers. */
static inline vector add_pair_products(vector sums, vector pairs, uint32_t factors)
{
    const f32_lanes x = __builtin_convertvector((i32_lanes)(pairs << 16) >> 16, f32_lanes);
    const f32_lanes y = __builtin_convertvector((i32_lanes)pairs >> 16, f32_lanes);
    const f32_lanes products = x * (float)(int16_t)factors + y * (float)(int16_t)(factors >> 16);
    return sums + (vector) __builtin_convertvector(products, i32_lanes);
}

static inline vector join_halves(vector first, vector second)
{
    return first | second << 16;
}

static inline vector add_wide_product(vector sums, vector x, uint32_t factor)
{
    const i32_lanes lanes = (i32_lanes)x;
    const int64_t y = (int32_t)factor;
    return (vector)((u64_lanes)sums +
                    (u64_lanes){(uint64_t)(lanes[0] * y), (uint64_t)(lanes[2] * y)});
}

#endif
