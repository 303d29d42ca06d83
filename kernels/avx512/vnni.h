/* AVX-512 with VNNI, whose instructions multiply and add at once. */
#ifndef SGB_KERNELS_AVX512_VNNI_H
#define SGB_KERNELS_AVX512_VNNI_H

#define WITH_VNNI

#include "kernels/avx512/vector.h"

enum {
    PEAK_CHAINS = 12 /* independent sums, enough to hide a multiplication's latency */
};

/* Adds four products of bytes to each 32-bit sum. */
static inline vector add_byte_quads(vector sums, vector unsigned_bytes, vector signed_bytes)
{
    __asm__("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(unsigned_bytes), "v"(signed_bytes));
    return sums;
}

#endif
