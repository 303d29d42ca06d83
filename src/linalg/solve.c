/* What an echelon form gives: projections, kernels and solutions of linear systems. */
#include "linalg/echelon.h"

#include "base/memory.h"
#include "linalg/moves.h"
#include "linalg/product.h"

sgb_status sgb_echelon_project(sgb_runtime *runtime, sgb_matrix *projected, sgb_matrix vectors,
                               const sgb_echelon *echelon)
{
    SGB_SCOPED(sgb_matrix) leading = {0};
    SGB_TRY(
        sgb_select_columns(runtime, projected, vectors, echelon->free_columns, echelon->nullity));
    SGB_TRY(sgb_select_columns(runtime, &leading, vectors, echelon->pivot_columns, echelon->rank));
    return sgb_product(runtime, *projected, SGB_ADD, leading, echelon->image);
}

static void exchange(sgb_echelon *a, sgb_echelon *b)
{
    const sgb_echelon held = *a;
    *a = *b;
    *b = held;
}

sgb_status sgb_echelon_extend(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix rows)
{
    SGB_SCOPED(sgb_matrix) projected = {0};
    SGB_SCOPED(sgb_echelon) added = {0};
    SGB_TRY(sgb_echelon_project(runtime, &projected, rows, echelon));
    SGB_TRY(sgb_echelonize(runtime, &added, projected, SGB_ECHELON_IMAGE));
    if (added.rank == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_matrix) former = {0};
    SGB_SCOPED(sgb_echelon) both = {.rank = echelon->rank + added.rank, .nullity = added.nullity};
    SGB_TRY(sgb_echelon_project(runtime, &former, echelon->image, &added));
    sgb_matrix_clear(&echelon->image);
    SGB_TRY(sgb_matrix_init(runtime, &both.image, both.rank, both.nullity));
    SGB_TRY(SGB_NEW(runtime->context, &both.pivot_columns, both.rank));
    SGB_TRY(SGB_NEW(runtime->context, &both.free_columns, both.nullity));
    const uint32_t *columns = echelon->free_columns;
    for (size_t j = 0; j < both.nullity; j++) {
        both.free_columns[j] = columns[added.free_columns[j]];
    }
    for (size_t i = 0, j = 0; i + j < both.rank;) {
        const uint32_t old = i < echelon->rank ? echelon->pivot_columns[i] : UINT32_MAX;
        const uint32_t new = j < added.rank ? columns[added.pivot_columns[j]] : UINT32_MAX;
        const sgb_matrix row = sgb_matrix_row_range(both.image, i + j, 1);
        both.pivot_columns[i + j] = SGB_MIN(old, new);
        sgb_matrix_copy(row, old < new ? sgb_matrix_row_range(former, i++, 1)
                                       : sgb_matrix_row_range(added.image, j++, 1));
    }
    exchange(echelon, &both);
    return SGB_OK;
}

sgb_status sgb_relate_rows(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix a, sgb_matrix b)
{
    SGB_SCOPED(sgb_matrix) transposed = {0};
    SGB_TRY(sgb_matrix_init(runtime, &transposed, a.columns, a.rows + b.rows));
    SGB_TRY(sgb_transpose_into(runtime, sgb_matrix_column_range(transposed, 0, a.rows), a));
    SGB_TRY(sgb_transpose_into(runtime, sgb_matrix_column_range(transposed, a.rows, b.rows), b));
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
    sgb_matrix_scale(*x, sgb_field_minus_one(&runtime->field));
    return SGB_OK;
}
