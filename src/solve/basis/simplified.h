/* Making a system smaller before its basis is computed. */
#ifndef SGB_SOLVE_BASIS_SIMPLIFIED_H
#define SGB_SOLVE_BASIS_SIMPLIFIED_H

#include "solve/basis/complete.h"

/* As sgb_find_complete_basis, which it calls for whatever no rule applies to. */
sgb_status sgb_find_simplified_basis(sgb_runtime *runtime, sgb_basis *basis,
                                     const sgb_basis_request *request);

#endif
