/* The rules of simplification, and what they share. */
#ifndef SGB_SOLVE_SIMPLIFY_RULES_H
#define SGB_SOLVE_SIMPLIFY_RULES_H

#include "solve/lift/lift.h"
#include "solve/simplify/rewrite.h"
#include "solve/simplify/simplify.h"

typedef struct sgb_subproblem {
    sgb_runtime *runtime;
    sgb_solver *solver;
    const sgb_system *system;
    sgb_options options; /* embedding.torus is set if the input is solved in the torus */
    uint32_t depth;      /* how many rules have led to it */
} sgb_subproblem;

/* Solves a system on behalf of `parent`, and lists at most `limit` of its points. */
sgb_status sgb_solve_smaller(const sgb_subproblem *parent, sgb_answer *answer,
                             const sgb_system *system, size_t limit);

/* The same, and says whether it could list all of them; an infinite answer needs none. */
sgb_status sgb_solve_smaller_in_full(const sgb_subproblem *parent, sgb_answer *answer,
                                     const sgb_system *system, bool *listed);

/* An answer without points, to which a rule adds the smaller ones. */
sgb_answer sgb_empty_answer(const sgb_subproblem *problem);

/* Adds a smaller answer that stands for `sheets` times its degree. Points are left to the caller.
 */
void sgb_answer_add(sgb_answer *answer, const sgb_answer *smaller, double sheets);

/* The points of a problem, as a rule finds them. Each is checked by substitution. */
typedef struct sgb_tally {
    sgb_semigroup semigroup;
    sgb_system cleared; /* the system moved into that semigroup, where that is needed */
    sgb_lifts lifts;
} sgb_tally;

/* It then takes the values of the variables' powers in `images`, or with NULL of the variables. */
sgb_status sgb_tally_init(const sgb_subproblem *problem, sgb_tally *tally,
                          const sgb_variable_image *images);
void sgb_tally_clear(sgb_tally *tally);

/* Gives the answer its count and points, unless it is infinite. */
sgb_status sgb_tally_finish(sgb_tally *tally, sgb_answer *answer);

/* A rule sets `solved` and fills the answer, or else leaves both as they are. */
typedef sgb_status sgb_simplifier(const sgb_subproblem *problem, sgb_answer *answer, bool *solved);

sgb_simplifier sgb_solve_by_parts;  /* polynomials that share no variable */
sgb_simplifier sgb_solve_in_powers; /* variables that occur only in k-th powers */
sgb_simplifier sgb_solve_as_tower;  /* variables that one polynomial alone has, and is monic in */
sgb_simplifier sgb_substitute_constants;   /* variables that a linear polynomial fixes */
sgb_simplifier sgb_substitute_monomial;    /* a variable that a binomial equates with a monomial */
sgb_simplifier sgb_substitute_definitions; /* variables that a chain of polynomials defines */
sgb_simplifier sgb_solve_from_basis;       /* a Groebner basis for the ordering given */
sgb_simplifier sgb_substitute_roots; /* a variable whose values a polynomial of high degree lists */

#endif
