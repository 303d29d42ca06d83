/* The walk of Algorithm 2: the vectors of the monomials in the generators, in increasing
 * lexicographic order, each kept if it is independent of the earlier ones. */
#ifndef SGB_QUOTIENT_ALGEBRA_ORBIT_H
#define SGB_QUOTIENT_ALGEBRA_ORBIT_H

#include "quotient/quotient.h"

typedef struct sgb_orbit {
    sgb_monomials staircase; /* the monomials kept, increasing */
    uint32_t *parents;       /* monomial i > 0 is its first variable times monomial parents[i] */
    sgb_matrix vectors;      /* one row each */

    sgb_monomials corners;       /* the minimal monomials that were not kept, increasing */
    sgb_residue *corner_vectors; /* one row each */
    size_t corner_capacity;
} sgb_orbit;

/* Walks the generators that act. Their maps commute, and carry the vector for 1 to their own. */
sgb_status sgb_orbit_init(sgb_runtime *runtime, sgb_orbit *orbit, const sgb_quotient *quotient);
void sgb_orbit_clear(sgb_orbit *orbit);

#endif
