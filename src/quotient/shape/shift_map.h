/* A map T that is cheap to apply many times. Multiplying by a generator takes most monomials of a
 * staircase to others. Those rows are unit vectors, which move a coordinate and need no arithmetic.
 */
#ifndef SGB_QUOTIENT_SHAPE_SHIFT_MAP_H
#define SGB_QUOTIENT_SHAPE_SHIFT_MAP_H

#include "linalg/matrix.h"

typedef struct sgb_shift_map {
    uint32_t *sources, *targets; /* of the unit rows, whose targets are distinct */
    uint32_t *dense_rows;
    size_t unit_count, dense_count;
    sgb_matrix dense; /* those rows; any row that is in neither list is zero */
} sgb_shift_map;

/* `map` outlives it. */
sgb_status sgb_shift_map_init(sgb_runtime *runtime, sgb_shift_map *shifts, sgb_matrix map);
void sgb_shift_map_clear(sgb_shift_map *shifts);

/* Sets row i + `count` to row i times T, given the first `count` rows and zeros below them. */
sgb_status sgb_shift_map_iterate(sgb_runtime *runtime, const sgb_shift_map *shifts, sgb_matrix rows,
                                 size_t count);

/* At 32 bits one vector times a map that stays in the cache is as fast as a product of matrices,
 * so nothing beats computing every power. Measured on Katsura's and Noon's systems. */
static inline bool sgb_powers_are_cheap(const sgb_field *field, size_t dimension)
{
    return field->width == 4 && dimension <= 512;
}

/* Where that repays, changes to coordinates in which few rows are dense, and replaces `vectors` by
 * theirs. The map is then right on the first vector's Krylov space, which lies in the leading
 * coordinates, and `basis` is initialised to their vectors. Otherwise nothing changes. */
sgb_status sgb_shift_map_condense(sgb_runtime *runtime, sgb_shift_map *shifts, sgb_matrix *vectors,
                                  sgb_matrix *basis);

#endif
