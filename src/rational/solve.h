/* Solving a system over Q: modulo many primes, then over Q, then down to the real points. */
#ifndef SGB_RATIONAL_SOLVE_H
#define SGB_RATIONAL_SOLVE_H

#include "rational/answer.h"

/* Needs a system whose prime is 0, and a runtime with any field, which it changes. A finite answer
 * always has its parametrisation. With options->exact, an answer that is not proved is SGB_LIMIT.
 */
sgb_status sgb_solve_over_rationals(sgb_runtime *runtime, sgb_rational_answer *answer,
                                    const sgb_system *system, const sgb_options *options);

/* For tests: the same, starting with these primes. They are distinct, and have at least 30 bits. */
sgb_status sgb_solve_from_primes(sgb_runtime *runtime, sgb_rational_answer *answer,
                                 const sgb_system *system, const sgb_options *options,
                                 const uint32_t *primes, size_t count);

#endif
