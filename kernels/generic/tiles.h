/* What the product kernels share: how b is cut into tiles, and how a band walks over them.
 *
 * A tile is TILE_ROWS by TILE_VECTORS sums, all in registers. Two vectors of sums give one vector
 * of coefficients, called a slice, so a tile is one or two slices wide. */
#ifndef SGB_KERNELS_GENERIC_TILES_H
#define SGB_KERNELS_GENERIC_TILES_H

#include "kernels/generic/modular.h"
#include "kernels/table.h"

enum {
    TILE_ROWS = SGB_MAX_TILE_ROWS,
    TILE_SLICES = TILE_VECTORS / 2,
    PEAK_CHAINS = 12, /* independent sums, enough to hide a multiplication's latency */
    ROWS_AHEAD = 8,   /* of b, to prefetch: the processor does not foresee a narrow piece's rows */
};

/* A tile's place in c: from byte `at` of each row, with `bytes` left in the row. */
typedef struct tile_target {
    unsigned char *rows[TILE_ROWS];
    size_t count; /* of rows that exist */
    sgb_update update;
    size_t at, bytes;
} tile_target;

/* Computes `rows` rows by `slices` slices of a product, and applies them to the target. */
typedef void tile_kernel(const sgb_field *field, const tile_target *target, const void *left,
                         const vector *right, size_t depth, size_t rows, size_t slices);

/* The vectors at byte `at` of `count` rows of b from row k. Rows past the end are zero. */
SGB_SPECIALISED void load_rows(vector *rows, size_t count, const sgb_dense *b, size_t k, size_t at,
                               size_t width)
{
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        rows[i] = k + i < b->rows ? load(sgb_dense_row(b, k + i) + at, b->columns * width - at)
                                  : (vector){0};
        if (k + i + ROWS_AHEAD < b->rows) {
            __builtin_prefetch(sgb_dense_row(b, k + i + ROWS_AHEAD) + at);
        }
    }
}

/* A packed slice is `slice_size` vectors, and the slices follow each other. */
SGB_SPECIALISED void walk_tiles(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                const void *left, const vector *right, size_t depth,
                                tile_kernel *tile, size_t rows, size_t slice_size)
{
    const size_t bytes = c->columns * field->width;
    tile_target target = {.count = c->rows, .update = update};
    UNROLLED
    for (size_t i = 0; i < rows; i++) {
        target.rows[i] = sgb_dense_row(c, i < c->rows ? i : 0);
    }
    for (; target.at < bytes; target.at += TILE_SLICES * VECTOR_BYTES) {
        target.bytes = bytes - target.at;
        UNROLLED
        for (size_t i = 0; i < rows * TILE_SLICES; i++) {
            __builtin_prefetch(
                target.rows[i / TILE_SLICES] + target.at + i % TILE_SLICES * VECTOR_BYTES, 1);
        }
        if (TILE_SLICES > 1 && target.bytes <= VECTOR_BYTES) {
            tile(field, &target, left, right, depth, rows, 1);
        } else {
            tile(field, &target, left, right, depth, rows, TILE_SLICES);
        }
        right += TILE_SLICES * slice_size;
    }
}

/* A short band gets tiles of a third or two thirds of the height. */
SGB_SPECIALISED void multiply_tiles(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                    const void *left, const vector *right, size_t depth,
                                    tile_kernel *tile, size_t tile_rows, size_t slice_size)
{
    const size_t third = tile_rows / 3;
    if (c->rows > 2 * third) {
        walk_tiles(field, c, update, left, right, depth, tile, tile_rows, slice_size);
    } else if (c->rows > third) {
        walk_tiles(field, c, update, left, right, depth, tile, 2 * third, slice_size);
    } else {
        walk_tiles(field, c, update, left, right, depth, tile, third, slice_size);
    }
}

/* Applies slice `slice` of row i of a tile. */
SGB_SPECIALISED void apply_slice(const tile_target *target, size_t i, size_t slice, vector x,
                                 uint32_t prime, size_t width)
{
    apply(target->rows[i] + target->at + slice * VECTOR_BYTES, target->update, x,
          target->bytes - slice * VECTOR_BYTES, broadcast(prime, width), width);
}

/* x - quotient * p as a residue, given that it lies strictly between -p and p. */
static inline vector take_remainder(vector x, vector quotient, uint32_t prime)
{
    const vector rest = x - quotient * prime;
    return rest + ((vector)((i32_lanes)rest >> 31) & prime);
}

/* Makes the compiler compute x. */
static inline void keep(vector x)
{
    volatile uint32_t sink = is_zero(x);
    (void)sink;
}

/* Runs one instruction on independent sums in registers, and returns how many times. */
SGB_SPECIALISED double run_chains(uint32_t rounds, product_adder *add)
{
    vector sums[PEAK_CHAINS];
    UNROLLED
    for (uint32_t i = 0; i < PEAK_CHAINS; i++) {
        sums[i] = broadcast(rounds + i, 4);
    }
    for (uint32_t round = 0; round < rounds; round++) {
        UNROLLED
        for (size_t i = 0; i < PEAK_CHAINS; i++) {
            sums[i] = add(sums[i], sums[i], rounds & 0x7f007f);
        }
    }
    UNROLLED
    for (size_t i = 0; i < PEAK_CHAINS; i++) {
        keep(sums[i]);
    }
    return (double)rounds * PEAK_CHAINS;
}

#endif
