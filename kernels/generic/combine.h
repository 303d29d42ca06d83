/* An sgb_combiner. The sums stay in registers while the sources stream past, so a multiply-add
 * costs no store. The coefficients are split into limbs as the products' left operands are. */
#ifndef SGB_KERNELS_GENERIC_COMBINE_H
#define SGB_KERNELS_GENERIC_COMBINE_H

#include "kernels/combine.h"
#include "kernels/generic/product16.h"
#include "kernels/generic/product32.h"

enum {
    /* A term is at most 128 p in size. So 252 of them, and 257 p more for the other limb and the
     * bias, stay within the 2^15 p that reduce_bytes_sum takes. */
    NARROW_RUN = 252,
    /* A term is below 2^15 2^32, so a sum of 64 is exact in a double. */
    WIDE_RUN = 64,
};

typedef vector pair_adder(vector sums, vector pairs, uint32_t factors);

/* Some of the sources, with their coefficients' limbs, and some of their lanes. */
typedef struct source_run {
    const unsigned char *matrix;
    size_t stride;
    const uint32_t *sources;
    size_t count;
    const void *limbs;
    uint32_t bias, correction;
} source_run;

/* Two sources at a time. Residues that do not fit a signed lane have the bias 2^15 taken off, and
 * the correction is 2^15 times the sum of the coefficients. */
SGB_SPECIALISED void combine_narrow_tile(uint32_t prime, unsigned char *row, source_run run,
                                         size_t slices, pair_adder *add)
{
    const bytes_row *limbs_of = run.limbs;
    vector sums[2][2 * TILE_VECTORS] = {0};
    for (size_t k = 0; k < run.count; k += 2) {
        /* Past the end the limbs are zero, so any source will do. */
        const unsigned char *first = run.matrix + run.sources[k] * run.stride;
        const unsigned char *second =
            run.matrix + run.sources[k + (k + 1 < run.count)] * run.stride;
        const uint32_t low = sgb_get(limbs_of->limbs[0] + k, 0, 4),
                       high = sgb_get(limbs_of->limbs[1] + k, 0, 4);
        UNROLLED
        for (size_t j = 0; j < slices; j++) {
            const vector x = load(first + j * VECTOR_BYTES, VECTOR_BYTES) ^ run.bias;
            const vector y = load(second + j * VECTOR_BYTES, VECTOR_BYTES) ^ run.bias;
            UNROLLED
            for (size_t half = 0; half < 2; half++) {
                const vector pairs = pair_lanes(x, y, half);
                sums[0][2 * j + half] = add(sums[0][2 * j + half], pairs, low);
                sums[1][2 * j + half] = add(sums[1][2 * j + half], pairs, high);
            }
        }
    }
    const float inverse = 1.0F / (float)prime;
    UNROLLED
    for (size_t j = 0; j < slices; j++) {
        vector halves[2];
        UNROLLED
        for (size_t half = 0; half < 2; half++) {
            const vector high = reduce_bytes_sum(sums[1][2 * j + half], prime, inverse);
            halves[half] = reduce_bytes_sum(sums[0][2 * j + half] + (high << 8) + run.correction,
                                            prime, inverse);
        }
        apply(row + j * VECTOR_BYTES, SGB_ADD, join_halves(halves[0], halves[1]), VECTOR_BYTES,
              broadcast(prime, 2), 2);
    }
}

SGB_SPECIALISED void combine_wide_tile(uint32_t p, unsigned char *row, source_run run,
                                       size_t slices)
{
    const limb_row *limbs_of = run.limbs;
    f64_lanes sums[2][2 * TILE_VECTORS] = {0};
    for (size_t k = 0; k < run.count; k++) {
        const unsigned char *source = run.matrix + run.sources[k] * run.stride;
        UNROLLED
        for (size_t j = 0; j < slices; j++) {
            const vector x = load(source + j * VECTOR_BYTES, VECTOR_BYTES) ^ UINT32_C(0x80000000);
            UNROLLED
            for (size_t parity = 0; parity < 2; parity++) {
                const f64_lanes residues = to_doubles(x, parity) + 0x1p31;
                UNROLLED
                for (size_t limb = 0; limb < 2; limb++) {
                    sums[limb][2 * j + parity] = add_product(sums[limb][2 * j + parity], residues,
                                                             limbs_of->limbs[limb][k % 2][k / 2]);
                }
            }
        }
    }
    const double prime = p, inverse = 1 / prime;
    UNROLLED
    for (size_t j = 0; j < 2 * slices; j += 2) {
        const u64_lanes even =
            to_residues(fold_limbs(sums[0][j], sums[1][j], prime, inverse), prime, inverse);
        const u64_lanes odd =
            to_residues(fold_limbs(sums[0][j + 1], sums[1][j + 1], prime, inverse), prime, inverse);
        apply(row + j / 2 * VECTOR_BYTES, SGB_ADD, (vector)((even & UINT32_MAX) | odd << 32),
              VECTOR_BYTES, broadcast(p, 4), 4);
    }
}

/* Covers the lanes with tiles of TILE_VECTORS vectors, then narrower ones. */
SGB_SPECIALISED void combine_run(uint32_t prime, unsigned char *row, source_run run, size_t width,
                                 pair_adder *add)
{
    size_t left = run.stride / VECTOR_BYTES;
    UNROLLED
    for (size_t slices = TILE_VECTORS; slices > 0; slices--) {
        for (; left >= slices; left -= slices) {
            if (width == 2) {
                combine_narrow_tile(prime, row, run, slices, add);
            } else {
                combine_wide_tile(prime, row, run, slices);
            }
            row += slices * VECTOR_BYTES;
            run.matrix += slices * VECTOR_BYTES;
        }
    }
}

SGB_SPECIALISED void combine_narrow(const sgb_field *field, void *row, const void *matrix,
                                    size_t lanes, const uint32_t *sources,
                                    const uint16_t *coefficients, size_t count, pair_adder *add)
{
    alignas(VECTOR_BYTES) bytes_row limbs;
    source_run run = {matrix, lanes * 2, .limbs = &limbs};
    run.bias = field->prime > INT16_MAX ? UINT32_C(0x80008000) : 0;
    for (size_t done = 0; done < count; done += run.count) {
        run.sources = sources + done;
        run.count = count - done < NARROW_RUN ? count - done : NARROW_RUN;
        pack_bytes_left(field, &limbs, 0, coefficients + done, run.count);
        uint32_t total = 0;
        for (size_t k = 0; k < run.count; k++) {
            total += coefficients[done + k];
        }
        run.correction = sgb_divide(field, (uint64_t)total * (run.bias & UINT16_MAX)).remainder;
        combine_run(field->prime, row, run, 2, add);
    }
}

static inline void combine_wide(const sgb_field *field, void *row, const void *matrix, size_t lanes,
                                const uint32_t *sources, const uint32_t *coefficients, size_t count)
{
    alignas(VECTOR_BYTES) limb_row limbs;
    source_run run = {matrix, lanes * 4, .limbs = &limbs};
    for (size_t done = 0; done < count; done += run.count) {
        run.sources = sources + done;
        run.count = count - done < WIDE_RUN ? count - done : WIDE_RUN;
        pack_limb_left(field, &limbs, 0, coefficients + done, run.count);
        combine_run(field->prime, row, run, 4, add_pair_products);
    }
}

SGB_SPECIALISED void combine(const sgb_field *field, void *row, const void *matrix, size_t lanes,
                             const uint32_t *sources, const void *coefficients, size_t count,
                             pair_adder *add)
{
    if (field->width == 2) {
        combine_narrow(field, row, matrix, lanes, sources, coefficients, count, add);
    } else {
        combine_wide(field, row, matrix, lanes, sources, coefficients, count);
    }
}

#endif
