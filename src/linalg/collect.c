/* What every rank must learn of a block matrix: some of its rows, or where they start. */
#include <string.h>

#include "base/memory.h"
#include "linalg/internal.h"
#include "runtime/courier.h"

enum {
    /* Rows travel in parcels of about this size, so that the buffer stays in the last cache. */
    PARCEL_BYTES = 2 << 20,
    /* Rows that one task searches. Each bounds the search in the one above it. */
    SEARCH_ROWS = 32,
};

/* In a parcel each rank has its blocks one after another, from `first_block` on. */
typedef struct parcel {
    sgb_runtime *runtime;
    sgb_matrix target;
    sgb_block_matrix source;
    size_t first_block;
    sgb_matrix buffer;
    size_t *offsets, *places; /* of the ranks' parts, and of the blocks */
    sgb_courier courier;
} parcel;

static void parcel_clear(parcel *job)
{
    sgb_courier_clear(&job->courier);
    sgb_matrix_clear(&job->buffer);
    sgb_free(job->offsets);
}

static sgb_matrix packed_block(const parcel *job, size_t block)
{
    const size_t columns = sgb_block_area(&job->source, block).columns;
    return (sgb_matrix){job->buffer.field, job->buffer.data + job->places[block], job->source.rows,
                        columns, .stride = columns * job->buffer.field->width};
}

static sgb_status pack_block(void *argument, size_t block, sgb_worker *worker)
{
    (void)worker;
    const parcel *job = argument;
    if (block >= job->first_block) {
        sgb_matrix_copy(packed_block(job, block), sgb_block_at(&job->source, block));
    }
    return SGB_OK;
}

static sgb_status unpack_block(void *argument, size_t block, sgb_worker *worker)
{
    (void)worker;
    const parcel *job = argument;
    const sgb_area area = sgb_block_area(&job->source, block);
    if (block >= job->first_block) {
        sgb_matrix_copy(sgb_matrix_column_range(job->target, area.column, area.columns),
                        job->source.is_dealt ? packed_block(job, block)
                                             : sgb_block_at(&job->source, block));
    }
    return SGB_OK;
}

static double cost_of_moving(const sgb_block_matrix *matrix)
{
    return SGB_ENTRY_COST * (double)matrix->rows * (double)matrix->columns;
}

static sgb_status unpack(parcel *job, sgb_matrix target)
{
    job->target = target;
    return sgb_parallel_for(job->runtime, "collect", job->source.block_count,
                            cost_of_moving(&job->source), unpack_block, job);
}

/* Makes these rows the next to be unpacked, and packs this rank's part if they must travel. */
static sgb_status pack(parcel *job, sgb_block_matrix rows)
{
    job->source = rows;
    if (!rows.is_dealt) {
        return SGB_OK;
    }
    size_t *offsets = job->offsets;
    for (size_t r = 0; r < rows.hand.step; r++) {
        offsets[r + 1] = offsets[r];
        for (size_t block = r; block < rows.block_count; block += rows.hand.step) {
            const size_t columns =
                block >= job->first_block ? sgb_block_area(&rows, block).columns : 0;
            job->places[block] = offsets[r + 1];
            offsets[r + 1] += rows.rows * columns * job->runtime->field.width;
        }
    }
    return sgb_for_held_blocks(job->runtime, "pack", &rows, cost_of_moving(&rows), pack_block, job);
}

static sgb_status exchange(void *argument, size_t number)
{
    (void)number;
    const parcel *job = argument;
    return job->source.is_dealt ? sgb_all_gather(job->runtime, job->buffer.data, job->offsets)
                                : SGB_OK;
}

static size_t wanted_columns(const sgb_block_matrix *source, size_t first)
{
    return source->columns - first / source->block_width * source->block_width;
}

/* With room for so many rows. */
static sgb_status parcel_init(sgb_runtime *runtime, parcel *job, const sgb_block_matrix *source,
                              size_t first, size_t rows)
{
    *job = (parcel){runtime, .first_block = first / source->block_width};
    if (!source->is_dealt) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(runtime->context, &job->offsets, source->hand.step + 1 + source->block_count));
    job->places = job->offsets + source->hand.step + 1;
    return sgb_matrix_init(runtime, &job->buffer, rows, wanted_columns(source, first));
}

static sgb_block_matrix batch_at(const sgb_block_matrix *source, size_t row, size_t most)
{
    return sgb_block_row_range(source, row, SGB_MIN(most, source->rows - row));
}

sgb_status sgb_collect_rows(sgb_runtime *runtime, sgb_matrix target, const sgb_block_matrix *source,
                            size_t first)
{
    if (source->rows == 0 || first >= source->columns) {
        return SGB_OK;
    }
    const size_t row_bytes = wanted_columns(source, first) * runtime->field.width;
    const size_t fitting = source->is_dealt ? sgb_divide_up(PARCEL_BYTES, row_bytes) : SIZE_MAX;
    const size_t most = SGB_MIN(fitting, source->rows);
    SGB_SCOPED(parcel) job = {0};
    SGB_TRY(parcel_init(runtime, &job, source, first, most));
    for (size_t row = 0; row < source->rows; row += most) {
        SGB_TRY(pack(&job, batch_at(source, row, most)));
        SGB_TRY(exchange(&job, 0));
        SGB_TRY(unpack(&job, sgb_matrix_row_range(target, row, job.source.rows)));
    }
    return SGB_OK;
}

sgb_status sgb_collect_batches(sgb_runtime *runtime, const sgb_block_matrix *source, size_t first,
                               size_t most, sgb_batch_visit *visit, void *argument)
{
    if (source->rows == 0 || first >= source->columns) {
        return SGB_OK;
    }
    const size_t count = sgb_divide_up(source->rows, most);
    most = sgb_divide_up(source->rows, count);
    SGB_SCOPED(sgb_matrix) collected = {0};
    SGB_SCOPED(parcel) job = {0};
    SGB_TRY(sgb_matrix_init(runtime, &collected, most, source->columns));
    SGB_TRY(parcel_init(runtime, &job, source, first, most));
    SGB_TRY(pack(&job, batch_at(source, 0, most)));
    sgb_courier_start(&job.courier, source->is_dealt ? count : 0, exchange, &job);
    sgb_courier_allow(&job.courier, 1);
    for (size_t number = 0, row = 0; row < source->rows; number++, row += most) {
        const sgb_matrix rows = sgb_matrix_row_range(collected, 0, job.source.rows);
        SGB_TRY(sgb_courier_await(&job.courier, number));
        SGB_TRY(unpack(&job, rows));
        if (row + most < source->rows) {
            SGB_TRY(pack(&job, batch_at(source, row + most, most)));
            sgb_courier_allow(&job.courier, number + 2);
        }
        SGB_TRY(visit(argument, rows, row));
    }
    return SGB_OK;
}

sgb_status sgb_complete_rows(sgb_runtime *runtime, const sgb_block_matrix *target,
                             const sgb_block_matrix *view)
{
    return view->is_dealt && !target->is_dealt ? sgb_collect_rows(runtime, target->whole, view, 0)
                                               : SGB_OK;
}

/* The first column below `bound` in which this rank's part of a row is not zero, or else `bound`.
 */
static size_t find_nonzero(const sgb_block_matrix *matrix, size_t row, size_t bound)
{
    if (!matrix->is_split) {
        return sgb_row_find_nonzero(matrix->whole.field, sgb_matrix_at(&matrix->whole, row, 0),
                                    bound);
    }
    const size_t stride = matrix->hand.step * matrix->block_width;
    for (size_t first = matrix->hand.first * matrix->block_width; first < bound; first += stride) {
        const size_t count = SGB_MIN(matrix->block_width, bound - first);
        const sgb_matrix part = sgb_area_of(matrix, (sgb_area){row, 1, first, count});
        const size_t found = sgb_row_find_nonzero(part.field, sgb_matrix_at(&part, 0, 0), count);
        if (found < count) {
            return first + found;
        }
    }
    return bound;
}

typedef struct search {
    const sgb_block_matrix *matrix;
    uint32_t *starts;
    size_t end; /* no start is wanted past this column */
} search;

static sgb_status search_rows(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const search *job = argument;
    size_t start = job->end;
    for (size_t row = SGB_MIN((index + 1) * SEARCH_ROWS, job->matrix->rows);
         row-- > index * SEARCH_ROWS;) {
        start = find_nonzero(job->matrix, row, start);
        job->starts[row] = (uint32_t)start;
    }
    return SGB_OK;
}

static sgb_status take_least_of_ranks(sgb_runtime *runtime, uint32_t *values, size_t count)
{
    const size_t ranks = sgb_rank_count(runtime);
    SGB_SCRATCH uint32_t *all = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &all, ranks * count));
    memcpy(all + sgb_own_rank(runtime) * count, values, count * sizeof *all);
    SGB_TRY(sgb_all_gather_equal(runtime, all, count * sizeof *all));
    for (size_t r = 0; r < ranks; r++) {
        for (size_t i = 0; i < count; i++) {
            values[i] = SGB_MIN(values[i], all[r * count + i]);
        }
    }
    return SGB_OK;
}

sgb_status sgb_find_starts(sgb_runtime *runtime, uint32_t *starts, const sgb_block_matrix *matrix)
{
    SGB_TRY(sgb_parallel_for(runtime, "find starts", sgb_divide_up(matrix->rows, SEARCH_ROWS),
                             cost_of_moving(matrix) / 2, search_rows,
                             &(search){matrix, starts, matrix->columns}));
    for (size_t row = matrix->rows; row-- > 1;) {
        starts[row - 1] = SGB_MIN(starts[row - 1], starts[row]);
    }
    return matrix->is_dealt ? take_least_of_ranks(runtime, starts, matrix->rows) : SGB_OK;
}

sgb_status sgb_find_start(sgb_runtime *runtime, size_t *start, const sgb_block_matrix *matrix)
{
    /* The first row tends to start first, and then the others are read only that far. */
    *start = matrix->rows > 0 ? find_nonzero(matrix, 0, matrix->columns) : matrix->columns;
    if (*start > 0) {
        SGB_SCRATCH uint32_t *starts = NULL;
        SGB_TRY(SGB_NEW(runtime->context, &starts, matrix->rows));
        SGB_TRY(sgb_parallel_for(runtime, "find starts", sgb_divide_up(matrix->rows, SEARCH_ROWS),
                                 SGB_ENTRY_COST * (double)matrix->rows * (double)*start,
                                 search_rows, &(search){matrix, starts, *start}));
        for (size_t row = 0; row < matrix->rows; row += SEARCH_ROWS) {
            *start = SGB_MIN(*start, starts[row]);
        }
    }
    uint64_t rest = matrix->columns - *start;
    if (matrix->is_dealt) {
        SGB_TRY(sgb_maximum(runtime, &rest));
    }
    *start = matrix->columns - rest;
    return SGB_OK;
}
