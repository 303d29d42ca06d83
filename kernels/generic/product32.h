/* The product for p < 2^32, with two multiplications of doubles for each one in the field.
 *
 * With residues centred, write a = low + 2^16 high, where |low|, |high| <= 2^15, and sum low b and
 * high b apart. A term is below 2^46, so a sum of 128 is exact. The terms of even index make one
 * such sum and those of odd index another, and each is reduced before the two are added.
 *
 * A 64-bit lane holds two coefficients. Taking them apart as even and odd needs no shuffle. */
#ifndef SGB_KERNELS_GENERIC_PRODUCT32_H
#define SGB_KERNELS_GENERIC_PRODUCT32_H

#include "kernels/generic/tiles.h"

_Static_assert(SGB_MAX_DEPTH / 2 <= 128, "a sum must fit 53 bits");

enum {
    DOUBLE_LANES = VECTOR_BYTES / sizeof(double)
};

/* A row of a band of a, by limb and by the parity of the index. */
typedef struct limb_row {
    double limbs[2][2][SGB_MAX_DEPTH / 2];
} limb_row;

/* The even or the odd signed 32-bit lanes. In the low bits of 2^52, an integer adds to it. */
SGB_SPECIALISED f64_lanes to_doubles(vector x, size_t parity)
{
    const u64_lanes biased = (u64_lanes)(x ^ UINT32_C(0x80000000));
    const u64_lanes bits = parity == 0 ? biased & UINT32_MAX : biased >> 32;
    return (f64_lanes)(bits | (u64_lanes)((f64_lanes){0} + 0x1p52)) - (0x1p52 + 0x1p31);
}

/* x less the nearest multiple of the modulus, or nearly the nearest: at most 0.51 moduli are left.
 * Exact where that multiple is a double. */
static inline f64_lanes centre_doubles(f64_lanes x, double modulus, double inverse)
{
    const f64_lanes rounder = (f64_lanes){0} + 0x1.8p52;
    return add_product(x, add_product(rounder, x, inverse) - rounder, -modulus);
}

/* A slice of b has two vectors for each row: first the even rows, then the odd ones. */
static inline void pack_limb_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    const sgb_dense b = *shared_b;
    const uint32_t p = field->prime;
    for (size_t k = 0; k < b.rows; k++) {
        vector *out = (vector *)packed + 2 * (k / 2 + k % 2 * ((b.rows + 1) / 2));
        for (size_t at = 0; at < b.columns * 4; at += VECTOR_BYTES, out += 2 * b.rows) {
            vector x;
            load_rows(&x, 1, &b, k, at, 4);
            x = centre(x, p, 4);
            out[0] = (vector)to_doubles(x, 0);
            out[1] = (vector)to_doubles(x, 1);
        }
    }
}

static inline void pack_limb_left(const sgb_field *field, void *packed, size_t row, const void *a,
                                  size_t depth)
{
    const uint32_t p = field->prime;
    double(*limbs)[2][SGB_MAX_DEPTH / 2] = ((limb_row *)packed)[row].limbs;
    for (size_t k = 0; k < depth; k += 2 * DOUBLE_LANES) {
        const vector x = centre(load((const uint32_t *)a + k, (depth - k) * 4), p, 4);
        const vector high = (vector)((((i32_lanes)x >> 15) + 1) >> 1), low = x - (high << 16);
        for (size_t parity = 0; parity < 2; parity++) {
            store(limbs[0][parity] + k / 2, (vector)to_doubles(low, parity), VECTOR_BYTES);
            store(limbs[1][parity] + k / 2, (vector)to_doubles(high, parity), VECTOR_BYTES);
        }
    }
}

/* low + 2^16 high, modulo p, below 2^49. A multiple of 2p near a sum is even and below 2^54, so it
 * is a double. */
static inline f64_lanes fold_limbs(f64_lanes low, f64_lanes high, double prime, double inverse)
{
    return add_product(centre_doubles(low, 2 * prime, inverse / 2),
                       centre_doubles(high, 2 * prime, inverse / 2), 0x1p16);
}

/* The residues of integers below 2^50, in the low halves of the lanes. */
static inline u64_lanes to_residues(f64_lanes sum, double prime, double inverse)
{
    const f64_lanes x = centre_doubles(sum, prime, inverse);
    const u64_lanes correction = (u64_lanes)(x < 0) & (u64_lanes)((f64_lanes){0} + prime);
    return (u64_lanes)(x + (f64_lanes)correction + 0x1p52);
}

SGB_SPECIALISED void limb_tile(const sgb_field *field, const tile_target *target, const void *left,
                               const vector *right, size_t depth, size_t rows, size_t slices)
{
    const uint32_t p = field->prime;
    const double prime = p, inverse = 1 / prime;
    const limb_row *a = left;
    f64_lanes folded[2][TILE_ROWS / 2][TILE_VECTORS];
    for (size_t parity = 0; parity < 2; parity++) {
        f64_lanes sums[TILE_ROWS][TILE_VECTORS] = {0};
        for (size_t k = 0; k < (depth + 1 - parity) / 2; k++, right += 2) {
            UNROLLED
            for (size_t i = 0; i < 2 * rows; i++) {
                UNROLLED
                for (size_t j = 0; j < 2 * slices; j++) {
                    sums[i][j] =
                        add_product(sums[i][j], (f64_lanes)right[j / 2 * 2 * depth + j % 2],
                                    a[i / 2].limbs[i % 2][parity][k]);
                }
            }
        }
        UNROLLED
        for (size_t i = 0; i < rows; i++) {
            UNROLLED
            for (size_t j = 0; j < 2 * slices; j++) {
                folded[parity][i][j] =
                    fold_limbs(sums[2 * i][j], sums[2 * i + 1][j], prime, inverse);
            }
        }
    }
    for (size_t i = 0; i < rows && i < target->count; i++) {
        for (size_t j = 0; j < slices; j++) {
            const f64_lanes *first = folded[0][i] + 2 * j, *second = folded[1][i] + 2 * j;
            const u64_lanes even = to_residues(first[0] + second[0], prime, inverse);
            const u64_lanes odd = to_residues(first[1] + second[1], prime, inverse);
            apply_slice(target, i, j, (vector)((even & UINT32_MAX) | odd << 32), p, 4);
        }
    }
}

static inline void multiply_limb_band(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                      const void *left, const void *right, size_t depth)
{
    multiply_tiles(field, c, update, left, right, depth, limb_tile, TILE_ROWS / 2, 2 * depth);
}

static inline double run_limb_peak(uint32_t rounds)
{
    const double growth = 1 / (rounds + 1.0);
    f64_lanes sums[PEAK_CHAINS];
    UNROLLED
    for (uint32_t i = 0; i < PEAK_CHAINS; i++) {
        sums[i] = (f64_lanes){0} + (growth + i);
    }
    for (uint32_t round = 0; round < rounds; round++) {
        UNROLLED
        for (size_t i = 0; i < PEAK_CHAINS; i++) {
            sums[i] = add_product(sums[i], sums[i], growth);
        }
    }
    UNROLLED
    for (size_t i = 0; i < PEAK_CHAINS; i++) {
        keep((vector)sums[i]);
    }
    return (double)rounds * PEAK_CHAINS * DOUBLE_LANES / 2;
}

static const sgb_product_kernel limb_product = {
    .tile_rows = TILE_ROWS / 2,
    .packed_width = sizeof(double),
    .pack_right = pack_limb_right,
    .pack_left = pack_limb_left,
    .multiply_band = multiply_limb_band,
    .run_peak = run_limb_peak,
};

#endif
