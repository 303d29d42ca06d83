/* Polynomials in one variable that have few terms, and may have any degree. */
#ifndef SGB_SOLVE_SIMPLIFY_ROOTS_H
#define SGB_SOLVE_SIMPLIFY_ROOTS_H

#include "quotient/shape/univariate.h"
#include "system/system.h"

/* Writes out a polynomial of the system that has one variable and no negative exponent. */
sgb_status sgb_poly_from_polynomial(sgb_context *context, sgb_poly *dense, const sgb_system *system,
                                    sgb_polynomial f);

/* Set the first two members, and leave the rest zero. */
typedef struct sgb_roots {
    bool torus;   /* 0 does not count */
    size_t limit; /* on the roots listed */

    size_t count; /* of distinct roots in GF(p) */
    sgb_residue *smallest;
    size_t listed, capacity;
} sgb_roots;

/* Finds the roots of `f` as a polynomial in one variable, where its other variables have their
 * values in `point`. That variable's own entry becomes 1. It may be called again. */
sgb_status sgb_roots_find(sgb_context *context, sgb_roots *roots, const sgb_system *system,
                          sgb_polynomial f, uint32_t variable, sgb_residue *point);
void sgb_roots_clear(sgb_roots *roots);

#endif
