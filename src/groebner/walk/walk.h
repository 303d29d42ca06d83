/* The walk in a grading by groups: multiply by one group's variables at a time, and stay in the
 * quotient. */
#ifndef SGB_GROEBNER_WALK_WALK_H
#define SGB_GROEBNER_WALK_WALK_H

#include "groebner/quotient/search.h"
#include "groebner/walk/grading/route.h"

/* Follows the route, and goes on from the ranks that it observes, until the stopping test accepts a
 * relaxation in the polynomial ring. Fails with SGB_LIMIT at a limit of the search, or if the
 * quotient does not settle. The grading has no obstacle. */
sgb_status sgb_walk(sgb_runtime *runtime, const sgb_grading *grading, const sgb_route *route,
                    const sgb_search *search);

#endif
