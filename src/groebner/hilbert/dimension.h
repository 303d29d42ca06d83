/* The Krull dimension of a quotient of the polynomial ring. */
#ifndef SGB_GROEBNER_HILBERT_DIMENSION_H
#define SGB_GROEBNER_HILBERT_DIMENSION_H

#include "system/system.h"

/* Reads it off the leading monomials of a complete basis, in any ordering. It is -1 for the unit
 * ideal. A finite quotient is recognised in one pass. */
sgb_status sgb_basis_dimension(sgb_context *context, const sgb_system *basis, int32_t *dimension);

#endif
