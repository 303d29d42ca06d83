/* The planner: what each algorithm would cost, from Hilbert series and before any arithmetic. */
#ifndef SGB_SOLVE_PLAN_H
#define SGB_SOLVE_PLAN_H

#include "solve/options.h"

typedef struct sgb_plan {
    sgb_algorithm algorithm;           /* the cheapest */
    double costs[SGB_ALGORITHM_COUNT]; /* in multiply-adds; infinite if it is not expected to end */
    char path[256];                    /* the walk's multidegrees and dimensions, for people */
    char reason[256];
} sgb_plan;

sgb_status sgb_make_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding);

#endif
