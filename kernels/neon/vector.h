/* The operations of generic/lanes.h for AArch64's Advanced SIMD. */
#ifndef SGB_KERNELS_NEON_VECTOR_H
#define SGB_KERNELS_NEON_VECTOR_H

#include <arm_neon.h>

enum {
    VECTOR_BYTES = 16,
    TILE_VECTORS = 4, /* 24 sums, 4 vectors of b and the factors, in 32 registers */
};

#include "kernels/generic/unmasked.h"

static inline vector multiply_high(vector x, vector y, size_t width)
{
    if (width == 2) {
        const uint16x8_t a = (uint16x8_t)x, b = (uint16x8_t)y;
        return (vector)vuzp2q_u16((uint16x8_t)vmull_u16(vget_low_u16(a), vget_low_u16(b)),
                                  (uint16x8_t)vmull_high_u16(a, b));
    }
    const uint32x4_t a = (uint32x4_t)x, b = (uint32x4_t)y;
    return (vector)vuzp2q_u32((uint32x4_t)vmull_u32(vget_low_u32(a), vget_low_u32(b)),
                              (uint32x4_t)vmull_high_u32(a, b));
}

/* Four lanes of x, then the same four of y, as smlal and smlal2 take them. */
static inline vector pair_lanes(vector x, vector y, size_t half)
{
    return (vector)(half == 0 ? vzip1q_u64((uint64x2_t)x, (uint64x2_t)y)
                              : vzip2q_u64((uint64x2_t)x, (uint64x2_t)y));
}

static inline vector add_pair_products(vector sums, vector pairs, uint32_t factors)
{
    const int16x4_t both = (int16x4_t)vdup_n_u32(factors);
    const int32x4_t first =
        vmlal_lane_s16((int32x4_t)sums, vget_low_s16((int16x8_t)pairs), both, 0);
    return (vector)vmlal_high_lane_s16(first, (int16x8_t)pairs, both, 1);
}

static inline vector join_halves(vector first, vector second)
{
    return (vector)vuzp1q_u16((uint16x8_t)first, (uint16x8_t)second);
}

static inline vector add_wide_product(vector sums, vector x, uint32_t factor)
{
    return (vector)vmlal_n_s32((int64x2_t)sums, vmovn_s64((int64x2_t)x), (int32_t)factor);
}

#endif
