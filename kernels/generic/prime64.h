/* The scheme for 2^32 < p < 2^64. A weight is split as low + 2^32 high, and with R = 2^64 a source
 * holds x R and 2^32 x R, both modulo p. So a product is two of a word by half a word, and a whole
 * sum is below 2^41 p. One Montgomery reduction divides it by R.
 *
 * In registers a sum is SUM_VECTORS limbs, LIMB_BITS apart, as the file that defines
 * add_long_product has it. In memory it is two words, of which the upper is kept below p. */
#ifndef SGB_KERNELS_GENERIC_PRIME64_H
#define SGB_KERNELS_GENERIC_PRIME64_H

typedef uint64_t coefficient;

#include "kernels/generic/modular.h"

enum {
    KIND = SGB_PRIME_64,
    FOLDS = false,
    SLICE_VECTORS = 2,
    TOP_LIMB = SUM_VECTORS - 1,
};

#define LIMB_MASK ((UINT64_C(1) << LIMB_BITS) - 1)

typedef struct scheme {
    vector prime, inverse; /* p, and 1 / p modulo R */
    size_t run;
    multiplier shifts[2]; /* by R and by 2^32 R */
} scheme;

#include "kernels/generic/scheme.h"

/* x R and 2^32 x R. */
SGB_SPECIALISED void shift_residue(const sgb_field *field, uint64_t *shifted, sgb_residue x)
{
    const uint64_t square = field->montgomery.square;
    shifted[0] = sgb_montgomery_product(field, x, square);
    shifted[1] = sgb_montgomery_product(field, shifted[0],
                                        sgb_montgomery_reduce(field, square >> 32, square << 32));
}

SGB_SPECIALISED scheme scheme_of(const sgb_field *field)
{
    uint64_t shifts[2];
    shift_residue(field, shifts, 1);
    return (scheme){.prime = broadcast(field->prime, 8),
                    .inverse = broadcast(field->montgomery.inverse, 8),
                    .shifts = {prepare(field, shifts[0]), prepare(field, shifts[1])}};
}

SGB_SPECIALISED void make_source(const scheme *by, vector *source, vector residues)
{
    source[0] = multiply(residues, by->shifts[0], by->prime);
    source[1] = multiply(residues, by->shifts[1], by->prime);
}

SGB_SPECIALISED void add_product(vector *sums, const vector *source, vector factor, size_t part)
{
    add_long_product(sums, (u64_lanes)source[part], factor);
}

SGB_SPECIALISED void fold(const scheme *by, vector *sums)
{
    (void)by, (void)sums;
}

/* Only the lower word comes to the registers. */
SGB_SPECIALISED void resume_sums(const scheme *by, vector *sums, const vector *stored)
{
    (void)by;
    UNROLLED
    for (size_t i = 0; i < SUM_VECTORS; i++) {
        sums[i] = (vector)((u64_lanes)stored[0] >> i * LIMB_BITS & LIMB_MASK);
    }
}

/* The limbs as two words. */
SGB_SPECIALISED void carry_limbs(vector *words, const vector *sums)
{
    u64_lanes low = {0}, limb = (u64_lanes)sums[0];
    UNROLLED
    for (size_t i = 0; i < TOP_LIMB; i++) {
        low |= (limb & LIMB_MASK) << i * LIMB_BITS;
        limb = (u64_lanes)sums[i + 1] + (limb >> LIMB_BITS);
    }
    words[0] = (vector)(low | limb << TOP_LIMB * LIMB_BITS);
    words[1] = (vector)(limb >> (64 - TOP_LIMB * LIMB_BITS));
}

SGB_SPECIALISED void store_sums(const scheme *by, vector *stored, const vector *sums)
{
    vector words[2];
    carry_limbs(words, sums);
    stored[0] = words[0];
    stored[1] = add(stored[1], words[1], by->prime);
}

SGB_SPECIALISED vector reduce(const scheme *by, const vector *stored)
{
    return subtract(stored[1], upper_product(lower_product(stored[0], by->inverse), by->prime),
                    by->prime);
}

#include "kernels/generic/rows.h"

/* The rows are not packed, so the parts are exchanged: the scalars are shifted, and the rows'
 * coefficients are split. Each part has sums of its own, to shorten the chains of additions. */
static inline void combine(const sgb_field *field, void *row, sgb_update update,
                           const sgb_combination *terms)
{
    const scheme by = scheme_of(field);
    uint64_t shifted[SGB_COMBINED_ROWS][PARTS];
    for (size_t k = 0; k < terms->depth; k++) {
        shift_residue(field, shifted[k], terms->scalars[k]);
    }
    const size_t bytes = terms->columns * WIDTH;
    for (size_t at = 0; at < bytes; at += VECTOR_BYTES) {
        vector low[SUM_VECTORS] = {0}, high[SUM_VECTORS] = {0}, words[2];
        for (size_t k = 0; k < terms->depth; k++) {
            const vector x = load(terms->rows[k] + at, bytes - at);
            add_long_product(low, (u64_lanes)broadcast(shifted[k][0], 8), x);
            add_long_product(high, (u64_lanes)broadcast(shifted[k][1], 8),
                             (vector)((u64_lanes)x >> 32));
        }
        UNROLLED
        for (size_t i = 0; i < SUM_VECTORS; i++) {
            low[i] = (vector)((u64_lanes)low[i] + (u64_lanes)high[i]);
        }
        carry_limbs(words, low);
        apply((char *)row + at, update, reduce(&by, words), bytes - at, by.prime);
    }
}

#endif
