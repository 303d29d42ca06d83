#include "quotient/shape/shift_map.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "linalg/echelon.h"
#include "linalg/product.h"

enum {
    /* Condensing costs one more elimination. It breaks even at about this many dense rows, if
     * they are at least one in so many. */
    FEWEST_DENSE_ROWS = 192,
    ROWS_PER_DENSE_ROW = 10,
    /* Chains are longer than their share of the dimension by this much, for unlucky vectors. */
    SPARE_LINKS = 2,
    SCAN_WORK = 8, /* of one entry, in units of work */
};

static sgb_status allocate_lists(sgb_context *context, sgb_shift_map *shifts, size_t dimension)
{
    *shifts = (sgb_shift_map){0};
    SGB_TRY(SGB_NEW(context, &shifts->sources, dimension));
    SGB_TRY(SGB_NEW(context, &shifts->targets, dimension));
    return SGB_NEW(context, &shifts->dense_rows, dimension);
}

static void add_unit_row(sgb_shift_map *shifts, size_t source, size_t target)
{
    shifts->sources[shifts->unit_count] = (uint32_t)source;
    shifts->targets[shifts->unit_count++] = (uint32_t)target;
}

/* The column of the 1 in a row that is a unit vector, or else the number of columns. */
static size_t unit_column(sgb_matrix map, size_t row)
{
    const size_t column = sgb_row_find_nonzero(map.field, sgb_matrix_at(&map, row, 0), map.columns);
    if (column == map.columns || sgb_matrix_get(&map, row, column) != 1) {
        return map.columns;
    }
    const size_t rest = map.columns - column - 1;
    return sgb_row_find_nonzero(map.field, sgb_matrix_at(&map, row, column + 1), rest) == rest
               ? column
               : map.columns;
}

typedef struct unit_search {
    sgb_matrix map;
    uint32_t *columns;
} unit_search;

static sgb_status find_unit_column(void *argument, size_t row, sgb_worker *worker)
{
    (void)worker;
    const unit_search *job = argument;
    job->columns[row] = (uint32_t)unit_column(job->map, row);
    return SGB_OK;
}

sgb_status sgb_shift_map_init(sgb_runtime *runtime, sgb_shift_map *shifts, sgb_matrix map)
{
    SGB_SCRATCH bool *taken = NULL;
    SGB_TRY(allocate_lists(runtime->context, shifts, map.rows));
    SGB_TRY(SGB_NEW(runtime->context, &taken, map.rows));
    /* The list of targets overwrites these no faster than they are read. */
    unit_search job = {map, shifts->targets};
    SGB_TRY(sgb_parallel_for(runtime, "unit rows", map.rows,
                             SCAN_WORK * (double)map.rows * (double)map.columns, find_unit_column,
                             &job));
    for (uint32_t i = 0; i < map.rows; i++) {
        const size_t column = job.columns[i];
        if (column < map.columns && !taken[column]) {
            taken[column] = true;
            add_unit_row(shifts, i, column);
        } else {
            shifts->dense_rows[shifts->dense_count++] = i;
        }
    }
    shifts->dense = sgb_matrix_select_rows(map, shifts->dense_rows, shifts->dense_count);
    return SGB_OK;
}

void sgb_shift_map_clear(sgb_shift_map *shifts)
{
    sgb_free(shifts->sources);
    sgb_free(shifts->targets);
    sgb_free(shifts->dense_rows);
    sgb_matrix_clear(&shifts->dense);
    *shifts = (sgb_shift_map){0};
}

sgb_status sgb_shift_map_iterate(sgb_runtime *runtime, const sgb_shift_map *shifts, sgb_matrix rows,
                                 size_t count)
{
    SGB_SCOPED(sgb_matrix) buffer = {0};
    SGB_TRY(sgb_matrix_init(runtime, &buffer, count, rows.columns));
    const sgb_matrix moved = sgb_matrix_column_range(buffer, 0, shifts->unit_count);
    const sgb_matrix weights = sgb_matrix_column_range(buffer, 0, shifts->dense_count);
    for (size_t first = count; first < rows.rows; first += count) {
        const sgb_matrix vectors = sgb_matrix_row_range(rows, first - count, count);
        const sgb_matrix images = sgb_matrix_row_range(rows, first, count);
        sgb_matrix_gather_columns(moved, vectors, shifts->sources);
        for (size_t i = 0; i < count; i++) {
            sgb_row_scatter(rows.field, sgb_matrix_at(&images, i, 0), sgb_matrix_at(&moved, i, 0),
                            shifts->targets, shifts->unit_count);
        }
        sgb_matrix_gather_columns(weights, vectors, shifts->dense_rows);
        SGB_TRY(sgb_product(runtime, images, SGB_ADD, weights, shifts->dense));
        SGB_TRY(sgb_poll(runtime->context));
    }
    return SGB_OK;
}

/* The relations among some rows, whose earliest independent ones are the new basis. */
typedef struct relations {
    sgb_echelon echelon;
    uint32_t *places; /* of each row: among the pivots, or the rank plus that among the others */
} relations;

static void relations_clear(relations *self)
{
    sgb_echelon_clear(&self->echelon);
    sgb_free(self->places);
}

static sgb_status relations_init(sgb_runtime *runtime, relations *self, sgb_matrix a, sgb_matrix b)
{
    const sgb_echelon *echelon = &self->echelon;
    SGB_TRY(sgb_relate_rows(runtime, &self->echelon, a, b));
    SGB_TRY(SGB_NEW(runtime->context, &self->places, a.rows + b.rows));
    for (uint32_t k = 0; k < a.rows + b.rows; k++) {
        self->places[k < echelon->rank ? echelon->pivot_columns[k]
                                       : echelon->free_columns[k - echelon->rank]] = k;
    }
    return SGB_OK;
}

/* Sets a zero row to the new coordinates of one of the related rows. */
static void write_coordinates(sgb_matrix target, const relations *self, size_t row)
{
    const size_t place = self->places[row];
    const size_t rank = self->echelon.rank;
    if (place < rank) {
        sgb_matrix_set(&target, 0, place, 1);
    } else {
        sgb_matrix_transpose(target, sgb_matrix_column_range(self->echelon.image, place - rank, 1));
        sgb_matrix_scale(target, sgb_field_minus_one(target.field));
    }
}

/* The map on the first `reached` vectors of the new basis, which are links of `count` chains. */
static sgb_status follow_chains(sgb_runtime *runtime, sgb_shift_map *shifts, const relations *self,
                                size_t reached, size_t count)
{
    const sgb_echelon *echelon = &self->echelon;
    SGB_TRY(allocate_lists(runtime->context, shifts, reached));
    SGB_TRY(sgb_matrix_init(runtime, &shifts->dense, count, echelon->rank));
    for (uint32_t k = 0; k < reached; k++) {
        const size_t next = echelon->pivot_columns[k] + count;
        if (self->places[next] < echelon->rank) {
            add_unit_row(shifts, k, self->places[next]);
        } else {
            /* A chain ends once: the links after a dependent one are dependent too. */
            write_coordinates(sgb_matrix_row_range(shifts->dense, shifts->dense_count, 1), self,
                              next);
            shifts->dense_rows[shifts->dense_count++] = k;
        }
    }
    shifts->dense.rows = shifts->dense_count;
    return SGB_OK;
}

/* One vector at a time, T is applied at the speed of memory. The chains v, v T, v T^2, ... of many
 * vectors come from matrix products instead. In a basis of their links, T moves each link to the
 * next, and only the ends of the chains have dense rows. */
sgb_status sgb_shift_map_condense(sgb_runtime *runtime, sgb_shift_map *shifts, sgb_matrix *vectors,
                                  sgb_matrix *basis)
{
    const size_t dimension = vectors->columns;
    if (shifts->dense_count < SGB_MAX(FEWEST_DENSE_ROWS, dimension / ROWS_PER_DENSE_ROW) ||
        sgb_powers_are_cheap(&runtime->field, dimension)) {
        return SGB_OK;
    }
    /* Fewer chains pack the dense rows more often, and more leave more of them. */
    const size_t count =
        SGB_ROW_GRAIN * sgb_divide_up((size_t)sqrt((double)shifts->dense_count), SGB_ROW_GRAIN);
    SGB_SCOPED(sgb_matrix) chains = {0};
    SGB_TRY(sgb_matrix_init(runtime, &chains,
                            count * (sgb_divide_up(dimension, count) + SPARE_LINKS), dimension));
    sgb_matrix_copy(sgb_matrix_row_range(chains, 0, 1), sgb_matrix_row_range(*vectors, 0, 1));
    sgb_random random = {dimension};
    for (size_t i = 1; i < count; i++) {
        for (size_t j = 0; j < dimension; j++) {
            sgb_matrix_set(&chains, i, j, sgb_field_random(&runtime->field, &random));
        }
    }
    SGB_TRY(sgb_shift_map_iterate(runtime, shifts, chains, count));

    SGB_SCOPED(relations) related = {0};
    SGB_TRY(relations_init(runtime, &related, chains, *vectors));
    const uint32_t *pivots = related.echelon.pivot_columns;
    size_t reached = 0;
    while (reached < related.echelon.rank && pivots[reached] < chains.rows) {
        reached++;
    }
    if (reached == 0 || pivots[reached - 1] + count >= chains.rows) {
        return SGB_OK; /* some chain has not ended */
    }
    sgb_shift_map_clear(shifts);
    SGB_TRY(follow_chains(runtime, shifts, &related, reached, count));
    const size_t vector_count = vectors->rows;
    sgb_matrix_clear(vectors);
    SGB_TRY(sgb_matrix_init(runtime, vectors, vector_count, related.echelon.rank));
    for (size_t i = 0; i < vector_count; i++) {
        write_coordinates(sgb_matrix_row_range(*vectors, i, 1), &related, chains.rows + i);
    }
    return sgb_matrix_duplicate(runtime, basis, sgb_matrix_select_rows(chains, pivots, reached));
}
