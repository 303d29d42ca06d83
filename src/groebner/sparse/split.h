/* A Macaulay matrix split by its known pivots (Faugere and Lachartre).
 *
 * One row per leading column is a pivot row. The columns that lead no row are the dense columns.
 * Rows that share a multiplier share their columns, so a group of them is reduced by one product.
 */
#ifndef SGB_GROEBNER_SPARSE_SPLIT_H
#define SGB_GROEBNER_SPARSE_SPLIT_H

#include "groebner/sparse/macaulay.h"

typedef enum sgb_row_role {
    SGB_PIVOT_ROW, /* gives the normal form of its leading column */
    SGB_SCHUR_ROW, /* a row of the Schur complement */
    SGB_SPARE_ROW, /* more than the rank should need: reduced last, in the small quotient */
    SGB_ROLE_COUNT,
} sgb_row_role;

typedef struct sgb_row_group {
    const sgb_macaulay_row *row; /* any one of them */
    size_t first, count;         /* in the split's lists */
} sgb_row_group;

typedef struct sgb_split {
    const sgb_macaulay *matrix;
    uint32_t dense_count;
    uint32_t *dense_columns; /* increasing */

    /* Per column: its place among the dense columns, or dense_count plus its pivot row's place. */
    uint32_t *slots;

    /* The rows by role and then by group. A pivot row needs only earlier groups' pivots. */
    uint32_t *polynomials;
    uint32_t *leading_slots;
    size_t first_row[SGB_ROLE_COUNT + 1];

    sgb_row_group *groups;
    size_t first_group[SGB_ROLE_COUNT + 1];
} sgb_split;

sgb_status sgb_split_init(sgb_context *context, sgb_split *split, const sgb_macaulay *matrix);
void sgb_split_clear(sgb_split *split);

static inline size_t sgb_split_rows(const sgb_split *split, sgb_row_role role)
{
    return split->first_row[role + 1] - split->first_row[role];
}

#endif
