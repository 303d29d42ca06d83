/* The scheme for p < 2^8: unsigned 16-bit sums of products of bytes.
 *
 * A weight is split as low + 16 high, and a source holds x and 16 x mod p side by side. So a
 * product adds at most 30 (p - 1) to its sum. A fold brings the upper byte down times 256 mod p,
 * which is below 128, and leaves room for at least 8 more products. */
#ifndef SGB_KERNELS_GENERIC_PRIME8_H
#define SGB_KERNELS_GENERIC_PRIME8_H

typedef uint8_t coefficient;

#include "kernels/generic/modular.h"

enum {
    KIND = SGB_PRIME_8,
    FOLDS = true,
};

typedef struct scheme {
    vector prime;
    size_t run;
    uint32_t fold;
    vector wide_prime, reciprocal; /* p and 2^16 / p, in 16-bit lanes */
    multiplier shift;              /* by 16 */
} scheme;

#include "kernels/generic/paired.h"

SGB_SPECIALISED scheme scheme_of(const sgb_field *field)
{
    return (scheme){.prime = broadcast(field->prime, 1),
                    .run = field->folding.run,
                    .fold = field->folding.factor,
                    .wide_prime = broadcast(field->prime, 2),
                    .reciprocal = broadcast(field->reciprocal >> 48, 2),
                    .shift = prepare(field, sgb_field_of(field, 16))};
}

SGB_SPECIALISED void make_source(const scheme *by, vector *source, vector residues)
{
    const vector shifted = multiply(residues, by->shift, by->prime);
    source[0] = pair_lanes(residues, shifted, 0, 1);
    source[1] = pair_lanes(residues, shifted, 1, 1);
}

SGB_SPECIALISED void add_product(vector *sums, const vector *source, vector factor, size_t part)
{
    (void)part;
    sums[0] = add_byte_pairs(sums[0], source[0], factor);
    sums[1] = add_byte_pairs(sums[1], source[1], factor);
}

SGB_SPECIALISED void fold(const scheme *by, vector *sums)
{
    sums[0] = fold_bytes(sums[0], by->fold);
    sums[1] = fold_bytes(sums[1], by->fold);
}

/* Barrett's quotient is short by at most 1. */
SGB_SPECIALISED vector reduce_word(const scheme *by, vector sum)
{
    const u16_lanes quotient = (u16_lanes)multiply_high(sum, by->reciprocal, 2);
    const u16_lanes rest = (u16_lanes)sum - quotient * (u16_lanes)by->wide_prime;
    return subtract_modulo((vector)rest, by->wide_prime, by->wide_prime, 2);
}

SGB_SPECIALISED vector reduce(const scheme *by, const vector *stored)
{
    return join_halves(reduce_word(by, stored[0]), reduce_word(by, stored[1]), 1);
}

#include "kernels/generic/product.h"

/* Below 2^7 a residue is a factor as it stands. So a dense product pairs two rows of b, and takes
 * half as many steps. Each adds at most 2 (p - 1)^2 < 2^15. */
static inline bool pairs_rows(const sgb_field *field)
{
    return field->prime <= INT8_MAX;
}

static inline void pack_bytes_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    if (!pairs_rows(field)) {
        pack_right(field, packed, shared_b);
        return;
    }
    const sgb_dense b = *shared_b;
    const size_t steps = (b.rows + 1) / 2;
    for (size_t step = 0; step < steps; step++) {
        vector *out = (vector *)packed + 2 * step;
        for (size_t at = 0; at < b.columns; at += VECTOR_BYTES, out += 2 * steps) {
            vector x[2];
            load_rows(x, 2, &b, 2 * step, at);
            out[0] = pair_lanes(x[0], x[1], 0, 1);
            out[1] = pair_lanes(x[0], x[1], 1, 1);
        }
    }
}

static inline void pack_bytes_left(const sgb_field *field, void *packed, size_t row, const void *a,
                                   size_t depth)
{
    if (!pairs_rows(field)) {
        pack_left(field, packed, row, a, depth);
        return;
    }
    sgb_weight *restrict weights = ((packed_band *)packed)->weights[row];
    for (size_t k = 0; k < depth; k += LANES) {
        const u16_lanes pairs = (u16_lanes)load((const char *)a + k, depth - k);
        for (size_t pair = 0; pair < LANES / 2; pair++) {
            weights[k / 2 + pair] = pairs[pair] * UINT32_C(0x10001);
        }
    }
}

static inline void multiply_bytes_band(const sgb_field *field, const sgb_dense *c,
                                       sgb_update update, const void *left, const void *right,
                                       size_t depth)
{
    sgb_field own = *field;
    if (pairs_rows(field)) {
        own.folding.run = field->folding.paired_run;
        depth = (depth + 1) / 2;
    }
    multiply_band(&own, c, update, left, right, depth);
}

static inline double run_bytes_peak(const sgb_field *field, uint32_t rounds)
{
    return run_peak(field, rounds) * (pairs_rows(field) ? 2 : 1);
}

static const sgb_product_kernel bytes_product = {
    .tile_rows = TILE_ROWS,
    .packed_width = SLICE_VECTORS * WIDTH,
    .pack_right = pack_bytes_right,
    .pack_left = pack_bytes_left,
    .multiply_band = multiply_bytes_band,
    .run_peak = run_bytes_peak,
};

#endif
