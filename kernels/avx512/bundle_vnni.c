/* The bundle kernel for p < 2^16, with the multiplication and the addition in one instruction. */
#include "kernels/avx512/vector.h"

#include "kernels/generic/bundle.h"

/* In assembly, or gcc 12 copies and spills the sums. */
static inline vector add_fused(vector sums, vector pairs, uint32_t factors)
{
    __asm__("vpdpwssd %2, %1, %0" : "+v"(sums) : "v"(pairs), "v"(broadcast(factors, 4)));
    return sums;
}

static void update_fused(const sgb_field *field, const sgb_bundle_update *update)
{
    update_all(field, update, 2, add_fused);
}

const sgb_bundle_kernel sgb_vnni_bundle = GENERIC_BUNDLE(update_fused);
