/* The operations of generic/lanes.h in plain C, for any little-endian processor. */
#ifndef SGB_KERNELS_PORTABLE_VECTOR_H
#define SGB_KERNELS_PORTABLE_VECTOR_H

enum {
    VECTOR_BYTES = 16,
    TILE_VECTORS = 2,
};

#include "kernels/generic/unmasked.h"

static inline vector hide(vector x)
{
    const volatile vector copy = x;
    return copy;
}

static inline vector interleave(vector x, vector y, size_t half, size_t width)
{
    unsigned char mixed[VECTOR_BYTES];
    for (size_t at = 0; at < VECTOR_BYTES / 2; at += width) {
        memcpy(mixed + 2 * at, (const char *)&x + half * VECTOR_BYTES / 2 + at, width);
        memcpy(mixed + 2 * at + width, (const char *)&y + half * VECTOR_BYTES / 2 + at, width);
    }
    return load_block(mixed);
}

/* Not inlined: a tile would repeat this loop for each of its sums. */
static __attribute__((noinline, unused)) vector look_up_bytes(u8_lanes table, u8_lanes indices)
{
    u64_lanes found = {0};
    for (size_t word = 0; word < 2; word++) {
        uint64_t bytes = 0;
        for (size_t i = 0; i < 8; i++) {
            bytes |= (uint64_t)table[indices[8 * word + i]] << 8 * i;
        }
        found[word] = bytes;
    }
    return (vector)found;
}

static inline vector look_up(vector table, vector indices)
{
    return look_up_bytes((u8_lanes)table, (u8_lanes)indices);
}

static inline vector multiply_high(vector x, vector y, size_t width)
{
    if (width == 2) {
        u16_lanes high = {0};
        for (size_t lane = 0; lane < VECTOR_BYTES / 2; lane++) {
            high[lane] = (uint16_t)((uint32_t)((u16_lanes)x)[lane] * ((u16_lanes)y)[lane] >> 16);
        }
        return (vector)high;
    }
    vector high = {0};
    for (size_t lane = 0; lane < VECTOR_BYTES / 4; lane++) {
        high[lane] = (uint32_t)((uint64_t)x[lane] * y[lane] >> 32);
    }
    return high;
}

/* The halves are the even lanes and the odd ones. */
static inline vector pair_lanes(vector x, vector y, size_t half, size_t width)
{
    const uint32_t even = width == 1 ? 0x00ff00ff : UINT16_MAX;
    return half == 0 ? (x & even) | (y & even) << 8 * width
                     : (x & ~even) >> 8 * width | (y & ~even);
}

static inline vector join_halves(vector first, vector second, size_t width)
{
    return first | second << 8 * width;
}

static inline vector add_byte_pairs(vector sums, vector pairs, vector factors)
{
    const u16_lanes x = (u16_lanes)pairs, y = (u16_lanes)factors;
    return (vector)((u16_lanes)sums + (x & UINT8_MAX) * (y & UINT8_MAX) + (x >> 8) * (y >> 8));
}

static inline f32_lanes upper_words(vector x)
{
    return __builtin_convertvector((i32_lanes)x >> 16, f32_lanes);
}

/* Single precision is exact here, since a factor is at most 128, and more processors multiply
 * vectors of floats than of 32-bit integers. */
static inline vector add_word_pairs(vector sums, vector pairs, vector factors)
{
    const f32_lanes products = upper_words(pairs << 16) * upper_words(factors << 16) +
                               upper_words(pairs) * upper_words(factors);
    return sums + (vector) __builtin_convertvector(products, i32_lanes);
}

static inline vector add_signed_product(vector sums, vector x, vector y)
{
    const i32_lanes a = (i32_lanes)x, b = (i32_lanes)y;
    return (vector)((u64_lanes)sums + (u64_lanes){(uint64_t)((int64_t)a[0] * b[0]),
                                                  (uint64_t)((int64_t)a[2] * b[2])});
}

static inline u64_lanes multiply_halves(u64_lanes x, u64_lanes y)
{
    const vector a = (vector)x, b = (vector)y;
    return (u64_lanes){(uint64_t)a[0] * b[0], (uint64_t)a[2] * b[2]};
}

static inline vector add_unsigned_product(vector sums, vector x, vector y)
{
    return (vector)((u64_lanes)sums + multiply_halves((u64_lanes)x, (u64_lanes)y));
}

#endif
