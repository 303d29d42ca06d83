/* What the product kernels share: how b is cut into tiles, and how a band walks over them.
 *
 * A tile is some rows by some slices of c, whose sums are all in registers. */
#ifndef SGB_KERNELS_GENERIC_TILES_H
#define SGB_KERNELS_GENERIC_TILES_H

#include "kernels/generic/rows.h"

enum {
    ROWS_AHEAD = 8 /* of b, to prefetch: the processor does not foresee a narrow piece's rows */
};

/* A band of a product, and the place in it of the current tile. */
typedef struct band {
    scheme by;
    const sgb_field *field;
    sgb_update update;
    const void *left;
    const vector *right; /* the tile's first slice; the others follow it */
    size_t depth;
    size_t slice_size; /* in vectors */

    unsigned char *rows[TILE_ROWS];
    size_t count;     /* of rows that exist */
    size_t at, bytes; /* the tile starts at byte `at` of each row, with `bytes` left in the row */
} band;

/* Computes `rows` rows by `slices` slices of a product, and applies them to c. */
typedef void tile_kernel(const band *self, size_t rows, size_t slices);

/* The vectors at byte `at` of `count` rows of b from row k. Rows past the end are zero. */
SGB_SPECIALISED void load_rows(vector *rows, size_t count, const sgb_dense *b, size_t k, size_t at)
{
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        rows[i] = k + i < b->rows ? load(sgb_dense_row(b, k + i) + at, b->columns * WIDTH - at)
                                  : (vector){0};
        if (k + i + ROWS_AHEAD < b->rows) {
            __builtin_prefetch(sgb_dense_row(b, k + i + ROWS_AHEAD) + at);
        }
    }
}

/* Runs tiles of this shape for as long as each of their slices has a column. */
SGB_SPECIALISED void run_tiles(band *self, size_t bytes, tile_kernel *tile, size_t rows,
                               size_t slices)
{
    for (; self->at + (slices - 1) * VECTOR_BYTES < bytes; self->at += slices * VECTOR_BYTES) {
        self->bytes = bytes - self->at;
        UNROLLED
        for (size_t i = 0; i < rows * slices; i++) {
            __builtin_prefetch(self->rows[i / slices] + self->at + i % slices * VECTOR_BYTES, 1);
        }
        tile(self, rows, slices);
        self->right += slices * self->slice_size;
    }
}

SGB_SPECIALISED void walk_tiles(band *self, const sgb_dense *c, tile_kernel *tile, size_t rows,
                                size_t slices)
{
    UNROLLED
    for (size_t i = 0; i < rows; i++) {
        self->rows[i] = sgb_dense_row(c, i < c->rows ? i : 0);
    }
    const size_t bytes = c->columns * WIDTH;
    run_tiles(self, bytes, tile, rows, slices);
    if (slices > 2) {
        run_tiles(self, bytes, tile, rows, 2);
    }
    if (slices > 1) {
        run_tiles(self, bytes, tile, rows, 1);
    }
}

/* A short band gets tiles of a third or two thirds of the height. */
SGB_SPECIALISED void multiply_tiles(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                    const void *left, const vector *right, size_t depth,
                                    tile_kernel *tile, size_t slices, size_t slice_size)
{
    band self = {scheme_of(field), field, update, left, right, depth, slice_size, .count = c->rows};
    const size_t third = TILE_ROWS / 3;
    if (c->rows > 2 * third) {
        walk_tiles(&self, c, tile, TILE_ROWS, slices);
    } else if (c->rows > third) {
        walk_tiles(&self, c, tile, 2 * third, slices);
    } else {
        walk_tiles(&self, c, tile, third, slices);
    }
}

/* Applies slice `slice` of row i of a tile. */
SGB_SPECIALISED void apply_slice(const band *self, size_t i, size_t slice, vector x)
{
    apply(self->rows[i] + self->at + slice * VECTOR_BYTES, self->update, x,
          self->bytes - slice * VECTOR_BYTES, self->by.prime);
}

/* Makes the compiler compute x. */
static inline void keep(vector x)
{
    volatile uint32_t sink = is_zero(x);
    (void)sink;
}

#endif
