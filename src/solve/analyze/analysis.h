/* What the support says about a system before any arithmetic (sections 2, 5 and 6). */
#ifndef SGB_SOLVE_ANALYZE_ANALYSIS_H
#define SGB_SOLVE_ANALYZE_ANALYSIS_H

#include "base/text.h"
#include "semigroup/polytope/polytope.h"
#include "solve/analyze/forecast.h"
#include "solve/plan/plan.h"

/* Appends the analysis, as lines for people or as one JSON object, ending in a newline. It uses the
 * options' embedding, and max_degree as the last degree to predict. Times and memory are for a job
 * that runs with the options of `machine`. */
sgb_status sgb_analyze(sgb_text *text, const sgb_system *system, const sgb_options *options,
                       const sgb_runtime_options *machine, bool json);

/* A count or a truth value that is too costly, or whose hypotheses fail. The notes say which. */
enum {
    SGB_NOT_COMPUTED = -1
};

/* Series are kept as polynomials, with the term of degree d for degree d. */
typedef struct sgb_analysis {
    sgb_field field;  /* the input's */
    sgb_system image; /* which stands for an input over Q, as it does in solving */
    sgb_embedding embedding;
    uint32_t *degrees; /* of each polynomial, in the support */
    sgb_plan plan;
    sgb_text notes; /* a line each */

    int64_t rank, lattice_index, is_normal, is_simplicial; /* of the semigroup */

    sgb_groups groups;
    sgb_polytope product;                /* of the groups' simplices, which holds the support */
    sgb_polytope hull;                   /* found only if the support does not span the product */
    const sgb_polytope *polytope;        /* whichever is the convex hull of the support */
    int64_t fills_polytope;              /* the support is all its lattice points */
    fmpq_poly_struct ehrhart_polynomial; /* zero if unknown */

    bool has_mixed_volume;
    fmpz mixed_volume;

    int64_t regular_bound;          /* Lemma 5.2 */
    int64_t multihomogeneous_bound; /* Theorem 6.2 */
    int64_t froberg_bound;          /* Conjecture 6.3 */
    int64_t witness_degree_bound;   /* the first or the last, whichever applies */
    fmpz_poly_struct froberg_series;

    /* Of each Macaulay matrix up to last_degree: its size, and its corank if semi-regular. */
    uint32_t last_degree;
    fmpz_poly_struct rows, columns, coranks;
    sgb_macaulay_shape *shapes; /* the same in floating point, with their known pivots */
} sgb_analysis;

/* The analysis stays at one address, and the system outlives it. */
sgb_status sgb_analysis_init(sgb_context *context, sgb_analysis *analysis, const sgb_system *system,
                             const sgb_options *options);
void sgb_analysis_clear(sgb_analysis *analysis);

/* Whether Matrix-F5 would take its shortcut after degree 1, and build no other matrix. */
bool sgb_analysis_takes_shortcut(const sgb_analysis *analysis);

/* The parts of sgb_analysis_init: the semigroup and polytope, the bounds and sizes, the shapes. */
sgb_status sgb_analyze_support(sgb_context *context, sgb_analysis *analysis);
sgb_status sgb_analyze_degrees(sgb_context *context, sgb_analysis *analysis, uint32_t max_degree);
sgb_status sgb_analyze_pivots(sgb_context *context, sgb_analysis *analysis);

#endif
