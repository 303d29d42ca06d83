/* Some points of a system that has infinitely many solutions. */
#ifndef SGB_SOLVE_IDEAL_SLICE_H
#define SGB_SOLVE_IDEAL_SLICE_H

#include "runtime/runtime.h"
#include "solve/answer.h"

/* If the answer is infinite and lists no point, gives values to variables until finitely many
 * solutions are left, and lists those over GF(p), checked by substitution. A slice can cost far
 * more than the answer, so the search is optional work, and may end without a point. */
sgb_status sgb_slice(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options);

#endif
