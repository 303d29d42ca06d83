/* The base case of elimination: Gauss-Jordan on a strip, a row at a time. */
#ifndef SGB_KERNELS_GENERIC_STRIP_H
#define SGB_KERNELS_GENERIC_STRIP_H

#include "kernels/generic/rows.h"

/* Row `target` of the strip less `scalar` times row `source`, and likewise in the transform. */
SGB_SPECIALISED void subtract_strip_row(const sgb_field *field, sgb_strip *strip, size_t target,
                                        size_t source, uint32_t scalar, size_t width)
{
    const vector prime = broadcast(field->prime, width);
    const multiplier s = prepare(field, scalar, width);
    const size_t bytes = SGB_STRIP_WIDTH * width;
    update_row((char *)strip->reduced[target], SGB_SUBTRACT, (char *)strip->reduced[source], &s,
               bytes, prime, width);
    update_row((char *)strip->transform[target], SGB_SUBTRACT, (char *)strip->transform[source], &s,
               bytes, prime, width);
}

/* Puts `row`, reduced by the pivots so far, after them. They are reduced among themselves, so each
 * multiplier is an entry of the row as it came. */
SGB_SPECIALISED void reduce_next_row(const sgb_field *field, sgb_strip *strip,
                                     const unsigned char *row, size_t bytes, size_t width)
{
    const size_t next = strip->rank;
    for (size_t at = 0; at < SGB_STRIP_WIDTH * width; at += VECTOR_BYTES) {
        store(strip->reduced[next] + at, at < bytes ? load(row + at, bytes - at) : (vector){0},
              VECTOR_BYTES);
        store(strip->transform[next] + at, (vector){0}, VECTOR_BYTES);
    }
    for (size_t k = 0; k < next; k++) {
        subtract_strip_row(field, strip, next, k, sgb_get(row, strip->pivot_columns[k], width),
                           width);
    }
}

/* Makes the row after the pivots one of them, and clears its leading column in the others. */
SGB_SPECIALISED void add_pivot(const sgb_field *field, sgb_strip *strip, size_t row, size_t column,
                               size_t width)
{
    const size_t next = strip->rank++, bytes = SGB_STRIP_WIDTH * width;
    const vector prime = broadcast(field->prime, width);
    const uint32_t inverse = sgb_field_invert(field, sgb_get(strip->reduced[next], column, width));
    const multiplier s = prepare(field, inverse, width);
    char *reduced = (char *)strip->reduced[next], *transform = (char *)strip->transform[next];
    update_row(reduced, SGB_SET, reduced, &s, bytes, prime, width);
    update_row(transform, SGB_SET, transform, &s, bytes, prime, width);
    sgb_set(transform, next, inverse, width);
    memcpy(strip->echelon[next], reduced, bytes);
    strip->pivot_rows[next] = (uint32_t)row;
    strip->pivot_columns[next] = (uint32_t)column;
    for (size_t k = 0; k < next; k++) {
        subtract_strip_row(field, strip, k, next, sgb_get(strip->reduced[k], column, width), width);
    }
}

SGB_SPECIALISED void factor_strip_of_width(const sgb_field *shared_field, sgb_strip *strip,
                                           sgb_dense matrix, size_t width)
{
    const sgb_field field = *shared_field; /* a copy, which no store can alias */
    strip->rank = 0;
    for (size_t i = 0; i < matrix.rows && strip->rank < matrix.columns; i++) {
        const unsigned char *row = sgb_dense_row(&matrix, i);
        if (find_nonzero(&field, row, matrix.columns) == matrix.columns) {
            continue;
        }
        reduce_next_row(&field, strip, row, matrix.columns * width, width);
        const size_t column = find_nonzero(&field, strip->reduced[strip->rank], SGB_STRIP_WIDTH);
        if (column < SGB_STRIP_WIDTH) {
            add_pivot(&field, strip, i, column, width);
        }
    }
}

static inline void factor_strip(const sgb_field *field, sgb_strip *strip, const sgb_dense *matrix)
{
    if (field->width == 2) {
        factor_strip_of_width(field, strip, *matrix, 2);
    } else {
        factor_strip_of_width(field, strip, *matrix, 4);
    }
}

#endif
