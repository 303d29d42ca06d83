/* The binomial system x^m = c, for monomials m with values c that are not zero. */
#ifndef SGB_SOLVE_LIFT_BINOMIALS_H
#define SGB_SOLVE_LIFT_BINOMIALS_H

#include "semigroup/monomials.h"
#include "solve/lift/coset.h"
#include "solve/lift/integers.h"

/* The solutions in the torus. They are translates of a torus whose codimension is `rank`. */
typedef struct sgb_binomials {
    bool solvable; /* over the algebraic closure; nothing else holds if it is false */
    uint32_t rank; /* of the lattice of exponents */

    /* The number of translates: with multiplicity, which is the index of the lattice in its
     * saturation, and of those that have a point over the field. */
    sgb_integer index, count;

    /* Unless `count` is 0, one point over the field of each. A variable in no equation is 1. */
    sgb_coset points;
} sgb_binomials;

/* Monomials whose value is 0 are left out. */
sgb_status sgb_binomials_solve(sgb_context *context, sgb_binomials *solutions,
                               const sgb_field *field, uint32_t variables,
                               const sgb_monomials *monomials, const sgb_residue *values);
void sgb_binomials_clear(sgb_binomials *solutions);

#endif
