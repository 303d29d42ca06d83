/* Reduction by the known pivots of a sparse matrix. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_REDUCE_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_REDUCE_H

#include "groebner/classical/matrix/symbolic.h"

/* Rows modulo the pivots: the Schur complement. */
typedef struct sgb_remainders {
    sgb_matrix matrix;
    uint32_t *columns; /* the free columns of the sparse matrix, the largest monomial first */
} sgb_remainders;

void sgb_remainders_clear(sgb_remainders *remainders);

/* Initialises `remainders` to the rows of a closed matrix, in their order. */
sgb_status sgb_reduce(sgb_remainders *remainders, const sgb_symbolic *matrix);

/* The normal forms modulo the basis of the monomials numbers[i] of `set`, or with NULL of its first
 * monomials. `matrix` is empty, and is left holding the monomials of the columns. */
sgb_status sgb_normal_forms(sgb_remainders *forms, sgb_symbolic *matrix, const sgb_monomials *set,
                            const uint32_t *numbers, size_t count);

#endif
