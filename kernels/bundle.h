/* The kernels under sparse elimination. A bundle holds many rows at once, transposed: each column
 * has one lane for each row. So a single pass over the pivots reduces them all.
 *
 * A column starts as zeroed *sums*, which take products without being reduced. Once it is complete
 * it is turned into a *source*, which is what other columns' sums take multiples of. Both have a
 * layout of the instruction set's choice, are aligned to 64 bytes, and have the same size. */
#ifndef SGB_KERNELS_BUNDLE_H
#define SGB_KERNELS_BUNDLE_H

#include <string.h>

#include "kernels/field.h"

enum {
    SGB_BUNDLE_DEPTH = 64, /* the most sources in one update */
    SGB_MAX_WEIGHT_WORDS = 2,
};

/* A weight is a coefficient as the update multiplies by it. It takes sgb_weight_words of these, and
 * zero is all zeros. Weight j of an array is read and written by the functions below. */
typedef uint32_t sgb_weight;

static inline size_t sgb_weight_words(const sgb_field *field)
{
    return field->kind == SGB_PRIME_64 ? 2 : 1;
}

/* The scheme of each kind, in generic/, explains its weights. */
static inline void sgb_encode_weight(sgb_weight *weight, sgb_residue residue, uint32_t prime,
                                     sgb_field_kind kind)
{
    const uint32_t low = (uint32_t)residue, centred = low > prime / 2 ? low - prime : low;
    if (kind == SGB_PRIME_32) {
        *weight = centred;
    } else if (kind == SGB_PRIME_16) {
        const uint32_t high = (centred + 128) >> 8;
        *weight = high << 16 | ((centred - (high << 8)) & UINT16_MAX);
    } else if (kind == SGB_PRIME_8) {
        *weight = ((low & 0xf) | low >> 4 << 8) * 0x10001;
    } else if (kind == SGB_BINARY) {
        *weight = low;
    } else {
        memcpy(weight, &residue, sizeof residue);
    }
}

static inline void sgb_weights_set(const sgb_field *field, sgb_weight *weights, size_t j,
                                   sgb_residue residue)
{
    sgb_encode_weight(weights + j * sgb_weight_words(field), residue, (uint32_t)field->prime,
                      field->kind);
}

static inline sgb_residue sgb_weights_get(const sgb_field *field, const sgb_weight *weights,
                                          size_t j)
{
    if (field->kind == SGB_PRIME_64) {
        return weights[2 * j] | (sgb_residue)weights[2 * j + 1] << 32;
    }
    const sgb_weight weight = weights[j];
    if (field->kind == SGB_PRIME_8) {
        return (weight & 0xf) | (weight >> 4 & 0xf0);
    }
    const int32_t centred = field->kind == SGB_PRIME_16
                                ? (int16_t)weight + 256 * (int16_t)(weight >> 16)
                                : (int32_t)weight;
    return (sgb_residue)centred + (centred < 0 ? field->prime : 0);
}

/* For each j in [first, end), the sums of column columns[j] take weight j of weights[i] times
 * sources[i], for every i < depth. Those columns are distinct, and none is a source. */
typedef struct sgb_bundle_update {
    unsigned char *sums; /* of column `origin` */
    size_t stride;       /* in bytes, from one column to the next */
    size_t bytes;        /* of each column to update: whole slices */
    uint32_t origin;
    const uint32_t *columns;
    size_t first, end, depth;
    const unsigned char *sources[SGB_BUNDLE_DEPTH];
    const sgb_weight *weights[SGB_BUNDLE_DEPTH];
} sgb_bundle_update;

/* A column is a run of slices. The rows of coefficients here have one for each lane, and a lane
 * takes no fewer bytes than a coefficient. */
typedef struct sgb_bundle_kernel {
    size_t slice_bytes, lane_bytes;
    void (*update)(const sgb_field *field, const sgb_bundle_update *update);

    /* Turns sums into a source in place, and returns whether any lane is not zero. */
    bool (*settle)(const sgb_field *field, unsigned char *column, size_t bytes);

    /* Writes the sums' residues, if any is not zero, and returns whether one is. The row may
     * overlap the sums if it starts no later. */
    bool (*read)(const sgb_field *field, unsigned char *row, const unsigned char *sums,
                 size_t bytes);
    void (*load)(const sgb_field *field, unsigned char *source, const unsigned char *row,
                 size_t bytes);
} sgb_bundle_kernel;

/* The bytes of a column that has at least this many lanes. */
static inline size_t sgb_bundle_bytes(const sgb_field *field, size_t lanes)
{
    const size_t slice = field->bundle->slice_bytes;
    return (lanes * field->bundle->lane_bytes + slice - 1) / slice * slice;
}

/* The lanes of a column of so many bytes. */
static inline size_t sgb_bundle_lanes(const sgb_field *field, size_t bytes)
{
    return bytes / field->bundle->lane_bytes;
}

#endif
