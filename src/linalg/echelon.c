#include "linalg/echelon.h"

#include "base/memory.h"

/* Row i -= (its entry in `column`) * the pivot row, which starts with 1 there. */
static void eliminate(sgb_matrix matrix, size_t i, size_t pivot, size_t column)
{
    const uint32_t x = sgb_matrix_get(&matrix, i, column);
    if (x != 0) {
        sgb_row_add_multiple(matrix.field, sgb_matrix_at(&matrix, i, column),
                             sgb_matrix_at(&matrix, pivot, column), matrix.field->prime - x,
                             matrix.columns - column);
    }
}

sgb_status sgb_echelonize(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix matrix,
                          sgb_echelon_output output)
{
    const sgb_field *field = &runtime->field;
    *echelon = (sgb_echelon){0};
    SGB_SCRATCH bool *used = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &used, matrix.rows));
    SGB_TRY(SGB_NEW(runtime->context, &echelon->pivot_columns, matrix.columns));
    SGB_TRY(SGB_NEW(runtime->context, &echelon->pivot_rows, matrix.columns));
    SGB_TRY(SGB_NEW(runtime->context, &echelon->free_columns, matrix.columns));
    for (uint32_t j = 0; j < matrix.columns; j++) {
        uint32_t pivot = 0;
        while (pivot < matrix.rows && (used[pivot] || sgb_matrix_get(&matrix, pivot, j) == 0)) {
            pivot++;
        }
        if (pivot == matrix.rows) {
            echelon->free_columns[echelon->nullity++] = j;
            continue;
        }
        used[pivot] = true;
        echelon->pivot_columns[echelon->rank] = j;
        echelon->pivot_rows[echelon->rank++] = pivot;
        sgb_row_scale(field, sgb_matrix_at(&matrix, pivot, j),
                      sgb_field_invert(field, sgb_matrix_get(&matrix, pivot, j)),
                      matrix.columns - j);
        for (size_t i = pivot + 1; i < matrix.rows; i++) {
            if (!used[i]) {
                eliminate(matrix, i, pivot, j);
            }
        }
        SGB_TRY(sgb_poll(runtime->context));
    }
    const sgb_matrix rows = sgb_matrix_select_rows(matrix, echelon->pivot_rows, echelon->rank);
    if (output == SGB_ECHELON_ROWS) {
        SGB_TRY(sgb_matrix_init(runtime, &echelon->rows, rows.rows, rows.columns));
        sgb_matrix_copy(echelon->rows, rows);
    } else if (output == SGB_ECHELON_IMAGE) {
        SGB_TRY(sgb_matrix_init(runtime, &echelon->image, echelon->rank, echelon->nullity));
        for (size_t k = echelon->rank; k-- > 0;) {
            void *image = sgb_matrix_at(&echelon->image, k, 0);
            sgb_row_gather(field, image, sgb_matrix_at(&rows, k, 0), echelon->free_columns,
                           echelon->nullity);
            for (size_t l = k + 1; l < echelon->rank; l++) {
                sgb_row_add_multiple(field, image, sgb_matrix_at(&echelon->image, l, 0),
                                     sgb_matrix_get(&rows, k, echelon->pivot_columns[l]),
                                     echelon->nullity);
            }
            sgb_row_scale(field, image, field->prime - 1, echelon->nullity);
        }
    }
    return SGB_OK;
}

sgb_status sgb_echelonize_blocks(sgb_runtime *runtime, sgb_echelon *echelon,
                                 const sgb_block_matrix *matrix, sgb_echelon_output output)
{
    SGB_SCOPED(sgb_matrix) whole = {0};
    SGB_TRY(sgb_matrix_init(runtime, &whole, matrix->rows, matrix->columns));
    for (size_t k = 0; k < matrix->block_count; k++) {
        sgb_matrix_copy(
            sgb_matrix_column_range(whole, k * matrix->block_width, matrix->blocks[k].columns),
            matrix->blocks[k]);
    }
    return sgb_echelonize(runtime, echelon, whole, output);
}

void sgb_echelon_clear(sgb_echelon *echelon)
{
    sgb_free(echelon->pivot_columns);
    sgb_free(echelon->pivot_rows);
    sgb_free(echelon->free_columns);
    sgb_matrix_clear(&echelon->rows);
    sgb_matrix_clear(&echelon->image);
    *echelon = (sgb_echelon){0};
}
