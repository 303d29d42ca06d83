/* What every rank must learn of a block matrix: some of its rows, or where they start. */
#include <string.h>

#include "base/memory.h"
#include "linalg/internal.h"

enum {
    /* Rows travel in parcels of about this size, so that the buffer stays in the last cache. */
    PARCEL_BYTES = 2 << 20,
    /* Rows that one task searches. Each bounds the search in the one above it. */
    SEARCH_ROWS = 32,
};

/* In a parcel each rank has its blocks one after another, from `first_block` on. */
typedef struct parcel {
    sgb_matrix target;
    sgb_block_matrix source;
    size_t first_block;
    unsigned char *bytes;
    size_t *places; /* of the blocks */
} parcel;

static sgb_matrix packed_block(const parcel *job, size_t block)
{
    const size_t columns = sgb_block_area(&job->source, block).columns;
    return (sgb_matrix){job->target.field, job->bytes + job->places[block], job->source.rows,
                        columns, .stride = columns * job->target.field->width};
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

static sgb_status unpack(sgb_runtime *runtime, parcel *job)
{
    return sgb_parallel_for(runtime, "collect", job->source.block_count,
                            cost_of_moving(&job->source), unpack_block, job);
}

static sgb_status exchange(sgb_runtime *runtime, parcel *job, size_t *offsets)
{
    const sgb_block_matrix *source = &job->source;
    const size_t ranks = source->hand.step;
    for (size_t r = 0; r < ranks; r++) {
        offsets[r + 1] = offsets[r];
        for (size_t block = r; block < source->block_count; block += ranks) {
            const size_t columns =
                block >= job->first_block ? sgb_block_area(source, block).columns : 0;
            job->places[block] = offsets[r + 1];
            offsets[r + 1] += source->rows * columns * runtime->field.width;
        }
    }
    SGB_TRY(sgb_for_held_blocks(runtime, "pack", source, cost_of_moving(source), pack_block, job));
    SGB_TRY(sgb_all_gather(runtime, job->bytes, offsets));
    return unpack(runtime, job);
}

sgb_status sgb_collect_rows(sgb_runtime *runtime, sgb_matrix target, const sgb_block_matrix *source,
                            size_t first)
{
    if (source->rows == 0 || first >= source->columns) {
        return SGB_OK;
    }
    parcel job = {target, *source, .first_block = first / source->block_width};
    if (!source->is_dealt) {
        return unpack(runtime, &job);
    }
    const size_t row_bytes =
        (source->columns - job.first_block * source->block_width) * runtime->field.width;
    const size_t most = SGB_MIN(sgb_divide_up(PARCEL_BYTES, row_bytes), source->rows);
    SGB_SCRATCH unsigned char *bytes = NULL;
    SGB_SCRATCH size_t *offsets = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &bytes, most * row_bytes));
    SGB_TRY(SGB_NEW(runtime->context, &offsets, source->hand.step + 1 + source->block_count));
    job.bytes = bytes;
    job.places = offsets + source->hand.step + 1;
    for (size_t row = 0; row < source->rows; row += most) {
        job.source = sgb_block_row_range(source, row, SGB_MIN(most, source->rows - row));
        job.target = sgb_matrix_row_range(target, row, job.source.rows);
        SGB_TRY(exchange(runtime, &job, offsets));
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
    SGB_TRY(matrix->is_dealt ? sgb_maximum(runtime, &rest) : SGB_OK);
    *start = matrix->columns - rest;
    return SGB_OK;
}
