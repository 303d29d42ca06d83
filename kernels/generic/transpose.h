/* Transposition, in squares of which a block of a vector holds one row. */
#ifndef SGB_KERNELS_GENERIC_TRANSPOSE_H
#define SGB_KERNELS_GENERIC_TRANSPOSE_H

#include "kernels/generic/coefficients.h"

enum {
    SQUARE_SIDE = BLOCK_BYTES / WIDTH,
    /* Rows of the source that are transposed together: they fill a cache line of the target. */
    TRANSPOSED_ROWS = 64 / WIDTH,
};

/* Each round moves one bit of a coefficient's row number to its column number, and one back. */
SGB_SPECIALISED void transpose_squares(vector *rows)
{
    UNROLLED
    for (size_t size = 1; size < SQUARE_SIDE; size *= 2) {
        vector mixed[SQUARE_SIDE];
        UNROLLED
        for (size_t i = 0; i < SQUARE_SIDE; i++) {
            mixed[i] = interleave(rows[i / 2], rows[i / 2 + SQUARE_SIDE / 2], i % 2, WIDTH);
        }
        UNROLLED
        for (size_t i = 0; i < SQUARE_SIDE; i++) {
            rows[i] = mixed[i];
        }
    }
}

/* SQUARE_SIDE rows of the source from row i, and up to LANES of their columns from column j. */
SGB_SPECIALISED void transpose_slice(const sgb_dense *target, const sgb_dense *source, size_t i,
                                     size_t j)
{
    const size_t columns = source->columns - j < LANES ? source->columns - j : LANES;
    vector rows[SQUARE_SIDE];
    UNROLLED
    for (size_t k = 0; k < SQUARE_SIDE; k++) {
        rows[k] = load(sgb_dense_row(source, i + k) + j * WIDTH, columns * WIDTH);
    }
    transpose_squares(rows);
    for (size_t k = 0; k < columns; k++) {
        memcpy(sgb_dense_row(target, j + k) + i * WIDTH,
               (const char *)&rows[k % SQUARE_SIDE] + k / SQUARE_SIDE * BLOCK_BYTES, BLOCK_BYTES);
    }
}

static inline void transpose(const sgb_dense *shared_target, const sgb_dense *shared_source)
{
    const sgb_dense target = *shared_target, source = *shared_source;
    const size_t whole = source.rows / SQUARE_SIDE * SQUARE_SIDE;
    for (size_t first = 0; first < whole; first += TRANSPOSED_ROWS) {
        for (size_t j = 0; j < source.columns; j += LANES) {
            for (size_t i = first; i < first + TRANSPOSED_ROWS && i < whole; i += SQUARE_SIDE) {
                transpose_slice(&target, &source, i, j);
            }
        }
    }
    for (size_t j = 0; whole < source.rows && j < source.columns; j++) {
        unsigned char *row = sgb_dense_row(&target, j);
        for (size_t i = whole; i < source.rows; i++) {
            set(row, i, get(sgb_dense_row(&source, i), j));
        }
    }
}

#endif
