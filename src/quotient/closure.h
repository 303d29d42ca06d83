/* From one degree of a homogeneous quotient to a relaxation of the affine one. */
#ifndef SGB_QUOTIENT_CLOSURE_H
#define SGB_QUOTIENT_CLOSURE_H

#include "quotient/quotient.h"

/* Multiplication from a lower degree into the space V: by `count` generators, and in maps[count] by
 * their homogenising variable h. So pi(t maps[i]) is generator i times pi(t maps[count]). */
typedef struct sgb_pencil {
    size_t count;
    const uint32_t *generators; /* their numbers in the semigroup; NULL for 0, 1, 2, ... */
    const sgb_matrix *maps;
} sgb_pencil;

typedef struct sgb_graded_relaxation {
    const sgb_semigroup *semigroup;
    sgb_matrix coordinates; /* in V, as in sgb_quotient */
    const sgb_pencil *pencils;
    size_t pencil_count;
} sgb_graded_relaxation;

/* Removes from V what lies at infinity. The generators of each pencil whose h is then onto act on
 * the rest, and that relaxation is offered to the stopping test. `acting`, if not NULL, says per
 * pencil whether it was. Coordinates that span at most a line are a relaxation by themselves,
 * without any pencil. */
sgb_status sgb_offer_closure(sgb_runtime *runtime, const sgb_graded_relaxation *relaxation,
                             const sgb_stop_test *stop, bool *accepted, bool *acting);

#endif
