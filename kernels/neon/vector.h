/* The operations of generic/lanes.h for AArch64's Advanced SIMD. */
#ifndef SGB_KERNELS_NEON_VECTOR_H
#define SGB_KERNELS_NEON_VECTOR_H

#include <arm_neon.h>

enum {
    VECTOR_BYTES = 16,
    TILE_VECTORS = 4, /* 24 sums, 4 vectors of b and the factors, in 32 registers */
};

#include "kernels/generic/unmasked.h"

static inline vector hide(vector x)
{
    __asm__ volatile("" : "+w"(x));
    return x;
}

static inline vector interleave(vector x, vector y, size_t half, size_t width)
{
    switch (width) {
    case 1:
        return (vector)vzipq_u8((uint8x16_t)x, (uint8x16_t)y).val[half];
    case 2:
        return (vector)vzipq_u16((uint16x8_t)x, (uint16x8_t)y).val[half];
    case 4:
        return (vector)vzipq_u32((uint32x4_t)x, (uint32x4_t)y).val[half];
    default:
        return (vector)(half == 0 ? vzip1q_u64((uint64x2_t)x, (uint64x2_t)y)
                                  : vzip2q_u64((uint64x2_t)x, (uint64x2_t)y));
    }
}

static inline vector look_up(vector table, vector indices)
{
    return (vector)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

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

/* Half of x, then the same half of y, as the widening multiplications take them. */
static inline vector pair_lanes(vector x, vector y, size_t half, size_t width)
{
    (void)width;
    return interleave(x, y, half, 8);
}

static inline vector join_halves(vector first, vector second, size_t width)
{
    return width == 1 ? (vector)vuzp1q_u8((uint8x16_t)first, (uint8x16_t)second)
                      : (vector)vuzp1q_u16((uint16x8_t)first, (uint16x8_t)second);
}

static inline vector add_byte_pairs(vector sums, vector pairs, vector factors)
{
    const uint8x16_t x = (uint8x16_t)pairs, y = (uint8x16_t)factors;
    const uint16x8_t first = vmlal_u8((uint16x8_t)sums, vget_low_u8(x), vdup_laneq_u8(y, 0));
    return (vector)vmlal_high_u8(first, x, vdupq_laneq_u8(y, 1));
}

static inline vector add_word_pairs(vector sums, vector pairs, vector factors)
{
    const int16x8_t x = (int16x8_t)pairs, y = (int16x8_t)factors;
    const int32x4_t first = vmlal_laneq_s16((int32x4_t)sums, vget_low_s16(x), y, 0);
    return (vector)vmlal_high_laneq_s16(first, x, y, 1);
}

static inline vector add_signed_product(vector sums, vector x, vector y)
{
    return (vector)vmlal_s32((int64x2_t)sums, vmovn_s64((int64x2_t)x), vmovn_s64((int64x2_t)y));
}

static inline vector add_unsigned_product(vector sums, vector x, vector y)
{
    return (vector)vmlal_u32((uint64x2_t)sums, vmovn_u64((uint64x2_t)x), vmovn_u64((uint64x2_t)y));
}

static inline u64_lanes multiply_halves(u64_lanes x, u64_lanes y)
{
    return (u64_lanes)vmull_u32(vmovn_u64((uint64x2_t)x), vmovn_u64((uint64x2_t)y));
}

#endif
