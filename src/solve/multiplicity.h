/* The multiplicity of an isolated solution over a finite field: the dimension of its local ring. */
#ifndef SGB_SOLVE_MULTIPLICITY_H
#define SGB_SOLVE_MULTIPLICITY_H

#include "runtime/runtime.h"
#include "solve/options.h"

/* The system has no negative exponent. Of the options, only `exact` counts. *certified becomes
 * false if the multiplicity rests on random choices, and otherwise stays. */
sgb_status sgb_find_multiplicity(sgb_runtime *runtime, size_t *multiplicity, bool *certified,
                                 const sgb_system *system, const sgb_residue *point,
                                 const sgb_options *options);

#endif
