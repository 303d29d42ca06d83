/* p > 2^32 with IFMA, which adds the lower or the upper 52 bits of a product of 52-bit numbers. */
#include "kernels/avx512/vector.h"

enum {
    LIMB_BITS = 52,
    SUM_VECTORS = 2,
    TILE_ROWS = 6,
    TILE_SLICES = 2,
};

/* The top 12 bits of x times the factor fit 52 bits, and have the place of the other product's
 * upper half. The lower sum gains under 2^52, so it has room for 2^12 products. */
SGB_SPECIALISED void add_long_product(vector *sums, u64_lanes x, vector factor)
{
    const u64_lanes y = (u64_lanes)factor & UINT32_MAX;
    __asm__("vpmadd52huq %2, %1, %0" : "+v"(sums[1]) : "v"(x), "v"(y));
    __asm__("vpmadd52luq %2, %1, %0" : "+v"(sums[0]) : "v"(x), "v"(y));
    __asm__("vpmadd52luq %2, %1, %0" : "+v"(sums[1]) : "v"(x >> LIMB_BITS), "v"(y));
}

#include "kernels/generic/prime64.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_ifma_prime64 = {GENERIC_KERNELS, .extension = "IFMA",
                                      .product = &scheme_product, .combine = combine};
