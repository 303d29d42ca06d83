#include "groebner/walk/module/map.h"

#include <string.h>

#include "base/memory.h"

void sgb_map_clear(sgb_map *map)
{
    sgb_free(map->entries);
    sgb_free(map->sources);
    sgb_block_matrix_clear(&map->dense);
    *map = (sgb_map){0};
}

static sgb_status allocate_entries(sgb_runtime *runtime, sgb_map *map, size_t rows, size_t columns)
{
    if (SGB_MAX(rows, columns) >= SGB_DENSE_ROW) {
        return sgb_fail(runtime->context, SGB_LIMIT, "a step of the walk has 2^31 columns or more");
    }
    *map = (sgb_map){.rows = rows, .columns = columns};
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
    for (uint32_t row = 0, k = 0; k < count; row++) {
        if (map->entries[row] & SGB_DENSE_ROW) {
            map->sources[k++] = row;
        }
    }
    return sgb_find_starts(runtime, map->starts, &map->dense);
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
    SGB_SCOPED(sgb_matrix) copy = {0};
    SGB_TRY(sgb_matrix_duplicate(runtime, &copy, matrix));
    map->dense = sgb_block_matrix_take(&copy);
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
    map->dense = echelon->image.field != NULL ? sgb_block_matrix_take(&echelon->image)
                                              : echelon->dealt_image;
    echelon->dealt_image = (sgb_block_matrix){0};
    return index_dense_rows(runtime, map);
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
    sgb_block_matrix target;
    const sgb_composite *part;
    const sgb_map *last; /* of the composite's maps */
} transcription;

/* Writes the rows that need no arithmetic. */
static sgb_status copy_area(void *argument, sgb_area area, sgb_worker *worker)
{
    (void)worker;
    const transcription *job = argument;
    const sgb_composite *part = job->part;
    const sgb_matrix target = sgb_area_of(&job->target, area);
    const size_t end = area.column + area.columns;
    for (size_t i = 0, k = area.row; i < area.rows; i++, k++) {
        const uint32_t entry = entry_of(part, k);
        if (!(entry & SGB_DENSE_ROW)) {
            if (entry >= area.column && entry < end) {
                sgb_matrix_set(&target, i, entry - area.column, 1);
            }
        } else if (part->then == NULL || !(part->map->entries[row_of(part, k)] & SGB_DENSE_ROW)) {
            const size_t row = entry & ~SGB_DENSE_ROW;
            const size_t start = SGB_MAX(job->last->starts[row], area.column);
            if (start < end) {
                const sgb_matrix source =
                    sgb_area_of(&job->last->dense, (sgb_area){row, 1, start, end - start});
                memcpy(sgb_matrix_at(&target, i, start - area.column), source.data,
                       source.columns * source.field->width);
            }
        }
    }
    return SGB_OK;
}

/* Adds the rows that are dense in the first map, times the second. */
static sgb_status multiply_dense_rows(sgb_runtime *runtime, const sgb_block_matrix *target,
                                      const sgb_composite *part)
{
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
    const sgb_block_matrix to = sgb_block_select_rows(target, targets, count);
    const sgb_block_matrix from = sgb_block_select_rows(&part->map->dense, sources, count);
    return count > 0 ? sgb_map_apply_blocks(runtime, &to, SGB_ADD, &from, part->then) : SGB_OK;
}

sgb_status sgb_composite_write_blocks(sgb_runtime *runtime, const sgb_block_matrix *target,
                                      const sgb_composite *part)
{
    const sgb_map *last = part->then != NULL ? part->then : part->map;
    const sgb_block_matrix rows = sgb_block_row_range(target, 0, part->count);
    transcription job = {sgb_split_like(&rows, &last->dense), part, last};
    const uint64_t work = (uint64_t)SGB_MOVE_COST * part->count * target->columns;
    sgb_count_work(runtime, work);
    SGB_TRY(sgb_for_areas(runtime, "copy", &job.target, (double)work, copy_area, &job));
    if (part->then != NULL && part->map->dense.rows > 0) {
        SGB_TRY(multiply_dense_rows(runtime, &job.target, part));
    }
    return sgb_complete_rows(runtime, &rows, &job.target);
}

sgb_status sgb_composite_write(sgb_runtime *runtime, sgb_matrix target, const sgb_composite *part)
{
    const sgb_block_matrix blocks = sgb_as_blocks(target);
    return sgb_composite_write_blocks(runtime, &blocks, part);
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
    SGB_TRY(sgb_block_matrix_deal(runtime, &map->dense, dense, columns, SGB_CUT_IF_SHARED));
    for (size_t p = 0, row = 0, done = 0; p < count; p++) {
        sgb_composite rest = {parts[p].map, list, 0, 0, parts[p].then};
        for (size_t k = 0; k < parts[p].count; k++) {
            if (map->entries[row++] & SGB_DENSE_ROW) {
                list[rest.count++] = row_of(&parts[p], k);
            }
        }
        if (rest.count > 0) {
            const sgb_block_matrix target = sgb_block_row_range(&map->dense, done, rest.count);
            SGB_TRY(sgb_composite_write_blocks(runtime, &target, &rest));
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
