/* Sparse Matrix-F5 (Algorithm 1), one degree at a time. */
#ifndef SGB_GROEBNER_MATRIX_F5_MATRIX_F5_H
#define SGB_GROEBNER_MATRIX_F5_MATRIX_F5_H

#include "groebner/quotient/search.h"
#include "system/embedding.h"

/* One degree d of k[S^h]/I^h, dehomogenised: the reduced echelon form of the Macaulay matrix. */
typedef struct sgb_graded_piece {
    uint32_t degree;
    sgb_monomials monomials; /* the products of d monomials of the support, in no order; a view */
    size_t dimension;
    uint32_t *staircase;     /* numbers of the monomials that lead no row, the largest first */
    sgb_matrix normal_forms; /* row i is monomial i in the coordinates of the staircase */
} sgb_graded_piece;

typedef struct sgb_matrix_f5 {
    sgb_graded_piece piece;
    struct sgb_matrix_f5_state *state;
} sgb_matrix_f5;

/* Starts at degree 0. The embedding outlives `f5`. */
sgb_status sgb_matrix_f5_init(sgb_runtime *runtime, sgb_matrix_f5 *f5,
                              const sgb_embedding *embedding);
void sgb_matrix_f5_clear(sgb_matrix_f5 *f5);

/* Replaces the piece by the next degree's, exactly: no shortcut is taken. */
sgb_status sgb_matrix_f5_advance(sgb_runtime *runtime, sgb_matrix_f5 *f5);

/* Multiplying and looking up a monomial takes as long as about this many multiply-adds. */
enum {
    SGB_MONOMIAL_COST = 3000
};

/* About how many multiply-adds a degree with so many monomials is worth. */
double sgb_matrix_f5_cost(double columns);

/* Raises the degree until the stopping test accepts a relaxation. Fails with SGB_LIMIT at a limit
 * of the search, or once the quotient shows no sign of settling. */
sgb_status sgb_matrix_f5_solve(sgb_runtime *runtime, const sgb_embedding *embedding,
                               const sgb_search *search);

#endif
