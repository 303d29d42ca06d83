#include "quotient/multiplication.h"

#include "base/memory.h"
#include "linalg/product.h"

enum {
    SCAN_WORK = 8, /* to read or add one entry of a dense row, in units of work */
};

sgb_status sgb_multiplication_init(sgb_runtime *runtime, sgb_multiplication *map, size_t dimension)
{
    *map = (sgb_multiplication){.dimension = dimension};
    SGB_TRY(SGB_NEW(runtime->context, &map->sources, dimension));
    SGB_TRY(SGB_NEW(runtime->context, &map->targets, dimension));
    SGB_TRY(SGB_NEW(runtime->context, &map->dense_rows, dimension));
    map->dense = (sgb_matrix){&runtime->field, .columns = dimension};
    return SGB_OK;
}

sgb_status sgb_multiplication_init_dense(sgb_runtime *runtime, sgb_multiplication *map,
                                         size_t count)
{
    return sgb_matrix_init(runtime, &map->dense, count, map->dimension);
}

void sgb_multiplication_clear(sgb_multiplication *map)
{
    sgb_free(map->sources);
    sgb_free(map->targets);
    sgb_free(map->dense_rows);
    sgb_matrix_clear(&map->dense);
    sgb_free(map->entries);
    *map = (sgb_multiplication){0};
}

/* The column of the 1 in a row that is a unit vector, or else the number of columns. */
static size_t unit_column(sgb_matrix matrix, size_t row)
{
    const sgb_field *field = matrix.field;
    const size_t column =
        sgb_row_find_nonzero(field, sgb_matrix_at(&matrix, row, 0), matrix.columns);
    if (column == matrix.columns || sgb_matrix_get(&matrix, row, column) != 1) {
        return matrix.columns;
    }
    const size_t rest = matrix.columns - column - 1;
    return sgb_row_find_nonzero(field, sgb_matrix_at(&matrix, row, column + 1), rest) == rest
               ? column
               : matrix.columns;
}

typedef struct unit_search {
    sgb_matrix matrix;
    uint32_t *columns;
} unit_search;

static sgb_status find_unit_column(void *argument, size_t row, sgb_worker *worker)
{
    (void)worker;
    const unit_search *job = argument;
    job->columns[row] = (uint32_t)unit_column(job->matrix, row);
    return SGB_OK;
}

sgb_status sgb_multiplication_take(sgb_runtime *runtime, sgb_multiplication *map,
                                   sgb_matrix *matrix)
{
    const size_t dimension = matrix->rows;
    SGB_SCRATCH bool *taken = NULL;
    SGB_TRY(sgb_multiplication_init(runtime, map, dimension));
    SGB_TRY(SGB_NEW(runtime->context, &taken, dimension));
    /* The list of targets overwrites these no faster than they are read. */
    unit_search job = {*matrix, map->targets};
    SGB_TRY(sgb_parallel_for(runtime, "unit rows", dimension,
                             SCAN_WORK * (double)dimension * (double)dimension, find_unit_column,
                             &job));
    size_t dense_count = 0;
    for (uint32_t i = 0; i < dimension; i++) {
        const size_t column = job.columns[i];
        if (column < dimension && !taken[column]) {
            taken[column] = true;
            sgb_multiplication_add_unit(map, i, column);
        } else {
            map->dense_rows[dense_count++] = i;
        }
    }
    sgb_matrix_move(&map->dense, matrix);
    map->dense.row_index = map->dense_rows;
    map->dense.rows = dense_count;
    return SGB_OK;
}

sgb_status sgb_multiplication_add_entry(sgb_context *context, sgb_multiplication *map,
                                        sgb_map_entry entry)
{
    SGB_TRY(SGB_GROW(context, &map->entries, &map->entry_capacity, map->entry_count + 1));
    map->entries[map->entry_count++] = entry;
    return SGB_OK;
}

/* Adding a multiple of a map's dense rows to their places in a matrix. */
typedef struct dense_sum {
    sgb_matrix target;
    const sgb_multiplication *map;
    const uint32_t *places;
    sgb_residue weight;
} dense_sum;

static uint32_t place_of(const uint32_t *places, uint32_t row)
{
    return places != NULL ? places[row] : row;
}

static sgb_status add_dense_row(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const dense_sum *job = argument;
    const uint32_t place = place_of(job->places, job->map->dense_rows[index]);
    if (place != SGB_ABSENT) {
        sgb_row_add_multiple(job->target.field, sgb_matrix_at(&job->target, place, 0),
                             sgb_matrix_at(&job->map->dense, index, 0), job->weight,
                             job->map->dimension);
    }
    return SGB_OK;
}

static sgb_status add_dense_rows(sgb_runtime *runtime, dense_sum job)
{
    const sgb_matrix *dense = &job.map->dense;
    return sgb_parallel_for(runtime, "dense rows", dense->rows,
                            SCAN_WORK * (double)dense->rows * (double)dense->columns, add_dense_row,
                            &job);
}

/* Gives `sum` a dense row wherever `term` has one, and sets the place of each in `places`. */
static sgb_status widen(sgb_runtime *runtime, sgb_multiplication *sum,
                        const sgb_multiplication *term, uint32_t *places)
{
    uint32_t count = 0;
    for (size_t i = 0; i < sum->dimension; i++) {
        places[i] = SGB_ABSENT;
    }
    for (; count < sum->dense.rows; count++) {
        places[sum->dense_rows[count]] = count;
    }
    for (size_t k = 0; k < term->dense.rows; k++) {
        if (places[term->dense_rows[k]] == SGB_ABSENT) {
            sum->dense_rows[count] = term->dense_rows[k];
            places[term->dense_rows[k]] = count++;
        }
    }
    if (count > sum->dense.rows) {
        SGB_SCOPED(sgb_matrix) wider = {0};
        SGB_TRY(sgb_matrix_init(runtime, &wider, count, sum->dimension));
        SGB_TRY(add_dense_rows(runtime, (dense_sum){wider, sum, places, 1}));
        sgb_matrix_move(&sum->dense, &wider);
    }
    return SGB_OK;
}

static sgb_status add_units_as_entries(sgb_context *context, sgb_multiplication *sum,
                                       const sgb_multiplication *term, sgb_residue weight)
{
    for (size_t k = 0; k < term->unit_count; k++) {
        SGB_TRY(sgb_multiplication_add_entry(
            context, sum, (sgb_map_entry){term->sources[k], term->targets[k], weight}));
    }
    return SGB_OK;
}

sgb_status sgb_multiplication_add(sgb_runtime *runtime, sgb_multiplication *sum,
                                  sgb_multiplication *term, sgb_residue weight)
{
    sgb_context *context = runtime->context;
    if (weight == 1 && sum->unit_count + sum->dense.rows + sum->entry_count == 0) {
        const sgb_multiplication zero = *sum;
        *sum = *term;
        *term = zero;
        return SGB_OK;
    }
    SGB_TRY(add_units_as_entries(context, sum, sum, 1));
    sum->unit_count = 0;
    SGB_TRY(add_units_as_entries(context, sum, term, weight));
    for (size_t k = 0; k < term->entry_count; k++) {
        sgb_map_entry entry = term->entries[k];
        entry.value = sgb_field_multiply(&runtime->field, entry.value, weight);
        SGB_TRY(sgb_multiplication_add_entry(context, sum, entry));
    }
    SGB_SCRATCH uint32_t *places = NULL;
    SGB_TRY(SGB_NEW(context, &places, sum->dimension));
    SGB_TRY(widen(runtime, sum, term, places));
    return add_dense_rows(runtime, (dense_sum){sum->dense, term, places, weight});
}

sgb_status sgb_multiplication_add_constant(sgb_context *context, sgb_multiplication *map,
                                           sgb_residue constant)
{
    if (constant == 0) {
        return SGB_OK;
    }
    SGB_TRY(add_units_as_entries(context, map, map, 1));
    map->unit_count = 0;
    for (uint32_t i = 0; i < map->dimension; i++) {
        SGB_TRY(sgb_multiplication_add_entry(context, map, (sgb_map_entry){i, i, constant}));
    }
    return SGB_OK;
}

static void add_at(const sgb_matrix *matrix, size_t row, size_t column, sgb_residue value)
{
    sgb_matrix_set(matrix, row, column,
                   sgb_field_add(matrix->field, sgb_matrix_get(matrix, row, column), value));
}

sgb_status sgb_multiplication_write(sgb_runtime *runtime, sgb_matrix target,
                                    const sgb_multiplication *map, const uint32_t *places)
{
    SGB_TRY(add_dense_rows(runtime, (dense_sum){target, map, places, 1}));
    for (size_t k = 0; k < map->unit_count; k++) {
        const uint32_t place = place_of(places, map->sources[k]);
        if (place != SGB_ABSENT) {
            sgb_matrix_set(&target, place, map->targets[k], 1);
        }
    }
    for (size_t k = 0; k < map->entry_count; k++) {
        const uint32_t place = place_of(places, map->entries[k].row);
        if (place != SGB_ABSENT) {
            add_at(&target, place, map->entries[k].column, map->entries[k].value);
        }
    }
    return SGB_OK;
}

sgb_status sgb_multiplication_expand(sgb_runtime *runtime, sgb_matrix *matrix,
                                     const sgb_multiplication *map)
{
    SGB_TRY(sgb_matrix_init(runtime, matrix, map->dimension, map->dimension));
    return sgb_multiplication_write(runtime, *matrix, map, NULL);
}

static void apply_entries(sgb_matrix images, sgb_matrix vectors, const sgb_multiplication *map)
{
    for (size_t i = 0; i < vectors.rows; i++) {
        for (size_t k = 0; k < map->entry_count; k++) {
            const sgb_map_entry entry = map->entries[k];
            add_at(&images, i, entry.column,
                   sgb_field_multiply(images.field, sgb_matrix_get(&vectors, i, entry.row),
                                      entry.value));
        }
    }
}

sgb_status sgb_multiplication_iterate(sgb_runtime *runtime, const sgb_multiplication *map,
                                      sgb_matrix rows, size_t count)
{
    SGB_SCOPED(sgb_matrix) buffer = {0};
    SGB_TRY(sgb_matrix_init(runtime, &buffer, count, rows.columns));
    const sgb_matrix moved = sgb_matrix_column_range(buffer, 0, map->unit_count);
    const sgb_matrix weights = sgb_matrix_column_range(buffer, 0, map->dense.rows);
    for (size_t first = count; first < rows.rows; first += count) {
        const sgb_matrix vectors = sgb_matrix_row_range(rows, first - count, count);
        const sgb_matrix images = sgb_matrix_row_range(rows, first, count);
        sgb_matrix_gather_columns(moved, vectors, map->sources);
        for (size_t i = 0; i < count; i++) {
            sgb_row_scatter(rows.field, sgb_matrix_at(&images, i, 0), sgb_matrix_at(&moved, i, 0),
                            map->targets, map->unit_count);
        }
        apply_entries(images, vectors, map);
        sgb_matrix_gather_columns(weights, vectors, map->dense_rows);
        SGB_TRY(sgb_product(runtime, images, SGB_ADD, weights, map->dense));
        SGB_TRY(sgb_poll(runtime->context));
    }
    return SGB_OK;
}
