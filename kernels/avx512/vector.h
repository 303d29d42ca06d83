/* The operations of generic/lanes.h for AVX-512 F, BW, DQ and VL. */
#ifndef SGB_KERNELS_AVX512_VECTOR_H
#define SGB_KERNELS_AVX512_VECTOR_H

#include <immintrin.h>

enum {
    VECTOR_BYTES = 64,
    TILE_VECTORS = 4, /* 24 sums, 4 vectors of b, a factor and a product, in 32 registers */
};

#include "kernels/generic/lanes.h"

static inline __mmask32 mask_of(size_t bytes)
{
    return (UINT32_C(1) << bytes / 2) - 1;
}

static inline vector load_part(const void *source, size_t bytes)
{
    return (vector)_mm512_maskz_loadu_epi16(mask_of(bytes), source);
}

static inline void store_part(void *target, vector x, size_t bytes)
{
    _mm512_mask_storeu_epi16(target, mask_of(bytes), (__m512i)x);
}

static inline bool is_zero(vector x)
{
    return _mm512_test_epi32_mask((__m512i)x, (__m512i)x) == 0;
}

static inline vector multiply_high(vector x, vector y, size_t width)
{
    const __m512i a = (__m512i)x, b = (__m512i)y;
    if (width == 2) {
        return (vector)_mm512_mulhi_epu16(a, b);
    }
    const __m512i odd = _mm512_mul_epu32(_mm512_srli_epi64(a, 32), _mm512_srli_epi64(b, 32));
    return (vector)_mm512_mask_shuffle_epi32(odd, 0x5555, _mm512_mul_epu32(a, b), _MM_PERM_DDBB);
}

static inline vector subtract_modulo(vector x, vector y, vector prime, size_t width)
{
    const __m512i a = (__m512i)x, b = (__m512i)y, p = (__m512i)prime;
    if (width == 2) {
        const __m512i rest = _mm512_sub_epi16(a, b);
        return (vector)_mm512_mask_add_epi16(rest, _mm512_cmplt_epu16_mask(a, b), rest, p);
    }
    const __m512i rest = _mm512_sub_epi32(a, b);
    return (vector)_mm512_mask_add_epi32(rest, _mm512_cmplt_epu32_mask(a, b), rest, p);
}

static inline vector pair_lanes(vector x, vector y, size_t half)
{
    return (vector)(half == 0 ? _mm512_unpacklo_epi16((__m512i)x, (__m512i)y)
                              : _mm512_unpackhi_epi16((__m512i)x, (__m512i)y));
}

static inline vector add_pair_products(vector sums, vector pairs, uint32_t factors)
{
    sums += (vector)_mm512_madd_epi16((__m512i)pairs, _mm512_set1_epi32((int)factors));
    __asm__("" : "+v"(sums)); /* or gcc 12 makes all of a tile's products first, and spills them */
    return sums;
}

static inline vector join_halves(vector first, vector second)
{
    return (vector)_mm512_packus_epi32((__m512i)first, (__m512i)second);
}

static inline vector add_wide_product(vector sums, vector x, uint32_t factor)
{
    const __m512i product = _mm512_mul_epi32((__m512i)x, _mm512_set1_epi32((int)factor));
    __asm__("vpaddq %1, %0, %0" : "+v"(sums) : "v"(product)); /* or gcc 12 moves the sums about */
    return sums;
}

#endif
