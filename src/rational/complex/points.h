/* Every complex point of a parametrisation, in certified boxes. */
#ifndef SGB_RATIONAL_COMPLEX_POINTS_H
#define SGB_RATIONAL_COMPLEX_POINTS_H

#include "rational/real/points.h"

/* Initialises `points`, given what the same request found of all the real ones. Those come first,
 * and then the others in conjugate pairs, each with its upper root of Q last. */
sgb_status sgb_find_complex_points(sgb_runtime *runtime, sgb_boxes *points, const sgb_boxes *real,
                                   const sgb_point_request *request);

#endif
