/* The matrix of one degree, built and read so that no row is reduced by a higher signature. */
#ifndef SGB_GROEBNER_CLASSICAL_SIGNATURES_SIGNED_MATRIX_H
#define SGB_GROEBNER_CLASSICAL_SIGNATURES_SIGNED_MATRIX_H

#include "groebner/classical/matrix/span.h"
#include "groebner/classical/signatures/signatures.h"

/* Fills an empty matrix with the current pairs, and has it take admissible pivots. */
sgb_status sgb_signatures_fill(sgb_signatures *signatures, sgb_symbolic *matrix);

/* Once that matrix is closed, puts its rows by increasing signature, and sees to it that no pivot
 * can meet a row of lower signature. */
sgb_status sgb_signatures_order_rows(sgb_signatures *signatures, sgb_symbolic *matrix);

/* Learns from the span, in order, of that matrix: a row with a
 * new lead is a new signed rule, and one that vanished is a syzygy. Any other matrix holds input
 * polynomials, and its rows become generators. No row has fallen in degree. */
sgb_status sgb_signatures_update(sgb_signatures *signatures, const sgb_symbolic *matrix,
                                 const sgb_span *span);

#endif
