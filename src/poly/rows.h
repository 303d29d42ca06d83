/* The schoolbook methods on the row kernels, for poly.c. They serve every field. At tens of
 * coefficients a cycle, they keep up with the fast methods to degrees of some tens of thousands. */
#ifndef SGB_POLY_ROWS_H
#define SGB_POLY_ROWS_H

#include "poly/poly.h"

void sgb_multiply_on_rows(sgb_poly *product, const sgb_poly *f, const sgb_poly *g);

/* Either output may be NULL. */
void sgb_divide_on_rows(sgb_poly *quotient, sgb_poly *remainder, const sgb_poly *f,
                        const sgb_poly *g);

/* As sgb_poly_gcd. */
void sgb_gcd_on_rows(sgb_poly *gcd, sgb_poly *factor, const sgb_poly *f, const sgb_poly *g);

#endif
