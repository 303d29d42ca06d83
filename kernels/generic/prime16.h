/* The scheme for p < 2^16: signed 32-bit sums, with two 16-bit multiplications for one in the
 * field.
 *
 * With residues centred, a weight is split as low + 256 high, where |low|, |high| <= 128, and a
 * source holds x and 256 x mod p side by side. Each of the two terms is at most 128 * 32760. */
#ifndef SGB_KERNELS_GENERIC_PRIME16_H
#define SGB_KERNELS_GENERIC_PRIME16_H

typedef uint16_t coefficient;

#include "kernels/generic/modular.h"

enum {
    KIND = SGB_PRIME_16,
    FOLDS = false,
};

_Static_assert(INT64_C(2) * SGB_MAX_DEPTH * 128 * 32760 <= INT32_MAX, "a sum must fit 32 bits");

/* |2^16 mod p| is at most 21845. */
_Static_assert(INT64_C(32768) * 21845 + 65535 + INT64_C(2) * SGB_BUNDLE_DEPTH * 128 * 32760 <=
                   INT32_MAX,
               "a folded sum must have room for one update of a bundle");

typedef struct scheme {
    vector prime;
    size_t run;
    uint32_t p, fold;
    float inverse;
    multiplier shift; /* by 256 */
} scheme;

#include "kernels/generic/paired.h"

SGB_SPECIALISED scheme scheme_of(const sgb_field *field)
{
    const uint32_t p = (uint32_t)field->prime;
    return (scheme){.prime = broadcast(p, 2),
                    .p = p,
                    .fold = field->folding.factor,
                    .inverse = 1.0F / (float)p,
                    .shift = prepare(field, sgb_field_of(field, 256))};
}

SGB_SPECIALISED void make_source(const scheme *by, vector *source, vector residues)
{
    const vector x = centre(residues, by->p);
    const vector shifted = centre(multiply(residues, by->shift, by->prime), by->p);
    source[0] = pair_lanes(x, shifted, 0, 2);
    source[1] = pair_lanes(x, shifted, 1, 2);
}

SGB_SPECIALISED void add_product(vector *sums, const vector *source, vector factor, size_t part)
{
    (void)part;
    sums[0] = add_word_pairs(sums[0], source[0], factor);
    sums[1] = add_word_pairs(sums[1], source[1], factor);
}

SGB_SPECIALISED void fold(const scheme *by, vector *sums)
{
    sums[0] = (sums[0] & UINT16_MAX) + (vector)((i32_lanes)sums[0] >> 16) * by->fold;
    sums[1] = (sums[1] & UINT16_MAX) + (vector)((i32_lanes)sums[1] >> 16) * by->fold;
}

/* |sum| <= 2^17 p, so the quotient in single precision is off by under 2^-5. Adding 1.5 * 2^23
 * rounds it to the nearest integer, which then stands in the low bits. That leaves a remainder
 * strictly between -p and p. */
SGB_SPECIALISED vector reduce_sum(const scheme *by, vector sum)
{
    const f32_lanes rounder = (f32_lanes){0} + 0x1.8p23F;
    const f32_lanes quotient = __builtin_convertvector((i32_lanes)sum, f32_lanes) * by->inverse;
    const vector rest = sum - ((vector)(quotient + rounder) - (vector)rounder) * by->p;
    return rest + ((vector)((i32_lanes)rest >> 31) & by->p);
}

SGB_SPECIALISED vector reduce(const scheme *by, const vector *stored)
{
    return join_halves(reduce_sum(by, stored[0]), reduce_sum(by, stored[1]), 2);
}

#endif
