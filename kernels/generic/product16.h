/* The product for p < 2^16, with two 16-bit multiplications for each one in the field.
 *
 * With residues centred, write a = low + 256 high, where |low|, |high| <= 128. Then
 * a b = low b + high (256 b mod p), and both terms go to one 32-bit sum. Each is at most
 * 128 * 32760, so the 2 * SGB_MAX_DEPTH terms of a sum stay below 2^31. */
#ifndef SGB_KERNELS_GENERIC_PRODUCT16_H
#define SGB_KERNELS_GENERIC_PRODUCT16_H

#include "kernels/generic/tiles.h"

_Static_assert(INT64_C(2) * SGB_MAX_DEPTH * 128 * 32760 <= INT32_MAX, "a sum must fit 32 bits");

/* A row of a band of a: its low bytes, then its high bytes, in 16-bit lanes. */
typedef struct bytes_row {
    int16_t limbs[2][SGB_MAX_DEPTH];
} bytes_row;

/* A slice of b has two vectors for each pair of rows, and then the same for 256 b. */
static inline size_t bytes_slice_size(size_t depth)
{
    return 4 * ((depth + 1) / 2);
}

static inline void pack_bytes_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    const sgb_dense b = *shared_b;
    const uint32_t p = (uint32_t)field->prime;
    const multiplier shift = prepare(field, sgb_divide(field, 256).remainder, 2);
    const size_t slice_size = bytes_slice_size(b.rows);
    for (size_t k = 0; k < b.rows; k += 2) {
        vector *out = (vector *)packed + k;
        for (size_t at = 0; at < b.columns * 2; at += VECTOR_BYTES, out += slice_size) {
            vector x[2], y[2];
            load_rows(x, 2, &b, k, at, 2);
            for (size_t i = 0; i < 2; i++) {
                y[i] = centre(multiply_modulo(x[i], shift, broadcast(p, 2), 2), p, 2);
                x[i] = centre(x[i], p, 2);
            }
            for (size_t half = 0; half < 2; half++) {
                out[half] = pair_lanes(x[0], x[1], half);
                out[slice_size / 2 + half] = pair_lanes(y[0], y[1], half);
            }
        }
    }
}

static inline void pack_bytes_left(const sgb_field *field, void *packed, size_t row, const void *a,
                                   size_t depth)
{
    const uint32_t p = (uint32_t)field->prime;
    int16_t(*limbs)[SGB_MAX_DEPTH] = ((bytes_row *)packed)[row].limbs;
    for (size_t k = 0; k < depth; k += VECTOR_BYTES / 2) {
        const i16_lanes x = (i16_lanes)centre(load((const uint16_t *)a + k, (depth - k) * 2), p, 2);
        const i16_lanes high = ((x >> 7) + 1) >> 1;
        store(limbs[0] + k, (vector)((u16_lanes)x - ((u16_lanes)high << 8)), VECTOR_BYTES);
        store(limbs[1] + k, (vector)high, VECTOR_BYTES);
    }
}

/* |sum| <= 2^17 p, so the quotient in single precision is off by under 2^-5. Adding 1.5 * 2^23
 * rounds it to the nearest integer, which then stands in the low bits. */
static inline vector reduce_bytes_sum(vector sum, uint32_t prime, float inverse)
{
    const f32_lanes rounder = (f32_lanes){0} + 0x1.8p23F;
    const f32_lanes quotient = __builtin_convertvector((i32_lanes)sum, f32_lanes) * inverse;
    return take_remainder(sum, (vector)(quotient + rounder) - (vector)rounder, prime);
}

SGB_SPECIALISED void bytes_tile(const sgb_field *field, const tile_target *target, const void *left,
                                const vector *right, size_t depth, size_t rows, size_t slices)
{
    const uint32_t prime = (uint32_t)field->prime;
    const float inverse = 1.0F / (float)prime;
    const size_t slice_size = bytes_slice_size(depth);
    const bytes_row *a = left;
    vector sums[TILE_ROWS][TILE_VECTORS] = {0};
    for (size_t limb = 0; limb < 2; limb++) {
        for (size_t k = 0; k < depth; k += 2, right += 2) {
            UNROLLED
            for (size_t i = 0; i < rows; i++) {
                const uint32_t factors = sgb_get(a[i].limbs[limb] + k, 0, 4);
                UNROLLED
                for (size_t j = 0; j < 2 * slices; j++) {
                    sums[i][j] =
                        add_pair_products(sums[i][j], right[j / 2 * slice_size + j % 2], factors);
                }
            }
        }
    }
    UNROLLED
    for (size_t i = 0; i < rows; i++) {
        UNROLLED
        for (size_t j = 0; j < slices; j++) {
            if (i < target->count) {
                const vector x = join_halves(reduce_bytes_sum(sums[i][2 * j], prime, inverse),
                                             reduce_bytes_sum(sums[i][2 * j + 1], prime, inverse));
                apply_slice(target, i, j, x, prime, 2);
            }
        }
    }
}

static inline void multiply_bytes_band(const sgb_field *field, const sgb_dense *c,
                                       sgb_update update, const void *left, const void *right,
                                       size_t depth)
{
    multiply_tiles(field, c, update, left, right, depth, bytes_tile, TILE_ROWS,
                   bytes_slice_size(depth));
}

static inline double run_bytes_peak(uint32_t rounds)
{
    return run_chains(rounds, add_pair_products) * VECTOR_BYTES / 4;
}

static const sgb_product_kernel bytes_product = {
    .tile_rows = TILE_ROWS,
    .packed_width = 4,
    .pack_right = pack_bytes_right,
    .pack_left = pack_bytes_left,
    .multiply_band = multiply_bytes_band,
    .run_peak = run_bytes_peak,
};

#endif
