/* The last stage of exchange.h, with no step that waits for another.
 *
 * A space with c chains is k[T]^c modulo c relations: each chain's end times T equals its dense
 * row. The determinant of the relations is the characteristic polynomial Q. With a vector in place
 * of one relation the determinant is linear in that vector, and takes all relations to multiples of
 * Q. So it maps the space to k[T]/Q, and does so one to one if it takes the vector for 1 to a unit.
 * These minors are computed at each point of a geometric progression, and interpolated. */
#ifndef SGB_QUOTIENT_SHAPE_MINORS_H
#define SGB_QUOTIENT_SHAPE_MINORS_H

#include "linalg/matrix.h"

typedef struct sgb_chain_basis {
    uint32_t chain_count, dimension; /* the latter counts their links */
    const uint32_t *lengths;
    const uint32_t *links; /* their columns: chain by chain, each from its start */
    sgb_matrix rows;       /* the image of each chain's end, and then the vectors */
} sgb_chain_basis;

/* Whether the field has enough points for a space of this dimension. */
bool sgb_has_points_for(const sgb_field *field, size_t dimension);

/* Initialises `expressed` as sgb_express_in_powers does, and sets `found`, if the first vector's
 * Krylov space is the whole. With a chance of about 1 in p for each rational root of Q, it does
 * neither even then. Needs enough points. */
sgb_status sgb_express_by_minors(sgb_runtime *runtime, sgb_matrix *expressed, bool *found,
                                 const sgb_chain_basis *basis);

#endif
