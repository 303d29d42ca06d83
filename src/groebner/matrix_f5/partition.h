/* A Macaulay matrix partitioned by its known pivots (Faugere and Lachartre).
 *
 * One row per leading column is a pivot row. The columns that lead no row are the dense columns.
 * Rows that share a multiplier share their columns, so a batch of them is reduced by one product.
 */
#ifndef SGB_GROEBNER_MATRIX_F5_PARTITION_H
#define SGB_GROEBNER_MATRIX_F5_PARTITION_H

#include "groebner/matrix_f5/macaulay.h"

typedef enum sgb_row_role {
    SGB_PIVOT_ROW, /* gives the normal form of its leading column */
    SGB_SCHUR_ROW, /* a row of the Schur complement */
    SGB_SPARE_ROW, /* more than the rank should need: reduced last, in the small quotient */
    SGB_ROLE_COUNT,
} sgb_row_role;

typedef struct sgb_row_batch {
    const sgb_macaulay_row *row; /* any one of them */
    size_t first, count;         /* in the partition's lists */
} sgb_row_batch;

typedef struct sgb_pivot_split {
    const sgb_macaulay *matrix;
    uint32_t dense_count;
    uint32_t *dense_columns; /* increasing */

    /* Per column: its place among the dense columns, or dense_count plus its pivot row's place. */
    uint32_t *slots;

    /* The rows by role and then by batch. A pivot row needs only earlier batches' pivots. */
    uint32_t *polynomials;
    uint32_t *leading_slots;
    size_t first_row[SGB_ROLE_COUNT + 1];

    sgb_row_batch *batches;
    size_t first_batch[SGB_ROLE_COUNT + 1];
} sgb_pivot_split;

sgb_status sgb_pivot_split_init(sgb_context *context, sgb_pivot_split *partition,
                                const sgb_macaulay *matrix);
void sgb_pivot_split_clear(sgb_pivot_split *partition);

static inline size_t sgb_pivot_split_rows(const sgb_pivot_split *partition, sgb_row_role role)
{
    return partition->first_row[role + 1] - partition->first_row[role];
}

#endif
