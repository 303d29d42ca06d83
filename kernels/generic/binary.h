/* GF(2^k) in a byte: the functions of modular.h, and a scheme. A sum is an exclusive or, so it
 * never needs reducing, and a source is its residues.
 *
 * The file that defines multiply_part says how a scalar acts on a vector. A loop that meets many
 * scalars first writes their factors in a memo. */
#ifndef SGB_KERNELS_GENERIC_BINARY_H
#define SGB_KERNELS_GENERIC_BINARY_H

typedef uint8_t coefficient;

#include "kernels/generic/coefficients.h"

SGB_SPECIALISED vector add(vector x, vector y, vector prime)
{
    (void)prime;
    return x ^ y;
}

SGB_SPECIALISED vector subtract(vector x, vector y, vector prime)
{
    return add(x, y, prime);
}

typedef struct multiplier {
    vector factors[PARTS];
} multiplier;

SGB_SPECIALISED multiplier prepare(const sgb_field *field, sgb_residue scalar)
{
    const uint64_t images = sgb_binary_images(field, scalar);
    multiplier s;
    UNROLLED
    for (size_t part = 0; part < PARTS; part++) {
        s.factors[part] = make_factor(images, part);
    }
    return s;
}

SGB_SPECIALISED vector multiply(vector x, multiplier s, vector prime)
{
    (void)prime;
    vector product = {0};
    UNROLLED
    for (size_t part = 0; part < PARTS; part++) {
        product ^= multiply_part(x, s.factors[part], part);
    }
    return product;
}

/* Each lane of y where that of x has this bit, and elsewhere zero. */
SGB_SPECIALISED vector select_by_bit(vector x, size_t bit, vector y)
{
    return y & (vector)(((u8_lanes)x & (uint8_t)(1 << bit)) != 0);
}

/* Each lane of x times that of y, by Horner's rule in a. */
SGB_SPECIALISED vector multiply_lanes(const sgb_field *field, vector x, vector y)
{
    const multiplier generator = prepare(field, 2);
    vector product = {0};
    UNROLLED
    for (size_t i = 1; i <= SGB_MAX_EXTENSION_DEGREE; i++) {
        product = multiply(product, generator, (vector){0}) ^
                  select_by_bit(x, SGB_MAX_EXTENSION_DEGREE - i, y);
    }
    return product;
}

typedef struct memo {
    alignas(VECTOR_BYTES) unsigned char factors[PARTS][UINT8_MAX + 1][FACTOR_BYTES];
} memo;

SGB_SPECIALISED void memorise(memo *known, const sgb_field *field, sgb_residue scalar)
{
    const multiplier s = prepare(field, scalar);
    UNROLLED
    for (size_t part = 0; part < PARTS; part++) {
        memcpy(known->factors[part][scalar], &s.factors[part], FACTOR_BYTES);
    }
}

/* A factor is linear in its scalar, so each power of a doubles what is known. */
static inline void memorise_all(memo *known, const sgb_field *field)
{
    const size_t size = field->size;
    for (size_t part = 0; part < PARTS; part++) {
        unsigned char *table = known->factors[part][0];
        memset(table, 0, VECTOR_BYTES);
        for (size_t bit = 0; (size_t)1 << bit < size; bit++) {
            const vector power = make_factor(sgb_load(field->powers + bit, 8), part);
            const size_t bytes = (size_t)FACTOR_BYTES << bit;
            for (size_t at = 0; at < bytes; at += VECTOR_BYTES) {
                store(table + bytes + at, load(table + at, VECTOR_BYTES) ^ power, VECTOR_BYTES);
            }
        }
    }
}

SGB_SPECIALISED multiplier recall(const memo *known, const sgb_field *field, sgb_residue scalar)
{
    (void)field;
    multiplier s;
    UNROLLED
    for (size_t part = 0; part < PARTS; part++) {
        s.factors[part] = load_factor(known->factors[part][scalar]);
    }
    return s;
}

/* Up to GF(16), the upper half of a byte is zero. */
SGB_SPECIALISED bool has_part(uint64_t field_size, size_t part)
{
    return part == 0 || field_size > 16;
}

SGB_SPECIALISED vector factor_of(const memo *known, const sgb_weight *weight, size_t part)
{
    return load_factor(known->factors[part][*weight]);
}

/* Sum i takes the coefficients of b where those of a have bit i. */
static inline sgb_residue dot(const sgb_field *field, const void *a, const void *b, size_t count)
{
    vector sums[SGB_MAX_EXTENSION_DEGREE] = {0};
    for (size_t at = 0; at < count; at += VECTOR_BYTES) {
        const vector x = load((const char *)a + at, count - at);
        const vector y = load((const char *)b + at, count - at);
        UNROLLED
        for (size_t i = 0; i < SGB_MAX_EXTENSION_DEGREE; i++) {
            sums[i] ^= select_by_bit(x, i, y);
        }
    }
    vector total = {0};
    UNROLLED
    for (size_t i = 0; i < SGB_MAX_EXTENSION_DEGREE; i++) {
        UNROLLED
        for (size_t part = 0; part < PARTS; part++) {
            total ^=
                multiply_part(sums[i], make_factor(sgb_load(field->powers + i, 8), part), part);
        }
    }
    uint64_t word = 0;
    for (size_t lane = 0; lane < VECTOR_BYTES / sizeof word; lane++) {
        word ^= ((u64_lanes)total)[lane];
    }
    return sgb_sum_of_bytes(word);
}

enum {
    KIND = SGB_BINARY,
    FOLDS = false,
    SLICE_VECTORS = 1,
    SUM_VECTORS = 1,
    TILE_ROWS = SGB_MAX_TILE_ROWS,
    TILE_SLICES = TILE_VECTORS,
};

typedef struct scheme {
    vector prime;
    size_t run;
} scheme;

#include "kernels/generic/scheme.h"

SGB_SPECIALISED scheme scheme_of(const sgb_field *field)
{
    (void)field;
    return (scheme){0};
}

SGB_SPECIALISED void make_source(const scheme *by, vector *source, vector residues)
{
    (void)by;
    *source = residues;
}

SGB_SPECIALISED void add_product(vector *sums, const vector *source, vector factor, size_t part)
{
    *sums = add_bits(*sums, multiply_part(*source, factor, part));
}

SGB_SPECIALISED void fold(const scheme *by, vector *sums)
{
    (void)by, (void)sums;
}

SGB_SPECIALISED void resume_sums(const scheme *by, vector *sums, const vector *stored)
{
    (void)by;
    *sums = *stored;
}

SGB_SPECIALISED void store_sums(const scheme *by, vector *stored, const vector *sums)
{
    (void)by;
    *stored = *sums;
}

SGB_SPECIALISED vector reduce(const scheme *by, const vector *stored)
{
    (void)by;
    return *stored;
}

#endif
