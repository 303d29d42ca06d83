/* Elimination ideals, and saturation by way of them. */
#ifndef SGB_SOLVE_IDEAL_ELIMINATE_H
#define SGB_SOLVE_IDEAL_ELIMINATE_H

#include "solve/basis/basis.h"

/* The grevlex basis of the ideal's part in the variables that are not `eliminated`, of which there
 * is one at least. The options name the simplex as their support; their ordering is not used. */
sgb_status sgb_eliminate(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                         const bool *eliminated, const sgb_options *options);

/* The same for I : f^infinity, where `divisor` holds f, or nothing if f is zero. */
sgb_status sgb_saturate(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                        const sgb_system *divisor, const bool *eliminated,
                        const sgb_options *options);

/* Initialises the system in one more variable, t, that also says t f = 1. */
sgb_status sgb_adjoin_inverse(sgb_context *context, sgb_system *extended, const sgb_system *system,
                              const sgb_system *divisor);

#endif
