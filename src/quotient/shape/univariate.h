/* Polynomials in one variable, where they meet matrices and threads. */
#ifndef SGB_QUOTIENT_SHAPE_UNIVARIATE_H
#define SGB_QUOTIENT_SHAPE_UNIVARIATE_H

#include "linalg/matrix.h"
#include "poly/factors.h"

/* Between a polynomial and a matrix of one row, which holds its coefficients, the constant first.
 * The row is long enough, and is zero before it is written. */
static inline void sgb_poly_from_row(sgb_poly *f, sgb_matrix row)
{
    sgb_poly_load(f, sgb_matrix_at(&row, 0, 0), row.columns);
}

static inline void sgb_poly_to_row(sgb_matrix row, const sgb_poly *f)
{
    sgb_poly_store(sgb_matrix_at(&row, 0, 0), f);
}

/* Sets a row that is zero to first, first ratio, first ratio^2, ... */
void sgb_write_progression(sgb_matrix row, sgb_residue first, sgb_residue ratio);

/* As sgb_poly_roots, and faster on a long polynomial. Not for use inside a task. */
sgb_status sgb_find_roots(sgb_runtime *runtime, sgb_residue **roots, size_t *count,
                          const sgb_poly *f);

#endif
