/* The base case of elimination: Gauss-Jordan on a strip, a row at a time.
 *
 * In the pivot columns a reduced row is known, so those columns have room for the transform. While
 * the work goes on, a row is kept as the sum of both: the reduced row, and its coefficient
 * on each pivot row in that pivot's column. Row operations act on the sum as on each part. */
#ifndef SGB_KERNELS_GENERIC_STRIP_H
#define SGB_KERNELS_GENERIC_STRIP_H

#include "kernels/generic/rows.h"

enum {
    STRIP_VECTORS = (SGB_STRIP_WIDTH + LANES - 1) / LANES,
    STRIP_BYTES = STRIP_VECTORS * VECTOR_BYTES,
};

/* A row in registers. */
typedef struct strip_row {
    vector at[STRIP_VECTORS];
} strip_row;

SGB_SPECIALISED strip_row load_strip_row(const unsigned char *row, size_t bytes)
{
    strip_row x = {0};
    UNROLLED
    for (size_t j = 0; j < STRIP_VECTORS; j++) {
        if (j * VECTOR_BYTES < bytes) {
            x.at[j] = load(row + j * VECTOR_BYTES, bytes - j * VECTOR_BYTES);
        }
    }
    return x;
}

/* Stores the lanes of x where `mask` is all ones, and zeros elsewhere. Returns whether any of them
 * is not zero. */
SGB_SPECIALISED bool store_masked(unsigned char *row, const strip_row *x, const strip_row *mask)
{
    vector any = {0};
    UNROLLED
    for (size_t j = 0; j < STRIP_VECTORS; j++) {
        store(row + j * VECTOR_BYTES, x->at[j] & mask->at[j], VECTOR_BYTES);
        any |= x->at[j] & mask->at[j];
    }
    return !is_zero(any);
}

typedef struct strip_state {
    sgb_field field; /* a copy, which no store can alias */
    const memo *known;
    size_t rank;
    size_t first_free; /* no column before it is free */
    strip_row is_free; /* all ones in the columns that have no pivot */
} strip_state;

/* x -= scalar * y. */
SGB_SPECIALISED void subtract_strip_row(const strip_state *state, strip_row *x, sgb_residue scalar,
                                        const strip_row *y)
{
    const vector prime = broadcast(state->field.prime, WIDTH);
    const multiplier s = recall(state->known, &state->field, scalar);
    UNROLLED
    for (size_t j = 0; j < STRIP_VECTORS; j++) {
        x->at[j] = subtract(x->at[j], multiply(y->at[j], s, prime), prime);
    }
}

/* Makes x, which is reduced by the other pivots, the pivot of its first free column that is not
 * zero. strip->echelon already has its free columns. */
SGB_SPECIALISED void add_pivot(strip_state *state, sgb_strip *strip, strip_row *rows, strip_row x)
{
    static const unsigned char one_in_zeros[2 * STRIP_BYTES] = {[STRIP_BYTES] = 1};
    const sgb_field *field = &state->field;
    const size_t next = state->rank++;
    size_t column = state->first_free;
    while (get(strip->echelon[next], column) == 0) {
        column++;
    }
    state->first_free += column == state->first_free;
    const sgb_residue inverse = sgb_field_invert(field, get(strip->echelon[next], column));

    const vector prime = broadcast(field->prime, WIDTH);
    const multiplier s = recall(state->known, field, inverse);
    const strip_row unit = load_strip_row(one_in_zeros + STRIP_BYTES - column * WIDTH, STRIP_BYTES);
    UNROLLED
    for (size_t j = 0; j < STRIP_VECTORS; j++) {
        x.at[j] = multiply(add(x.at[j], unit.at[j], prime), s, prime);
        rows[next].at[j] = x.at[j];
        state->is_free.at[j] &= (vector)((coefficients)unit.at[j] == 0);
    }
    store_masked(strip->echelon[next], &x, &state->is_free);
    set(strip->echelon[next], column, 1);
    strip->pivot_columns[next] = (uint32_t)column;
    for (size_t k = 0; k < next; k++) {
        subtract_strip_row(state, &rows[k], get(&rows[k], column), &x);
    }
}

/* Parts each sum into the reduced row and the transform. */
SGB_SPECIALISED void separate(const strip_state *state, sgb_strip *strip, const strip_row *rows)
{
    strip->rank = state->rank;
    for (size_t k = 0; k < strip->rank; k++) {
        store_masked(strip->reduced[k], &rows[k], &state->is_free);
        set(strip->reduced[k], strip->pivot_columns[k], 1);
        move_columns((char *)strip->transform[k], (const char *)&rows[k], strip->pivot_columns,
                     strip->rank, false);
        const sgb_residue own = get(&rows[k], strip->pivot_columns[k]);
        set(strip->transform[k], k, sgb_field_subtract(&state->field, own, 1));
    }
}

static inline void factor_strip(const sgb_field *field, sgb_strip *strip,
                                const sgb_dense *shared_matrix)
{
    const sgb_dense matrix = *shared_matrix;
    memo known;
    memorise_all(&known, field);
    strip_row rows[SGB_STRIP_WIDTH];
    strip_state state = {.field = *field, .known = &known};
    memset(&state.is_free, UINT8_MAX, sizeof state.is_free);
    for (size_t i = 0; i < matrix.rows && state.rank < matrix.columns; i++) {
        const unsigned char *row = sgb_dense_row(&matrix, i);
        strip_row x = load_strip_row(row, matrix.columns * WIDTH);
        vector any = {0};
        UNROLLED
        for (size_t j = 0; j < STRIP_VECTORS; j++) {
            any |= x.at[j];
        }
        if (is_zero(any)) {
            continue;
        }
        /* The pivots are reduced among themselves, so each multiplier is an entry of the row. */
        for (size_t k = 0; k < state.rank; k++) {
            subtract_strip_row(&state, &x, get(row, strip->pivot_columns[k]), &rows[k]);
        }
        if (store_masked(strip->echelon[state.rank], &x, &state.is_free)) {
            strip->pivot_rows[state.rank] = (uint32_t)i;
            add_pivot(&state, strip, rows, x);
        }
    }
    separate(&state, strip, rows);
}

#endif
