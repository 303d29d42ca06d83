/* The answer to a system over Q. */
#ifndef SGB_RATIONAL_ANSWER_H
#define SGB_RATIONAL_ANSWER_H

#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>

#include "solve/answer.h"
#include "system/rational.h"

/* The distinct solutions over C are x_i = numerators_i(T) / Q'(T) at the roots T of Q, and at each
 * T = sum form_i x_i. The form is the last variable if that separates the solutions. */
typedef struct sgb_rational_parametrization {
    size_t degree; /* of Q; 0 if there is no parametrisation */
    uint32_t variables;
    int64_t *form;                /* one weight per variable */
    fmpz_poly_struct eliminant;   /* Q: square-free, primitive, and with a positive lead */
    fmpq_poly_struct *numerators; /* one per variable, of lower degree than Q */
    sgb_digits digits;
} sgb_rational_parametrization;

void sgb_rational_parametrization_clear(sgb_rational_parametrization *parametrization);

/* A closed interval. Equal ends are an exact value; any others have powers of 2 as denominators. */
typedef struct sgb_interval {
    fmpq lower, upper;
} sgb_interval;

/* Boxes that are pairwise disjoint, each around one real solution, sorted by their midpoints.
 * No side is longer than 2^-precision, nor than 2^-precision times the coordinate's size. */
typedef struct sgb_real_points {
    size_t count;  /* of distinct real solutions */
    size_t listed; /* at most max_solutions */
    uint32_t variables;
    sgb_interval *boxes; /* one row of `variables` intervals for each listed point */
} sgb_real_points;

void sgb_real_points_clear(sgb_real_points *points);

typedef struct sgb_rational_answer {
    sgb_verdict verdict;     /* over C, like the degree and the dimension */
    sgb_algorithm algorithm; /* the one that solved the first image */
    sgb_ring ring;           /* the polynomial ring or the torus */
    bool has_degree;         /* false if it is infinite */
    size_t degree;           /* of the quotient, so with multiplicities */
    int32_t dimension;       /* -1 for no solution */
    bool certified;          /* all of it is proved; else it rests on the choice of primes */
    size_t primes;           /* modulo which the system was solved */

    /* Both are filled exactly if the verdict is SGB_FINITELY_MANY. */
    sgb_rational_parametrization parametrization;
    sgb_real_points real;
} sgb_rational_answer;

void sgb_rational_answer_clear(sgb_rational_answer *answer);

#endif
