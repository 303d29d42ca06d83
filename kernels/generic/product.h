/* The dense product of any scheme. Each row of b becomes sources, and each row of a weights. */
#ifndef SGB_KERNELS_GENERIC_PRODUCT_H
#define SGB_KERNELS_GENERIC_PRODUCT_H

#include "kernels/generic/tiles.h"

typedef struct packed_band {
    sgb_weight weights[TILE_ROWS][SGB_MAX_DEPTH * WEIGHT_WORDS];
    memo known;
} packed_band;

_Static_assert(sizeof(packed_band) <= SGB_PACKED_BAND_BYTES, "a band must fit its buffer");

/* The sources of a slice follow each other, and then come those of the next slice. */
static inline void pack_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    const sgb_dense b = *shared_b;
    const scheme by = scheme_of(field);
    for (size_t k = 0; k < b.rows; k++) {
        vector *out = (vector *)packed + SLICE_VECTORS * k;
        for (size_t at = 0; at < b.columns * WIDTH; at += VECTOR_BYTES) {
            vector x;
            load_rows(&x, 1, &b, k, at);
            make_source(&by, out, x);
            out += SLICE_VECTORS * b.rows;
        }
    }
}

static inline void start_bands(const sgb_field *field, void *packed)
{
    memorise_all(&((packed_band *)packed)->known, field);
}

static inline void pack_left(const sgb_field *field, void *packed, size_t row, const void *a,
                             size_t depth)
{
    const uint32_t prime = (uint32_t)field->prime;
    sgb_weight *restrict weights = ((packed_band *)packed)->weights[row];
    for (size_t k = 0; k < depth; k += LANES) {
        coefficient x[LANES];
        store(x, load((const coefficient *)a + k, (depth - k) * WIDTH), VECTOR_BYTES);
#pragma GCC unroll 1 /* or gcc 12 unrolls it, and then fails to vectorise it */
        for (size_t lane = 0; lane < LANES; lane++) {
            sgb_encode_weight(weights + (k + lane) * WEIGHT_WORDS, x[lane], prime,
                              (sgb_field_kind)KIND);
        }
    }
}

SGB_SPECIALISED void sum_tile(tile_sums *result, const band *self, size_t rows, size_t slices)
{
    const packed_band *left = self->left;
    const uint64_t field_size = self->field->size;
    tile_term term = {self->right, self->slice_size, left->weights[0],
                      (size_t)SGB_MAX_DEPTH * WEIGHT_WORDS};
    tile_sums sums = {0};
    for (size_t k = 0;;) {
        const size_t end = end_of_run(&self->by, k, self->depth);
        do {
            add_term(&sums, term, &left->known, field_size, rows, slices);
            term.sources += SLICE_VECTORS;
            term.weights += WEIGHT_WORDS;
        } while (++k < end);
        if (!FOLDS || k == self->depth) {
            break;
        }
        fold_tile(&self->by, &sums, rows, slices);
    }
    UNROLLED
    for (size_t i = 0; i < rows * slices; i++) {
        UNROLLED
        for (size_t j = 0; j < SUM_VECTORS; j++) {
            result->at[i / slices][i % slices][j] = sums.at[i / slices][i % slices][j];
        }
    }
}

SGB_SPECIALISED void sum_tile_of_width(tile_sums *result, const band *self, size_t rows,
                                       size_t slices)
{
    if (rows == TILE_ROWS) {
        sum_tile(result, self, TILE_ROWS, slices);
    } else if (rows == TILE_ROWS / 3) {
        sum_tile(result, self, TILE_ROWS / 3, slices);
    } else {
        sum_tile(result, self, 2 * TILE_ROWS / 3, slices);
    }
}

/* Not inlined, or gcc 12 keeps the reduction's constants in registers and spills the sums. */
static __attribute__((noinline)) void sum_any_tile(tile_sums *result, const band *self, size_t rows,
                                                   size_t slices)
{
    if (slices == TILE_SLICES) {
        sum_tile_of_width(result, self, rows, TILE_SLICES);
    } else if (TILE_SLICES > 2 && slices == 2) {
        sum_tile_of_width(result, self, rows, 2);
    } else {
        sum_tile_of_width(result, self, rows, 1);
    }
}

SGB_SPECIALISED void multiply_tile(const band *self, size_t rows, size_t slices)
{
    tile_sums finished;
    sum_any_tile(&finished, self, rows, slices);
    for (size_t i = 0; i < self->count; i++) {
        UNROLLED
        for (size_t j = 0; j < slices; j++) {
            vector stored[SLICE_VECTORS] = {0};
            store_sums(&self->by, stored, finished.at[i][j]);
            apply_slice(self, i, j, reduce(&self->by, stored));
        }
    }
}

static inline void multiply_band(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                 const void *left, const void *right, size_t depth)
{
    multiply_tiles(field, c, update, left, right, depth, multiply_tile, TILE_SLICES,
                   SLICE_VECTORS * depth);
}

/* A tile's multiplications and additions, with no loads, folds or reductions. */
static inline double run_peak(const sgb_field *field, uint32_t rounds)
{
    const size_t parts = has_part(field->size, PARTS - 1) ? PARTS : 1;
    vector sources[TILE_SLICES][SLICE_VECTORS], factor = {0};
    UNROLLED
    for (size_t j = 0; j < (size_t)TILE_SLICES * SLICE_VECTORS; j++) {
        sources[j / SLICE_VECTORS][j % SLICE_VECTORS] = hide(factor);
    }
    tile_sums sums = {0};
    for (uint32_t round = 0; round < rounds; round++) {
        UNROLLED
        for (size_t i = 0; i < TILE_ROWS; i++) {
            factor = hide(factor);
            UNROLLED
            for (size_t j = 0; j < TILE_SLICES; j++) {
                add_product(sums.at[i][j], sources[j], factor, 0);
            }
        }
    }
    UNROLLED
    for (size_t i = 0; i < (size_t)TILE_ROWS * TILE_SLICES; i++) {
        UNROLLED
        for (size_t j = 0; j < SUM_VECTORS; j++) {
            keep(sums.at[i / TILE_SLICES][i % TILE_SLICES][j]);
        }
    }
    return (double)rounds * TILE_ROWS * TILE_SLICES * LANES / (double)parts;
}

static const sgb_product_kernel scheme_product = {
    .tile_rows = TILE_ROWS,
    .packed_width = SLICE_VECTORS * WIDTH,
    .pack_right = pack_right,
    .start_bands = start_bands,
    .pack_left = pack_left,
    .multiply_band = multiply_band,
    .run_peak = run_peak,
};

#endif
