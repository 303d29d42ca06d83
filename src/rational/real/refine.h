/* Narrowing the cell of a simple, irrational root, with quadratic convergence. */
#ifndef SGB_RATIONAL_REAL_REFINE_H
#define SGB_RATIONAL_REAL_REFINE_H

#include "rational/real/balls.h"
#include "rational/real/isolate.h"

/* Set the cell and leave the rest zero. */
typedef struct sgb_root {
    sgb_cell cell;
    slong secant_bits; /* that a secant is expected to gain */
    slong lost_bits;   /* to cancellation, in the polynomial's values at the cell's ends */
} sgb_root;

/* Goes on until the cell has at least this level. */
sgb_status sgb_refine_root(sgb_context *context, const sgb_arb *arb, sgb_root *root,
                           const sgb_integer_polynomial *f, slong level);

/* Whether it is a root of a divisor of its polynomial. */
sgb_status sgb_is_root_of(sgb_context *context, const sgb_arb *arb, const sgb_root *root,
                          const sgb_integer_polynomial *divisor, bool *is_root);

#endif
