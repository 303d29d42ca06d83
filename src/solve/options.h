/* What a user may ask of solve, basis and analyze. */
#ifndef SGB_SOLVE_OPTIONS_H
#define SGB_SOLVE_OPTIONS_H

#include "groebner/classical/f5.h"
#include "system/embedding.h"

typedef enum sgb_algorithm {
    SGB_AUTO,
    SGB_MATRIX_F5,
    SGB_WALK,
    SGB_CLASSICAL_F5,
    SGB_PURE_F5, /* classical F5 that keeps its signatures to the end */
    SGB_ALGORITHM_COUNT,
} sgb_algorithm;

/* As --algorithm spells it. */
static inline const char *sgb_algorithm_name(sgb_algorithm algorithm)
{
    static const char *const names[] = {"auto", "matrix-f5", "walk", "classical-f5", "pure-f5"};
    return names[algorithm];
}

/* Whether it is the classical engine, which works in the polynomial ring. */
static inline bool sgb_algorithm_is_classical(sgb_algorithm algorithm)
{
    return algorithm == SGB_CLASSICAL_F5 || algorithm == SGB_PURE_F5;
}

typedef enum sgb_ring {
    SGB_RING_POLYNOMIAL,
    SGB_RING_SEMIGROUP,
    SGB_RING_TORUS,
} sgb_ring;

static inline const char *sgb_ring_name(sgb_ring ring)
{
    static const char *const names[] = {"polynomial", "semigroup", "torus"};
    return names[ring];
}

enum {
    SGB_DEFAULT_MAX_SOLUTIONS = 10000,
    SGB_DEFAULT_PRECISION = 128,
    SGB_MAX_PRECISION = 1 << 24,
};

typedef struct sgb_options {
    sgb_algorithm algorithm;
    sgb_embedding_options embedding;
    uint32_t max_degree; /* 0 for no limit */
    size_t max_solutions;
    uint32_t precision; /* of real points, in bits; 0 for the default */
    bool parametrize;   /* a finite answer must carry a parametrisation in the input's variables */
    bool exact;         /* the result must be proved */
    bool no_shortcut;   /* Matrix-F5 builds every Macaulay matrix */
    bool skip_witness;  /* the caller will not show a basis's witness degree */
    bool skip_count;    /* nor the count of points; it counts only if max_solutions is 0 */
} sgb_options;

/* What the options ask of the classical engine when it runs on the input itself. */
static inline sgb_classical_options sgb_engine_options(const sgb_options *options)
{
    return (sgb_classical_options){
        .max_degree = options->max_degree,
        .allow_zero_reductions = !sgb_algorithm_is_classical(options->algorithm),
        .allow_random = !options->exact && options->algorithm != SGB_PURE_F5,
        .keep_signatures = options->algorithm == SGB_PURE_F5,
    };
}

#endif
