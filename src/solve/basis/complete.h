/* The complete reduced basis of an embedded system, by the cheapest way that applies. */
#ifndef SGB_SOLVE_BASIS_COMPLETE_H
#define SGB_SOLVE_BASIS_COMPLETE_H

#include "solve/basis/basis.h"

typedef struct sgb_basis_request {
    const sgb_embedding *embedding; /* in the torus the ideal is saturated by the generators */
    bool lex;                       /* Algorithm 2's basis, in the generators' variables */
    sgb_options options;            /* only the algorithm, `exact` and `no_shortcut` are set */
} sgb_basis_request;

/* Initialises the basis's polynomials, and sets its algorithm and `certified`; also its dimension,
 * unless the semigroup is that of the polynomial ring. */
sgb_status sgb_find_complete_basis(sgb_runtime *runtime, sgb_basis *basis,
                                   const sgb_basis_request *request);

/* The same in the polynomial ring, by way of the quotient by `part`, some of the polynomials. If
 * that quotient is not finite, it finds nothing. */
sgb_status sgb_find_basis_from_part(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                    const sgb_basis_request *request, const sgb_system *part);

#endif
