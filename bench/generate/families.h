/* What the families share. Each checks its parameters, declares its variables, then adds terms.
 * The order of the random draws is part of the output: changing it changes every seed's system. */
#ifndef SGB_BENCH_GENERATE_FAMILIES_H
#define SGB_BENCH_GENERATE_FAMILIES_H

#include "base/random.h"
#include "system/system.h"

typedef struct sgb_generator {
    sgb_context *context;
    sgb_system *system;
    const sgb_field *field;
    bool is_rational;           /* residues stand for small integers, and the prime is large */
    const uint32_t *parameters; /* as many as the family takes, and none of them zero */
    size_t parameter_count;
    sgb_random random;
    sgb_residue *planted;
    sgb_residue value; /* of the current equation's terms at the planted point */
    uint32_t terms;    /* counted for polling */
} sgb_generator;

/* Initialises the system with groups of variables x1, x2, ..., y1, y2, ..., after checking that
 * about `terms` terms will fit. */
sgb_status sgb_generator_start(sgb_generator *generator, const uint64_t *group_sizes, size_t groups,
                               double terms);

sgb_status sgb_generate_bilinear(sgb_generator *generator);
sgb_status sgb_generate_bidegree(sgb_generator *generator);
sgb_status sgb_generate_multihomogeneous(sgb_generator *generator);
sgb_status sgb_generate_fewnomial(sgb_generator *generator);
sgb_status sgb_generate_fewnomial_draws(sgb_generator *generator);
sgb_status sgb_generate_mq(sgb_generator *generator);
sgb_status sgb_generate_minrank(sgb_generator *generator);

sgb_status sgb_generate_minors(sgb_generator *generator);
sgb_status sgb_generate_support_minors(sgb_generator *generator);

sgb_status sgb_generate_cross(sgb_generator *generator);
sgb_status sgb_generate_root(sgb_generator *generator);
sgb_status sgb_generate_squarefree(sgb_generator *generator);
sgb_status sgb_generate_weighted(sgb_generator *generator);
sgb_status sgb_generate_scroll(sgb_generator *generator);
sgb_status sgb_generate_cycle(sgb_generator *generator);
sgb_status sgb_generate_graph(sgb_generator *generator);
sgb_status sgb_generate_edges(sgb_generator *generator);

sgb_status sgb_generate_pole(sgb_generator *generator);
sgb_status sgb_generate_stewart(sgb_generator *generator);
sgb_status sgb_generate_nash(sgb_generator *generator);
sgb_status sgb_generate_quadrature(sgb_generator *generator);

sgb_status sgb_generate_katsura(sgb_generator *generator);
sgb_status sgb_generate_cyclic(sgb_generator *generator);
sgb_status sgb_generate_eco(sgb_generator *generator);
sgb_status sgb_generate_noon(sgb_generator *generator);
sgb_status sgb_generate_reimer(sgb_generator *generator);

#endif
