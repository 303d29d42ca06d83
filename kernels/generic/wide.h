/* Sums of products for p < 2^32, in signed 64-bit lanes.
 *
 * With residues centred, a product is below p^2 / 4. A sum is folded, not reduced: its upper half
 * comes down times 2^32 mod p. That leaves room for field->run more products, which is 8 for
 * p = 2^31 - 1 and never less than 1.
 *
 * A 64-bit lane holds two coefficients. Taking them apart as even and odd needs no shuffle. */
#ifndef SGB_KERNELS_GENERIC_WIDE_H
#define SGB_KERNELS_GENERIC_WIDE_H

#include "kernels/generic/modular.h"

/* The even or the odd coefficients, where add_wide_product reads them. */
SGB_SPECIALISED vector take_parity(vector x, size_t parity)
{
    return parity == 0 ? x : (vector)((u64_lanes)x >> 32);
}

SGB_SPECIALISED vector fold_wide(vector sums, uint32_t fold)
{
    return add_wide_product((vector)((u64_lanes)sums & UINT32_MAX), take_parity(sums, 1), fold);
}

/* What reduce_wide needs of the field, so that a loop prepares it once. */
typedef struct wide_reducer {
    multiplier one, shift; /* by 1 and by 2^32 */
    vector bias, prime;    /* 2^63 modulo p, and p */
} wide_reducer;

SGB_SPECIALISED wide_reducer prepare_wide(const sgb_field *field)
{
    return (wide_reducer){prepare(field, 1, 4),
                          prepare(field, sgb_divide(field, UINT64_C(1) << 32).remainder, 4),
                          broadcast(sgb_divide(field, UINT64_C(1) << 63).remainder, 4),
                          broadcast((uint32_t)field->prime, 4)};
}

/* The residues of the even and the odd sums, side by side. Adding 2^63 makes the sums unsigned. */
SGB_SPECIALISED vector reduce_wide(const wide_reducer *by, vector even, vector odd)
{
    const u64_lanes a = (u64_lanes)even, b = (u64_lanes)odd;
    const vector low = (vector)((a & UINT32_MAX) | b << 32);
    const vector high = (vector)(a >> 32 | (b & ~(uint64_t)UINT32_MAX)) ^ UINT32_C(0x80000000);
    const vector sum = add_modulo(multiply_modulo(low, by->one, by->prime, 4),
                                  multiply_modulo(high, by->shift, by->prime, 4), by->prime, 4);
    return subtract_modulo(sum, by->bias, by->prime, 4);
}

#endif
