/* The base case of elimination: Gauss-Jordan on a strip, a row at a time.
 *
 * In the pivot columns a reduced row is known, so those columns have room for the transform. While
 * the work goes on, a row is kept as the sum of both: the reduced row, and its coefficient
 * on each pivot row in that pivot's column. Row operations act on the sum as on each part. */
#ifndef SGB_KERNELS_GENERIC_STRIP_H
#define SGB_KERNELS_GENERIC_STRIP_H

#include "kernels/generic/rows.h"

enum {
    STRIP_BYTES = SGB_STRIP_WIDTH * sizeof(uint32_t),
    STRIP_VECTORS = STRIP_BYTES / VECTOR_BYTES,
};

/* A row in registers. With 16-bit coefficients, only half of it is used. */
typedef struct strip_row {
    vector at[STRIP_VECTORS];
} strip_row;

SGB_SPECIALISED size_t strip_vectors(size_t width)
{
    return SGB_STRIP_WIDTH * width / VECTOR_BYTES;
}

SGB_SPECIALISED strip_row load_strip_row(const unsigned char *row, size_t bytes, size_t width)
{
    strip_row x = {0};
    UNROLLED
    for (size_t j = 0; j < strip_vectors(width); j++) {
        if (j * VECTOR_BYTES < bytes) {
            x.at[j] = load(row + j * VECTOR_BYTES, bytes - j * VECTOR_BYTES);
        }
    }
    return x;
}

/* Stores the lanes of x where `mask` is all ones, and zeros elsewhere. Returns whether any of them
 * is not zero. */
SGB_SPECIALISED bool store_masked(unsigned char *row, const strip_row *x, const strip_row *mask,
                                  size_t width)
{
    vector any = {0};
    UNROLLED
    for (size_t j = 0; j < strip_vectors(width); j++) {
        store(row + j * VECTOR_BYTES, x->at[j] & mask->at[j], VECTOR_BYTES);
        any |= x->at[j] & mask->at[j];
    }
    return !is_zero(any);
}

/* x -= scalar * y. */
SGB_SPECIALISED void subtract_strip_row(const sgb_field *field, strip_row *x, uint32_t scalar,
                                        const strip_row *y, size_t width)
{
    const vector prime = broadcast((uint32_t)field->prime, width);
    const multiplier s = prepare(field, scalar, width);
    UNROLLED
    for (size_t j = 0; j < strip_vectors(width); j++) {
        x->at[j] =
            subtract_modulo(x->at[j], multiply_modulo(y->at[j], s, prime, width), prime, width);
    }
}

typedef struct strip_state {
    sgb_field field; /* a copy, which no store can alias */
    size_t rank;
    size_t first_free; /* no column before it is free */
    strip_row is_free; /* all ones in the columns that have no pivot */
} strip_state;

/* Makes x, which is reduced by the other pivots, the pivot of its first free column that is not
 * zero. strip->echelon already has its free columns. */
SGB_SPECIALISED void add_pivot(strip_state *state, sgb_strip *strip, strip_row *rows, strip_row x,
                               size_t width)
{
    static const unsigned char one_in_zeros[2 * STRIP_BYTES] = {[STRIP_BYTES] = 1};
    const sgb_field *field = &state->field;
    const size_t next = state->rank++;
    size_t column = state->first_free;
    while (sgb_get(strip->echelon[next], column, width) == 0) {
        column++;
    }
    state->first_free += column == state->first_free;
    const uint32_t inverse =
        (uint32_t)sgb_field_invert(field, sgb_get(strip->echelon[next], column, width));

    const vector prime = broadcast((uint32_t)field->prime, width);
    const multiplier s = prepare(field, inverse, width);
    const strip_row unit =
        load_strip_row(one_in_zeros + STRIP_BYTES - column * width, STRIP_BYTES, width);
    UNROLLED
    for (size_t j = 0; j < strip_vectors(width); j++) {
        x.at[j] = multiply_modulo(add_modulo(x.at[j], unit.at[j], prime, width), s, prime, width);
        rows[next].at[j] = x.at[j];
        state->is_free.at[j] &= ~multiply_low(unit.at[j], ~(vector){0}, width);
    }
    store_masked(strip->echelon[next], &x, &state->is_free, width);
    sgb_set(strip->echelon[next], column, 1, width);
    strip->pivot_columns[next] = (uint32_t)column;
    for (size_t k = 0; k < next; k++) {
        subtract_strip_row(field, &rows[k], sgb_get(&rows[k], column, width), &x, width);
    }
}

/* Parts each sum into the reduced row and the transform. */
SGB_SPECIALISED void separate(const strip_state *state, sgb_strip *strip, const strip_row *rows,
                              size_t width)
{
    strip->rank = state->rank;
    for (size_t k = 0; k < strip->rank; k++) {
        store_masked(strip->reduced[k], &rows[k], &state->is_free, width);
        sgb_set(strip->reduced[k], strip->pivot_columns[k], 1, width);
        move_columns((char *)strip->transform[k], (const char *)&rows[k], strip->pivot_columns,
                     strip->rank, false, width);
        const uint32_t own = sgb_get(&rows[k], strip->pivot_columns[k], width);
        sgb_set(strip->transform[k], k, (own > 0 ? own : (uint32_t)state->field.prime) - 1, width);
    }
}

SGB_SPECIALISED void factor_strip_of_width(const sgb_field *field, sgb_strip *strip,
                                           sgb_dense matrix, size_t width)
{
    strip_row rows[SGB_STRIP_WIDTH];
    strip_state state = {.field = *field};
    memset(&state.is_free, UINT8_MAX, sizeof state.is_free);
    for (size_t i = 0; i < matrix.rows && state.rank < matrix.columns; i++) {
        const unsigned char *row = sgb_dense_row(&matrix, i);
        strip_row x = load_strip_row(row, matrix.columns * width, width);
        vector any = {0};
        UNROLLED
        for (size_t j = 0; j < strip_vectors(width); j++) {
            any |= x.at[j];
        }
        if (is_zero(any)) {
            continue;
        }
        /* The pivots are reduced among themselves, so each multiplier is an entry of the row. */
        for (size_t k = 0; k < state.rank; k++) {
            subtract_strip_row(&state.field, &x, sgb_get(row, strip->pivot_columns[k], width),
                               &rows[k], width);
        }
        if (store_masked(strip->echelon[state.rank], &x, &state.is_free, width)) {
            strip->pivot_rows[state.rank] = (uint32_t)i;
            add_pivot(&state, strip, rows, x, width);
        }
    }
    separate(&state, strip, rows, width);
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
