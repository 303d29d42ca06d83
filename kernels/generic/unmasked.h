/* The operations of lanes.h that plain C expresses well, for sets with no masked loads. */
#ifndef SGB_KERNELS_GENERIC_UNMASKED_H
#define SGB_KERNELS_GENERIC_UNMASKED_H

#include "kernels/generic/lanes.h"

static inline vector load_part(const void *source, size_t bytes)
{
    vector x = {0};
    memcpy(&x, source, bytes);
    return x;
}

static inline void store_part(void *target, vector x, size_t bytes)
{
    memcpy(target, &x, bytes);
}

static inline bool is_zero(vector x)
{
    uint64_t any = 0;
    for (size_t lane = 0; lane < VECTOR_BYTES / sizeof any; lane++) {
        any |= ((u64_lanes)x)[lane];
    }
    return any == 0;
}

static inline vector subtract_modulo(vector x, vector y, vector prime, size_t width)
{
    if (width == 2) {
        const u16_lanes a = (u16_lanes)x, b = (u16_lanes)y;
        return (vector)(a - b + ((u16_lanes)(a < b) & (u16_lanes)prime));
    }
    return x - y + ((vector)(x < y) & prime);
}

#endif
