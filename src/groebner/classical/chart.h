/* Carrying a system, over any field, into a ring with more or fewer variables. */
#ifndef SGB_GROEBNER_CLASSICAL_CHART_H
#define SGB_GROEBNER_CLASSICAL_CHART_H

#include "system/system.h"

/* Appends the first `count` polynomials of `source`, in which variable v becomes the power
 * images[v], or 1 if that has the exponent 0. The variables that stay keep their order, and no two
 * terms of a polynomial fall together. */
sgb_status sgb_append_renamed(sgb_context *context, sgb_system *target, const sgb_system *source,
                              size_t count, const sgb_factor *images);

/* Initialises the system made homogeneous by one more variable, the last. That has weight 1, as do
 * all if `weights` is NULL. */
sgb_status sgb_homogenise(sgb_context *context, sgb_system *projective, const sgb_system *system,
                          const int32_t *weights);

/* Appends homogeneous polynomials with their last variable set to 1. */
sgb_status sgb_append_affine(sgb_context *context, sgb_system *affine,
                             const sgb_system *projective);

/* Initialises the system in one more variable, t, that also says t f = 1. `divisor` holds f, or
 * nothing if f is zero. If it is NULL, f is the product of the variables. */
sgb_status sgb_adjoin_inverse(sgb_context *context, sgb_system *extended, const sgb_system *system,
                              const sgb_system *divisor);

#endif
