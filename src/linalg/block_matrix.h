/* Large matrices, whose column blocks are dealt to the ranks in turn, and within a rank to its NUMA
 * nodes. Functions that take a runtime are collective, and not for use inside a task. */
#ifndef SGB_LINALG_BLOCK_MATRIX_H
#define SGB_LINALG_BLOCK_MATRIX_H

#include "kernels/dense.h"
#include "linalg/matrix.h"
#include "runtime/ranks.h"
#include "runtime/scheduler.h"

/* A matrix, or a view of some of its rows. It is cut, with each block stored by itself, or else
 * whole. Matrices with the same number of columns have the same blocks. */
typedef struct sgb_block_matrix {
    size_t rows, columns;
    size_t block_width; /* of every block but the last */
    size_t block_count;
    sgb_matrix *blocks; /* if it is cut: those of this rank */
    sgb_matrix whole;   /* otherwise */
    bool is_split;      /* work on it goes block by block, as it must if it is cut or dealt */
    bool is_dealt;      /* each block is valid on one rank only */
    sgb_hand hand;      /* the blocks that are valid on this one */

    /* The rows of `blocks` that a view has: a list, or else a range. */
    bool is_view;
    const uint32_t *row_index;
    size_t first_row;
} sgb_block_matrix;

/* A zero matrix that is cut, and that every rank holds in full. */
sgb_status sgb_block_matrix_init(sgb_runtime *runtime, sgb_block_matrix *matrix, size_t rows,
                                 size_t columns);

typedef enum sgb_cutting {
    SGB_CUT_ALWAYS,    /* which suits elimination */
    SGB_CUT_IF_SHARED, /* among ranks or nodes, since products are faster on a whole matrix */
} sgb_cutting;

/* A zero matrix that is dealt, if there are ranks and it is large. */
sgb_status sgb_block_matrix_deal(sgb_runtime *runtime, sgb_block_matrix *matrix, size_t rows,
                                 size_t columns, sgb_cutting cutting);
void sgb_block_matrix_clear(sgb_block_matrix *matrix);

/* About the part of so many entries that one rank would hold, in bytes. */
double sgb_dealt_bytes(const sgb_runtime *runtime, double rows, double columns);

/* A view of a plain matrix. */
sgb_block_matrix sgb_as_blocks(sgb_matrix matrix);

/* The same if the matrix is small. Otherwise each rank is to work on its own blocks only. */
sgb_block_matrix sgb_as_dealt(const sgb_runtime *runtime, sgb_matrix matrix);

/* Hands a plain matrix over, and zeroes it. */
sgb_block_matrix sgb_block_matrix_take(sgb_matrix *matrix);

/* As sgb_matrix_row_range and sgb_matrix_select_rows. */
sgb_block_matrix sgb_block_row_range(const sgb_block_matrix *matrix, size_t first, size_t count);
sgb_block_matrix sgb_block_select_rows(const sgb_block_matrix *matrix, const uint32_t *rows,
                                       size_t count);

static inline bool sgb_holds_block(const sgb_block_matrix *matrix, size_t block)
{
    return block % matrix->hand.step == matrix->hand.first;
}

/* A block that this rank holds. */
sgb_matrix sgb_block_at(const sgb_block_matrix *matrix, size_t block);

/* Runs the task for each block that this rank holds, by preference on the block's node. `work` is
 * that of all ranks, and so is what the tasks have counted once it returns. */
sgb_status sgb_for_blocks(sgb_runtime *runtime, const char *name, const sgb_block_matrix *matrix,
                          double work, sgb_task *task, void *argument);

/* How many of an increasing list of columns lie before `bound`. */
static inline size_t sgb_count_below(const uint32_t *columns, size_t count, size_t bound)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (columns[middle] < bound) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

/* A rectangle of entries. */
typedef struct sgb_area {
    size_t row, rows;
    size_t column, columns;
} sgb_area;

sgb_area sgb_block_area(const sgb_block_matrix *matrix, size_t block);

/* If the matrix is cut, the area lies within a block that this rank holds. */
sgb_matrix sgb_area_of(const sgb_block_matrix *matrix, sgb_area area);

/* A view of `target` that is split wherever `source` is, for work that reads one and writes the
 * other. If that leaves a plain matrix dealt, sgb_complete_rows must follow the work. */
sgb_block_matrix sgb_split_like(const sgb_block_matrix *target, const sgb_block_matrix *source);

/* Makes all of `target` valid on every rank again, after work on such a view of it. */
sgb_status sgb_complete_rows(sgb_runtime *runtime, const sgb_block_matrix *target,
                             const sgb_block_matrix *view);

/* Covers this rank's part of the matrix with areas, for a pass that only moves entries. They are
 * whole rows unless the matrix is split. The tasks count no work. */
typedef sgb_status sgb_area_task(void *argument, sgb_area area, sgb_worker *worker);
sgb_status sgb_for_areas(sgb_runtime *runtime, const char *name, const sgb_block_matrix *matrix,
                         double work, sgb_area_task *task, void *argument);

/* As sgb_product, in the columns from `first` on. `c` must be split wherever `b` is. Each rank
 * computes its own blocks, and counts the work of all. */
sgb_status sgb_block_product(sgb_runtime *runtime, const sgb_block_matrix *c, sgb_update update,
                             sgb_matrix a, const sgb_block_matrix *b, size_t first);

/* Copies the columns from `first` on into a plain matrix of the same size, on every rank. */
sgb_status sgb_collect_rows(sgb_runtime *runtime, sgb_matrix target, const sgb_block_matrix *source,
                            size_t first);

/* Collects them in batches of at most `most` rows, and shows each to `visit` with the number of its
 * first row. The next batch travels meanwhile, so `visit` makes no collective call. */
typedef sgb_status sgb_batch_visit(void *argument, sgb_matrix rows, size_t first_row);
sgb_status sgb_collect_batches(sgb_runtime *runtime, const sgb_block_matrix *source, size_t first,
                               size_t most, sgb_batch_visit *visit, void *argument);

/* Sets starts[i] to the first column in which row i or a later row is not zero, or to the number
 * of columns. */
sgb_status sgb_find_starts(sgb_runtime *runtime, uint32_t *starts, const sgb_block_matrix *matrix);

/* The same for row 0 alone. */
sgb_status sgb_find_start(sgb_runtime *runtime, size_t *start, const sgb_block_matrix *matrix);

#endif
