/* Finding a vector over Q from its images modulo primes.
 *
 * Any prime may be unlucky. So the primes are drawn at random, from a seed that depends on the
 * whole input; images are grouped by their outline, and only the largest group is used; a few wrong
 * images within that group are outvoted; and a result is checked modulo primes that took no part in
 * finding it. Nothing depends on the number of threads. */
#ifndef SGB_SOLVE_RATIONAL_LIFTING_LIFTING_H
#define SGB_SOLVE_RATIONAL_LIFTING_LIFTING_H

#include <flint/fmpq.h>

#include "runtime/runtime.h"
#include "system/system.h"

/* What one prime gives. */
typedef struct sgb_image {
    uint32_t prime;
    bool is_usable; /* false passes the prime over, as when it divides a denominator */

    /* Everything about the result but its coefficients, such as its monomials, in any encoding.
     * Images with equal outlines have equally many values. */
    uint32_t *outline;
    sgb_residue *values;
    size_t outline_length, count;
} sgb_image;

/* Makes the image usable, with zeroed room for its outline and values. `context` is the one that
 * the image function was given. */
sgb_status sgb_image_reserve(sgb_context *context, sgb_image *image, size_t outline_length,
                             size_t count);
void sgb_image_clear(sgb_image *image);

/* Value i is numerators[i] / denominators[i]. Denominators are positive, and neighbours share one
 * where they can, so the fractions are not in lowest terms. */
typedef struct sgb_lifted {
    uint32_t *outline;
    fmpz *numerators, *denominators;
    size_t outline_length, count;
    size_t primes; /* for which an image was computed */
} sgb_lifted;

void sgb_lifted_clear(sgb_lifted *lifted);

/* In lowest terms. */
void sgb_lifted_value(fmpq *value, const sgb_lifted *lifted, size_t index);

typedef struct sgb_lifting {
    void *state;

    /* Fills the image for image->prime, which is the field of `runtime`. The first image is
     * computed alone on the job's own runtime. Later calls come from many threads at once, each
     * with a runtime and a context of its own, which nothing that they allocate may outlive except
     * the image. */
    sgb_status (*compute)(void *state, sgb_runtime *runtime, sgb_image *image);

    /* If not NULL, it may refute a result that has passed the checks, and the lifting goes on.
     * It is called on the job's own thread. */
    sgb_status (*check)(void *state, const sgb_lifted *lifted, bool *holds);

    uint64_t seed;        /* from sgb_lifting_seed */
    double expected_bits; /* a guess at the product of the primes, for progress; 0 if unknown */

    /* For tests: primes to take before the random ones. */
    const uint32_t *first_primes;
    size_t first_prime_count;
} sgb_lifting;

/* A hash of a system over Q. */
uint64_t sgb_lifting_seed(const sgb_system *system);

/* Initialises `lifted`. An outline without values needs only a few primes that agree on it. The
 * runtime may have any field, which is changed. */
sgb_status sgb_lift_images(sgb_runtime *runtime, sgb_lifted *lifted, const sgb_lifting *lifting);

#endif
