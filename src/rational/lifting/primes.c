#include "rational/lifting/primes.h"

#include <flint/ulong_extras.h>

#include "base/random.h"

enum {
    CANDIDATES = 1 << (SGB_PRIME_BITS - 2), /* the odd numbers with that many bits */
    ROUNDS = 3,
};

/* Each step is a bijection of the candidates, so none comes twice. */
static uint32_t candidate(uint64_t seed, uint32_t index)
{
    sgb_random random = {seed};
    for (int round = 0; round < ROUNDS; round++) {
        const uint64_t key = sgb_random_next(&random);
        index = (index * ((uint32_t)key | 1) + (uint32_t)(key >> 32)) % CANDIDATES;
        index ^= index >> (SGB_PRIME_BITS / 2 - 1);
    }
    return 2 * (CANDIDATES + index) + 1;
}

static bool is_given(const sgb_primes *primes, uint32_t prime)
{
    for (size_t i = 0; i < primes->given_count; i++) {
        if (primes->given[i] == prime) {
            return true;
        }
    }
    return false;
}

/* Goes on through the half of the order that starts at `first`. */
static sgb_status draw(sgb_context *context, const sgb_primes *primes, uint32_t first,
                       uint32_t *drawn, uint32_t *prime)
{
    while (*drawn < CANDIDATES / 2) {
        *prime = candidate(primes->seed, first + (*drawn)++);
        if (n_is_prime(*prime) && !is_given(primes, *prime)) {
            return SGB_OK;
        }
    }
    return sgb_fail(context, SGB_LIMIT, "every prime of %d bits has been used", SGB_PRIME_BITS);
}

sgb_status sgb_next_prime(sgb_context *context, sgb_primes *primes, uint32_t *prime)
{
    if (primes->given_taken == primes->given_count) {
        return draw(context, primes, 0, &primes->drawn, prime);
    }
    *prime = primes->given[primes->given_taken++];
    return SGB_OK;
}

sgb_status sgb_next_check_prime(sgb_context *context, sgb_primes *primes, uint32_t *prime)
{
    return draw(context, primes, CANDIDATES / 2, &primes->drawn_for_checks, prime);
}
