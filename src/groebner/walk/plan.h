/* The cheapest way to walk a system, found from its support before any arithmetic. */
#ifndef SGB_GROEBNER_WALK_PLAN_H
#define SGB_GROEBNER_WALK_PLAN_H

#include "groebner/run/runner.h"
#include "groebner/walk/grading/route.h"
#include "groebner/walk/grading/sparse.h"
#include "system/embedding.h"

/* A grading by groups, and the way through it. */
typedef struct sgb_grouped_walk {
    sgb_grading grading;
    sgb_route route;
} sgb_grouped_walk;

/* The gradings that are tried. Where costs are equal the earlier is taken. */
typedef enum sgb_walk_kind {
    SGB_WALK_PLAIN,    /* the smallest product of simplices */
    SGB_WALK_DENSE,    /* total degree */
    SGB_WALK_WEIGHTED, /* weights in one group */
    SGB_WALK_SHIFTED,  /* a group of linear variables, or the plain groups, with shifts */
    SGB_WALK_SPARSE,   /* the sparse degree of the support itself */
} sgb_walk_kind;

typedef struct sgb_walk_plan {
    const char *obstacle; /* why no walk applies, or NULL */
    double cost;          /* in multiply-adds; infinite if no end is predicted */
    double solutions;     /* the last dimension predicted; 1 for an overdetermined system */
    double density;       /* terms present, over the monomials that the grading allows them */
    double dense_cost;    /* of the walk by total degree */
    bool in_semigroup;   /* relaxations are in the embedding's semigroup, not the polynomial ring */
    bool is_excessive;   /* `solutions` exceeds the mixed volume: the series may not come true */
    bool is_provisional; /* more effort might find a cheaper walk */

    const sgb_embedding *embedding;
    sgb_walk_kind kind;                        /* the cheapest */
    sgb_grouped_walk grouped[SGB_WALK_SPARSE]; /* one that was not found has an obstacle */
    sgb_sparse_grading sparse;
} sgb_walk_plan;

/* Spends about `effort` multiply-adds, which may be infinite, or ten times as many where the
 * polynomials share much of one support. The embedding outlives the
 * plan, which stays at one address. */
sgb_status sgb_walk_plan_init(sgb_context *context, sgb_walk_plan *plan,
                              const sgb_embedding *embedding, double effort);
void sgb_walk_plan_clear(sgb_walk_plan *plan);

/* Such as "(1,1) 50 > (2,1) 60 > ... > (6,1) 1"; empty if no end is predicted. */
void sgb_walk_plan_describe(char *text, size_t size, const sgb_walk_plan *plan);

/* Initialises a run of the cheapest walk, or fails with SGB_LIMIT at an obstacle. The embedding is
 * the plan's, or one whose system differs only in its field and its coefficients. Any number of
 * threads may share the plan. */
sgb_status sgb_walk_start(sgb_runtime *runtime, sgb_runner *run, const sgb_walk_plan *plan,
                          const sgb_embedding *embedding, uint32_t max_degree);

#endif
