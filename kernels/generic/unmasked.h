/* The operations of lanes.h that plain C expresses well, for sets with no masked loads and one
 * block to a vector. */
#ifndef SGB_KERNELS_GENERIC_UNMASKED_H
#define SGB_KERNELS_GENERIC_UNMASKED_H

#include "kernels/generic/lanes.h"

static inline vector load_part(const void *source, size_t bytes)
{
    vector x = {0};
    memcpy(&x, source, bytes);
    return x;
}

static inline void store_part(void *target, vector x, size_t bytes)
{
    memcpy(target, &x, bytes);
}

static inline vector load_block(const void *source)
{
    return load_part(source, BLOCK_BYTES);
}

static inline bool is_zero(vector x)
{
    return (((u64_lanes)x)[0] | ((u64_lanes)x)[1]) == 0;
}

static inline vector subtract_modulo(vector x, vector y, vector prime, size_t width)
{
    if (width == 1) {
        const u8_lanes a = (u8_lanes)x, b = (u8_lanes)y;
        return (vector)(a - b + ((u8_lanes)(a < b) & (u8_lanes)prime));
    }
    if (width == 2) {
        const u16_lanes a = (u16_lanes)x, b = (u16_lanes)y;
        return (vector)(a - b + ((u16_lanes)(a < b) & (u16_lanes)prime));
    }
    if (width == 4) {
        return x - y + ((vector)(x < y) & prime);
    }
    const u64_lanes a = (u64_lanes)x, b = (u64_lanes)y;
    return (vector)(a - b + ((u64_lanes)(a < b) & (u64_lanes)prime));
}

static inline vector fold_bytes(vector sums, uint32_t factor)
{
    const u16_lanes lanes = (u16_lanes)sums;
    return (vector)((lanes & UINT8_MAX) + (lanes >> 8) * (uint16_t)factor);
}

static inline vector add_bits(vector sums, vector x)
{
    return sums ^ x;
}

#endif
