/* A map applied to vectors: its unit rows shift entries, and its dense rows make products. A rank
 * computes its own column blocks of the result, for which it needs the whole of each vector. */
#include <stdlib.h>

#include "base/memory.h"
#include "groebner/walk/module/map.h"
#include "kernels/scalar.h"

enum {
    /* A shorter run is added entry by entry, each of which is worth this many moves. */
    LEAST_RUN = 16,
    MOVES_PER_SINGLE = 8,
    /* Dense rows are multiplied in bands that skip their common zeros. A shallower band would slow
     * the product kernel, and a new one must save this share of the columns. */
    LEAST_BAND = 120,
    BAND_SAVING = 12,
    /* Vectors in column blocks are collected at most so many at a time. Each batch packs the dense
     * rows anew, which costs about 10 vectors. */
    BATCH_ROWS = 384,
};

/* Unit rows with consecutive sources and targets. */
typedef struct run {
    uint32_t source, target, length;
} run;

typedef struct run_list {
    run *runs;
    size_t count;
} run_list;

typedef struct application {
    const sgb_map *map;
    sgb_update update;
    size_t first;           /* the vectors are zero before this column */
    size_t skipped;         /* and so these dense rows play no part */
    run_list runs, singles; /* the latter have length 1 */

    /* Of the current batch. */
    sgb_block_matrix target;
    sgb_matrix vectors;
    sgb_matrix weights; /* the entries of the vectors at the dense rows, unless it is a view */
} application;

static int compare_targets(const void *left, const void *right)
{
    const run *a = left, *b = right;
    return (a->target > b->target) - (a->target < b->target);
}

/* Lists the unit rows that matter. If the target is split they are sorted by it, and no run crosses
 * from one block to the next. */
static void find_runs(application *job, const sgb_block_matrix *target)
{
    const sgb_map *map = job->map;
    for (uint32_t row = (uint32_t)job->first, end; row < map->rows; row = end) {
        const uint32_t entry = map->entries[row];
        end = row + 1;
        if (entry & SGB_DENSE_ROW) {
            continue;
        }
        const size_t room =
            target->is_split ? target->block_width - entry % target->block_width : map->rows;
        const size_t bound = SGB_MIN(map->rows, row + room);
        while (end < bound && map->entries[end] == entry + (end - row)) {
            end++;
        }
        if (end - row >= LEAST_RUN) {
            job->runs.runs[job->runs.count++] = (run){row, entry, end - row};
            continue;
        }
        for (uint32_t k = 0; k < end - row; k++) {
            job->singles.runs[job->singles.count++] = (run){row + k, entry + k, 1};
        }
    }
    if (target->is_split) {
        qsort(job->runs.runs, job->runs.count, sizeof(run), compare_targets);
        qsort(job->singles.runs, job->singles.count, sizeof(run), compare_targets);
    }
}

static size_t count_before(run_list list, size_t column)
{
    size_t low = 0;
    while (low < list.count) {
        const size_t middle = low + (list.count - low) / 2;
        if (list.runs[middle].target < column) {
            low = middle + 1;
        } else {
            list.count = middle;
        }
    }
    return low;
}

static run_list runs_into(const application *job, run_list list, sgb_area area)
{
    if (!job->target.is_split) {
        return list;
    }
    const size_t first = count_before(list, area.column);
    return (run_list){list.runs + first, count_before(list, area.column + area.columns) - first};
}

/* `target` starts at column `offset`. */
SGB_SPECIALISED void add_singles(sgb_field field, void *target, size_t offset, const void *vector,
                                 run_list singles, bool subtracts, uint32_t width)
{
    field.width = width;
    for (const run *r = singles.runs, *end = r + singles.count; r < end; r++) {
        const sgb_residue x = sgb_row_get(&field, vector, r->source);
        const sgb_residue old = sgb_row_get(&field, target, r->target - offset);
        sgb_row_set(&field, target, r->target - offset,
                    subtracts ? sgb_field_subtract(&field, old, x) : sgb_field_add(&field, old, x));
    }
}

/* Whatever the area's columns, it does whole rows. */
static sgb_status gather_weights(void *argument, sgb_area area, sgb_worker *worker)
{
    (void)worker;
    const application *job = argument;
    sgb_matrix_gather_columns(sgb_matrix_row_range(job->weights, area.row, area.rows),
                              sgb_matrix_row_range(job->vectors, area.row, area.rows),
                              job->map->sources + job->skipped);
    return SGB_OK;
}

/* An area of whole rows gathers their weights too, while they are in the cache. */
static sgb_status shift_area(void *argument, sgb_area area, sgb_worker *worker)
{
    const application *job = argument;
    const sgb_field *field = &worker->runtime->field;
    const bool subtracts = job->update != SGB_ADD;
    const sgb_matrix target = sgb_area_of(&job->target, area);
    const run_list runs = runs_into(job, job->runs, area);
    const run_list singles = runs_into(job, job->singles, area);
    for (size_t i = 0; i < area.rows; i++) {
        void *row = sgb_matrix_at(&target, i, 0);
        const void *vector = sgb_matrix_at(&job->vectors, area.row + i, 0);
        for (const run *r = runs.runs; r < runs.runs + runs.count; r++) {
            sgb_row_add_multiple(field, sgb_matrix_at(&target, i, r->target - area.column),
                                 sgb_matrix_at(&job->vectors, area.row + i, r->source),
                                 subtracts ? sgb_field_minus_one(field) : 1, r->length);
        }
        if (field->width == 1) {
            add_singles(*field, row, area.column, vector, singles, subtracts, 1);
        } else if (field->width == 2) {
            add_singles(*field, row, area.column, vector, singles, subtracts, 2);
        } else {
            add_singles(*field, row, area.column, vector, singles, subtracts, field->width);
        }
    }
    const bool gathers = job->weights.storage != NULL && !job->target.is_split;
    return gathers ? gather_weights(argument, area, worker) : SGB_OK;
}

static sgb_status multiply_bands(sgb_runtime *runtime, const application *job)
{
    const sgb_map *map = job->map;
    const size_t count = map->dense.rows;
    for (size_t top = job->skipped, end; top < count && map->starts[top] < map->columns;
         top = end) {
        const size_t start = map->starts[top];
        const size_t width = map->columns - start;
        end = top + LEAST_BAND;
        while (end < count && (map->starts[end] - start) * BAND_SAVING < width) {
            end++;
        }
        end = end + LEAST_BAND / 2 > count ? count : end;
        const sgb_block_matrix band = sgb_block_row_range(&map->dense, top, end - top);
        SGB_TRY(sgb_block_product(
            runtime, &job->target, job->update,
            sgb_matrix_column_range(job->weights, top - job->skipped, end - top), &band, start));
    }
    return SGB_OK;
}

static sgb_status apply_to_batch(sgb_runtime *runtime, application *job)
{
    const sgb_map *map = job->map;
    const size_t depth = map->dense.rows - job->skipped;
    const uint32_t *sources = depth > 0 ? map->sources + job->skipped : NULL;
    SGB_SCOPED(sgb_matrix) weights = {0};
    if (depth > 0 && sources[depth - 1] - sources[0] == depth - 1) {
        weights = sgb_matrix_column_range(job->vectors, sources[0], depth);
    } else if (depth > 0) {
        SGB_TRY(sgb_matrix_init(runtime, &weights, job->vectors.rows, depth));
    }
    job->weights = weights;
    const uint64_t row_work = (uint64_t)SGB_MOVE_COST * job->vectors.rows;
    const size_t moves = map->rows - job->first + MOVES_PER_SINGLE * (job->singles.count + depth);
    sgb_count_work(runtime, row_work * (map->rows - job->first));
    if (weights.storage != NULL && job->target.is_split) {
        const sgb_block_matrix rows = sgb_as_blocks(weights);
        SGB_TRY(sgb_for_areas(runtime, "gather", &rows,
                              (double)(row_work * MOVES_PER_SINGLE * depth), gather_weights, job));
    }
    SGB_TRY(
        sgb_for_areas(runtime, "shift", &job->target, (double)(row_work * moves), shift_area, job));
    return multiply_bands(runtime, job);
}

typedef struct batching {
    sgb_runtime *runtime;
    application *job;
    const sgb_block_matrix *target;
} batching;

static sgb_status apply_to_collected(void *argument, sgb_matrix vectors, size_t first_row)
{
    const batching *self = argument;
    self->job->target = sgb_block_row_range(self->target, first_row, vectors.rows);
    self->job->vectors = vectors;
    return apply_to_batch(self->runtime, self->job);
}

sgb_status sgb_map_apply_blocks(sgb_runtime *runtime, const sgb_block_matrix *target,
                                sgb_update update, const sgb_block_matrix *vectors,
                                const sgb_map *map)
{
    const sgb_block_matrix view = sgb_split_like(target, &map->dense);
    application job = {map, update, .target = view, .vectors = vectors->whole};
    SGB_TRY(sgb_find_start(runtime, &job.first, vectors));
    if (job.first == map->rows) {
        return SGB_OK;
    }
    job.skipped = sgb_count_below(map->sources, map->dense.rows, job.first);
    const size_t units = map->rows - job.first - (map->dense.rows - job.skipped);
    SGB_SCRATCH run *runs = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &runs, units + units / LEAST_RUN));
    job.singles.runs = runs;
    job.runs.runs = runs + units;
    find_runs(&job, &view);
    if (vectors->is_split) {
        SGB_TRY(sgb_collect_batches(runtime, vectors, job.first, BATCH_ROWS, apply_to_collected,
                                    &(batching){runtime, &job, &view}));
    } else {
        SGB_TRY(apply_to_batch(runtime, &job));
    }
    return sgb_complete_rows(runtime, target, &view);
}

sgb_status sgb_map_apply(sgb_runtime *runtime, sgb_matrix target, sgb_update update,
                         sgb_matrix vectors, const sgb_map *map)
{
    const sgb_block_matrix to = sgb_as_blocks(target), from = sgb_as_blocks(vectors);
    return sgb_map_apply_blocks(runtime, &to, update, &from, map);
}
