/* The shortest linear recurrence of a sequence, by the algorithm of Berlekamp and Massey. */
#ifndef SGB_QUOTIENT_SHAPE_MASSEY_H
#define SGB_QUOTIENT_SHAPE_MASSEY_H

#include "linalg/matrix.h"
#include "poly/poly.h"

/* The one row of `terms` holds s_0, ..., s_(2D-1), of a sequence that has a recurrence of order at
 * most D. Sets the monic Q of least degree for which sum s_k T^(-k-1) = N/Q. If that degree is D,
 * it also sets `inverse`, of a lower degree, so that N times it is a constant other than 0 modulo
 * Q. */
sgb_status sgb_find_recurrence(sgb_runtime *runtime, sgb_poly *minimal, sgb_poly *inverse,
                               sgb_matrix terms);

#endif
