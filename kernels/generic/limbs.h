/* How prime64.h multiplies with 32-bit instructions. A 64-bit number is cut into three limbs of
 * 22 bits, and each has a sum of its own. A limb times a 32-bit factor is below 2^54, so a sum has
 * room for 2^10 of them. */
#ifndef SGB_KERNELS_GENERIC_LIMBS_H
#define SGB_KERNELS_GENERIC_LIMBS_H

#include "kernels/generic/lanes.h"

enum {
    LIMB_BITS = 22,
    SUM_VECTORS = 3,
    TILE_ROWS = TILE_VECTORS == 2 ? 3 : 6,
    TILE_SLICES = 1,
};

/* The factor is the lower half of each lane. */
SGB_SPECIALISED void add_long_product(vector *sums, u64_lanes x, vector factor)
{
    const uint64_t mask = (UINT64_C(1) << LIMB_BITS) - 1;
    sums[0] = add_unsigned_product(sums[0], (vector)(x & mask), factor);
    sums[1] = add_unsigned_product(sums[1], (vector)(x >> LIMB_BITS & mask), factor);
    sums[2] = add_unsigned_product(sums[2], (vector)(x >> 2 * LIMB_BITS), factor);
}

#endif
