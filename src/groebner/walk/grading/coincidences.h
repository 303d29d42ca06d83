/* The quadratic relations of a support: two products that give one monomial. */
#ifndef SGB_GROEBNER_WALK_GRADING_COINCIDENCES_H
#define SGB_GROEBNER_WALK_GRADING_COINCIDENCES_H

#include "semigroup/monomials.h"

/* Numbers of monomials a, b, c and d with a b = c d. */
typedef struct sgb_coincidence {
    uint32_t factors[4];
} sgb_coincidence;

/* Points *found at relations that span all those of degree 2, or at a sample of `most` of them. */
sgb_status sgb_find_coincidences(sgb_context *context, sgb_coincidence **found, size_t *count,
                                 const sgb_monomials *support, size_t most);

#endif
