/* Proving that no solution is missing where no bound shows it: by a proved basis over Q. */
#ifndef SGB_RATIONAL_PROOF_EXACT_H
#define SGB_RATIONAL_PROOF_EXACT_H

#include "rational/answer.h"
#include "runtime/runtime.h"

/* Needs a system without negative exponents, and an answer whose parametrisation is proved to solve
 * it. Sets `certified` unless the proof refutes the answer. */
sgb_status sgb_prove_by_basis(sgb_runtime *runtime, sgb_rational_answer *answer,
                              const sgb_system *system, const sgb_options *options);

#endif
