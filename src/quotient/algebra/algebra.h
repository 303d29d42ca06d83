/* A finite commutative algebra on the semigroup's generators, as one dense map for each, and its
 * quotients. The monomials carry the vector for 1 onto the whole space. */
#ifndef SGB_QUOTIENT_ALGEBRA_ALGEBRA_H
#define SGB_QUOTIENT_ALGEBRA_ALGEBRA_H

#include "quotient/quotient.h"
#include "system/system.h"

typedef struct sgb_algebra {
    const sgb_semigroup *semigroup;
    uint32_t generators;
    size_t dimension;
    sgb_matrix coordinates; /* as in a quotient */
    sgb_matrix *maps;
} sgb_algebra;

/* The largest such algebra within a relaxation, which therefore maps onto k[S]/I. It exists, and
 * `reached` is set, unless the generators that act do not reach the others. */
sgb_status sgb_algebra_init(sgb_runtime *runtime, sgb_algebra *algebra, bool *reached,
                            const sgb_quotient *relaxation);
sgb_status sgb_algebra_copy(sgb_runtime *runtime, sgb_algebra *copy, const sgb_algebra *algebra);
void sgb_algebra_clear(sgb_algebra *algebra);

/* The algebra as a quotient that owns nothing, and is valid until the algebra changes. */
sgb_quotient sgb_algebra_view(sgb_algebra *algebra);

/* Divides by the ideal that the rows of `elements` generate. */
sgb_status sgb_algebra_divide(sgb_runtime *runtime, sgb_algebra *algebra, sgb_matrix elements);

/* Divides by polynomials in the generators. */
sgb_status sgb_algebra_impose(sgb_runtime *runtime, sgb_algebra *algebra,
                              const sgb_system *relations);

/* Whether every generator is a unit. With `localize`, first removes the components where one
 * vanishes. */
sgb_status sgb_algebra_invert(sgb_runtime *runtime, sgb_algebra *algebra, bool localize,
                              bool *units);

#endif
