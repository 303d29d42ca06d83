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
    sgb_algorithm algorithm;           /* the one to start with */
    double costs[SGB_ALGORITHM_COUNT]; /* in multiply-adds; infinite if it is not expected to end */
    const char *reason;

    /* Of each sparse algorithm: whether it may take turns at all; whether the polynomials look
     * generic and it is predicted to beat classical F5; and the work that classical F5
     * gets for each unit that it is predicted to need. */
    bool is_candidate[SGB_ALGORITHM_COUNT];
    bool is_trusted[SGB_ALGORITHM_COUNT];
    double shares[SGB_ALGORITHM_COUNT];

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

/* The least work that is worth a turn of classical F5 on this system. */
double sgb_least_turn(const sgb_system *system);

/* Whether the polynomials have much of one support in common. */
bool sgb_system_is_unmixed(const sgb_system *system);

#endif
