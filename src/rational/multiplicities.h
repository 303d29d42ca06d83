/* The multiplicities of the solutions over C. */
#ifndef SGB_RATIONAL_MULTIPLICITIES_H
#define SGB_RATIONAL_MULTIPLICITIES_H

#include "rational/answer.h"
#include "runtime/runtime.h"

/* Fills the layers of a finite answer that has its parametrisation. They are proved if the answer
 * is. The system has no negative exponent, and the runtime's field is changed. */
sgb_status sgb_find_layers(sgb_runtime *runtime, sgb_rational_answer *answer,
                           const sgb_system *system, const sgb_options *options);

#endif
