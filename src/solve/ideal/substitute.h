/* Carrying polynomials into a ring with more or fewer variables. */
#ifndef SGB_SOLVE_IDEAL_SUBSTITUTE_H
#define SGB_SOLVE_IDEAL_SUBSTITUTE_H

#include "system/system.h"

/* Initialises `target` to the first `count` polynomials of `source`, in the variables that are not
 * `removed`. Each removed variable takes its entry of `values`, or 0 if that is NULL; none with a
 * negative exponent takes 0. Terms keep their order, and polynomials that become zero are dropped.
 */
sgb_status sgb_remove_variables(sgb_context *context, sgb_system *target, const sgb_system *source,
                                size_t count, const bool *removed, const sgb_residue *values);

#endif
