/* Many products of polynomials of one length, on the kernel for products of matrices.
 *
 * A polynomial of length s^2 is F(T, T^s) for an F of degree below s in each variable. Its
 * transform is the values of F on a grid of 2s - 1 by 2s - 1 points, which two products of matrices
 * give. Transforms multiply point by point, and a sum of such products is transformed back only
 * once. In a field without 2s - 1 points, a transform is the coefficients, and products are
 * sgb_poly's.
 *
 * Polynomials and transforms are matrices of one row. All but `init` may run inside a task. */
#ifndef SGB_QUOTIENT_SHAPE_GRID_H
#define SGB_QUOTIENT_SHAPE_GRID_H

#include "quotient/shape/points.h"
#include "runtime/scheduler.h"

typedef struct sgb_grid {
    size_t length; /* of a factor, at most */
    size_t size;   /* of a transform */
    size_t side;   /* s, or 0 without a grid */
    sgb_points points;
    sgb_matrix inverse_transposed;
    double multiply_work, back_work; /* about; the way forward costs a third of the way back */
} sgb_grid;

sgb_status sgb_grid_init(sgb_runtime *runtime, sgb_grid *grid, size_t length);
void sgb_grid_clear(sgb_grid *grid);

sgb_status sgb_grid_forward(sgb_worker *worker, const sgb_grid *grid, sgb_matrix values,
                            sgb_matrix factor);

/* `product` may be either factor. */
void sgb_grid_multiply(const sgb_grid *grid, sgb_matrix product, sgb_matrix a, sgb_matrix b);

/* Sets the first coefficients of a product, as many as `coefficients` has columns: at most twice
 * the length. They may overlap the values. */
sgb_status sgb_grid_back(sgb_worker *worker, const sgb_grid *grid, sgb_matrix coefficients,
                         sgb_matrix values);

/* The same for a factor times another, whose transform is given. */
sgb_status sgb_grid_product(sgb_worker *worker, const sgb_grid *grid, sgb_matrix coefficients,
                            sgb_matrix factor, sgb_matrix values);

#endif
