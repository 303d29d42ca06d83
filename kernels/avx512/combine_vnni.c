#include "kernels/avx512/vector.h"

#include "kernels/generic/combine.h"

/* add_pair_products in one instruction. In assembly, or gcc 12 copies and spills the sums. */
static inline vector add_fused(vector sums, vector pairs, uint32_t factors)
{
    __asm__("vpdpwssd %2, %1, %0" : "+v"(sums) : "v"(pairs), "v"(broadcast(factors, 4)));
    return sums;
}

void sgb_vnni_combine(const sgb_field *field, void *row, const void *matrix, size_t lanes,
                      const uint32_t *sources, const void *coefficients, size_t count)
{
    combine(field, row, matrix, lanes, sources, coefficients, count, add_fused);
}
