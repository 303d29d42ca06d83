/* The Hilbert series of the quotient by a basis's leading monomials. */
#ifndef SGB_GROEBNER_HILBERT_SERIES_H
#define SGB_GROEBNER_HILBERT_SERIES_H

#include "base/text.h"
#include "system/system.h"

/* In n variables of degree 1 the series is N(t) / (1 - t)^n. Appends the coefficients of N for a
 * reduced basis, in decimal, one to a line and the constant first; the unit ideal has the one line
 * 0. The problem is #P-hard, so it fails with SGB_LIMIT after `work_limit` visits to a monomial,
 * which take some 50 ns each. So it does if N could take more than 16 MiB. */
sgb_status sgb_write_hilbert_numerator(sgb_text *text, const sgb_system *basis, double work_limit);

#endif
