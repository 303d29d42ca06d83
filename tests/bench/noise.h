/* Seeded noise for simulated timings. */
#ifndef SGB_TESTS_BENCH_NOISE_H
#define SGB_TESTS_BENCH_NOISE_H

#include <math.h>

#include "base/random.h"

static inline double uniform(sgb_random *random)
{
    return ((double)(sgb_random_next(random) >> 11) + 0.5) / 0x1p53;
}

static inline double normal(sgb_random *random)
{
    const double radius = sqrt(-2 * log(uniform(random)));
    return radius * cos(2 * M_PI * uniform(random));
}

#endif
