/* Writing vectors as polynomials in a map T, applied to the vector for 1. */
#ifndef SGB_QUOTIENT_SHAPE_EXPRESS_H
#define SGB_QUOTIENT_SHAPE_EXPRESS_H

#include "quotient/shape/krylov.h"

/* As sgb_krylov_init, for a caller that wants only the minimal polynomial and the expressions, and
 * those only if it `spans`. It computes no powers, so it is far faster and needs no square matrix.
 * It uses the map up. `is_algebra` promises that the Krylov space holds the other vectors, if there
 * are any, only if it is the whole space. */
sgb_status sgb_express_in_powers(sgb_runtime *runtime, sgb_krylov *krylov, sgb_multiplication *map,
                                 sgb_matrix vectors, bool is_algebra);

#endif
