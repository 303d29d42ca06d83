/* The walk in a grading by groups: multiply by one group's variables at a time, and stay in the
 * quotient. */
#ifndef SGB_GROEBNER_WALK_WALK_H
#define SGB_GROEBNER_WALK_WALK_H

#include "groebner/run/runner.h"
#include "groebner/walk/grading/route.h"

/* Initialises a run that follows the route, and goes on from the ranks that it observes. Its
 * relaxations are in the polynomial ring. It gives up if the quotient does not settle, or beyond a
 * positive `max_degree`. The grading has no obstacle, and what it points to outlives the run. */
sgb_status sgb_grouped_walk_start(sgb_runtime *runtime, sgb_runner *run, const sgb_grading *grading,
                                  const sgb_route *route, uint32_t max_degree);

#endif
