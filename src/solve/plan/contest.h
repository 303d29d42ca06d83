/* The race between the algorithms on one system, with the shares that the plan gives them. */
#ifndef SGB_SOLVE_PLAN_CONTEST_H
#define SGB_SOLVE_PLAN_CONTEST_H

#include "groebner/run/race.h"
#include "solve/plan/plan.h"

typedef struct sgb_contest {
    const sgb_embedding *embedding;
    sgb_goal goal;
    const sgb_options *options;
    sgb_stop_test stop; /* for the sparse algorithms */

    /* Classical F5, which finishes every system. It starts at its first turn, and can start again
     * after `release`. It is not released if it wins. */
    sgb_runner classical;
    sgb_stop_test classical_stop;
} sgb_contest;

/* Returns once a stopping test has accepted a relaxation, or classical F5 is done, and says which
 * algorithm that was. A sparse algorithm that is named runs alone. If it gives up below the maximal
 * degree it hands over to classical F5, except for Matrix-F5 in search of solutions. */
sgb_status sgb_hold_contest(sgb_runtime *runtime, sgb_algorithm *winner,
                            const sgb_contest *contest);

#endif
