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
 * the rest, which initialises `quotient`; if none acts, that stays zero. It keeps views of the
 * pencils' maps. `acting`, if not NULL, says per pencil whether it acts. Coordinates that span at
 * most a line are a relaxation by themselves, without any pencil. */
sgb_status sgb_close_relaxation(sgb_runtime *runtime, sgb_quotient *quotient, bool *acting,
                                const sgb_graded_relaxation *relaxation);

#endif
