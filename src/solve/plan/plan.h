/* What each algorithm would cost, from Hilbert series and before any arithmetic, and how far each
 * prediction is to be believed. */
#ifndef SGB_SOLVE_PLAN_PLAN_H
#define SGB_SOLVE_PLAN_PLAN_H

#include "groebner/walk/plan.h"
#include "solve/options.h"

typedef enum sgb_goal {
    SGB_GOAL_SOLUTIONS,
    SGB_GOAL_BASIS, /* in the embedding's own algebra */
} sgb_goal;

typedef struct sgb_plan {
    sgb_algorithm algorithm;           /* the one that is expected to win */
    double costs[SGB_ALGORITHM_COUNT]; /* in multiply-adds; infinite if it is not expected to end */
    const char *reason;

    /* Of each sparse algorithm: the work that it is worth for each unit of classical F5's, before
     * anything has been observed. It is 0 if the algorithm is not to run at all. */
    double odds[SGB_ALGORITHM_COUNT];
    double even; /* the odds that are even in time */

    double effort;       /* that planning was allowed */
    bool is_provisional; /* more effort might find a cheaper way */
    sgb_walk_plan walk;
    char path[256]; /* the walk's degrees and dimensions, once sgb_describe_plan has run */
} sgb_plan;

/* Plans for solving, with as much effort as a report is worth. The embedding outlives the plan,
 * which stays at one address. */
sgb_status sgb_make_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding);

/* Plans with little effort at first, and with more whenever `plan` holds an earlier one. */
sgb_status sgb_refine_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding,
                           sgb_goal goal);
void sgb_plan_clear(sgb_plan *plan);

void sgb_describe_plan(sgb_plan *plan);

/* The effort of the next refinement. */
double sgb_next_effort(const sgb_plan *plan);

/* The work that a sparse algorithm gets for each unit of classical F5's, once it has spent and
 * foreseen `outlay`. */
double sgb_plan_share(const sgb_plan *plan, sgb_algorithm algorithm, double outlay,
                      bool has_missed);

/* Whether the polynomials have much of one support in common. */
bool sgb_system_is_unmixed(const sgb_system *system);

#endif
