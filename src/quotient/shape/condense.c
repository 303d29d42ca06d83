#include "quotient/shape/condense.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "linalg/echelon.h"

enum {
    /* Condensing costs one more elimination. It breaks even at about this many dense rows, if
     * they are at least one in so many. */
    FEWEST_DENSE_ROWS = 192,
    ROWS_PER_DENSE_ROW = 10,
    /* Chains are longer than their share of the dimension by this much, for unlucky vectors. */
    SPARE_LINKS = 2,
};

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
static sgb_status follow_chains(sgb_runtime *runtime, sgb_multiplication *map,
                                const relations *self, size_t reached, size_t count)
{
    const sgb_echelon *echelon = &self->echelon;
    size_t ends = 0;
    SGB_TRY(sgb_multiplication_init(runtime, map, echelon->rank));
    SGB_TRY(sgb_multiplication_init_dense(runtime, map, count));
    for (uint32_t k = 0; k < reached; k++) {
        const size_t next = echelon->pivot_columns[k] + count;
        if (self->places[next] < echelon->rank) {
            sgb_multiplication_add_unit(map, k, self->places[next]);
        } else {
            /* A chain ends once: the links after a dependent one are dependent too. */
            write_coordinates(sgb_matrix_row_range(map->dense, ends, 1), self, next);
            map->dense_rows[ends++] = k;
        }
    }
    map->dense.rows = ends;
    return SGB_OK;
}

/* One vector at a time, T is applied at the speed of memory. The chains v, v T, v T^2, ... of many
 * vectors come from matrix products instead. In a basis of their links, T moves each link to the
 * next, and only the ends of the chains have dense rows. */
sgb_status sgb_condense(sgb_runtime *runtime, sgb_multiplication *condensed, sgb_matrix *vectors,
                        sgb_matrix *basis, const sgb_multiplication *map)
{
    const size_t dimension = vectors->columns;
    if (map->dense.rows < SGB_MAX(FEWEST_DENSE_ROWS, dimension / ROWS_PER_DENSE_ROW) ||
        sgb_powers_are_cheap(&runtime->field, dimension)) {
        return SGB_OK;
    }
    /* Fewer chains pack the dense rows more often, and more leave more of them. */
    const size_t count =
        SGB_ROW_GRAIN * sgb_divide_up((size_t)sqrt((double)map->dense.rows), SGB_ROW_GRAIN);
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
    SGB_TRY(sgb_multiplication_iterate(runtime, map, chains, count));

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
    SGB_TRY(follow_chains(runtime, condensed, &related, reached, count));
    const size_t vector_count = vectors->rows;
    sgb_matrix_clear(vectors);
    SGB_TRY(sgb_matrix_init(runtime, vectors, vector_count, related.echelon.rank));
    for (size_t i = 0; i < vector_count; i++) {
        write_coordinates(sgb_matrix_row_range(*vectors, i, 1), &related, chains.rows + i);
    }
    return sgb_matrix_duplicate(runtime, basis, sgb_matrix_select_rows(chains, pivots, reached));
}
