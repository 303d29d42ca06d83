/* The real points of a parametrisation, in certified boxes. */
#ifndef SGB_RATIONAL_REAL_POINTS_H
#define SGB_RATIONAL_REAL_POINTS_H

#include "rational/answer.h"
#include "runtime/runtime.h"

/* Initialises `points`, and lists the first `most` of them. */
sgb_status sgb_find_real_points(sgb_runtime *runtime, sgb_real_points *points,
                                const sgb_rational_parametrization *parametrization,
                                uint32_t precision, size_t most);

#endif
