/* The grading of the paper, by sparse degree: every monomial of the support has degree 1, and so
 * has every polynomial. It exists for any support. Its dimensions guide and never certify. */
#ifndef SGB_GROEBNER_WALK_GRADING_SPARSE_H
#define SGB_GROEBNER_WALK_GRADING_SPARSE_H

#include "groebner/walk/grading/coincidences.h"
#include "groebner/walk/grading/words.h"

typedef struct sgb_sparse_grading {
    const sgb_monomials *support; /* which holds 1; NULL if the grading has not been made */
    size_t equations;
    sgb_coincidence *quadrics; /* a sample, if they are far more than could be independent */
    size_t quadric_count;

    /* Of the quotient by generic equations, up to degree `last`. After degree `trusted` they are
     * only estimates. */
    double dimensions[SGB_MAX_SPARSE_DEGREE + 1];
    uint32_t trusted, last;
    double cost;             /* in multiply-adds; infinite if no end is predicted */
    bool is_underdetermined; /* the polytope is known to have more dimensions than equations */
    bool is_provisional;     /* more effort might predict an end, or predict it better */
} sgb_sparse_grading;

/* Spends about `effort` multiply-adds.
 * A walk that would cost more than `rival` is of no interest. The support outlives the grading. */
sgb_status sgb_sparse_grading_init(sgb_context *context, sgb_sparse_grading *grading,
                                   const sgb_monomials *support, uint32_t variables,
                                   size_t equations, double effort, double rival);
void sgb_sparse_grading_clear(sgb_sparse_grading *grading);

/* Whether degree 2 costs less by its Macaulay matrix than by the quadrics. It does where a large
 * support in few variables has far fewer products than pairs. */
bool sgb_prefers_macaulay(const sgb_sparse_grading *grading);

/* About what degree 2 costs, by the cheaper of those ways. */
double sgb_second_degree_cost(const sgb_sparse_grading *grading);

/* About what a step past degree 2 costs, from the dimensions two steps back, one step back, now and
 * after it. */
double sgb_sparse_step_cost(const double *dimensions);

/* Such as "(1) 10 > (2) 46 > ... > (10) 512". */
void sgb_sparse_grading_describe(char *text, size_t size, const sgb_sparse_grading *grading);

#endif
