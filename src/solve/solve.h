/* Solving a system: plan, run, hand over if need be, certify. */
#ifndef SGB_SOLVE_SOLVE_H
#define SGB_SOLVE_SOLVE_H

#include "groebner/quotient/quotient.h"
#include "solve/answer.h"

/* With SGB_AUTO every system gets an answer, limits allowing. Another algorithm that cannot finish
 * the system fails with SGB_LIMIT and says why. */
sgb_status sgb_solve(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options);

/* Runs the walk or Matrix-F5, as `options` or the planner chooses, until the stopping test accepts
 * a relaxation. `algorithm` says which did, or is SGB_CLASSICAL_F5 if the caller is to hand over to
 * that. With `same_ring` the planner leaves out the walk unless its polynomial ring is the
 * embedding's. */
sgb_status sgb_find_quotient(sgb_runtime *runtime, sgb_algorithm *algorithm,
                             const sgb_embedding *embedding, const sgb_options *options,
                             bool same_ring, const sgb_stop_test *stop);

#endif
