/* The operations of field.h on whole rows, in the arithmetic of modular.h or binary.h. */
#ifndef SGB_KERNELS_GENERIC_ROWS_H
#define SGB_KERNELS_GENERIC_ROWS_H

#include "kernels/generic/coefficients.h"

enum {
    INDEX_LANES = VECTOR_BYTES / sizeof(uint32_t)
};

/* Whether the next INDEX_LANES columns are consecutive. */
static inline bool is_run(const uint32_t *columns)
{
    static const uint32_t offsets[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return is_zero(load(columns, VECTOR_BYTES) - load(offsets, VECTOR_BYTES) - columns[0]);
}

/* Moves `count` coefficients between position j of one row and columns[j] of the other. */
SGB_SPECIALISED void move(char *row, const char *source, const uint32_t *columns, size_t j,
                          size_t count, bool scatter)
{
    memmove(row + (scatter ? columns[j] : j) * WIDTH, source + (scatter ? j : columns[j]) * WIDTH,
            count * WIDTH);
}

SGB_SPECIALISED void move_columns(char *row, const char *source, const uint32_t *columns,
                                  size_t count, bool scatter)
{
    size_t j = 0;
    for (; j + INDEX_LANES <= count; j += INDEX_LANES) {
        if (is_run(columns + j)) {
            move(row, source, columns, j, INDEX_LANES, scatter);
            continue;
        }
        UNROLLED
        for (size_t lane = 0; lane < INDEX_LANES; lane++) {
            move(row, source, columns, j + lane, 1, scatter);
        }
    }
    for (; j < count; j++) {
        move(row, source, columns, j, 1, scatter);
    }
}

static inline void gather(void *row, const void *source, const uint32_t *columns, size_t count)
{
    move_columns(row, source, columns, count, false);
}

static inline void scatter(void *row, const void *source, const uint32_t *columns, size_t count)
{
    move_columns(row, source, columns, count, true);
}

/* Sets, adds or subtracts the first `bytes` of x at `target`. */
SGB_SPECIALISED void apply(void *target, sgb_update update, vector x, size_t bytes, vector prime)
{
    if (update == SGB_SUBTRACT) {
        x = subtract(load(target, bytes), x, prime);
    } else if (update == SGB_ADD) {
        x = add(load(target, bytes), x, prime);
    }
    store(target, x, bytes);
}

/* Updates a row with s times the source, or with the source itself if s is NULL. */
SGB_SPECIALISED void update_row(const sgb_field *field, char *row, sgb_update update,
                                const char *source, const multiplier *s, size_t count)
{
    const vector prime = broadcast(field->prime, WIDTH);
    const size_t bytes = count * WIDTH;
    size_t at = 0;
    for (; at + VECTOR_BYTES <= bytes; at += VECTOR_BYTES) {
        const vector x = load(source + at, VECTOR_BYTES);
        apply(row + at, update, s != NULL ? multiply(x, *s, prime) : x, VECTOR_BYTES, prime);
    }
    if (at < bytes) {
        const vector x = load(source + at, bytes - at);
        apply(row + at, update, s != NULL ? multiply(x, *s, prime) : x, bytes - at, prime);
    }
}

static inline void add_multiple(const sgb_field *field, void *row, const void *source,
                                sgb_residue scalar, size_t count)
{
    if (scalar == 1) {
        update_row(field, row, SGB_ADD, source, NULL, count);
    } else if (scalar == sgb_field_minus_one(field)) {
        update_row(field, row, SGB_SUBTRACT, source, NULL, count);
    } else if (scalar != 0) {
        const multiplier opposite = prepare(field, sgb_field_negate(field, scalar));
        update_row(field, row, SGB_SUBTRACT, source, &opposite, count);
    }
}

static inline void scale(const sgb_field *field, void *row, sgb_residue scalar, size_t count)
{
    const multiplier s = prepare(field, scalar);
    update_row(field, row, SGB_SET, row, &s, count);
}

static inline void multiply_rows(const sgb_field *field, void *row, const void *a, const void *b,
                                 size_t count)
{
    const sgb_field own = *field; /* which no store can change, so that it is prepared once */
    const size_t bytes = count * WIDTH;
    for (size_t at = 0; at < bytes; at += VECTOR_BYTES) {
        const vector x = load((const char *)a + at, bytes - at);
        const vector y = load((const char *)b + at, bytes - at);
        store((char *)row + at, multiply_lanes(&own, x, y), bytes - at);
    }
}

static inline size_t find_nonzero(const void *row, size_t count)
{
    size_t j = 0;
    while (j < count && is_zero(load((const char *)row + j * WIDTH, (count - j) * WIDTH))) {
        j += LANES;
    }
    if (j >= count) {
        return count;
    }
    while (get(row, j) == 0) {
        j++;
    }
    return j;
}

#endif
