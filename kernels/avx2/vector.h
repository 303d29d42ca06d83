/* The operations of generic/lanes.h for AVX2 with FMA. */
#ifndef SGB_KERNELS_AVX2_VECTOR_H
#define SGB_KERNELS_AVX2_VECTOR_H

#include <immintrin.h>

enum {
    VECTOR_BYTES = 32,
    TILE_VECTORS = 2, /* 12 sums, 2 vectors of b, a factor and a product, in 16 registers */
};

#include "kernels/generic/lanes.h"

/* AVX2 masks 32-bit lanes only, so a last odd 16 bits move by themselves. */
static inline __m256i mask_of(size_t bytes)
{
    return (__m256i)((i32_lanes){0, 1, 2, 3, 4, 5, 6, 7} < (int32_t)(bytes / 4));
}

static inline vector load_part(const void *source, size_t bytes)
{
    vector x = (vector)_mm256_maskload_epi32(source, mask_of(bytes));
    if (bytes % 4 != 0) {
        x |= (vector)(mask_of(bytes + 2) ^ mask_of(bytes)) & sgb_get(source, bytes / 2 - 1, 2);
    }
    return x;
}

static inline void store_part(void *target, vector x, size_t bytes)
{
    _mm256_maskstore_epi32(target, mask_of(bytes), (__m256i)x);
    if (bytes % 4 != 0) {
        const __m256i last =
            _mm256_permutevar8x32_epi32((__m256i)x, _mm256_set1_epi32((int)(bytes / 4)));
        sgb_set(target, bytes / 2 - 1, ((vector)last)[0], 2);
    }
}

static inline bool is_zero(vector x)
{
    return _mm256_testz_si256((__m256i)x, (__m256i)x);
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

static inline vector subtract_modulo(vector x, vector y, vector prime, size_t width)
{
    const __m256i a = (__m256i)x, b = (__m256i)y, p = (__m256i)prime;
    if (width == 2) {
        const __m256i no_borrow = _mm256_cmpeq_epi16(_mm256_max_epu16(a, b), a);
        return (vector)_mm256_add_epi16(_mm256_sub_epi16(a, b), _mm256_andnot_si256(no_borrow, p));
    }
    const __m256i no_borrow = _mm256_cmpeq_epi32(_mm256_max_epu32(a, b), a);
    return x - y + (vector)_mm256_andnot_si256(no_borrow, p);
}

static inline vector pair_lanes(vector x, vector y, size_t half)
{
    return (vector)(half == 0 ? _mm256_unpacklo_epi16((__m256i)x, (__m256i)y)
                              : _mm256_unpackhi_epi16((__m256i)x, (__m256i)y));
}

static inline vector add_pair_products(vector sums, vector pairs, uint32_t factors)
{
    sums += (vector)_mm256_madd_epi16((__m256i)pairs, _mm256_set1_epi32((int)factors));
    __asm__("" : "+x"(sums)); /* or gcc 12 makes all of a tile's products first, and spills them */
    return sums;
}

static inline vector join_halves(vector first, vector second)
{
    return (vector)_mm256_packus_epi32((__m256i)first, (__m256i)second);
}

static inline vector add_wide_product(vector sums, vector x, uint32_t factor)
{
    const __m256i product = _mm256_mul_epi32((__m256i)x, _mm256_set1_epi32((int)factor));
    __asm__("vpaddq %1, %0, %0" : "+x"(sums) : "x"(product)); /* or gcc 12 moves the sums about */
    return sums;
}

#endif
