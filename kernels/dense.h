/* The kernels under src/linalg: a product with a packed right operand, and the elimination of a
 * narrow strip of columns. */
#ifndef SGB_KERNELS_DENSE_H
#define SGB_KERNELS_DENSE_H

#include <stdalign.h>

#include "kernels/field.h"

typedef enum sgb_update {
    SGB_SET,      /* c = a b */
    SGB_ADD,      /* c += a b */
    SGB_SUBTRACT, /* c -= a b */
} sgb_update;

/* A matrix as the kernels see it. */
typedef struct sgb_dense {
    unsigned char *data;
    size_t rows, columns;
    size_t stride;             /* in bytes */
    const uint32_t *row_index; /* if not NULL, row i is row row_index[i] of `data` */
} sgb_dense;

static inline unsigned char *sgb_dense_row(const sgb_dense *matrix, size_t row)
{
    return matrix->data +
           (matrix->row_index != NULL ? matrix->row_index[row] : row) * matrix->stride;
}

enum {
    /* The most products that any kernel sums before it reduces. Each states its bound for this. */
    SGB_MAX_DEPTH = 256,
    /* Multiples of every kernel's tile height and width. */
    SGB_ROW_GRAIN = 6,
    SGB_COLUMN_GRAIN = 64,
    /* One AVX-512 vector of 16-bit coefficients. */
    SGB_STRIP_WIDTH = 32,
};

/* Packs b, which has 1 to SGB_MAX_DEPTH rows, into memory aligned to 64 bytes. */
size_t sgb_packed_size(const sgb_field *field, size_t rows, size_t columns);
void sgb_pack(const sgb_field *field, void *packed, const sgb_dense *b);

/* Updates c with a b, where b is packed. c may be the matrix that was packed. */
void sgb_multiply_packed(const sgb_field *field, const sgb_dense *c, sgb_update update,
                         const sgb_dense *a, const void *packed);

/* Adds a b to one row, or subtracts it, where a is one row too. b is read once, and not packed. */
void sgb_combine(const sgb_field *field, void *row, sgb_update update, const void *a,
                 const sgb_dense *b);

/* Runs the product kernel's multiplications alone, on registers, and returns the number of
 * multiply-adds in the field that they stand for. That is no bound for the portable kernels, where
 * a multiplication is several instructions and a tile shares some of them. */
double sgb_run_peak(const sgb_field *field, uint32_t rounds);

void sgb_transpose(const sgb_field *field, const sgb_dense *target, const sgb_dense *source);

/* The pivots of a strip, in the order of their rows, and three matrices with a row for each. */
typedef struct sgb_strip {
    /* The pivot row less a combination of those above it, scaled to start with 1. */
    alignas(64) unsigned char echelon[SGB_STRIP_WIDTH][SGB_STRIP_WIDTH * sizeof(sgb_residue)];
    /* The reduced echelon form, which is `transform` times the pivot rows. */
    unsigned char reduced[SGB_STRIP_WIDTH][SGB_STRIP_WIDTH * sizeof(sgb_residue)];
    unsigned char transform[SGB_STRIP_WIDTH][SGB_STRIP_WIDTH * sizeof(sgb_residue)];
    uint32_t pivot_rows[SGB_STRIP_WIDTH], pivot_columns[SGB_STRIP_WIDTH];
    size_t rank;
} sgb_strip;

/* Needs at most SGB_STRIP_WIDTH columns. Changes no row, and reads none after the rank is full. */
void sgb_factor_strip(const sgb_field *field, sgb_strip *strip, const sgb_dense *matrix);

#endif
