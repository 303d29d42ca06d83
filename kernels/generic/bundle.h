/* The sgb_bundle_kernel of any scheme. The columns that it updates are the rows of a tile. */
#ifndef SGB_KERNELS_GENERIC_BUNDLE_H
#define SGB_KERNELS_GENERIC_BUNDLE_H

#include "kernels/generic/coefficients.h"

enum {
    SLICE_BYTES = SLICE_VECTORS * VECTOR_BYTES,
    TILE_BYTES = TILE_SLICES * SLICE_BYTES,
    LINE_BYTES = 64,
    /* From so many weights on, the memo of the whole field is cheaper than theirs. */
    MANY_WEIGHTS = 12,
};

/* What an update's loops read, copied so that no store can seem to change it. */
typedef struct update_loop {
    const sgb_bundle_update *update;
    const memo *known;
    unsigned char *sums;
    const uint32_t *columns;
    size_t stride, bytes, end, depth;
    uint64_t field_size;
    uint32_t origin;
    scheme by;
} update_loop;

SGB_SPECIALISED unsigned char *sums_of(const update_loop *loop, size_t j)
{
    return loop->sums + (loop->columns[j] - loop->origin) * loop->stride;
}

SGB_SPECIALISED vector *slice_at(unsigned char *column, size_t at, size_t slice)
{
    return (vector *)(void *)(column + at) + slice * SLICE_VECTORS;
}

/* Updates `slices` slices from byte `at` of `count` columns from the j-th, all in registers. */
SGB_SPECIALISED void update_tile(const update_loop *loop, unsigned char *const *columns, size_t j,
                                 size_t at, size_t count, size_t slices)
{
    tile_sums sums;
    UNROLLED
    for (size_t i = 0; i < count * slices; i++) {
        resume_sums(&loop->by, sums.at[i / slices][i % slices],
                    slice_at(columns[i / slices], at, i % slices));
    }
    for (size_t k = 0;;) {
        const size_t end = end_of_run(&loop->by, k, loop->depth);
        do {
            const vector *sources = (const void *)(loop->update->sources[k] + at);
            const sgb_weight *weights = loop->update->weights[k] + j * WEIGHT_WORDS;
            __asm__("" : "+r"(weights)); /* or gcc 12 keeps an offset in a register for each */
            add_term(&sums, (tile_term){sources, SLICE_VECTORS, weights, WEIGHT_WORDS}, loop->known,
                     loop->field_size, count, slices);
        } while (++k < end);
        if (!FOLDS || k == loop->depth) {
            break;
        }
        fold_tile(&loop->by, &sums, count, slices);
    }
    UNROLLED
    for (size_t i = 0; i < count * slices; i++) {
        store_sums(&loop->by, slice_at(columns[i / slices], at, i % slices),
                   sums.at[i / slices][i % slices]);
    }
}

/* Updates every slice of `count` columns from the j-th, and meanwhile fetches the next ones. */
SGB_SPECIALISED void update_columns(const update_loop *loop, size_t j, size_t count)
{
    unsigned char *columns[TILE_ROWS], *next[TILE_ROWS];
    const size_t ahead = loop->end - j >= 2 * count ? j + count : loop->end - count;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        columns[i] = sums_of(loop, j + i);
        next[i] = sums_of(loop, ahead + i);
    }
    size_t at = 0;
    for (; at + TILE_BYTES <= loop->bytes; at += TILE_BYTES) {
        UNROLLED
        for (size_t i = 0; i < count * (TILE_BYTES / LINE_BYTES); i++) {
            __builtin_prefetch(next[i % count] + at + i / count * LINE_BYTES, 1);
        }
        update_tile(loop, columns, j, at, count, TILE_SLICES);
    }
    for (; TILE_SLICES > 1 && at < loop->bytes; at += SLICE_BYTES) {
        update_tile(loop, columns, j, at, count, 1);
    }
}

/* Only GF(2^k) has a memo, and there a weight is its residue. */
SGB_SPECIALISED void memorise_weights(memo *known, const sgb_field *field,
                                      const sgb_bundle_update *u)
{
    if ((u->end - u->first) * u->depth >= MANY_WEIGHTS) {
        memorise_all(known, field);
        return;
    }
    for (size_t k = 0; k < u->depth; k++) {
        for (size_t j = u->first; j < u->end; j++) {
            memorise(known, field, u->weights[k][j]);
        }
    }
}

static inline void update_bundle(const sgb_field *field, const sgb_bundle_update *u)
{
    memo known;
    memorise_weights(&known, field, u);
    const update_loop loop = {u,      &known,   u->sums,     u->columns, u->stride,       u->bytes,
                              u->end, u->depth, field->size, u->origin,  scheme_of(field)};
    size_t j = u->first;
    for (; j + TILE_ROWS <= loop.end; j += TILE_ROWS) {
        update_columns(&loop, j, TILE_ROWS);
    }
    for (; j + 2 <= loop.end; j += 2) {
        update_columns(&loop, j, 2);
    }
    if (j < loop.end) {
        update_columns(&loop, j, 1);
    }
}

static inline bool has_sums(const unsigned char *sums, size_t bytes)
{
    vector any = {0};
    for (size_t at = 0; at < bytes; at += VECTOR_BYTES) {
        any |= load(sums + at, VECTOR_BYTES);
    }
    return !is_zero(any);
}

/* From sums, or else from a row, to a source, or else to a row. */
SGB_SPECIALISED bool convert(const sgb_field *field, unsigned char *to, const unsigned char *from,
                             size_t bytes, bool from_sums, bool to_source)
{
    if (from_sums && !has_sums(from, bytes)) {
        return false;
    }
    const scheme by = scheme_of(field);
    vector any = {0};
    for (size_t at = 0; at < bytes; at += SLICE_BYTES) {
        const vector x = from_sums ? reduce(&by, (const void *)(from + at))
                                   : load(from + at / SLICE_VECTORS, VECTOR_BYTES);
        any |= x;
        if (to_source) {
            make_source(&by, slice_at(to, at, 0), x);
        } else {
            store(to + at / SLICE_VECTORS, x, VECTOR_BYTES);
        }
    }
    return !is_zero(any);
}

static inline bool settle_column(const sgb_field *field, unsigned char *column, size_t bytes)
{
    return convert(field, column, column, bytes, true, true);
}

static inline bool read_column(const sgb_field *field, unsigned char *row,
                               const unsigned char *sums, size_t bytes)
{
    return convert(field, row, sums, bytes, true, false);
}

static inline void load_column(const sgb_field *field, unsigned char *source,
                               const unsigned char *row, size_t bytes)
{
    convert(field, source, row, bytes, false, true);
}

#endif
