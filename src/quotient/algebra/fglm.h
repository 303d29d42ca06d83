/* Sparse FGLM (Algorithm 2). */
#ifndef SGB_QUOTIENT_ALGEBRA_FGLM_H
#define SGB_QUOTIENT_ALGEBRA_FGLM_H

#include "quotient/quotient.h"
#include "system/system.h"

/* Appends to `basis`, a system with one variable per generator and no polynomials yet, the reduced
 * lexicographic basis of the kernel of k[H] -> k[S]/I, with the first variable the largest: monic,
 * by increasing leading monomial. The quotient is exact, and all its generators act. */
sgb_status sgb_fglm(sgb_runtime *runtime, sgb_system *basis, const sgb_quotient *quotient);

#endif
