/* Finding a vector over Q from its images modulo primes.
 *
 * Any prime may be unlucky. So the primes are drawn at random, from a seed that depends on the
 * whole input. Only images with the outline of the first are used, and if most have another, the
 * lifting starts again. A few wrong images with the right outline are outvoted. A result is checked
 * modulo primes that took no part in finding it. Nothing depends on the threads or the ranks. */
#ifndef SGB_RATIONAL_LIFTING_LIFTING_H
#define SGB_RATIONAL_LIFTING_LIFTING_H

#include <flint/fmpq.h>

#include "rational/lifting/image.h"
#include "system/rational.h"

/* Value i is numerators[i] / denominator, which is the least positive one that they all have. */
typedef struct sgb_lifted {
    uint32_t *outline;
    fmpz *numerators;
    fmpz denominator;
    size_t outline_length, count;
    size_t primes; /* whose images were looked at */
    sgb_digits digits;
} sgb_lifted;

void sgb_lifted_clear(sgb_lifted *lifted);

/* In lowest terms. */
void sgb_lifted_value(fmpq *value, const sgb_lifted *lifted, size_t index);

typedef struct sgb_lifting {
    void *state;

    sgb_image_function *compute;
    /* If not NULL, it may refute a result that has passed the checks, and the lifting goes on.
     * It is called on the job's own thread. */
    sgb_status (*check)(void *state, const sgb_lifted *lifted, bool *holds);

    uint64_t seed; /* from sgb_system_seed */

    /* For progress: NULL, or a guess at the bits of the numerators. It is read after the first
     * image, which may therefore set it. */
    const double *expected_bits;

    /* For tests: primes to take before the random ones. */
    const uint32_t *first_primes;
    size_t first_prime_count;
} sgb_lifting;

/* Initialises `lifted`. An outline without values needs only a few primes that agree on it. The
 * runtime may have any field, which is changed. */
sgb_status sgb_lift_images(sgb_runtime *runtime, sgb_lifted *lifted, const sgb_lifting *lifting);

#endif
