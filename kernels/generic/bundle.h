/* An sgb_bundle_kernel. A slice is two vectors of sums, which give one vector of coefficients.
 *
 * For p < 2^16 a source holds x and 256 x side by side, to meet the two bytes of a weight as in
 * product16.h. For larger primes it holds the even lanes and then the odd ones, as in wide.h. */
#ifndef SGB_KERNELS_GENERIC_BUNDLE_H
#define SGB_KERNELS_GENERIC_BUNDLE_H

#include "kernels/bundle.h"
#include "kernels/generic/product16.h"
#include "kernels/generic/wide.h"

enum {
    SUMS_BYTES = 2 * VECTOR_BYTES, /* of a slice */
    TILE_BYTES = TILE_VECTORS * VECTOR_BYTES,
    LINE_BYTES = 64,
};

/* |2^16 mod p| is at most 21845, and each source adds two terms of at most 128 * 32760. */
_Static_assert(INT64_C(32768) * 21845 + 65535 + INT64_C(2) * SGB_BUNDLE_DEPTH * 128 * 32760 <=
                   INT32_MAX,
               "a folded sum must have room for one update");

/* Brings the upper half of each sum down, which makes room for more products. */
SGB_SPECIALISED vector fold_sums(vector sums, uint32_t fold, size_t width)
{
    return width == 2 ? (sums & UINT16_MAX) + (vector)((i32_lanes)sums >> 16) * fold
                      : fold_wide(sums, fold);
}

/* What an update's loops read, copied so that no store can seem to change it. */
typedef struct update_loop {
    const sgb_bundle_update *update;
    unsigned char *sums;
    const uint32_t *columns;
    size_t stride, bytes, end, depth, run;
    uint32_t origin, fold;
} update_loop;

SGB_SPECIALISED unsigned char *sums_of(update_loop loop, size_t j)
{
    return loop.sums + (loop.columns[j] - loop.origin) * loop.stride;
}

/* Updates `vectors` vectors from byte `at` of `count` columns from the j-th, all in registers. */
SGB_SPECIALISED void update_tile(update_loop loop, unsigned char *const *columns, size_t j,
                                 size_t at, size_t count, size_t vectors, size_t width,
                                 product_adder *add)
{
    vector sums[TILE_ROWS][TILE_VECTORS];
    UNROLLED
    for (size_t i = 0; i < count * vectors; i++) {
        sums[i / vectors][i % vectors] =
            load(columns[i / vectors] + at + i % vectors * VECTOR_BYTES, VECTOR_BYTES);
    }
    size_t k = 0;
    do {
        UNROLLED
        for (size_t i = 0; i < count * vectors; i++) {
            vector *sum = &sums[i / vectors][i % vectors];
            *sum = fold_sums(*sum, loop.fold, width);
        }
        const size_t end = width == 2 || loop.depth - k < loop.run ? loop.depth : k + loop.run;
        do {
            const unsigned char *source = loop.update->sources[k] + at;
            const sgb_weight *weights = loop.update->weights[k] + j;
            __asm__("" : "+r"(weights)); /* or gcc 12 keeps an offset in a register for each */
            UNROLLED
            for (size_t i = 0; i < count * vectors; i++) {
                vector *sum = &sums[i / vectors][i % vectors];
                *sum = add(*sum, load(source + i % vectors * VECTOR_BYTES, VECTOR_BYTES),
                           weights[i / vectors]);
            }
        } while (++k < end);
    } while (k < loop.depth);
    UNROLLED
    for (size_t i = 0; i < count * vectors; i++) {
        store(columns[i / vectors] + at + i % vectors * VECTOR_BYTES,
              sums[i / vectors][i % vectors], VECTOR_BYTES);
    }
}

/* Updates every slice of `count` columns from the j-th, and meanwhile fetches the next ones. */
SGB_SPECIALISED void update_columns(update_loop loop, size_t j, size_t count, size_t width,
                                    product_adder *add)
{
    unsigned char *columns[TILE_ROWS], *next[TILE_ROWS];
    const size_t ahead = loop.end - j >= 2 * count ? j + count : loop.end - count;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        columns[i] = sums_of(loop, j + i);
        next[i] = sums_of(loop, ahead + i);
    }
    size_t at = 0;
    for (; at + TILE_BYTES <= loop.bytes; at += TILE_BYTES) {
        UNROLLED
        for (size_t i = 0; i < count * (TILE_BYTES / LINE_BYTES); i++) {
            __builtin_prefetch(next[i % count] + at + i / count * LINE_BYTES, 1);
        }
        update_tile(loop, columns, j, at, count, TILE_VECTORS, width, add);
    }
    if (TILE_VECTORS > 2 && at < loop.bytes) {
        update_tile(loop, columns, j, at, count, 2, width, add);
    }
}

SGB_SPECIALISED void update_all(const sgb_field *field, const sgb_bundle_update *u, size_t width,
                                product_adder *add)
{
    const update_loop loop = {u,      u->sums,  u->columns, u->stride, u->bytes,
                              u->end, u->depth, field->run, u->origin, field->fold};
    size_t j = u->first;
    for (; j + TILE_ROWS <= loop.end; j += TILE_ROWS) {
        update_columns(loop, j, TILE_ROWS, width, add);
    }
    for (; j + 2 <= loop.end; j += 2) {
        update_columns(loop, j, 2, width, add);
    }
    if (j < loop.end) {
        update_columns(loop, j, 1, width, add);
    }
}

static inline void update_bundle(const sgb_field *field, const sgb_bundle_update *update)
{
    if (field->width == 2) {
        update_all(field, update, 2, add_pair_products);
    } else {
        update_all(field, update, 4, add_wide_product);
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

/* What a slice needs to be reduced and to become a source, prepared once for a column. */
typedef struct slice_codec {
    uint32_t prime;
    float inverse;
    multiplier byte;
    wide_reducer wide;
} slice_codec;

SGB_SPECIALISED slice_codec prepare_codec(const sgb_field *field, size_t width)
{
    if (width == 2) {
        return (slice_codec){(uint32_t)field->prime, 1.0F / (float)(uint32_t)field->prime,
                             .byte = prepare(field, sgb_divide(field, 256).remainder, 2)};
    }
    return (slice_codec){(uint32_t)field->prime, .wide = prepare_wide(field)};
}

SGB_SPECIALISED vector reduce_slice(const slice_codec *codec, const unsigned char *sums,
                                    size_t width)
{
    const vector a = load(sums, VECTOR_BYTES), b = load(sums + VECTOR_BYTES, VECTOR_BYTES);
    return width == 2 ? join_halves(reduce_bytes_sum(a, codec->prime, codec->inverse),
                                    reduce_bytes_sum(b, codec->prime, codec->inverse))
                      : reduce_wide(&codec->wide, a, b);
}

SGB_SPECIALISED void store_source(const slice_codec *codec, unsigned char *slice, vector residues,
                                  size_t width)
{
    const uint32_t p = codec->prime;
    const vector x = centre(residues, p, width);
    UNROLLED
    for (size_t half = 0; half < 2; half++) {
        vector lanes = take_parity(x, half);
        if (width == 2) {
            const vector shifted = multiply_modulo(residues, codec->byte, broadcast(p, 2), 2);
            lanes = pair_lanes(x, centre(shifted, p, 2), half);
        }
        store(slice + half * VECTOR_BYTES, lanes, VECTOR_BYTES);
    }
}

/* From sums, or else from a row, to a source, or else to a row. */
SGB_SPECIALISED bool convert(const sgb_field *field, unsigned char *to, const unsigned char *from,
                             size_t bytes, bool from_sums, bool to_source, size_t width)
{
    if (from_sums && !has_sums(from, bytes)) {
        return false;
    }
    const slice_codec codec = prepare_codec(field, width);
    vector any = {0};
    for (size_t at = 0; at < bytes; at += SUMS_BYTES) {
        const vector x =
            from_sums ? reduce_slice(&codec, from + at, width) : load(from + at / 2, VECTOR_BYTES);
        any |= x;
        if (to_source) {
            store_source(&codec, to + at, x, width);
        } else {
            store(to + at / 2, x, VECTOR_BYTES);
        }
    }
    return !is_zero(any);
}

static inline bool settle_column(const sgb_field *field, unsigned char *column, size_t bytes)
{
    return field->width == 2 ? convert(field, column, column, bytes, true, true, 2)
                             : convert(field, column, column, bytes, true, true, 4);
}

static inline bool read_column(const sgb_field *field, unsigned char *row,
                               const unsigned char *sums, size_t bytes)
{
    return field->width == 2 ? convert(field, row, sums, bytes, true, false, 2)
                             : convert(field, row, sums, bytes, true, false, 4);
}

static inline void load_column(const sgb_field *field, unsigned char *source,
                               const unsigned char *row, size_t bytes)
{
    if (field->width == 2) {
        convert(field, source, row, bytes, false, true, 2);
    } else {
        convert(field, source, row, bytes, false, true, 4);
    }
}

/* The initialiser of an sgb_bundle_kernel with this update. */
#define GENERIC_BUNDLE(update)                                                                     \
    {                                                                                              \
        SUMS_BYTES, update, settle_column, read_column, load_column                                \
    }

#endif
