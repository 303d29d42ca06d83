/* Products whose right operand and result are in column blocks. A block of the result needs only
 * the same block of that operand, so both stay on their rank and node. */
#include "linalg/internal.h"

enum {
    /* Rows of a piece at most. Each packs b anew, which costs about 10 rows. */
    MOST_ROWS = 1920,
    /* Enough that threads end at about the same time. */
    PIECES_PER_THREAD = 4,
};

typedef struct block_product {
    const sgb_block_matrix *c, *b;
    sgb_matrix a;
    sgb_update update;
    size_t first;         /* column */
    size_t rows, columns; /* of a piece */
    sgb_tile area;        /* of c, that is being cut into pieces */
} block_product;

static sgb_tile columns_from(const sgb_block_matrix *matrix, size_t first)
{
    return (sgb_tile){0, matrix->rows, first, matrix->columns - first};
}

static sgb_status multiply_piece(void *argument, size_t index, sgb_worker *worker)
{
    const block_product *job = argument;
    const size_t bands = sgb_divide_up(job->area.rows, job->rows);
    const size_t row = index % bands * job->rows, column = index / bands * job->columns;
    const sgb_tile tile = {row, SGB_MIN(job->rows, job->area.rows - row), job->area.column + column,
                           SGB_MIN(job->columns, job->area.columns - column)};
    const sgb_matrix c = sgb_tile_of(job->c, tile);
    const sgb_matrix a = sgb_matrix_row_range(job->a, tile.row, tile.rows);
    const sgb_matrix b = sgb_tile_of(job->b, (sgb_tile){0, a.columns, tile.column, tile.columns});
    return sgb_multiply(worker, &c, job->update, &a, &b);
}

static sgb_status multiply_block(void *argument, size_t block, sgb_worker *worker)
{
    block_product job = *(const block_product *)argument;
    const sgb_tile tile = sgb_block_tile(job.c, block);
    const size_t first = SGB_MAX(tile.column, job.first), end = tile.column + tile.columns;
    if (first >= end) {
        return SGB_OK;
    }
    job.area = (sgb_tile){0, tile.rows, first, end - first};
    return sgb_fork(worker, "product",
                    sgb_divide_up(tile.rows, job.rows) * sgb_divide_up(end - first, job.columns),
                    multiply_piece, &job);
}

sgb_status sgb_multiply_blocks(sgb_runtime *runtime, const sgb_block_matrix *c, sgb_update update,
                               sgb_matrix a, const sgb_block_matrix *b, size_t first)
{
    if (c->rows == 0 || first >= c->columns) {
        return SGB_OK;
    }
    if (!c->is_split) {
        return sgb_multiply_parallel(runtime, sgb_tile_of(c, columns_from(c, first)), update, a,
                                     sgb_tile_of(b, columns_from(b, first)));
    }
    const size_t columns = sgb_divide_up(c->columns - first, c->hand.step);
    const size_t wanted = runtime->threads == 1 ? 1 : (size_t)runtime->threads * PIECES_PER_THREAD;
    block_product job = {c, b, a, update, first, .columns = c->block_width};
    job.rows =
        sgb_divide_up(c->rows, SGB_ROW_GRAIN * sgb_divide_up(c->rows, MOST_ROWS)) * SGB_ROW_GRAIN;
    while (sgb_divide_up(c->rows, job.rows) * sgb_divide_up(columns, job.columns) < wanted &&
           SGB_MAX(job.rows, job.columns) > SGB_COLUMN_GRAIN) {
        if (job.rows > job.columns) {
            job.rows = sgb_divide_up(job.rows, 2 * SGB_ROW_GRAIN) * SGB_ROW_GRAIN;
        } else {
            job.columns = sgb_divide_up(job.columns, 2 * SGB_COLUMN_GRAIN) * SGB_COLUMN_GRAIN;
        }
    }
    const double work =
        (double)(c->rows + SGB_ENTRY_COST) * (double)(c->columns - first) * (double)a.columns;
    return sgb_for_held_blocks(runtime, "product", c, work, multiply_block, &job);
}

sgb_status sgb_block_product(sgb_runtime *runtime, const sgb_block_matrix *c, sgb_update update,
                             sgb_matrix a, const sgb_block_matrix *b, size_t first)
{
    if (!c->is_split) {
        return sgb_product(runtime, sgb_tile_of(c, columns_from(c, first)), update, a,
                           sgb_tile_of(b, columns_from(b, first)));
    }
    sgb_count(runtime, (uint64_t)c->rows * (c->columns - first) * a.columns);
    return sgb_multiply_blocks(runtime, c, update, a, b, first);
}
