/* How to reach a relaxation modulo any prime, as learnt modulo one. */
#ifndef SGB_RATIONAL_IMAGES_METHOD_H
#define SGB_RATIONAL_IMAGES_METHOD_H

#include "groebner/classical/replay/recording.h"
#include "groebner/walk/plan.h"
#include "rational/images/radical.h"

/* All zeros is none. It stays at one address. */
typedef struct sgb_method {
    sgb_algorithm algorithm; /* SGB_AUTO if there is none */
    double work;             /* that a replay took */
    double allowance;        /* of work; an image that needs more is left to the whole solver */

    sgb_system system; /* modulo the first prime */
    sgb_embedding embedding;
    sgb_walk_plan walk;
    sgb_recording recording;
    const sgb_options *options;
} sgb_method;

/* Tries to fill `radical` by an algorithm, with about so much work. If it is `found`, that is the
 * method. The options outlive it. */
sgb_status sgb_method_learn(sgb_method *method, sgb_radical *radical, bool *found,
                            sgb_algorithm algorithm, const sgb_options *options, double work);
void sgb_method_clear(sgb_method *method);

/* The same again, for a system with the same terms. Any number of threads may share the method. */
sgb_status sgb_method_replay(const sgb_method *method, sgb_radical *radical, bool *found);

#endif
