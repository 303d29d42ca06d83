/* Sparse elimination on unit exponents, one connected component of a binomial system at a time.
 * An equation defines its last open variable if that has the exponent 1 or -1. When none can, a
 * variable becomes a parameter. Quadratic monomials need one parameter per component at most. */
#ifndef SGB_SOLVE_LIFT_PEELING_H
#define SGB_SOLVE_LIFT_PEELING_H

#include "base/residue.h"
#include "semigroup/monomials.h"

typedef struct sgb_peeling {
    /* The current component. */
    uint32_t size, equation_count, parameter_count;
    uint32_t *members;   /* its variables, increasing */
    uint32_t *equations; /* numbers of monomials */
    uint32_t *sequence;  /* its variables, each after those that define it */

    /* Per variable. */
    uint32_t *position;   /* among the members of its component */
    uint32_t *definition; /* the equation, or SGB_ABSENT for a parameter */

    const sgb_monomials *monomials;
    uint32_t variables, next_variable;
    size_t *starts;      /* per variable, in `incidence` */
    uint32_t *incidence; /* the equations in which each variable occurs */
    uint32_t *open;      /* per equation: how many of its variables are not in the sequence yet */
    uint32_t *ready;     /* a queue of equations with one open variable */
    uint8_t *stage;      /* per variable */
} sgb_peeling;

/* The equations are the monomials whose values are not zero. None of the monomials is 1. */
sgb_status sgb_peeling_init(sgb_context *context, sgb_peeling *peeling, uint32_t variables,
                            const sgb_monomials *monomials, const sgb_residue *values);
void sgb_peeling_clear(sgb_peeling *peeling);

/* Moves to the next component, if there is one. Variables in no equation are in none. */
bool sgb_peeling_next(sgb_peeling *peeling);

#endif
