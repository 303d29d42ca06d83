/* The box around one real point of a parametrisation. */
#ifndef SGB_RATIONAL_REAL_BOX_H
#define SGB_RATIONAL_REAL_BOX_H

#include "rational/answer.h"
#include "rational/real/refine.h"

/* What all points share. */
typedef struct sgb_real_solutions {
    const sgb_rational_parametrization *parametrization;
    sgb_integer_polynomial derivative; /* Q' */
    sgb_integer_polynomial irrational; /* Q without its rational roots */
    sgb_arb arb;                       /* if any of its roots is real */
} sgb_real_solutions;

enum {
    /* Boxes are computed to so many bits more than they are rounded to, so that equal coordinates
     * nearly always get equal sides. And to at least so many, to show the short fractions. */
    SGB_GUARD_BITS = 24,
    SGB_FEWEST_BOX_BITS = 128,
};

/* Sets an interval to a finite ball, with distinct ends that are multiples of 2^-level. Returns an
 * exponent of 2 that bounds its width. */
slong sgb_interval_of_ball(const sgb_arb *arb, sgb_interval *interval, const arb_struct *ball,
                           slong level);

/* Bounds the linear form on a box of some precision whose sides lie `stride` apart. Boxes whose
 * bounds are disjoint are so too, and from SGB_FEWEST_BOX_BITS on they round to other decimals. */
void sgb_bound_form(sgb_interval *bound, const sgb_rational_parametrization *parametrization,
                    const sgb_interval *box, size_t stride, slong precision);

/* The point at a rational root of Q. */
sgb_status sgb_box_exactly(sgb_context *context, sgb_interval *box,
                           const sgb_real_solutions *solutions, const fmpq *root);

/* Narrows each side that is not exact to 2^-bits, and unless it holds 0 to that times its size. */
sgb_status sgb_narrow_box(sgb_context *context, sgb_interval *box,
                          const sgb_real_solutions *solutions, sgb_root *root, slong bits);

/* Widens such a side, which does not hold 0, to short ends. It then has two bits fewer than these.
 */
void sgb_round_interval(sgb_interval *interval, slong bits);

#endif
