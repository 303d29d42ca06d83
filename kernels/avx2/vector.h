/* The operations of generic/lanes.h for AVX2 with FMA. */
#ifndef SGB_KERNELS_AVX2_VECTOR_H
#define SGB_KERNELS_AVX2_VECTOR_H

#include <immintrin.h>

enum {
    VECTOR_BYTES = 32,
    TILE_VECTORS = 2, /* 12 sums, 2 vectors of b, a factor and a product, in 16 registers */
};

typedef __m256i native;
#define X86(name) _mm256_##name

#include "kernels/generic/x86.h"

/* AVX2 masks 32-bit lanes only, so the last one to three bytes move by themselves. */
static inline __m256i mask_of(size_t bytes)
{
    return (__m256i)((i32_lanes){0, 1, 2, 3, 4, 5, 6, 7} < (int32_t)(bytes / 4));
}

static inline vector load_part(const void *source, size_t bytes)
{
    vector x = (vector)_mm256_maskload_epi32(source, mask_of(bytes));
    if (bytes % 4 != 0) {
        const unsigned char *tail = (const unsigned char *)source + bytes / 4 * 4;
        uint32_t last = bytes % 4 >= 2 ? (uint32_t)sgb_load(tail, 2) : 0;
        if (bytes % 2 != 0) {
            last |= (uint32_t)tail[bytes & 2] << 8 * (bytes & 2);
        }
        x |= (vector)(mask_of(bytes + 3) ^ mask_of(bytes)) & last;
    }
    return x;
}

static inline void store_part(void *target, vector x, size_t bytes)
{
    _mm256_maskstore_epi32(target, mask_of(bytes), (__m256i)x);
    if (bytes % 4 != 0) {
        unsigned char *tail = (unsigned char *)target + bytes / 4 * 4;
        const uint32_t last = (uint32_t)_mm256_cvtsi256_si32(
            _mm256_permutevar8x32_epi32((__m256i)x, _mm256_set1_epi32((int)(bytes / 4))));
        if (bytes % 4 >= 2) {
            memcpy(tail, &last, 2);
        }
        if (bytes % 2 != 0) {
            tail[bytes & 2] = (unsigned char)(last >> 8 * (bytes & 2));
        }
    }
}

static inline vector load_block(const void *source)
{
    return (vector)_mm256_broadcastsi128_si256(_mm_loadu_si128(source));
}

static inline bool is_zero(vector x)
{
    return _mm256_testz_si256((__m256i)x, (__m256i)x);
}

static inline vector subtract_modulo(vector x, vector y, vector prime, size_t width)
{
    const __m256i a = (__m256i)x, b = (__m256i)y, p = (__m256i)prime;
    if (width == 1) {
        const __m256i no_borrow = _mm256_cmpeq_epi8(_mm256_max_epu8(a, b), a);
        return (vector)_mm256_add_epi8(_mm256_sub_epi8(a, b), _mm256_andnot_si256(no_borrow, p));
    }
    if (width == 8) {
        const __m256i borrow = (__m256i)((u64_lanes)x < (u64_lanes)y);
        return (vector)_mm256_add_epi64(_mm256_sub_epi64(a, b), borrow & p);
    }
    if (width == 2) {
        const __m256i no_borrow = _mm256_cmpeq_epi16(_mm256_max_epu16(a, b), a);
        return (vector)_mm256_add_epi16(_mm256_sub_epi16(a, b), _mm256_andnot_si256(no_borrow, p));
    }
    const __m256i no_borrow = _mm256_cmpeq_epi32(_mm256_max_epu32(a, b), a);
    return x - y + (vector)_mm256_andnot_si256(no_borrow, p);
}

static inline vector multiply_high(vector x, vector y, size_t width)
{
    const __m256i a = (__m256i)x, b = (__m256i)y;
    if (width == 2) {
        return (vector)_mm256_mulhi_epu16(a, b);
    }
    const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64(a, 32), _mm256_srli_epi64(b, 32));
    return (vector)_mm256_blend_epi32(odd, _mm256_srli_epi64(_mm256_mul_epu32(a, b), 32), 0x55);
}

#endif
