/* A certified answer, in the input's own variables. */
#ifndef SGB_SOLVE_ANSWER_H
#define SGB_SOLVE_ANSWER_H

#include "solve/options.h"

/* The solutions over the algebraic closure. */
typedef enum sgb_verdict {
    SGB_NO_SOLUTION,
    SGB_FINITELY_MANY,
    SGB_INFINITELY_MANY,
} sgb_verdict;

/* Q(T) = 0 and x_i = coordinates_i(T), where Q is monic and square-free, and T = sum form_i x_i. */
typedef struct sgb_parametrization {
    size_t degree;            /* of Q; 0 if there is no parametrisation */
    sgb_residue *form;        /* one weight per variable */
    sgb_residue *eliminant;   /* degree + 1 coefficients, the constant first */
    sgb_residue *coordinates; /* `degree` coefficients per variable */
} sgb_parametrization;

typedef struct sgb_answer {
    sgb_verdict verdict;
    sgb_algorithm algorithm; /* the one that finished */
    sgb_ring ring;
    bool has_degree; /* false if it is infinite, or 2^53 or more */
    size_t degree;   /* of the quotient in `ring` */
    int32_t
        dimension;  /* of the solutions over the closure, in the input's variables; -1 for none */
    bool certified; /* false if it rests on random choices */

    char *count;         /* of points over GF(p), in decimal; NULL if infinitely many */
    size_t listed;       /* at most max_solutions */
    sgb_residue *points; /* sorted, one row of coordinates each, all checked by substitution */

    /* Where the system fixes the values of `monomials` and leaves a family of points above them:
     * one row of values per listed point, and the dimension of the component that it stands for. */
    sgb_monomials monomials;
    sgb_residue *monomial_values;
    uint32_t *family_dimensions;

    sgb_parametrization parametrization;
} sgb_answer;

void sgb_answer_clear(sgb_answer *answer);

/* The degree, which is infinite where the answer has none. Sums and products of such degrees are
 * exact wherever an answer can hold the result. */
double sgb_answer_degree(const sgb_answer *answer);
void sgb_answer_set_degree(sgb_answer *answer, double degree);

#endif
