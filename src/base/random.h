/* Seeded random numbers (SplitMix64). A seed gives the same stream on every machine. */
#ifndef SGB_BASE_RANDOM_H
#define SGB_BASE_RANDOM_H

#include <stdint.h>

/* Initialise with the seed: sgb_random random = {seed}; */
typedef struct sgb_random {
    uint64_t state;
} sgb_random;

/* A bijection that scatters its argument's bits; also a hash. */
static inline uint64_t sgb_mix(uint64_t x)
{
    x = (x ^ (x >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ (x >> 27)) * UINT64_C(0x94d049bb133111eb);
    return x ^ (x >> 31);
}

static inline uint64_t sgb_random_next(sgb_random *random)
{
    random->state += UINT64_C(0x9e3779b97f4a7c15);
    return sgb_mix(random->state);
}

/* In [0, bound), with a bias below 2^-32. */
static inline uint32_t sgb_random_below(sgb_random *random, uint32_t bound)
{
    return (uint32_t)(sgb_random_next(random) % bound);
}

#endif
