/* A change of basis that makes a dense map cheap to apply many times. */
#ifndef SGB_QUOTIENT_SHAPE_CONDENSE_H
#define SGB_QUOTIENT_SHAPE_CONDENSE_H

#include "quotient/multiplication.h"

/* From 32 bits on, one vector times a map that stays in the cache is as fast as a product of
 * matrices, so nothing beats computing every power. Measured on Katsura's and Noon's systems. */
static inline bool sgb_powers_are_cheap(const sgb_field *field, size_t dimension)
{
    return field->width >= 4 && dimension <= 512;
}

/* Where that repays, initialises `condensed` to the map in coordinates in which few rows are dense,
 * and replaces `vectors` by theirs. It is right on the first vector's Krylov space, which lies in
 * the leading coordinates, and `basis` is initialised to their vectors. Otherwise nothing changes.
 */
sgb_status sgb_condense(sgb_runtime *runtime, sgb_multiplication *condensed, sgb_matrix *vectors,
                        sgb_matrix *basis, const sgb_multiplication *map);

#endif
