/* What k[S]/I satisfies, as polynomials in one variable per generator. */
#ifndef SGB_QUOTIENT_TORIC_RELATIONS_H
#define SGB_QUOTIENT_TORIC_RELATIONS_H

#include "linalg/matrix.h"
#include "semigroup/semigroup.h"
#include "system/system.h"

/* Initialises `relations` to the system, which lies in the semigroup, and binomials that generate
 * the lattice of the generators' relations. Where every generator is a unit these are all. */
sgb_status sgb_torus_relations(sgb_runtime *runtime, sgb_system *relations,
                               const sgb_semigroup *semigroup, const sgb_system *system);

/* Adds to `row` the value of a polynomial, given a row of `values` for each monomial. */
void sgb_combine_terms(sgb_matrix row, sgb_polynomial polynomial, sgb_matrix values);

#endif
