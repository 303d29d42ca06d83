/* The map T that multiplies by an element of an algebra, held as sparsely as it is.
 *
 * Multiplying by a variable takes most monomials of a staircase to others. Those rows are unit
 * vectors, which move a coordinate and need no arithmetic. Any other row is the sum of its dense
 * row, if it has one, and of its entries. */
#ifndef SGB_QUOTIENT_MULTIPLICATION_H
#define SGB_QUOTIENT_MULTIPLICATION_H

#include "linalg/matrix.h"
#include "semigroup/monomials.h"

typedef struct sgb_map_entry {
    uint32_t row, column;
    sgb_residue value;
} sgb_map_entry;

typedef struct sgb_multiplication {
    size_t dimension;

    uint32_t *sources, *targets; /* of the unit rows, whose targets are distinct */
    size_t unit_count;

    uint32_t *dense_rows; /* row k of `dense` belongs to row dense_rows[k] */
    sgb_matrix dense;

    sgb_map_entry *entries; /* in any order; those in one place add up */
    size_t entry_count, entry_capacity;
} sgb_multiplication;

/* The zero map, with room in its lists for every row. */
sgb_status sgb_multiplication_init(sgb_runtime *runtime, sgb_multiplication *map, size_t dimension);

/* Gives a map that has none so many dense rows of zeros. The caller lists them in `dense_rows`. */
sgb_status sgb_multiplication_init_dense(sgb_runtime *runtime, sgb_multiplication *map,
                                         size_t count);

/* The map of a square matrix without a row index, which it takes over. What a view shows outlives
 * the map. */
sgb_status sgb_multiplication_take(sgb_runtime *runtime, sgb_multiplication *map,
                                   sgb_matrix *matrix);
void sgb_multiplication_clear(sgb_multiplication *map);

static inline void sgb_multiplication_add_unit(sgb_multiplication *map, size_t row, size_t column)
{
    map->sources[map->unit_count] = (uint32_t)row;
    map->targets[map->unit_count++] = (uint32_t)column;
}

sgb_status sgb_multiplication_add_entry(sgb_context *context, sgb_multiplication *map,
                                        sgb_map_entry entry);

/* Adds `weight` times `term` to `sum`, whose dense rows are its own. It may take `term` over. */
sgb_status sgb_multiplication_add(sgb_runtime *runtime, sgb_multiplication *sum,
                                  sgb_multiplication *term, sgb_residue weight);

/* Adds a multiple of the identity. */
sgb_status sgb_multiplication_add_constant(sgb_context *context, sgb_multiplication *map,
                                           sgb_residue constant);

/* Writes row i of the map to row places[i] of `target`, which is zero, unless that place is
 * SGB_ABSENT. NULL leaves every row in its own place. */
sgb_status sgb_multiplication_write(sgb_runtime *runtime, sgb_matrix target,
                                    const sgb_multiplication *map, const uint32_t *places);

/* Initialises `matrix` to the whole map. */
sgb_status sgb_multiplication_expand(sgb_runtime *runtime, sgb_matrix *matrix,
                                     const sgb_multiplication *map);

/* Applies the map to a block of `count` vectors, again and again: sets row i + `count` to row i
 * times T, given the first `count` rows and zeros below them. */
sgb_status sgb_multiplication_iterate(sgb_runtime *runtime, const sgb_multiplication *map,
                                      sgb_matrix rows, size_t count);

#endif
