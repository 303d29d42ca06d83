/* The scheme for p < 2^32: signed 64-bit sums, with one multiplication for one in the field.
 *
 * With residues centred, a product is below p^2 / 4. A fold brings the upper half of a sum down
 * times 2^32 mod p. That leaves room for a run of 8 products if p = 2^31 - 1, and never for less
 * than 1.
 *
 * A 64-bit lane holds two coefficients. Taking them apart as even and odd needs no shuffle. */
#ifndef SGB_KERNELS_GENERIC_PRIME32_H
#define SGB_KERNELS_GENERIC_PRIME32_H

typedef uint32_t coefficient;

#include "kernels/generic/modular.h"

enum {
    KIND = SGB_PRIME_32,
    FOLDS = true,
};

typedef struct scheme {
    vector prime;
    size_t run;
    uint32_t p, fold, wrap; /* the last two are 2^32 and 2^64 modulo p, centred */
    multiplier one, shift;  /* by 1 and by 2^32 */
    vector bias;            /* 2^63 mod p */
} scheme;

#include "kernels/generic/paired.h"

SGB_SPECIALISED scheme scheme_of(const sgb_field *field)
{
    const uint64_t wrap = sgb_field_of(field, -field->prime);
    return (scheme){.prime = broadcast(field->prime, 4),
                    .run = field->folding.run,
                    .p = (uint32_t)field->prime,
                    .fold = field->folding.factor,
                    .wrap = (uint32_t)(wrap > field->prime / 2 ? wrap - field->prime : wrap),
                    .one = prepare(field, 1),
                    .shift = prepare(field, sgb_field_of(field, UINT64_C(1) << 32)),
                    .bias = broadcast(sgb_field_of(field, UINT64_C(1) << 63), 4)};
}

static inline vector upper_halves(vector x)
{
    return (vector)((u64_lanes)x >> 32);
}

/* Those of the even and the odd sums, in the order of their coefficients. */
static inline vector join_upper_halves(vector even, vector odd)
{
    return (vector)((u64_lanes)even >> 32 | ((u64_lanes)odd & ~(uint64_t)UINT32_MAX));
}

SGB_SPECIALISED void make_source(const scheme *by, vector *source, vector residues)
{
    source[0] = centre(residues, by->p);
    source[1] = upper_halves(source[0]);
}

SGB_SPECIALISED void add_product(vector *sums, const vector *source, vector factor, size_t part)
{
    (void)part;
    sums[0] = add_signed_product(sums[0], source[0], factor);
    sums[1] = add_signed_product(sums[1], source[1], factor);
}

SGB_SPECIALISED void fold(const scheme *by, vector *sums)
{
    UNROLLED
    for (size_t i = 0; i < 2; i++) {
        sums[i] = add_signed_product((vector)((u64_lanes)sums[i] & UINT32_MAX),
                                     upper_halves(sums[i]), broadcast(by->fold, 4));
    }
}

/* Adding 2^63 makes the sums unsigned. */
SGB_SPECIALISED vector reduce(const scheme *by, const vector *stored)
{
    const u64_lanes even = (u64_lanes)stored[0], odd = (u64_lanes)stored[1];
    const vector low = (vector)((even & UINT32_MAX) | odd << 32);
    const vector high = join_upper_halves(stored[0], stored[1]) ^ UINT32_C(0x80000000);
    const vector sum =
        add(multiply(low, by->one, by->prime), multiply(high, by->shift, by->prime), by->prime);
    return subtract(sum, by->bias, by->prime);
}

#include "kernels/generic/rows.h"

enum {
    COMBINED_SLICES = 4
};

/* Some slices of a combination of rows, which are not packed. A residue below 2^31 need not be
 * centred: it then takes the room of two products. */
SGB_SPECIALISED void combine_slices(const scheme *by, char *row, sgb_update update,
                                    const sgb_combination *terms, const sgb_weight *weights,
                                    size_t at, size_t bytes, size_t slices, bool centres)
{
    const size_t run = centres ? by->run : by->run / 2, depth = terms->depth;
    vector sums[COMBINED_SLICES][SUM_VECTORS] = {0};
    for (size_t k = 0; k < depth;) {
        for (const size_t end = depth - k < run ? depth : k + run; k < end; k++) {
            UNROLLED
            for (size_t j = 0; j < slices; j++) {
                vector x = load(terms->rows[k] + at + j * VECTOR_BYTES, bytes);
                x = centres ? centre(x, by->p) : x;
                add_product(sums[j], (vector[]){x, upper_halves(x)}, broadcast(weights[k], 4), 0);
            }
        }
        UNROLLED
        for (size_t j = 0; j < slices; j++) {
            fold(by, sums[j]);
        }
    }
    UNROLLED
    for (size_t j = 0; j < slices; j++) {
        apply(row + at + j * VECTOR_BYTES, update, reduce(by, sums[j]), bytes, by->prime);
    }
}

static inline void combine(const sgb_field *field, void *row, sgb_update update,
                           const sgb_combination *terms)
{
    const scheme by = scheme_of(field);
    sgb_weight weights[SGB_COMBINED_ROWS];
    for (size_t k = 0; k < terms->depth; k++) {
        sgb_encode_weight(&weights[k], terms->scalars[k], by.p, SGB_PRIME_32);
    }
    const size_t step = COMBINED_SLICES * VECTOR_BYTES, bytes = terms->columns * WIDTH;
    size_t at = 0;
    for (; by.p <= INT32_MAX && at + step <= bytes; at += step) {
        combine_slices(&by, row, update, terms, weights, at, VECTOR_BYTES, COMBINED_SLICES, false);
    }
    for (; at < bytes; at += VECTOR_BYTES) {
        combine_slices(&by, row, update, terms, weights, at, bytes - at, 1, true);
    }
}

#endif
