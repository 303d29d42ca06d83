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

static inline bool sgb_interval_is_exact(const sgb_interval *interval)
{
    return fmpq_equal(&interval->lower, &interval->upper);
}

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
