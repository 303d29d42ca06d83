/* The kernels under sparse elimination. A bundle holds many rows at once, transposed: each column
 * has one lane for each row. So a single pass over the pivots reduces them all.
 *
 * A column starts as zeroed *sums*, which take products without being reduced. Once it is complete
 * it is turned into a *source*, which is what other columns' sums take multiples of. Both have a
 * layout of the instruction set's choice, are aligned to 64 bytes, and have the same size. */
#ifndef SGB_KERNELS_BUNDLE_H
#define SGB_KERNELS_BUNDLE_H

#include "kernels/field.h"

enum {
    SGB_BUNDLE_DEPTH = 64, /* the most sources in one update */
};

/* A coefficient as the update multiplies by it: its residue centred on zero, and in a field of 16
 * bits that number's signed low and high bytes, in a half each. Zero is 0. */
typedef uint32_t sgb_weight;

static inline sgb_weight sgb_weight_of(const sgb_field *field, sgb_residue residue)
{
    const uint32_t centred =
        (uint32_t)(residue > field->prime / 2 ? residue - field->prime : residue);
    const uint32_t high = (centred + 128) >> 8;
    return field->width == 2 ? high << 16 | ((centred - (high << 8)) & UINT16_MAX) : centred;
}

static inline sgb_residue sgb_weight_residue(const sgb_field *field, sgb_weight weight)
{
    const int32_t centred =
        field->width == 2 ? (int16_t)weight + 256 * (int16_t)(weight >> 16) : (int32_t)weight;
    return (sgb_residue)centred + (centred < 0 ? field->prime : 0);
}

/* For each j in [first, end), the sums of column columns[j] take weights[i][j] times sources[i],
 * for every i < depth. Those columns are distinct, and none is a source. */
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

/* A column is a run of slices, and a lane takes twice the bytes of a coefficient. The rows of
 * coefficients here have one for each lane, so they take half of `bytes`. */
typedef struct sgb_bundle_kernel {
    size_t slice_bytes;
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
    return (2 * lanes * field->width + slice - 1) / slice * slice;
}

#endif
