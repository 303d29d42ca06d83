/* Lifting every point of a finite algebra: those over GF(p) one by one, and the others by the
 * patterns of generators that vanish at them. */
#ifndef SGB_SOLVE_CERTIFY_SPECTRUM_H
#define SGB_SOLVE_CERTIFY_SPECTRUM_H

#include "quotient/algebra/algebra.h"
#include "quotient/shape/shape.h"
#include "solve/lift/lift.h"

/* Lifts the points of a shape at the given roots of its eliminant. */
sgb_status sgb_lift_roots(sgb_runtime *runtime, sgb_lifts *lifts, const sgb_shape *shape,
                          const sgb_residue *roots, size_t count);

/* Lifts the patterns of an exact shape. */
sgb_status sgb_lift_patterns(sgb_lifts *lifts, const sgb_shape *shape);

/* Where only the verdict depends on the points outside GF(p), lifts one pattern for them all, and
 * removes those that a few products can. The algebra is exact and not zero. */
sgb_status sgb_algebra_drop_irrational(sgb_runtime *runtime, sgb_lifts *lifts,
                                       sgb_algebra *algebra);

/* Divides by the nilpotent elements. */
sgb_status sgb_algebra_make_radical(sgb_runtime *runtime, sgb_algebra *algebra);

/* Lifts an exact, radical algebra by splitting it along each generator in turn. It needs no
 * separating form and makes no random choice, so it works in every field. */
sgb_status sgb_lift_by_splitting(sgb_runtime *runtime, sgb_lifts *lifts,
                                 const sgb_algebra *algebra);

#endif
