/* The matrix of one degree, built and read so that no row is reduced by a higher signature. */
#ifndef SGB_GROEBNER_CLASSICAL_SIGNED_MATRIX_H
#define SGB_GROEBNER_CLASSICAL_SIGNED_MATRIX_H

#include "groebner/classical/matrix/symbolic.h"
#include "groebner/classical/signatures.h"
#include "linalg/echelon.h"

/* Fills an empty matrix with the current pairs, and closes it. The rows are by increasing
 * signature, and no pivot can meet a row of lower signature. */
sgb_status sgb_signatures_build(sgb_signatures *signatures, sgb_symbolic *matrix);

/* Learns from the echelonised remainders of that matrix, whose `columns` are given: a row with a
 * new lead is a new signed rule, and one that vanished is a syzygy. Any other matrix holds input
 * polynomials, and its rows become generators. No row has fallen in degree. */
sgb_status sgb_signatures_update(sgb_signatures *signatures, const sgb_symbolic *matrix,
                                 const uint32_t *columns, const sgb_echelon *echelon);

#endif
