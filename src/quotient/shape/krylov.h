/* The Krylov space of the vector for 1 under one map T. */
#ifndef SGB_QUOTIENT_SHAPE_KRYLOV_H
#define SGB_QUOTIENT_SHAPE_KRYLOV_H

#include "quotient/multiplication.h"
#include "quotient/shape/univariate.h"

typedef struct sgb_krylov {
    sgb_poly minimal; /* the least monic Q for which the vector for Q(T) is zero */

    /* Whether the other vectors lie in the Krylov space. If so, row i holds the coefficients of the
     * polynomial, of degree below Q's, whose vector is vector 1 + i. */
    bool spans;
    sgb_matrix expressions;

    /* Row i is the vector for T^i, up to the degree of Q; on the rows of `basis`, if it has any. */
    sgb_matrix powers, basis;
} sgb_krylov;

/* The first row of `vectors` is the vector for 1. */
sgb_status sgb_krylov_init(sgb_runtime *runtime, sgb_krylov *krylov, const sgb_multiplication *map,
                           sgb_matrix vectors);

void sgb_krylov_clear(sgb_krylov *krylov);

/* The same from the first few powers alone. If they are independent, `minimal` stays zero. */
sgb_status sgb_krylov_init_short(sgb_runtime *runtime, sgb_krylov *krylov,
                                 const sgb_multiplication *map, sgb_matrix vectors);

/* Initialises `vector` to that for f(T), where f has at most the degree of Q. */
sgb_status sgb_krylov_evaluate(sgb_runtime *runtime, sgb_matrix *vector, const sgb_krylov *krylov,
                               const sgb_poly *f);

/* Initialises `space` to a basis of the Krylov space. */
sgb_status sgb_krylov_space(sgb_runtime *runtime, sgb_matrix *space, const sgb_krylov *krylov);

#endif
