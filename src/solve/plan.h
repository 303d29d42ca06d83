/* The planner: what each algorithm would cost, from Hilbert series and before any arithmetic. */
#ifndef SGB_SOLVE_PLAN_H
#define SGB_SOLVE_PLAN_H

#include "groebner/walk/route.h"
#include "solve/options.h"

typedef struct sgb_plan {
    sgb_algorithm algorithm;           /* the one to start with */
    double costs[SGB_ALGORITHM_COUNT]; /* in multiply-adds; infinite if it is not expected to end */
    const char *reason;

    sgb_grading grading;
    sgb_route route;
    char path[256]; /* the route's multidegrees and dimensions, once sgb_describe_plan has run */
} sgb_plan;

/* The embedding outlives the plan. */
sgb_status sgb_make_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding);
void sgb_plan_clear(sgb_plan *plan);

void sgb_describe_plan(sgb_plan *plan);

#endif
