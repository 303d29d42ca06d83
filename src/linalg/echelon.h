/* The one elimination routine.
 *
 * It is stable: the pivot of a column is the first remaining row that is not zero there, so a row
 * is only ever reduced by rows above it. It therefore respects signatures, and for every i the
 * pivots of the first i rows are the leading columns of their span (the rank profile matrix). */
#ifndef SGB_LINALG_ECHELON_H
#define SGB_LINALG_ECHELON_H

#include "linalg/block_matrix.h"

typedef enum sgb_echelon_output {
    SGB_ECHELON_PROFILE,     /* only the pivots */
    SGB_ECHELON_ROWS,        /* and `rows` */
    SGB_ECHELON_IMAGE,       /* and `image` */
    SGB_ECHELON_DEALT_IMAGE, /* and `dealt_image` */
} sgb_echelon_output;

typedef struct sgb_echelon {
    size_t rank;
    size_t nullity;          /* columns - rank */
    uint32_t *pivot_columns; /* increasing */
    uint32_t *pivot_rows;    /* the input row that gave each pivot */
    uint32_t *free_columns;  /* increasing */

    /* rank by columns. Row k is input row pivot_rows[k] less a combination of the input rows above
     * it, scaled to start with 1 in pivot_columns[k]. */
    sgb_matrix rows;

    /* rank by nullity. Modulo the rows, column pivot_columns[k] equals this combination of the free
     * columns: it is minus the non-trivial part of the reduced row echelon form. */
    sgb_matrix image;
    sgb_block_matrix dealt_image; /* the same, for one that may be too large for a rank */
} sgb_echelon;

/* Both destroy the contents of `matrix`, which may be a view without a row index. One that is
 * dealt cannot give SGB_ECHELON_ROWS. */
sgb_status sgb_echelonize(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix matrix,
                          sgb_echelon_output output);
sgb_status sgb_echelonize_blocks(sgb_runtime *runtime, sgb_echelon *echelon,
                                 const sgb_block_matrix *matrix, sgb_echelon_output output);
void sgb_echelon_clear(sgb_echelon *echelon);

/* Initialises `projected` to the rows of `vectors` modulo the echelonised rows, in the coordinates
 * of the free columns. Needs the image. */
sgb_status sgb_echelon_project(sgb_runtime *runtime, sgb_matrix *projected, sgb_matrix vectors,
                               const sgb_echelon *echelon);

/* Makes `echelon`, which has its image, that of its own rows and these together. It then has no
 * `pivot_rows`. Keeps `rows`. */
sgb_status sgb_echelon_extend(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix rows);

/* Echelonises the transpose of a stacked on b, and keeps both. Each free column is then a row of a
 * or b, and its column of the image holds minus its coordinates on the pivots, which are the
 * earliest independent rows. */
sgb_status sgb_relate_rows(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix a, sgb_matrix b);

/* Initialises `kernel` to a basis of the rows v with v * matrix = 0. Keeps `matrix`. */
sgb_status sgb_left_kernel(sgb_runtime *runtime, sgb_matrix *kernel, sgb_matrix matrix);

/* Initialises `x` with x * a = b if there is such an x. Keeps `a` and `b`. */
sgb_status sgb_solve_left(sgb_runtime *runtime, sgb_matrix *x, bool *solvable, sgb_matrix a,
                          sgb_matrix b);

#endif
