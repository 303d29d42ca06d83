/* What the files of src/linalg share. Nothing here adds to the runtime's count of multiply-adds:
 * each public routine counts its classical cost, whichever way it went. */
#ifndef SGB_LINALG_INTERNAL_H
#define SGB_LINALG_INTERNAL_H

#include "linalg/echelon.h"
#include "linalg/product.h"

enum {
    /* Moving an entry through memory costs about this many of the kernel's multiply-adds. */
    SGB_ENTRY_COST = 8,
};

static inline sgb_dense sgb_as_dense(const sgb_matrix *matrix)
{
    return (sgb_dense){matrix->data, matrix->rows, matrix->columns, matrix->stride,
                       matrix->row_index};
}

/* Up to `rows` by `columns` entries: fewer where the matrix ends. */
static inline sgb_matrix sgb_part_of(const sgb_matrix *matrix, size_t row, size_t rows,
                                     size_t column, size_t columns)
{
    const sgb_matrix band = sgb_matrix_row_range(*matrix, row, SGB_MIN(rows, matrix->rows - row));
    return sgb_matrix_column_range(band, column, SGB_MIN(columns, matrix->columns - column));
}

static inline size_t sgb_bytes_of(const sgb_matrix *matrix)
{
    return matrix->rows * matrix->columns * matrix->field->width;
}

static inline void sgb_count(sgb_runtime *runtime, uint64_t multiply_adds)
{
    atomic_fetch_add_explicit(&runtime->multiply_adds, multiply_adds, memory_order_relaxed);
}

/* As sgb_matrix_init, on the node that owns a column block. */
sgb_status sgb_matrix_init_in_block(sgb_runtime *runtime, sgb_matrix *matrix, size_t block,
                                    size_t rows, size_t columns);

/* As sgb_for_blocks, for tasks that count no work. It is not collective. */
sgb_status sgb_for_held_blocks(sgb_runtime *runtime, const char *name,
                               const sgb_block_matrix *matrix, double work, sgb_task *task,
                               void *argument);

/* At most SGB_MAX_DEPTH. It depends on nothing else, so neither does the result of elimination. */
size_t sgb_block_width(size_t columns);

/* The product on one thread; split by rows, for idle threads to join; and on all threads. */
sgb_status sgb_multiply(sgb_worker *worker, const sgb_matrix *c, sgb_update update,
                        const sgb_matrix *a, const sgb_matrix *b);
sgb_status sgb_multiply_forked(sgb_worker *worker, sgb_matrix c, sgb_update update, sgb_matrix a,
                               sgb_matrix b);
sgb_status sgb_multiply_parallel(sgb_runtime *runtime, sgb_matrix c, sgb_update update,
                                 sgb_matrix a, sgb_matrix b);

/* As sgb_block_product, without Strassen's halving. */
sgb_status sgb_multiply_blocks(sgb_runtime *runtime, const sgb_block_matrix *c, sgb_update update,
                               sgb_matrix a, const sgb_block_matrix *b, size_t first);

/* On all threads, with Strassen's halving as far down as it pays. */
sgb_status sgb_multiply_halving(sgb_runtime *runtime, sgb_matrix c, sgb_update update, sgb_matrix a,
                                sgb_matrix b);

/* target = transform * source, where `source` has at most SGB_MAX_DEPTH rows. `target` may be the
 * same rows, in any order. */
sgb_status sgb_transform_rows(sgb_worker *worker, sgb_matrix target, sgb_matrix transform,
                              sgb_matrix source);

/* The pivots found so far. Rows never move: only this list of them is reordered. */
typedef struct sgb_pivots {
    size_t rank;
    uint32_t *columns; /* increasing */
    uint32_t *rows;    /* the pivots' rows, then all the others, increasing */
} sgb_pivots;

/* No pivots yet, among `rows` rows. */
void sgb_pivots_reset(sgb_pivots *pivots, size_t rows);

/* Appends the pivots of a panel that starts at `first_column`. Their rows are given as positions
 * among the rows that remained, and their columns increase. */
void sgb_pivots_append(sgb_pivots *pivots, const sgb_pivots *found, size_t first_column);

typedef enum sgb_strip_goal {
    SGB_STRIPS_PROFILE, /* only the pivots */
    SGB_STRIPS_ROWS,    /* each pivot row, from its pivot on, is a row of the echelon form */
    SGB_STRIPS_REDUCED, /* in the free columns, the pivot rows are the reduced echelon form */
    SGB_STRIPS_INVERSE, /* the same, for a matrix with an identity to its right that gets no pivot
                         */
} sgb_strip_goal;

/* Eliminates in place, a strip at a time: for small matrices and for panels. */
sgb_status sgb_eliminate_strips(sgb_worker *worker, sgb_pivots *pivots, sgb_matrix matrix,
                                sgb_strip_goal goal);

/* The same outside any task. Idle threads join the products of a wide matrix. */
sgb_status sgb_eliminate_by_forks(sgb_runtime *runtime, sgb_pivots *pivots, sgb_matrix matrix,
                                  sgb_strip_goal goal);

/* Initialises `augmented` to `matrix` with an identity to its right, and eliminates. */
sgb_status sgb_eliminate_augmented(sgb_worker *worker, sgb_matrix *augmented, sgb_pivots *pivots,
                                   sgb_matrix matrix);

/* Eliminates in place, a column block at a time, on all threads. For SGB_ECHELON_ROWS it leaves
 * what SGB_STRIPS_ROWS does. For SGB_ECHELON_IMAGE, the rows whose pivots lie in one block are,
 * from that block on, reduced among themselves. */
sgb_status sgb_eliminate_blocks(sgb_runtime *runtime, sgb_pivots *pivots,
                                const sgb_block_matrix *matrix, sgb_echelon_output output);

#endif
