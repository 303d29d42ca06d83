#include "groebner/matrix_f5/schur.h"

#include "base/memory.h"
#include "linalg/product.h"

/* One scalar operation takes as long as about this many multiply-adds of the product kernel. */
enum {
    SCALAR_COST = 64
};

/* A batch's coefficients, with the tail's columns sorted into pivots and then dense columns.
 * Each part keeps the order of the matrix. */
typedef struct sorted_batch {
    sgb_matrix coefficients;
    size_t pivot_count;
    uint32_t *columns; /* in the Macaulay matrix */
    uint32_t *places;  /* among the pivot rows, or within the dense column's block */
} sorted_batch;

typedef struct schur {
    const sgb_pivot_split *partition;
    const sgb_block_matrix *complement;
    size_t batch_count;
    sorted_batch *batches;
    size_t piece_width; /* columns whose pivots one thread reduces */
} schur;

static void schur_clear(schur *job)
{
    for (size_t g = 0; job->batches != NULL && g < job->batch_count; g++) {
        sgb_matrix_clear(&job->batches[g].coefficients);
        sgb_free(job->batches[g].columns);
    }
    sgb_free(job->batches);
}

static sgb_status sort_batch(void *argument, size_t index, sgb_worker *worker)
{
    const schur *job = argument;
    const sgb_pivot_split *partition = job->partition;
    const sgb_row_batch *batch = &partition->batches[index];
    const sgb_matrix *tails = &batch->row->kind->tails;
    const uint32_t *tail = sgb_row_tail_columns(batch->row);
    sorted_batch *sorted = &job->batches[index];

    SGB_TRY(SGB_NEW(worker->runtime->context, &sorted->columns, 3 * tails->columns));
    sorted->places = sorted->columns + tails->columns;
    uint32_t *sources = sorted->places + tails->columns;
    for (size_t s = 0; s < tails->columns; s++) {
        sorted->pivot_count += partition->slots[tail[s]] >= partition->dense_count;
    }
    size_t next_pivot = 0;
    size_t next_dense = sorted->pivot_count;
    for (uint32_t s = 0; s < tails->columns; s++) {
        const uint32_t slot = partition->slots[tail[s]];
        const bool is_pivot = slot >= partition->dense_count;
        const size_t j = is_pivot ? next_pivot++ : next_dense++;
        sources[j] = s;
        sorted->columns[j] = tail[s];
        sorted->places[j] = is_pivot ? slot - partition->dense_count
                                     : slot % (uint32_t)job->complement->block_width;
    }
    SGB_TRY(sgb_matrix_init(worker->runtime, &sorted->coefficients, batch->count, tails->columns));
    for (size_t i = 0; i < batch->count; i++) {
        sgb_row_gather(tails->field, sgb_matrix_at(&sorted->coefficients, i, 0),
                       sgb_matrix_at(tails, partition->polynomials[batch->first + i], 0), sources,
                       tails->columns);
    }
    return SGB_OK;
}

/* One column block, while it is being formed. */
typedef struct forming {
    const schur *whole;
    const uint32_t *columns; /* in the Macaulay matrix */
    sgb_matrix rows, pivots; /* of the complement, and the pivots' normal forms */
} forming;

/* Writes the normal forms of a batch's tails into `count` columns of `target`, which is zero and
 * spans the block. A pivot to the right of the block has no part in them. */
static sgb_status reduce_tails(sgb_worker *worker, const forming *block, sgb_matrix target,
                               const sorted_batch *batch, size_t first, size_t count)
{
    const sgb_matrix *coefficients = &batch->coefficients;
    const uint32_t *dense = batch->columns + batch->pivot_count;
    const size_t dense_count = coefficients->columns - batch->pivot_count;
    const size_t begin =
        batch->pivot_count + sgb_count_below(dense, dense_count, block->columns[first]);
    const size_t end = batch->pivot_count +
                       sgb_count_below(dense, dense_count, block->columns[first + count - 1] + 1);
    for (size_t i = 0; i < target.rows && begin < end; i++) {
        sgb_row_scatter(target.field, sgb_matrix_at(&target, i, 0),
                        sgb_matrix_at(coefficients, i, begin), batch->places + begin, end - begin);
    }
    const size_t depth =
        sgb_count_below(batch->columns, batch->pivot_count, block->columns[target.columns - 1]);
    const sgb_matrix pivots = sgb_matrix_select_rows(block->pivots, batch->places, depth);
    return sgb_product_serial(worker, sgb_matrix_column_range(target, first, count), SGB_ADD,
                              sgb_matrix_column_range(*coefficients, 0, depth),
                              sgb_matrix_column_range(pivots, first, count));
}

/* Each batch of pivots needs the earlier ones, so only their columns can be shared out. */
static sgb_status reduce_pivots(void *argument, size_t piece, sgb_worker *worker)
{
    const forming *block = argument;
    const schur *job = block->whole;
    const size_t first = piece * job->piece_width;
    const size_t count = SGB_MIN(job->piece_width, block->pivots.columns - first);
    for (size_t g = 0; g < job->partition->first_batch[SGB_SCHUR_ROW]; g++) {
        const sgb_row_batch *batch = &job->partition->batches[g];
        SGB_TRY(sgb_poll(worker->runtime->context));
        SGB_TRY(reduce_tails(worker, block,
                             sgb_matrix_row_range(block->pivots, batch->first, batch->count),
                             &job->batches[g], first, count));
    }
    return SGB_OK;
}

static sgb_status reduce_batch(void *argument, size_t index, sgb_worker *worker)
{
    const forming *block = argument;
    const sgb_pivot_split *partition = block->whole->partition;
    const size_t g = partition->first_batch[SGB_SCHUR_ROW] + index;
    const sgb_row_batch *batch = &partition->batches[g];
    const sgb_matrix target =
        sgb_matrix_row_range(block->rows, batch->first - block->pivots.rows, batch->count);
    SGB_TRY(reduce_tails(worker, block, target, &block->whole->batches[g], 0, target.columns));
    for (size_t i = 0; i < batch->count; i++) {
        const size_t leading = partition->leading_slots[batch->first + i] - partition->dense_count;
        sgb_row_add_multiple(target.field, sgb_matrix_at(&target, i, 0),
                             sgb_matrix_at(&block->pivots, leading, 0),
                             sgb_field_minus_one(target.field), target.columns);
    }
    return SGB_OK;
}

static sgb_status form_block(void *argument, size_t index, sgb_worker *worker)
{
    const schur *job = argument;
    const sgb_pivot_split *partition = job->partition;
    const sgb_matrix rows = sgb_block_at(job->complement, index);
    SGB_SCOPED(sgb_matrix) pivots = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &pivots,
                            sgb_pivot_split_rows(partition, SGB_PIVOT_ROW), rows.columns));
    forming block = {job, partition->dense_columns + index * job->complement->block_width, rows,
                     pivots};
    SGB_TRY(sgb_fork(worker, "pivots", sgb_divide_up(rows.columns, job->piece_width), reduce_pivots,
                     &block));
    return sgb_fork(worker, "schur", job->batch_count - partition->first_batch[SGB_SCHUR_ROW],
                    reduce_batch, &block);
}

/* Narrow pieces slow the product, so they are for threads that would have no block. */
static size_t choose_piece_width(const sgb_runtime *runtime, const sgb_block_matrix *complement)
{
    const size_t held = sgb_hand_size(complement->hand, complement->block_count);
    size_t width = complement->block_width;
    while (width > SGB_COLUMN_GRAIN &&
           held * (complement->block_width / width) < runtime->threads) {
        width /= 2;
    }
    return width;
}

sgb_status sgb_schur_complement(sgb_runtime *runtime, sgb_block_matrix *complement,
                                const sgb_pivot_split *partition)
{
    const size_t rows = sgb_pivot_split_rows(partition, SGB_SCHUR_ROW);
    SGB_SCOPED(schur) job = {partition, complement,
                             .batch_count = partition->first_batch[SGB_SPARE_ROW]};
    double entries = 0;
    for (size_t g = 0; g < job.batch_count; g++) {
        const sgb_row_batch *batch = &partition->batches[g];
        entries += (double)batch->count * (double)batch->row->kind->tails.columns;
    }
    SGB_TRY(sgb_require_memory(runtime->context,
                               sgb_dealt_bytes(runtime, (double)rows, partition->dense_count) +
                                   entries * runtime->field.width,
                               "the Macaulay matrix's dense block"));
    SGB_TRY(
        sgb_block_matrix_deal(runtime, complement, rows, partition->dense_count, SGB_CUT_ALWAYS));
    if (rows == 0 || partition->dense_count == 0) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(runtime->context, &job.batches, job.batch_count));
    SGB_TRY(sgb_parallel_for(runtime, "build", job.batch_count, entries * SCALAR_COST, sort_batch,
                             &job));
    job.piece_width = choose_piece_width(runtime, complement);
    return sgb_for_blocks(runtime, "schur", complement, entries * partition->dense_count,
                          form_block, &job);
}
