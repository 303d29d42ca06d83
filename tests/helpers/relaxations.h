/* Bounds on k[S]/I that keep a quotient's one promise and nothing more. */
#ifndef SGB_TESTS_HELPERS_RELAXATIONS_H
#define SGB_TESTS_HELPERS_RELAXATIONS_H

#include "base/random.h"
#include "quotient/algebra/exact.h"
#include "system/embedding.h"

typedef struct test_relaxation {
    sgb_system presentation; /* of k[S]/I, in one variable per generator */
    size_t degree;           /* of k[S]/I */

    /* It lacks one of the presentation's relations where it can, and has a few more dimensions on
     * which its maps are random. All generators act, until the test changes `acts`. */
    sgb_quotient quotient;
    bool *acts;
    sgb_matrix *maps;
} test_relaxation;

/* Sets `finite`, and unless that is false the relaxation, which then stays at one address. */
sgb_status test_relaxation_init(sgb_runtime *runtime, test_relaxation *relaxation, bool *finite,
                                const sgb_embedding *embedding, sgb_random *random);
void test_relaxation_clear(test_relaxation *relaxation);

/* Initialises k[S]/I itself, toric ideal and all. */
sgb_status test_exact_algebra(sgb_runtime *runtime, sgb_algebra *algebra,
                              const sgb_quotient *relaxation, const sgb_system *system);

#endif
