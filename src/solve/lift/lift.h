/* Inverting the monomial map: from points of Spec k[S] to solutions in the input's variables.
 * The fibre over a point is a binomial system on its non-zero values times a covering problem on
 * its zero ones. */
#ifndef SGB_SOLVE_LIFT_LIFT_H
#define SGB_SOLVE_LIFT_LIFT_H

#include "solve/answer.h"
#include "solve/lift/integers.h"

/* The union of the fibres lifted so far. Set the first five members, and leave the rest zero. */
typedef struct sgb_lifts {
    sgb_context *context;
    const sgb_system *system;
    const sgb_semigroup *semigroup;
    bool torus;
    size_t limit; /* on the points listed */

    sgb_verdict verdict;
    uint32_t dimension; /* of the largest fibre, over the algebraic closure */
    sgb_integer count;  /* of points over the field, while the verdict is finite */
    sgb_integer sheets; /* the degree of the last fibre that was not empty; 0 if not known */

    /* The fibres over points, not patterns, that were not empty, and their total degree. */
    size_t fibres;
    sgb_integer degree; /* 0 if not known */

    /* Rows of coordinates and the dimension of the family, among them the `limit` smallest. */
    sgb_residue *rows;
    size_t row_count, row_capacity;
    bool is_full;        /* the first `limit` rows are sorted */
    sgb_monomials words; /* of the system's monomials, once they are needed */
} sgb_lifts;

void sgb_lifts_clear(sgb_lifts *lifts);

/* Adds the fibre over the generators' values, which no earlier call gave. If that fibre is not
 * empty and does not solve the system, it adds nothing and sets `refuted`. */
sgb_status sgb_lift_point(sgb_lifts *lifts, const sgb_residue *values, bool *refuted);

/* The same, for values known to solve the system. */
sgb_status sgb_lift_solution(sgb_lifts *lifts, const sgb_residue *values);

/* Adds the fibre over a solution in Spec k[S] that is not defined over the field. Only the verdict
 * can change, and it depends only on which generators vanish: pattern[g] is 0 for those alone. */
sgb_status sgb_lift_pattern(sgb_lifts *lifts, const sgb_residue *pattern);

/* Fills the answer's verdict, dimension, count, points and families. */
sgb_status sgb_lifts_finish(sgb_lifts *lifts, sgb_answer *answer);

sgb_status sgb_answer_set_count(sgb_context *context, sgb_answer *answer, const sgb_integer *count);

#endif
