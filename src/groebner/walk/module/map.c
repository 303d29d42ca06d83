#include "groebner/walk/module/map.h"

#include <string.h>

#include "base/memory.h"
#include "kernels/scalar.h"

enum {
    /* Rows to a task, in the passes that only move entries, and what one entry is worth. */
    TASK_ROWS = 4,
    MOVE_COST = 8,
    /* A shorter run is added entry by entry, each of which is worth this many moves. */
    LEAST_RUN = 16,
    MOVES_PER_SINGLE = 8,
    /* Dense rows are multiplied in bands that skip their common zeros. A shallower band would slow
     * the product kernel, and a new one must save this share of the columns. */
    LEAST_BAND = 120,
    BAND_SAVING = 12,
};

void sgb_map_clear(sgb_map *map)
{
    sgb_free(map->entries);
    sgb_free(map->sources);
    sgb_matrix_clear(&map->dense);
    *map = (sgb_map){0};
}

static sgb_status allocate_entries(sgb_runtime *runtime, sgb_map *map, size_t rows, size_t columns)
{
    if (SGB_MAX(rows, columns) >= SGB_DENSE_ROW) {
        return sgb_fail(runtime->context, SGB_LIMIT, "a step of the walk has 2^31 columns or more");
    }
    *map = (sgb_map){.rows = rows, .columns = columns, .dense = {.field = &runtime->field}};
    return SGB_NEW(runtime->context, &map->entries, rows);
}

/* Finds `sources` and `starts`, once the entries and the dense rows are in place. */
static sgb_status index_dense_rows(sgb_runtime *runtime, sgb_map *map)
{
    const size_t count = map->dense.rows;
    if (count == 0) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(runtime->context, &map->sources, 2 * count));
    map->starts = map->sources + count;
    size_t start = map->columns;
    for (size_t row = map->rows, k = count; row-- > 0;) {
        if (map->entries[row] & SGB_DENSE_ROW) {
            k--;
            start = sgb_row_find_nonzero(&runtime->field, sgb_matrix_at(&map->dense, k, 0), start);
            map->sources[k] = (uint32_t)row;
            map->starts[k] = (uint32_t)start;
        }
    }
    return SGB_OK;
}

sgb_status sgb_map_init_identity(sgb_runtime *runtime, sgb_map *map, size_t size)
{
    SGB_TRY(allocate_entries(runtime, map, size, size));
    for (uint32_t row = 0; row < size; row++) {
        map->entries[row] = row;
    }
    return SGB_OK;
}

sgb_status sgb_map_init_dense(sgb_runtime *runtime, sgb_map *map, sgb_matrix matrix)
{
    SGB_TRY(allocate_entries(runtime, map, matrix.rows, matrix.columns));
    for (uint32_t row = 0; row < matrix.rows; row++) {
        map->entries[row] = SGB_DENSE_ROW | row;
    }
    SGB_TRY(sgb_matrix_duplicate(runtime, &map->dense, matrix));
    return index_dense_rows(runtime, map);
}

sgb_status sgb_map_init_projection(sgb_runtime *runtime, sgb_map *map, sgb_echelon *echelon)
{
    SGB_TRY(allocate_entries(runtime, map, echelon->rank + echelon->nullity, echelon->nullity));
    for (uint32_t column = 0, kept = 0; column < map->rows; column++) {
        const bool is_free = kept < echelon->nullity && echelon->free_columns[kept] == column;
        map->entries[column] = is_free ? kept : SGB_DENSE_ROW | (column - kept);
        kept += is_free;
    }
    sgb_matrix_move(&map->dense, &echelon->image);
    return index_dense_rows(runtime, map);
}

/* Unit rows with consecutive sources and targets. */
typedef struct run {
    uint32_t source, target, length;
} run;

typedef struct application {
    sgb_matrix target, vectors;
    sgb_matrix weights; /* the entries of the vectors at the dense rows, unless it is a view */
    const uint32_t *sources;
    sgb_update update;
    run *runs, *singles; /* the latter have length 1 */
    size_t run_count, single_count;
} application;

SGB_SPECIALISED void add_singles(sgb_field field, void *target, const void *vector,
                                 const application *job, uint32_t width)
{
    const bool subtracts = job->update != SGB_ADD;
    field.width = width;
    for (const run *r = job->singles, *end = r + job->single_count; r < end; r++) {
        const uint64_t x = sgb_row_get(&field, vector, r->source);
        const uint64_t sum =
            sgb_row_get(&field, target, r->target) + (subtracts ? field.prime - x : x);
        sgb_row_set(&field, target, r->target, (uint32_t)SGB_MIN(sum, sum - field.prime));
    }
}

static sgb_status move_entries(void *argument, size_t index, sgb_worker *worker)
{
    const application *job = argument;
    const sgb_field *field = &worker->runtime->field;
    const sgb_residue sign = job->update == SGB_ADD ? 1 : field->prime - 1;
    const size_t end = SGB_MIN((index + 1) * TASK_ROWS, job->vectors.rows);
    for (size_t i = index * TASK_ROWS; i < end; i++) {
        void *target = sgb_matrix_at(&job->target, i, 0);
        const void *vector = sgb_matrix_at(&job->vectors, i, 0);
        for (const run *r = job->runs; r < job->runs + job->run_count; r++) {
            sgb_row_add_multiple(field, sgb_matrix_at(&job->target, i, r->target),
                                 sgb_matrix_at(&job->vectors, i, r->source), sign, r->length);
        }
        if (field->width == 2) {
            add_singles(*field, target, vector, job, 2);
        } else {
            add_singles(*field, target, vector, job, 4);
        }
        if (job->weights.storage != NULL) {
            sgb_row_gather(field, sgb_matrix_at(&job->weights, i, 0), vector, job->sources,
                           job->weights.columns);
        }
    }
    return SGB_OK;
}

/* Lists the unit rows from `first` on. */
static void find_runs(application *job, const sgb_map *map, uint32_t first)
{
    for (uint32_t row = first, end; row < map->rows; row = end) {
        const uint32_t entry = map->entries[row];
        end = row + 1;
        if (entry & SGB_DENSE_ROW) {
            continue;
        }
        while (end < map->rows && map->entries[end] == entry + (end - row)) {
            end++;
        }
        if (end - row >= LEAST_RUN) {
            job->runs[job->run_count++] = (run){row, entry, end - row};
            continue;
        }
        for (uint32_t k = 0; k < end - row; k++) {
            job->singles[job->single_count++] = (run){row + k, entry + k, 1};
        }
    }
}

/* `weights` has a column for each dense row from `skipped` on. */
static sgb_status multiply_bands(sgb_runtime *runtime, sgb_matrix target, sgb_update update,
                                 sgb_matrix weights, const sgb_map *map, size_t skipped)
{
    const size_t count = map->dense.rows;
    for (size_t top = skipped, end; top < count && map->starts[top] < map->columns; top = end) {
        const size_t start = map->starts[top];
        const size_t width = map->columns - start;
        end = top + LEAST_BAND;
        while (end < count && (map->starts[end] - start) * BAND_SAVING < width) {
            end++;
        }
        end = end + LEAST_BAND / 2 > count ? count : end;
        const sgb_matrix band = sgb_matrix_row_range(map->dense, top, end - top);
        SGB_TRY(sgb_product(runtime, sgb_matrix_column_range(target, start, width), update,
                            sgb_matrix_column_range(weights, top - skipped, end - top),
                            sgb_matrix_column_range(band, start, width)));
    }
    return SGB_OK;
}

sgb_status sgb_map_apply(sgb_runtime *runtime, sgb_matrix target, sgb_update update,
                         sgb_matrix vectors, const sgb_map *map)
{
    size_t first = map->rows; /* the vectors are zero before this column */
    for (size_t i = 0; i < vectors.rows && first > 0; i++) {
        first = sgb_row_find_nonzero(&runtime->field, sgb_matrix_at(&vectors, i, 0), first);
    }
    if (first == map->rows) {
        return SGB_OK;
    }
    size_t skipped = 0;
    while (skipped < map->dense.rows && map->sources[skipped] < first) {
        skipped++;
    }
    const size_t depth = map->dense.rows - skipped;
    const uint32_t *sources = depth > 0 ? map->sources + skipped : NULL;
    SGB_SCOPED(sgb_matrix) weights = {0};
    if (depth > 0 && sources[depth - 1] - sources[0] == depth - 1) {
        weights = sgb_matrix_column_range(vectors, sources[0], depth);
    } else if (depth > 0) {
        SGB_TRY(sgb_matrix_init(runtime, &weights, vectors.rows, depth));
    }
    const size_t units = map->rows - first - depth;
    SGB_SCRATCH run *runs = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &runs, units + units / LEAST_RUN));
    application job = {target, vectors, weights, sources, update, runs + units, .singles = runs};
    find_runs(&job, map, (uint32_t)first);
    const uint64_t row_work = (uint64_t)MOVE_COST * vectors.rows;
    const size_t moves = map->rows - first + MOVES_PER_SINGLE * (job.single_count + depth);
    sgb_count_work(runtime, row_work * (map->rows - first));
    SGB_TRY(sgb_parallel_for(runtime, "shift", sgb_divide_up(vectors.rows, TASK_ROWS),
                             (double)(row_work * moves), move_entries, &job));
    return multiply_bands(runtime, target, update, weights, map, skipped);
}

static uint32_t row_of(const sgb_composite *part, size_t k)
{
    return part->list != NULL ? part->list[part->first + k] : (uint32_t)(part->first + k);
}

/* The column of a composite's row if it is a unit vector, and otherwise some dense entry. */
static uint32_t entry_of(const sgb_composite *part, size_t k)
{
    const uint32_t entry = part->map->entries[row_of(part, k)];
    return entry & SGB_DENSE_ROW || part->then == NULL ? entry : part->then->entries[entry];
}

typedef struct transcription {
    sgb_matrix target;
    const sgb_composite *part;
} transcription;

/* Writes the rows that need no arithmetic. */
static sgb_status copy_rows(void *argument, size_t index, sgb_worker *worker)
{
    const transcription *job = argument;
    const sgb_composite *part = job->part;
    const sgb_map *last = part->then != NULL ? part->then : part->map;
    const size_t width = worker->runtime->field.width;
    const size_t end = SGB_MIN((index + 1) * TASK_ROWS, part->count);
    for (size_t k = index * TASK_ROWS; k < end; k++) {
        const uint32_t entry = entry_of(part, k);
        if (!(entry & SGB_DENSE_ROW)) {
            sgb_matrix_set(&job->target, k, entry, 1);
        } else if (part->then == NULL || !(part->map->entries[row_of(part, k)] & SGB_DENSE_ROW)) {
            const size_t row = entry & ~SGB_DENSE_ROW;
            const size_t start = last->starts[row];
            memcpy(sgb_matrix_at(&job->target, k, start), sgb_matrix_at(&last->dense, row, start),
                   (last->columns - start) * width);
        }
    }
    return SGB_OK;
}

sgb_status sgb_composite_write(sgb_runtime *runtime, sgb_matrix target, const sgb_composite *part)
{
    transcription job = {target, part};
    const uint64_t work = (uint64_t)MOVE_COST * part->count * target.columns;
    sgb_count_work(runtime, work);
    SGB_TRY(sgb_parallel_for(runtime, "copy", sgb_divide_up(part->count, TASK_ROWS), (double)work,
                             copy_rows, &job));
    if (part->then == NULL || part->map->dense.rows == 0) {
        return SGB_OK;
    }
    SGB_SCRATCH uint32_t *targets = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &targets, 2 * part->count));
    uint32_t *sources = targets + part->count;
    size_t count = 0;
    for (uint32_t k = 0; k < part->count; k++) {
        const uint32_t entry = part->map->entries[row_of(part, k)];
        if (entry & SGB_DENSE_ROW) {
            targets[count] = k;
            sources[count++] = entry & ~SGB_DENSE_ROW;
        }
    }
    return sgb_map_apply(runtime, sgb_matrix_select_rows(target, targets, count), SGB_ADD,
                         sgb_matrix_select_rows(part->map->dense, sources, count), part->then);
}

sgb_status sgb_map_init(sgb_runtime *runtime, sgb_map *map, size_t columns,
                        const sgb_composite *parts, size_t count)
{
    size_t rows = 0;
    for (size_t p = 0; p < count; p++) {
        rows += parts[p].count;
    }
    SGB_TRY(allocate_entries(runtime, map, rows, columns));
    uint32_t dense = 0;
    for (size_t p = 0, row = 0; p < count; p++) {
        for (size_t k = 0; k < parts[p].count; k++) {
            const uint32_t entry = entry_of(&parts[p], k);
            map->entries[row++] = entry & SGB_DENSE_ROW ? SGB_DENSE_ROW | dense++ : entry;
        }
    }
    if (dense == 0) {
        return SGB_OK;
    }
    SGB_SCRATCH uint32_t *list = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &list, dense));
    SGB_TRY(sgb_matrix_init(runtime, &map->dense, dense, columns));
    for (size_t p = 0, row = 0, done = 0; p < count; p++) {
        sgb_composite rest = {parts[p].map, list, 0, 0, parts[p].then};
        for (size_t k = 0; k < parts[p].count; k++) {
            if (map->entries[row++] & SGB_DENSE_ROW) {
                list[rest.count++] = row_of(&parts[p], k);
            }
        }
        if (rest.count > 0) {
            SGB_TRY(sgb_composite_write(runtime, sgb_matrix_row_range(map->dense, done, rest.count),
                                        &rest));
            done += rest.count;
        }
    }
    return index_dense_rows(runtime, map);
}

sgb_status sgb_map_compose(sgb_runtime *runtime, sgb_map *map, const sgb_map *then)
{
    SGB_SCOPED(sgb_map) first = *map;
    *map = (sgb_map){0};
    const sgb_composite whole = {&first, NULL, 0, first.rows, then};
    return sgb_map_init(runtime, map, then->columns, &whole, 1);
}

sgb_status sgb_map_expand(sgb_runtime *runtime, sgb_matrix *matrix, const sgb_map *map)
{
    SGB_TRY(sgb_matrix_init(runtime, matrix, map->rows, map->columns));
    return sgb_composite_write(runtime, *matrix, &(sgb_composite){map, NULL, 0, map->rows, NULL});
}
