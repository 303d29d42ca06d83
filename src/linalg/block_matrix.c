#include "linalg/block_matrix.h"

#include "base/memory.h"
#include "linalg/internal.h"

enum {
    /* A smaller matrix fits a core's cache, so its node matters little. */
    LEAST_PLACED_BYTES = 1 << 20,
    /* Entries to an area: some tens of microseconds, since a fork takes a lock for each. A loop
     * hands its tasks out in batches, so whole rows may be fewer. */
    AREA_ENTRIES = 1 << 15,
    AREA_ROWS = 4,
};

/* Wider blocks make deeper products, and narrower ones cheaper panels. Each limit is about where
 * the next width became faster for a square matrix, on two threads. */
size_t sgb_block_width(size_t columns)
{
    if (columns <= SGB_MAX_DEPTH || columns > 2500) {
        return SGB_MAX_DEPTH;
    }
    return columns <= 900 ? 64 : 128;
}

static sgb_block_matrix shape_of(size_t rows, size_t columns)
{
    const size_t width = sgb_block_width(columns);
    return (sgb_block_matrix){rows, columns, width, sgb_divide_up(columns, width),
                              .hand = SGB_EVERY_BLOCK};
}

static double bytes_of(const sgb_runtime *runtime, double rows, double columns)
{
    return rows * columns * runtime->field.width;
}

static bool repays_dealing(const sgb_runtime *runtime, double rows, double columns)
{
    return sgb_rank_count(runtime) > 1 && columns > SGB_MAX_DEPTH &&
           bytes_of(runtime, rows, columns) >= (double)runtime->ranks->least_dealt_bytes;
}

static void deal_if_large(const sgb_runtime *runtime, sgb_block_matrix *matrix)
{
    if (repays_dealing(runtime, (double)matrix->rows, (double)matrix->columns)) {
        matrix->is_split = matrix->is_dealt = true;
        matrix->hand = (sgb_hand){sgb_own_rank(runtime), sgb_rank_count(runtime)};
    }
}

double sgb_dealt_bytes(const sgb_runtime *runtime, double rows, double columns)
{
    return bytes_of(runtime, rows, columns) /
           (repays_dealing(runtime, rows, columns) ? sgb_rank_count(runtime) : 1);
}

static size_t held_count(const sgb_block_matrix *matrix)
{
    return sgb_hand_size(matrix->hand, matrix->block_count);
}

static size_t width_of(const sgb_block_matrix *matrix, size_t block)
{
    return SGB_MIN(matrix->block_width, matrix->columns - block * matrix->block_width);
}

static sgb_status init_block(void *argument, size_t index, sgb_worker *worker)
{
    const sgb_block_matrix *matrix = argument;
    sgb_matrix *block = &matrix->blocks[index];
    SGB_TRY(sgb_matrix_init_in_block(worker->runtime, block, index, matrix->rows,
                                     width_of(matrix, sgb_hand_block(matrix->hand, index))));
    return sgb_fault_in(worker, block->data, block->rows * block->stride);
}

static sgb_status cut(sgb_runtime *runtime, sgb_block_matrix *matrix)
{
    const double bytes = bytes_of(runtime, (double)matrix->rows, (double)matrix->columns) /
                         (double)matrix->hand.step;
    matrix->is_split = true;
    SGB_TRY(sgb_require_memory(runtime->context, bytes, "a dense matrix"));
    SGB_TRY(SGB_NEW(runtime->context, &matrix->blocks, held_count(matrix)));
    return sgb_parallel_for(runtime, "allocate", held_count(matrix), bytes, init_block, matrix);
}

sgb_status sgb_block_matrix_init(sgb_runtime *runtime, sgb_block_matrix *matrix, size_t rows,
                                 size_t columns)
{
    *matrix = shape_of(rows, columns);
    return cut(runtime, matrix);
}

sgb_status sgb_block_matrix_deal(sgb_runtime *runtime, sgb_block_matrix *matrix, size_t rows,
                                 size_t columns, sgb_cutting cutting)
{
    *matrix = shape_of(rows, columns);
    deal_if_large(runtime, matrix);
    uint32_t nodes = 1;
    if (matrix->block_count > 1 &&
        bytes_of(runtime, (double)rows, (double)columns) >= LEAST_PLACED_BYTES) {
        SGB_TRY(sgb_count_nodes(runtime, &nodes));
    }
    if (cutting == SGB_CUT_ALWAYS || matrix->is_dealt || nodes > 1) {
        return cut(runtime, matrix);
    }
    return sgb_matrix_init(runtime, &matrix->whole, rows, columns);
}

void sgb_block_matrix_clear(sgb_block_matrix *matrix)
{
    if (matrix->blocks != NULL && !matrix->is_view) {
        for (size_t k = 0; k < held_count(matrix); k++) {
            sgb_matrix_clear(&matrix->blocks[k]);
        }
        sgb_free(matrix->blocks);
    }
    sgb_free(matrix->whole.storage);
    *matrix = (sgb_block_matrix){0};
}

sgb_block_matrix sgb_as_blocks(sgb_matrix matrix)
{
    sgb_block_matrix view = shape_of(matrix.rows, matrix.columns);
    view.whole = sgb_matrix_row_range(matrix, 0, matrix.rows);
    return view;
}

sgb_block_matrix sgb_as_dealt(const sgb_runtime *runtime, sgb_matrix matrix)
{
    sgb_block_matrix view = sgb_as_blocks(matrix);
    deal_if_large(runtime, &view);
    return view;
}

sgb_block_matrix sgb_block_matrix_take(sgb_matrix *matrix)
{
    sgb_block_matrix taken = shape_of(matrix->rows, matrix->columns);
    sgb_matrix_move(&taken.whole, matrix);
    return taken;
}

sgb_block_matrix sgb_block_row_range(const sgb_block_matrix *matrix, size_t first, size_t count)
{
    sgb_block_matrix view = *matrix;
    view.rows = count;
    view.is_view = true;
    if (view.blocks == NULL) {
        view.whole = sgb_matrix_row_range(view.whole, first, count);
    } else if (view.row_index != NULL) {
        view.row_index += first;
    } else {
        view.first_row += first;
    }
    return view;
}

sgb_block_matrix sgb_block_select_rows(const sgb_block_matrix *matrix, const uint32_t *rows,
                                       size_t count)
{
    sgb_block_matrix view = sgb_block_row_range(matrix, 0, count);
    if (view.blocks == NULL) {
        view.whole.row_index = rows;
    } else {
        view.row_index = rows;
    }
    return view;
}

sgb_matrix sgb_area_of(const sgb_block_matrix *matrix, sgb_area area)
{
    sgb_matrix stored = matrix->whole;
    if (matrix->blocks != NULL) {
        const size_t block = area.column / matrix->block_width;
        stored = sgb_matrix_row_range(matrix->blocks[block / matrix->hand.step], matrix->first_row,
                                      matrix->rows);
        stored.row_index = matrix->row_index;
        area.column -= block * matrix->block_width;
    }
    return sgb_matrix_column_range(sgb_matrix_row_range(stored, area.row, area.rows), area.column,
                                   area.columns);
}

sgb_area sgb_block_area(const sgb_block_matrix *matrix, size_t block)
{
    return (sgb_area){0, matrix->rows, block * matrix->block_width, width_of(matrix, block)};
}

sgb_matrix sgb_block_at(const sgb_block_matrix *matrix, size_t block)
{
    return sgb_area_of(matrix, sgb_block_area(matrix, block));
}

sgb_block_matrix sgb_split_like(const sgb_block_matrix *target, const sgb_block_matrix *source)
{
    sgb_block_matrix view = sgb_block_row_range(target, 0, target->rows);
    view.is_split |= source->is_split;
    if (source->is_dealt) {
        view.is_dealt = true;
        view.hand = source->hand;
    }
    return view;
}

typedef struct block_loop {
    sgb_hand hand;
    sgb_task *task;
    void *argument;
} block_loop;

static sgb_status run_held_block(void *argument, size_t index, sgb_worker *worker)
{
    const block_loop *loop = argument;
    return loop->task(loop->argument, sgb_hand_block(loop->hand, index), worker);
}

sgb_status sgb_for_held_blocks(sgb_runtime *runtime, const char *name,
                               const sgb_block_matrix *matrix, double work, sgb_task *task,
                               void *argument)
{
    return sgb_parallel_for(runtime, name, held_count(matrix), work / (double)matrix->hand.step,
                            run_held_block, &(block_loop){matrix->hand, task, argument});
}

sgb_status sgb_for_blocks(sgb_runtime *runtime, const char *name, const sgb_block_matrix *matrix,
                          double work, sgb_task *task, void *argument)
{
    const sgb_counts before = sgb_counts_now(runtime);
    SGB_TRY(sgb_for_held_blocks(runtime, name, matrix, work, task, argument));
    return matrix->is_dealt ? sgb_add_up_counts(runtime, before) : SGB_OK;
}

typedef struct covering {
    const sgb_block_matrix *matrix;
    const char *name;
    sgb_area_task *task;
    void *argument;
    sgb_area area; /* that is being cut into bands */
    size_t band_rows;
} covering;

static sgb_status run_band(void *argument, size_t index, sgb_worker *worker)
{
    const covering *job = argument;
    sgb_area area = job->area;
    area.row = index * job->band_rows;
    area.rows = SGB_MIN(job->band_rows, job->area.rows - area.row);
    sgb_count_traffic(worker, 2 * area.rows * area.columns * worker->runtime->field.width);
    return job->task(job->argument, area, worker);
}

static sgb_status cover_block(void *argument, size_t block, sgb_worker *worker)
{
    covering job = *(const covering *)argument;
    job.area = sgb_block_area(job.matrix, block);
    job.band_rows = sgb_divide_up(AREA_ENTRIES, job.area.columns);
    return sgb_fork(worker, job.name, sgb_divide_up(job.area.rows, job.band_rows), run_band, &job);
}

sgb_status sgb_for_areas(sgb_runtime *runtime, const char *name, const sgb_block_matrix *matrix,
                         double work, sgb_area_task *task, void *argument)
{
    covering job = {matrix, name, task, argument, {0, matrix->rows, 0, matrix->columns}, AREA_ROWS};
    if (matrix->is_split) {
        return sgb_for_held_blocks(runtime, name, matrix, work, cover_block, &job);
    }
    if (matrix->rows * matrix->columns <= AREA_ENTRIES && !sgb_repays_sharing(runtime, work)) {
        job.band_rows = SGB_MAX(matrix->rows, 1);
    }
    return sgb_parallel_for(runtime, name, sgb_divide_up(matrix->rows, job.band_rows), work,
                            run_band, &job);
}
