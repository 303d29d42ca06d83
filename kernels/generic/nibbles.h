/* How binary.h multiplies with byte shuffles. The product by a scalar is linear over GF(2), so it
 * is the sum of two parts, one for each half of a byte. A part's factor is its table of 16 values.
 */
#ifndef SGB_KERNELS_GENERIC_NIBBLES_H
#define SGB_KERNELS_GENERIC_NIBBLES_H

#include "kernels/generic/lanes.h"

enum {
    PARTS = 2,
    FACTOR_BYTES = BLOCK_BYTES,
};

static inline vector load_factor(const void *factor)
{
    return load_block(factor);
}

/* Byte i of `images` is the scalar times a^i. */
SGB_SPECIALISED vector make_factor(uint64_t images, size_t part)
{
    static const uint8_t indices[BLOCK_BYTES] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                 8, 9, 10, 11, 12, 13, 14, 15};
    const u8_lanes nibbles = (u8_lanes)load_block(indices);
    const vector all = (vector)((u64_lanes){0} + images);
    vector table = {0};
    for (size_t bit = 0; bit < 4; bit++) {
        const vector image = look_up(all, (vector)((u8_lanes){0} + (uint8_t)(4 * part + bit)));
        table ^= image & (vector)((nibbles & (uint8_t)(1 << bit)) != 0);
    }
    return table;
}

SGB_SPECIALISED vector multiply_part(vector x, vector factor, size_t part)
{
    return look_up(factor, x >> 4 * part & 0x0f0f0f0f);
}

#endif
