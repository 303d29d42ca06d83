/* Distinct primes in a random order. */
#ifndef SGB_RATIONAL_LIFTING_PRIMES_H
#define SGB_RATIONAL_LIFTING_PRIMES_H

#include "base/context.h"

enum {
    /* Every prime has this many bits, and there are 26 million such. */
    SGB_PRIME_BITS = 30
};

/* Set the first members and leave the rest zero. */
typedef struct sgb_primes {
    uint64_t seed;
    const uint32_t *given; /* these come first, and are never drawn */
    size_t given_count;

    size_t given_taken;
    uint32_t drawn, drawn_for_checks; /* candidates so far */
} sgb_primes;

/* Both fail with SGB_LIMIT once there is none left. They draw from disjoint halves of the order, so
 * a prime that checks a result has had no part in finding it. */
sgb_status sgb_next_prime(sgb_context *context, sgb_primes *primes, uint32_t *prime);
sgb_status sgb_next_check_prime(sgb_context *context, sgb_primes *primes, uint32_t *prime);

#endif
