/* Solving a system: plan, run, hand over if need be, certify. */
#ifndef SGB_SOLVE_SOLVE_H
#define SGB_SOLVE_SOLVE_H

#include "runtime/runtime.h"
#include "solve/answer.h"

/* With SGB_AUTO every system gets an answer, limits allowing. Another algorithm that cannot finish
 * the system fails with SGB_LIMIT and says why. */
sgb_status sgb_solve(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options);

#endif
