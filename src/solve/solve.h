/* Solving a system: simplify, plan, race, certify. */
#ifndef SGB_SOLVE_SOLVE_H
#define SGB_SOLVE_SOLVE_H

#include "quotient/quotient.h"
#include "solve/answer.h"

/* Every system gets an answer, limits allowing, except that Matrix-F5, when it is named and cannot
 * finish, fails with SGB_LIMIT and says why. */
sgb_status sgb_solve(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options);

#endif
