/* The product for p < 2^32, with one multiplication of integers for each one in the field. */
#ifndef SGB_KERNELS_GENERIC_PRODUCT32_H
#define SGB_KERNELS_GENERIC_PRODUCT32_H

#include "kernels/generic/tiles.h"
#include "kernels/generic/wide.h"

enum {
    COMBINED_SLICES = 4
};

/* A row of a band of a, centred. */
typedef struct wide_row {
    uint32_t at[SGB_MAX_DEPTH];
} wide_row;

/* A slice of b has two vectors for each row: its even and its odd coefficients. */
static inline void pack_wide_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    const sgb_dense b = *shared_b;
    const uint32_t p = (uint32_t)field->prime;
    for (size_t k = 0; k < b.rows; k++) {
        vector *out = (vector *)packed + 2 * k;
        for (size_t at = 0; at < b.columns * 4; at += VECTOR_BYTES, out += 2 * b.rows) {
            vector x;
            load_rows(&x, 1, &b, k, at, 4);
            out[0] = centre(x, p, 4);
            out[1] = take_parity(out[0], 1);
        }
    }
}

static inline void pack_wide_left(const sgb_field *field, void *packed, size_t row, const void *a,
                                  size_t depth)
{
    const uint32_t p = (uint32_t)field->prime;
    for (size_t k = 0; k < depth; k += VECTOR_BYTES / 4) {
        store(((wide_row *)packed)[row].at + k,
              centre(load((const uint32_t *)a + k, (depth - k) * 4), p, 4), VECTOR_BYTES);
    }
}

SGB_SPECIALISED void wide_tile(const sgb_field *field, const tile_target *target, const void *left,
                               const vector *right, size_t depth, size_t rows, size_t slices)
{
    const wide_row *a = left;
    vector sums[TILE_ROWS][TILE_VECTORS] = {0};
    for (size_t k = 0;;) {
        const size_t end = depth - k < field->run ? depth : k + field->run;
        for (; k < end; k++, right += 2) {
            UNROLLED
            for (size_t i = 0; i < rows; i++) {
                UNROLLED
                for (size_t j = 0; j < 2 * slices; j++) {
                    sums[i][j] =
                        add_wide_product(sums[i][j], right[j / 2 * 2 * depth + j % 2], a[i].at[k]);
                }
            }
        }
        if (k == depth) {
            break;
        }
        UNROLLED
        for (size_t i = 0; i < rows * 2 * slices; i++) {
            sums[i % rows][i / rows] = fold_wide(sums[i % rows][i / rows], field->fold);
        }
    }
    const wide_reducer reducer = prepare_wide(field);
    UNROLLED
    for (size_t i = 0; i < rows; i++) {
        UNROLLED
        for (size_t j = 0; j < slices; j++) {
            if (i < target->count) {
                const vector x = reduce_wide(&reducer, sums[i][2 * j], sums[i][2 * j + 1]);
                apply_slice(target, i, j, x, (uint32_t)field->prime, 4);
            }
        }
    }
}

static inline void multiply_wide_band(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                      const void *left, const void *right, size_t depth)
{
    multiply_tiles(field, c, update, left, right, depth, wide_tile, TILE_ROWS, 2 * depth);
}

/* Some vectors of a combination of rows, which are not packed. A residue below 2^31 need not be
 * centred: it then takes the room of two products. */
SGB_SPECIALISED void combine_slices(const sgb_field *field, const wide_reducer *reducer, char *row,
                                    sgb_update update, const void *const *sources,
                                    const uint32_t *scalars, size_t depth, size_t at, size_t bytes,
                                    size_t slices, bool centres)
{
    const size_t run = centres ? field->run : field->run / 2;
    vector sums[2 * COMBINED_SLICES] = {0};
    for (size_t k = 0; k < depth;) {
        for (const size_t end = depth - k < run ? depth : k + run; k < end; k++) {
            UNROLLED
            for (size_t j = 0; j < slices; j++) {
                vector x = load((const char *)sources[k] + at + j * VECTOR_BYTES, bytes);
                x = centres ? centre(x, (uint32_t)field->prime, 4) : x;
                sums[2 * j] = add_wide_product(sums[2 * j], x, scalars[k]);
                sums[2 * j + 1] = add_wide_product(sums[2 * j + 1], take_parity(x, 1), scalars[k]);
            }
        }
        UNROLLED
        for (size_t j = 0; j < 2 * slices; j++) {
            sums[j] = fold_wide(sums[j], field->fold);
        }
    }
    UNROLLED
    for (size_t j = 0; j < slices; j++) {
        apply(row + at + j * VECTOR_BYTES, update,
              reduce_wide(reducer, sums[2 * j], sums[2 * j + 1]), bytes, reducer->prime, 4);
    }
}

/* The scalars are centred. */
static inline void combine_wide(const sgb_field *field, void *row, sgb_update update,
                                const void *const *sources, const uint32_t *scalars, size_t depth,
                                size_t count)
{
    const wide_reducer reducer = prepare_wide(field);
    const size_t step = COMBINED_SLICES * VECTOR_BYTES;
    size_t at = 0;
    for (; (uint32_t)field->prime <= INT32_MAX && at + step <= 4 * count; at += step) {
        combine_slices(field, &reducer, row, update, sources, scalars, depth, at, VECTOR_BYTES,
                       COMBINED_SLICES, false);
    }
    for (; at < 4 * count; at += VECTOR_BYTES) {
        combine_slices(field, &reducer, row, update, sources, scalars, depth, at, 4 * count - at, 1,
                       true);
    }
}

static inline double run_wide_peak(uint32_t rounds)
{
    return run_chains(rounds, add_wide_product) * VECTOR_BYTES / 8;
}

static const sgb_product_kernel wide_product = {
    .tile_rows = TILE_ROWS,
    .packed_width = sizeof(uint64_t),
    .pack_right = pack_wide_right,
    .pack_left = pack_wide_left,
    .multiply_band = multiply_wide_band,
    .run_peak = run_wide_peak,
};

#endif
