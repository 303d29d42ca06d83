/* What the families share. Each checks its parameters, declares its variables, then adds terms.
 * The order of the random draws is part of the output: changing it changes every seed's system. */
#ifndef SGB_BENCH_GENERATE_FAMILIES_H
#define SGB_BENCH_GENERATE_FAMILIES_H

#include "base/random.h"
#include "system/system.h"

typedef struct sgb_generator {
    sgb_context *context;
    sgb_system *system;
    uint32_t prime;
    const uint32_t *parameters; /* as many as the family takes, and none of them zero */
    size_t parameter_count;
    sgb_random random;
    uint32_t *planted;
} sgb_generator;

/* Initialises the system with groups of variables x1, x2, ..., y1, y2, ..., after checking that
 * about `terms` terms will fit. */
sgb_status sgb_generator_start(sgb_generator *generator, const uint64_t *group_sizes, size_t groups,
                               double terms);

sgb_status sgb_generate_bilinear(sgb_generator *generator);
sgb_status sgb_generate_bidegree(sgb_generator *generator);
sgb_status sgb_generate_multihomogeneous(sgb_generator *generator);
sgb_status sgb_generate_fewnomial(sgb_generator *generator);
sgb_status sgb_generate_minrank(sgb_generator *generator);

sgb_status sgb_generate_katsura(sgb_generator *generator);
sgb_status sgb_generate_cyclic(sgb_generator *generator);
sgb_status sgb_generate_eco(sgb_generator *generator);

#endif
