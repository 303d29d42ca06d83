/* The real points of a parametrisation, in certified boxes. */
#ifndef SGB_RATIONAL_REAL_POINTS_H
#define SGB_RATIONAL_REAL_POINTS_H

#include "rational/answer.h"
#include "runtime/runtime.h"

typedef struct sgb_point_request {
    const sgb_rational_parametrization *parametrization;
    uint32_t precision;
    size_t most;                   /* to list */
    const sgb_root_layers *layers; /* NULL unless multiplicities are wanted */
} sgb_point_request;

/* Initialises `points` to those that meet the conditions, which may be NULL. The boxes have no
 * sides for the conditions' inverses. */
sgb_status sgb_find_real_points(sgb_runtime *runtime, sgb_boxes *points,
                                const sgb_point_request *request, const sgb_conditions *conditions);

#endif
