/* Solving a system over Q: modulo many primes, then over Q, then down to the real points. */
#ifndef SGB_RATIONAL_SOLVE_H
#define SGB_RATIONAL_SOLVE_H

#include "rational/answer.h"
#include "rational/lifting/primes.h"
#include "runtime/runtime.h"

/* Needs a system over Q, and a runtime with any field, which it changes. A finite answer
 * always has its parametrisation. With options->exact, an answer that is not proved is SGB_LIMIT.
 */
sgb_status sgb_solve_over_rationals(sgb_runtime *runtime, sgb_rational_answer *answer,
                                    const sgb_system *system, const sgb_options *options,
                                    const sgb_question *question);

/* The same, with a choice of primes. Those that are given are distinct, and have at least 30 bits.
 */
sgb_status sgb_solve_from_primes(sgb_runtime *runtime, sgb_rational_answer *answer,
                                 const sgb_system *system, const sgb_options *options,
                                 const sgb_question *question, sgb_primes primes);

#endif
