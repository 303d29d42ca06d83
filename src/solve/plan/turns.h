/* Running the algorithms in turns, so that a wrong prediction is cheap. A sparse algorithm runs
 * from its start to its end, and classical F5 is advanced before it and between its steps. Turns
 * are measured in counted work, so they are the same on every run. */
#ifndef SGB_SOLVE_PLAN_TURNS_H
#define SGB_SOLVE_PLAN_TURNS_H

#include "solve/plan/plan.h"

/* A computation by classical F5 that can be set aside. It starts at its first turn. */
typedef struct sgb_resumable {
    sgb_status (*advance)(void *state, double work, bool *done);
    void (*reset)(void *state); /* releases everything, so that the next turn starts afresh */
    void *state;
} sgb_resumable;

typedef struct sgb_turns_request {
    const sgb_embedding *embedding;
    sgb_goal goal;
    const sgb_options *options;

    /* For the sparse algorithms. Its stopping test is set, and the rest is filled in. That test may
     * ask it before a costly step, as an algorithm does. */
    sgb_search *search;
    sgb_resumable classical;
} sgb_turns_request;

/* Returns once the stopping test has accepted a relaxation, or classical F5 is done, and says which
 * algorithm that was. A sparse algorithm that is named runs alone. If it gives up below the maximal
 * degree it hands over to classical F5, except for Matrix-F5 in search of solutions. */
sgb_status sgb_take_turns(sgb_runtime *runtime, sgb_algorithm *winner,
                          const sgb_turns_request *task);

#endif
