/* Many systems with the same terms, solved by the method that one of them has left. Unlike a later
 * prime, no system takes anything on trust: the replay gives a relaxation, which is cut down. */
#ifndef SGB_RATIONAL_IMAGES_ROUTINE_H
#define SGB_RATIONAL_IMAGES_ROUTINE_H

#include "rational/images/method.h"

/* All zeros is none. It stays at one address. */
typedef struct sgb_routine {
    sgb_options options;
    sgb_semigroup ring;
    sgb_methods methods;
    size_t degree; /* of the system that it was learnt from */
} sgb_routine;

void sgb_routine_clear(sgb_routine *routine);

/* Learns from a system over the runtime's finite field, if it can. The options say whether the
 * systems lie in the torus, and what they point to outlives the routine. */
sgb_status sgb_routine_learn(sgb_runtime *runtime, sgb_routine *routine, const sgb_system *system,
                             const sgb_options *options);

/* As sgb_solve with the routine's options, if the method is `found` to fit the system. Any number
 * of threads may share the routine. */
sgb_status sgb_routine_solve(sgb_runtime *runtime, sgb_answer *answer, bool *found,
                             const sgb_routine *routine, const sgb_system *system);

#endif
