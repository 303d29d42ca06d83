/* The operations of field.h on whole rows. */
#ifndef SGB_KERNELS_GENERIC_ROWS_H
#define SGB_KERNELS_GENERIC_ROWS_H

#include "kernels/generic/modular.h"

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
                          size_t count, bool scatter, size_t width)
{
    memmove(row + (scatter ? columns[j] : j) * width, source + (scatter ? j : columns[j]) * width,
            count * width);
}

SGB_SPECIALISED void move_columns(char *row, const char *source, const uint32_t *columns,
                                  size_t count, bool scatter, size_t width)
{
    size_t j = 0;
    for (; j + INDEX_LANES <= count; j += INDEX_LANES) {
        if (is_run(columns + j)) {
            move(row, source, columns, j, INDEX_LANES, scatter, width);
            continue;
        }
        UNROLLED
        for (size_t lane = 0; lane < INDEX_LANES; lane++) {
            move(row, source, columns, j + lane, 1, scatter, width);
        }
    }
    for (; j < count; j++) {
        move(row, source, columns, j, 1, scatter, width);
    }
}

static inline void gather(const sgb_field *field, void *row, const void *source,
                          const uint32_t *columns, size_t count)
{
    if (field->width == 2) {
        move_columns(row, source, columns, count, false, 2);
    } else {
        move_columns(row, source, columns, count, false, 4);
    }
}

static inline void scatter(const sgb_field *field, void *row, const void *source,
                           const uint32_t *columns, size_t count)
{
    if (field->width == 2) {
        move_columns(row, source, columns, count, true, 2);
    } else {
        move_columns(row, source, columns, count, true, 4);
    }
}

/* Updates a row with s times the source, or with the source itself if s is NULL. */
SGB_SPECIALISED void update_row(char *row, sgb_update update, const char *source,
                                const multiplier *s, size_t bytes, vector prime, size_t width)
{
    size_t at = 0;
    for (; at + VECTOR_BYTES <= bytes; at += VECTOR_BYTES) {
        const vector x = load(source + at, VECTOR_BYTES);
        apply(row + at, update, s != NULL ? multiply_modulo(x, *s, prime, width) : x, VECTOR_BYTES,
              prime, width);
    }
    if (at < bytes) {
        const vector x = load(source + at, bytes - at);
        apply(row + at, update, s != NULL ? multiply_modulo(x, *s, prime, width) : x, bytes - at,
              prime, width);
    }
}

SGB_SPECIALISED void add_multiple_of_width(const sgb_field *field, void *row, const void *source,
                                           uint32_t scalar, size_t count, size_t width)
{
    const vector prime = broadcast((uint32_t)field->prime, width);
    if (scalar == 1) {
        update_row(row, SGB_ADD, source, NULL, count * width, prime, width);
    } else if (scalar == (uint32_t)field->prime - 1) {
        update_row(row, SGB_SUBTRACT, source, NULL, count * width, prime, width);
    } else if (scalar != 0) {
        const multiplier opposite = prepare(field, (uint32_t)field->prime - scalar, width);
        update_row(row, SGB_SUBTRACT, source, &opposite, count * width, prime, width);
    }
}

static inline void add_multiple(const sgb_field *field, void *row, const void *source,
                                uint32_t scalar, size_t count)
{
    if (field->width == 2) {
        add_multiple_of_width(field, row, source, scalar, count, 2);
    } else {
        add_multiple_of_width(field, row, source, scalar, count, 4);
    }
}

static inline void scale(const sgb_field *field, void *row, uint32_t scalar, size_t count)
{
    if (field->width == 2) {
        const multiplier s = prepare(field, scalar, 2);
        update_row(row, SGB_SET, row, &s, count * 2, broadcast((uint32_t)field->prime, 2), 2);
    } else {
        const multiplier s = prepare(field, scalar, 4);
        update_row(row, SGB_SET, row, &s, count * 4, broadcast((uint32_t)field->prime, 4), 4);
    }
}

/* Adds the lanes of x, in pairs, to sums of twice their width. */
SGB_SPECIALISED vector add_widened(vector sums, vector x, size_t width)
{
    if (width == 2) {
        return sums + (x & UINT16_MAX) + (x >> 16);
    }
    return (vector)((u64_lanes)sums + ((u64_lanes)x & UINT32_MAX) + ((u64_lanes)x >> 32));
}

SGB_SPECIALISED uint64_t sum_of_widened(vector sums, size_t width)
{
    const u64_lanes lanes = (u64_lanes)(width == 2 ? add_widened((vector){0}, sums, 4) : sums);
    uint64_t total = 0;
    for (size_t lane = 0; lane < VECTOR_BYTES / sizeof total; lane++) {
        total += lanes[lane];
    }
    return total;
}

/* The products' lower and upper halves are summed apart. A 32-bit sum gains under 2^17 from each
 * vector, so it holds 2^15 of them; a 64-bit sum holds far more. */
SGB_SPECIALISED uint32_t dot_of_width(const sgb_field *field, const char *a, const char *b,
                                      size_t bytes, size_t width)
{
    const size_t longest_run = (size_t)VECTOR_BYTES << 15;
    uint32_t result = 0;
    for (size_t at = 0; at < bytes;) {
        const size_t end = bytes - at > longest_run ? at + longest_run : bytes;
        vector low = {0}, high = {0};
        for (; at < end; at += VECTOR_BYTES) {
            const vector x = load(a + at, end - at), y = load(b + at, end - at);
            low = add_widened(low, multiply_low(x, y, width), width);
            high = add_widened(high, multiply_high(x, y, width), width);
        }
        const uint64_t lower = sum_of_widened(low, width) + result;
        const uint64_t upper = sum_of_widened(high, width) + (lower >> (8 * width));
        const uint64_t top = sgb_divide(field, upper).remainder;
        result =
            sgb_divide(field, top << (8 * width) | (width == 2 ? (uint16_t)lower : (uint32_t)lower))
                .remainder;
    }
    return result;
}

static inline uint32_t dot(const sgb_field *field, const void *a, const void *b, size_t count)
{
    return field->width == 2 ? dot_of_width(field, a, b, count * 2, 2)
                             : dot_of_width(field, a, b, count * 4, 4);
}

static inline size_t find_nonzero(const sgb_field *field, const void *row, size_t count)
{
    const size_t bytes = count * field->width;
    size_t at = 0;
    while (at < bytes && is_zero(load((const char *)row + at, bytes - at))) {
        at += VECTOR_BYTES;
    }
    if (at >= bytes) {
        return count;
    }
    while (sgb_get((const char *)row + at, 0, 2) == 0) {
        at += 2;
    }
    return field->width == 2 ? at / 2 : at / 4;
}

#endif
