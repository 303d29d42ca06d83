/* The operations of generic/lanes.h for AVX-512 F, BW, DQ and VL. */
#ifndef SGB_KERNELS_AVX512_VECTOR_H
#define SGB_KERNELS_AVX512_VECTOR_H

#include <immintrin.h>

enum {
    VECTOR_BYTES = 64,
    TILE_VECTORS = 4, /* 24 sums, 4 vectors of b, a factor and a product, in 32 registers */
};

typedef __m512i native;
#define X86(name) _mm512_##name

#include "kernels/generic/x86.h"

static inline __mmask64 mask_of(size_t bytes)
{
    return (UINT64_C(1) << bytes) - 1;
}

static inline vector load_part(const void *source, size_t bytes)
{
    return (vector)_mm512_maskz_loadu_epi8(mask_of(bytes), source);
}

static inline void store_part(void *target, vector x, size_t bytes)
{
    _mm512_mask_storeu_epi8(target, mask_of(bytes), (__m512i)x);
}

static inline vector load_block(const void *source)
{
    return (vector)_mm512_broadcast_i32x4(_mm_loadu_si128(source));
}

static inline bool is_zero(vector x)
{
    return _mm512_test_epi32_mask((__m512i)x, (__m512i)x) == 0;
}

static inline vector subtract_modulo(vector x, vector y, vector prime, size_t width)
{
    const __m512i a = (__m512i)x, b = (__m512i)y, p = (__m512i)prime;
    if (width == 1) {
        const __m512i rest = _mm512_sub_epi8(a, b);
        return (vector)_mm512_mask_add_epi8(rest, _mm512_cmplt_epu8_mask(a, b), rest, p);
    }
    if (width == 8) {
        const __m512i rest = _mm512_sub_epi64(a, b);
        return (vector)_mm512_mask_add_epi64(rest, _mm512_cmplt_epu64_mask(a, b), rest, p);
    }
    if (width == 2) {
        const __m512i rest = _mm512_sub_epi16(a, b);
        return (vector)_mm512_mask_add_epi16(rest, _mm512_cmplt_epu16_mask(a, b), rest, p);
    }
    const __m512i rest = _mm512_sub_epi32(a, b);
    return (vector)_mm512_mask_add_epi32(rest, _mm512_cmplt_epu32_mask(a, b), rest, p);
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

#endif
