#include "groebner/sparse/schur.h"

#include "base/memory.h"
#include "linalg/product.h"

/* One scalar operation takes as long as about this many multiply-adds of the product kernel. */
enum {
    SCALAR_COST = 64
};

/* A group's coefficients, with the tail's columns sorted into pivots and then dense columns.
 * Each part keeps the order of the matrix. */
typedef struct sorted_group {
    sgb_matrix coefficients;
    size_t pivot_count;
    uint32_t *columns; /* in the Macaulay matrix */
    uint32_t *places;  /* among the pivot rows, or within the dense column's block */
} sorted_group;

typedef struct schur {
    const sgb_split *split;
    const sgb_block_matrix *complement;
    size_t group_count;
    sorted_group *groups;
} schur;

static void schur_clear(schur *job)
{
    for (size_t g = 0; job->groups != NULL && g < job->group_count; g++) {
        sgb_matrix_clear(&job->groups[g].coefficients);
        sgb_free(job->groups[g].columns);
    }
    sgb_free(job->groups);
}

static sgb_status sort_group(void *argument, size_t index, sgb_worker *worker)
{
    const schur *job = argument;
    const sgb_split *split = job->split;
    const sgb_row_group *group = &split->groups[index];
    const sgb_matrix *tails = &group->row->kind->tails;
    const uint32_t *tail = sgb_row_tail_columns(group->row);
    sorted_group *sorted = &job->groups[index];

    SGB_TRY(SGB_NEW(worker->runtime->context, &sorted->columns, 3 * tails->columns));
    sorted->places = sorted->columns + tails->columns;
    uint32_t *sources = sorted->places + tails->columns;
    for (size_t s = 0; s < tails->columns; s++) {
        sorted->pivot_count += split->slots[tail[s]] >= split->dense_count;
    }
    size_t next_pivot = 0;
    size_t next_dense = sorted->pivot_count;
    for (uint32_t s = 0; s < tails->columns; s++) {
        const uint32_t slot = split->slots[tail[s]];
        const bool is_pivot = slot >= split->dense_count;
        const size_t j = is_pivot ? next_pivot++ : next_dense++;
        sources[j] = s;
        sorted->columns[j] = tail[s];
        sorted->places[j] =
            is_pivot ? slot - split->dense_count : slot % (uint32_t)job->complement->block_width;
    }
    SGB_TRY(sgb_matrix_init(worker->runtime, &sorted->coefficients, group->count, tails->columns));
    for (size_t i = 0; i < group->count; i++) {
        sgb_row_gather(tails->field, sgb_matrix_at(&sorted->coefficients, i, 0),
                       sgb_matrix_at(tails, split->polynomials[group->first + i], 0), sources,
                       tails->columns);
    }
    return SGB_OK;
}

/* The first position in [begin, end) whose column is at least `column`. */
static size_t lower_bound(const uint32_t *columns, size_t begin, size_t end, uint32_t column)
{
    while (begin < end) {
        const size_t middle = begin + (end - begin) / 2;
        if (columns[middle] < column) {
            begin = middle + 1;
        } else {
            end = middle;
        }
    }
    return begin;
}

/* Writes the normal forms of a group's tails into `target`, which is zero and spans the dense
 * columns from `first` to `last`. A pivot to the right of them all has no part in them. */
static sgb_status reduce_tails(sgb_worker *worker, sgb_matrix target, const sorted_group *group,
                               sgb_matrix pivots, uint32_t first, uint32_t last)
{
    const sgb_matrix *coefficients = &group->coefficients;
    const size_t begin =
        lower_bound(group->columns, group->pivot_count, coefficients->columns, first);
    const size_t end = lower_bound(group->columns, begin, coefficients->columns, last + 1);
    for (size_t i = 0; i < target.rows && begin < end; i++) {
        sgb_row_scatter(target.field, sgb_matrix_at(&target, i, 0),
                        sgb_matrix_at(coefficients, i, begin), group->places + begin, end - begin);
    }
    const size_t depth = lower_bound(group->columns, 0, group->pivot_count, last);
    return sgb_product_serial(worker, target, SGB_ADD,
                              sgb_matrix_column_range(*coefficients, 0, depth),
                              sgb_matrix_select_rows(pivots, group->places, depth));
}

static sgb_status form_block(void *argument, size_t index, sgb_worker *worker)
{
    const schur *job = argument;
    const sgb_split *split = job->split;
    const sgb_matrix block = job->complement->blocks[index];
    const uint32_t *columns = split->dense_columns + index * job->complement->block_width;
    const size_t pivot_count = sgb_split_rows(split, SGB_PIVOT_ROW);

    SGB_SCOPED(sgb_matrix) pivots = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &pivots, pivot_count, block.columns));
    for (size_t g = 0; g < job->group_count; g++) {
        const sgb_row_group *group = &split->groups[g];
        const bool is_pivot = group->first < pivot_count;
        const sgb_matrix target =
            is_pivot ? sgb_matrix_row_range(pivots, group->first, group->count)
                     : sgb_matrix_row_range(block, group->first - pivot_count, group->count);
        SGB_TRY(sgb_poll(worker->runtime->context));
        SGB_TRY(reduce_tails(worker, target, &job->groups[g], pivots, columns[0],
                             columns[block.columns - 1]));
        for (size_t i = 0; !is_pivot && i < group->count; i++) {
            const size_t leading = split->leading_slots[group->first + i] - split->dense_count;
            sgb_row_add_multiple(block.field, sgb_matrix_at(&target, i, 0),
                                 sgb_matrix_at(&pivots, leading, 0), block.field->prime - 1,
                                 block.columns);
        }
    }
    return SGB_OK;
}

sgb_status sgb_schur_complement(sgb_runtime *runtime, sgb_block_matrix *complement,
                                const sgb_split *split)
{
    const size_t rows = sgb_split_rows(split, SGB_SCHUR_ROW);
    SGB_SCOPED(schur) job = {split, complement, split->first_group[SGB_SPARE_ROW], NULL};
    double entries = 0;
    for (size_t g = 0; g < job.group_count; g++) {
        const sgb_row_group *group = &split->groups[g];
        entries += (double)group->count * (double)group->row->kind->tails.columns;
    }
    SGB_TRY(sgb_require_memory(runtime->context,
                               ((double)rows * split->dense_count + entries) * runtime->field.width,
                               "the Macaulay matrix's dense block"));
    SGB_TRY(sgb_block_matrix_init(runtime, complement, rows, split->dense_count));
    if (rows == 0 || split->dense_count == 0) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(runtime->context, &job.groups, job.group_count));
    SGB_TRY(sgb_parallel_for(runtime, "build", job.group_count, entries * SCALAR_COST, sort_group,
                             &job));
    return sgb_parallel_for(runtime, "schur", complement->block_count, entries * split->dense_count,
                            form_block, &job);
}
