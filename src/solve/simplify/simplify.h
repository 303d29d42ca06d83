/* Making a system smaller before it is planned. Each rule solves smaller systems in its place, and
 * works out from their answers its own status, dimension, degree and points. */
#ifndef SGB_SOLVE_SIMPLIFY_SIMPLIFY_H
#define SGB_SOLVE_SIMPLIFY_SIMPLIFY_H

#include "runtime/runtime.h"
#include "solve/answer.h"

/* Solves a system as it stands. If `part` is not NULL it holds some of the polynomials, and there
 * are no negative exponents: the quotient is then found for those and divided by the others, and an
 * infinite answer speaks of the part alone. */
typedef sgb_status sgb_solver(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                              const sgb_system *part, const sgb_options *options);

/* Applies the rules, and leaves to `solver` what none applies to. An infinite answer that a rule
 * gives has no points. */
sgb_status sgb_solve_simplified(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                                const sgb_options *options, sgb_solver *solver);

#endif
