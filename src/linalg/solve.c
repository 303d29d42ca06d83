/* What an echelon form gives: projections, kernels and solutions of linear systems. */
#include "linalg/echelon.h"

#include "linalg/product.h"

sgb_status sgb_echelon_project(sgb_runtime *runtime, sgb_matrix *projected, sgb_matrix vectors,
                               const sgb_echelon *echelon)
{
    SGB_SCOPED(sgb_matrix) leading = {0};
    SGB_TRY(sgb_matrix_init(runtime, projected, vectors.rows, echelon->nullity));
    SGB_TRY(sgb_matrix_init(runtime, &leading, vectors.rows, echelon->rank));
    sgb_matrix_gather_columns(*projected, vectors, echelon->free_columns);
    sgb_matrix_gather_columns(leading, vectors, echelon->pivot_columns);
    return sgb_product(runtime, *projected, SGB_ADD, leading, echelon->image);
}

sgb_status sgb_relate_rows(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix a, sgb_matrix b)
{
    SGB_SCOPED(sgb_matrix) transposed = {0};
    SGB_TRY(sgb_matrix_init(runtime, &transposed, a.columns, a.rows + b.rows));
    sgb_matrix_transpose(sgb_matrix_column_range(transposed, 0, a.rows), a);
    sgb_matrix_transpose(sgb_matrix_column_range(transposed, a.rows, b.rows), b);
    return sgb_echelonize(runtime, echelon, transposed, SGB_ECHELON_IMAGE);
}

/* Sets the pivot columns of `target` to the transpose of the image's last columns. */
static sgb_status spread_image(sgb_runtime *runtime, sgb_matrix target, const sgb_echelon *echelon)
{
    SGB_SCOPED(sgb_matrix) transposed = {0};
    SGB_TRY(sgb_matrix_init(runtime, &transposed, target.rows, echelon->rank));
    sgb_matrix_transpose(
        transposed,
        sgb_matrix_column_range(echelon->image, echelon->nullity - target.rows, target.rows));
    for (size_t i = 0; i < target.rows; i++) {
        sgb_row_scatter(target.field, sgb_matrix_at(&target, i, 0),
                        sgb_matrix_at(&transposed, i, 0), echelon->pivot_columns, echelon->rank);
    }
    return SGB_OK;
}

sgb_status sgb_left_kernel(sgb_runtime *runtime, sgb_matrix *kernel, sgb_matrix matrix)
{
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_relate_rows(runtime, &echelon, matrix, sgb_matrix_row_range(matrix, 0, 0)));
    SGB_TRY(sgb_matrix_init(runtime, kernel, echelon.nullity, matrix.rows));
    for (size_t i = 0; i < echelon.nullity; i++) {
        sgb_matrix_set(kernel, i, echelon.free_columns[i], 1);
    }
    return spread_image(runtime, *kernel, &echelon);
}

sgb_status sgb_solve_left(sgb_runtime *runtime, sgb_matrix *x, bool *solvable, sgb_matrix a,
                          sgb_matrix b)
{
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_relate_rows(runtime, &echelon, a, b));
    *solvable = echelon.rank == 0 || echelon.pivot_columns[echelon.rank - 1] < a.rows;
    if (!*solvable) {
        return SGB_OK;
    }
    SGB_TRY(sgb_matrix_init(runtime, x, b.rows, a.rows));
    SGB_TRY(spread_image(runtime, *x, &echelon));
    sgb_matrix_scale(*x, runtime->field.prime - 1);
    return SGB_OK;
}
