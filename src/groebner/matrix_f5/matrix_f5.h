/* Sparse Matrix-F5 (Algorithm 1), one degree at a time. */
#ifndef SGB_GROEBNER_MATRIX_F5_MATRIX_F5_H
#define SGB_GROEBNER_MATRIX_F5_MATRIX_F5_H

#include "groebner/run/runner.h"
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

/* About how many multiply-adds a degree with so many monomials is worth. */
double sgb_matrix_f5_cost(double columns);

/* Whether the shortcut past degree 1 pays: degree 2 would be far larger than the quadrics in what
 * so many independent equations leave of the support. */
bool sgb_shortcut_applies(size_t support, size_t equations);

/* About how many multiply-adds degree 1 and the shortcut are worth. */
double sgb_shortcut_cost(size_t support, size_t equations);

/* Initialises a run that raises the degree, and offers a relaxation in each. It gives up once the
 * quotient shows no sign of settling, or beyond a positive `max_degree`. With `no_shortcut` it
 * builds every Macaulay matrix. The embedding outlives the run. */
sgb_status sgb_matrix_f5_start(sgb_runtime *runtime, sgb_runner *run,
                               const sgb_embedding *embedding, uint32_t max_degree,
                               bool no_shortcut);

#endif
