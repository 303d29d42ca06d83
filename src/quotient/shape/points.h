/* Evaluation at the first few elements of the field, and interpolation, as matrices. */
#ifndef SGB_QUOTIENT_SHAPE_POINTS_H
#define SGB_QUOTIENT_SHAPE_POINTS_H

#include "linalg/matrix.h"

typedef struct sgb_points {
    sgb_matrix by_power; /* z^j in row j: a row of coefficients times it is a row of values */
    sgb_matrix by_point; /* its transpose */
    sgb_matrix inverse;  /* of `by_power` */
} sgb_points;

/* The field has at least `count` elements. */
sgb_status sgb_points_init(sgb_runtime *runtime, sgb_points *points, size_t count);
void sgb_points_clear(sgb_points *points);

#endif
