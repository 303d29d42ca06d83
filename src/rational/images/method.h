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

/* Room for a method and its rival, since neither may move. All zeros is none. */
typedef struct sgb_methods {
    sgb_method at[2];
    size_t chosen;
} sgb_methods;

void sgb_methods_clear(sgb_methods *methods);

static inline const sgb_method *sgb_chosen_method(const sgb_methods *methods)
{
    return &methods->at[methods->chosen];
}

/* The options under which the whole solver finds just the verdict, the dimension and the degree. */
sgb_options sgb_options_for_degree(const sgb_options *options);

/* The work that a method may take, given that of the whole solver under those options. */
double sgb_method_allowance(double work, size_t degree);

/* Tries to fill `radical` by the algorithm that won, and after a sparse one by the classical
 * engine, with about so much work. What is `found` becomes the method. The options outlive it. */
sgb_status sgb_methods_learn(sgb_methods *methods, sgb_radical *radical, bool *found,
                             sgb_algorithm winner, const sgb_options *options, double work);

/* Tries the walk if the method is a recording, and else a recording, with the work of so many
 * replays, and keeps the cheaper. */
sgb_status sgb_methods_try_rival(sgb_methods *methods, sgb_radical *radical, double replays);

/* The same again, for a system with the same terms. Any number of threads may share the method. */
sgb_status sgb_method_replay(const sgb_method *method, sgb_radical *radical, bool *found);

#endif
