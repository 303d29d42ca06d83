/* The D-basis that Algorithm 1 returns, dehomogenised (Definition-Proposition 4.4). */
#ifndef SGB_SOLVE_BASIS_TRUNCATED_H
#define SGB_SOLVE_BASIS_TRUNCATED_H

#include "groebner/matrix_f5/matrix_f5.h"

/* The rows of each degree's reduced echelon form, up to f5.piece.degree, whose leading monomials
 * are no multiples in k[S^h] of those of lower degrees. */
typedef struct sgb_truncated_basis {
    const sgb_embedding *embedding;
    sgb_matrix_f5 f5;
    sgb_system rows;
    sgb_monomials leaders; /* row i has leader i */
    uint32_t *degrees;     /* per row */
    size_t degree_capacity;
} sgb_truncated_basis;

/* Starts at degree 0. The embedding outlives the basis. */
sgb_status sgb_truncated_basis_init(sgb_runtime *runtime, sgb_truncated_basis *basis,
                                    const sgb_embedding *embedding);
void sgb_truncated_basis_clear(sgb_truncated_basis *basis);
sgb_status sgb_truncated_basis_advance(sgb_runtime *runtime, sgb_truncated_basis *basis);

/* Counts the next degree's columns, or stops somewhere past `limit`. */
sgb_status sgb_truncated_basis_next_columns(sgb_context *context, const sgb_truncated_basis *basis,
                                            double limit, double *columns);

/* The least degree whose rows lead with every leading monomial of the reduced sparse basis, or
 * SGB_ABSENT if it has not been reached. */
uint32_t sgb_truncated_basis_witness(const sgb_truncated_basis *basis, const sgb_system *reduced);

/* Whether a row above `degree` leads with a monomial that the others do not generate in k[S]. */
sgb_status sgb_truncated_basis_grows(sgb_context *context, const sgb_truncated_basis *basis,
                                     uint32_t degree, bool *grows);

/* Initialises `polynomials` to the rows up to `degree`, by increasing leading monomial. */
sgb_status sgb_truncated_basis_export(sgb_context *context, sgb_system *polynomials,
                                      const sgb_truncated_basis *basis, uint32_t degree);

#endif
