/* GF(2^k) with GFNI. The product by a scalar is linear over GF(2), whatever the modulus. Its factor
 * is its matrix of 8 by 8 bits, which one instruction applies to every byte. */
#include "kernels/avx512/vector.h"

enum {
    PARTS = 1,
    FACTOR_BYTES = 8,
};

static inline vector load_factor(const void *factor)
{
    return (vector)((u64_lanes){0} + sgb_load(factor, FACTOR_BYTES));
}

SGB_SPECIALISED vector multiply_part(vector x, vector factor, size_t part)
{
    (void)part;
    return (vector)_mm512_gf2p8affine_epi64_epi8((__m512i)x, (__m512i)factor, 0);
}

/* Byte i of `images` is the scalar times a^i, which is column i of the matrix. The instruction
 * takes rows, from the last to the first, and can itself make those of the columns. */
SGB_SPECIALISED vector make_factor(uint64_t images, size_t part)
{
    const u64_lanes bits = (u64_lanes){0} + UINT64_C(0x0102040810204080);
    return multiply_part((vector)bits, (vector)((u64_lanes){0} + __builtin_bswap64(images)), part);
}

#include "kernels/generic/binary.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_gfni_binary = {GENERIC_KERNELS, .extension = "GFNI",
                                     .product = &scheme_product};
