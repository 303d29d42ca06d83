/* From one degree of a homogeneous quotient to a bound on the affine one. */
#ifndef SGB_GROEBNER_CLOSURE_H
#define SGB_GROEBNER_CLOSURE_H

#include "groebner/quotient.h"

/* Multiplication from a lower degree into the space V: by `count` generators, and in maps[count] by
 * their homogenising variable h. So pi(t maps[i]) is generator i times pi(t maps[count]). */
typedef struct sgb_pencil {
    size_t count;
    const uint32_t *generators; /* their numbers in the semigroup; NULL for 0, 1, 2, ... */
    const sgb_matrix *maps;
} sgb_pencil;

typedef struct sgb_graded_bound {
    const sgb_semigroup *semigroup;
    sgb_matrix coordinates; /* in V, as in sgb_quotient */
    const sgb_pencil *pencils;
    size_t pencil_count;
} sgb_graded_bound;

/* Removes from V what lies at infinity. The generators of each pencil whose h is then onto act on
 * the rest, and that bound is offered to the judge. `acting`, if not NULL, says per pencil whether
 * it was. Coordinates that span at most a line are a bound by themselves, without any pencil. */
sgb_status sgb_offer_closure(sgb_runtime *runtime, const sgb_graded_bound *bound,
                             const sgb_judge *judge, bool *accepted, bool *acting);

#endif
