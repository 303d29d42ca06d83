/* The operations of generic/lanes.h that AVX2 and AVX-512 write alike. X86(name) is the intrinsic
 * of that name for the set's vectors, whose type is `native`.
 *
 * Additions to a tile's sums are in assembly. With intrinsics, gcc 12 makes all of a tile's
 * products first, and then moves and spills the sums. */
#ifndef SGB_KERNELS_GENERIC_X86_H
#define SGB_KERNELS_GENERIC_X86_H

#include "kernels/generic/lanes.h"

static inline vector hide(vector x)
{
    __asm__ volatile("" : "+v"(x));
    return x;
}

static inline vector interleave(vector x, vector y, size_t half, size_t width)
{
    const native a = (native)x, b = (native)y;
    switch (width) {
    case 1:
        return (vector)(half == 0 ? X86(unpacklo_epi8)(a, b) : X86(unpackhi_epi8)(a, b));
    case 2:
        return (vector)(half == 0 ? X86(unpacklo_epi16)(a, b) : X86(unpackhi_epi16)(a, b));
    case 4:
        return (vector)(half == 0 ? X86(unpacklo_epi32)(a, b) : X86(unpackhi_epi32)(a, b));
    default:
        return (vector)(half == 0 ? X86(unpacklo_epi64)(a, b) : X86(unpackhi_epi64)(a, b));
    }
}

static inline vector look_up(vector table, vector indices)
{
    return (vector)X86(shuffle_epi8)((native)table, (native)indices);
}

static inline vector pair_lanes(vector x, vector y, size_t half, size_t width)
{
    return interleave(x, y, half, width);
}

static inline vector join_halves(vector first, vector second, size_t width)
{
    const native a = (native)first, b = (native)second;
    return (vector)(width == 1 ? X86(packus_epi16)(a, b) : X86(packus_epi32)(a, b));
}

static inline vector add_byte_pairs(vector sums, vector pairs, vector factors)
{
    const native products = X86(maddubs_epi16)((native)pairs, (native)factors);
    __asm__("vpaddw %1, %0, %0" : "+v"(sums) : "v"(products));
    return sums;
}

static inline vector add_word_pairs(vector sums, vector pairs, vector factors)
{
#ifdef WITH_VNNI
    __asm__("vpdpwssd %2, %1, %0" : "+v"(sums) : "v"(pairs), "v"(factors));
#else
    const native products = X86(madd_epi16)((native)pairs, (native)factors);
    __asm__("vpaddd %1, %0, %0" : "+v"(sums) : "v"(products));
#endif
    return sums;
}

static inline vector fold_bytes(vector sums, uint32_t factor)
{
    return (vector)X86(maddubs_epi16)((native)sums, X86(set1_epi16)((short)(factor << 8 | 1)));
}

static inline u64_lanes multiply_halves(u64_lanes x, u64_lanes y)
{
    return (u64_lanes)X86(mul_epu32)((native)x, (native)y);
}

static inline vector add_signed_product(vector sums, vector x, vector y)
{
    __asm__("vpaddq %1, %0, %0" : "+v"(sums) : "v"(X86(mul_epi32)((native)x, (native)y)));
    return sums;
}

static inline vector add_unsigned_product(vector sums, vector x, vector y)
{
    __asm__("vpaddq %1, %0, %0" : "+v"(sums) : "v"(X86(mul_epu32)((native)x, (native)y)));
    return sums;
}

static inline vector add_bits(vector sums, vector x)
{
    __asm__("vxorps %1, %0, %0" : "+v"(sums) : "v"(x));
    return sums;
}

#endif
