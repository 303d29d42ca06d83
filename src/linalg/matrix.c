#include "linalg/matrix.h"

#include <string.h>

#include "base/memory.h"
#include "linalg/internal.h"

sgb_status sgb_matrix_init_in_block(sgb_runtime *runtime, sgb_matrix *matrix, size_t block,
                                    size_t rows, size_t columns)
{
    *matrix = (sgb_matrix){.field = &runtime->field};
    if (rows > UINT32_MAX || columns > UINT32_MAX) {
        return sgb_fail(runtime->context, SGB_LIMIT, "a matrix of %zu by %zu is too large", rows,
                        columns);
    }
    const size_t stride = columns * runtime->field.width;
    matrix->storage = sgb_allocate_block(runtime, block, rows, stride);
    if (matrix->storage == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    matrix->data = matrix->storage;
    matrix->rows = rows;
    matrix->columns = columns;
    matrix->stride = stride;
    return SGB_OK;
}

sgb_status sgb_matrix_init(sgb_runtime *runtime, sgb_matrix *matrix, size_t rows, size_t columns)
{
    return sgb_matrix_init_in_block(runtime, matrix, SGB_ANY_BLOCK, rows, columns);
}

void sgb_matrix_clear(sgb_matrix *matrix)
{
    sgb_free(matrix->storage);
    *matrix = (sgb_matrix){0};
}

sgb_status sgb_matrix_duplicate(sgb_runtime *runtime, sgb_matrix *copy, sgb_matrix matrix)
{
    SGB_TRY(sgb_matrix_init(runtime, copy, matrix.rows, matrix.columns));
    sgb_matrix_copy(*copy, matrix);
    return SGB_OK;
}

void sgb_matrix_move(sgb_matrix *target, sgb_matrix *source)
{
    sgb_matrix_clear(target);
    *target = *source;
    *source = (sgb_matrix){0};
}

void sgb_matrix_zero(sgb_matrix matrix)
{
    for (size_t i = 0; i < matrix.rows; i++) {
        memset(sgb_matrix_at(&matrix, i, 0), 0, matrix.columns * matrix.field->width);
    }
}

void sgb_matrix_copy(sgb_matrix target, sgb_matrix source)
{
    for (size_t i = 0; i < source.rows; i++) {
        memmove(sgb_matrix_at(&target, i, 0), sgb_matrix_at(&source, i, 0),
                source.columns * source.field->width);
    }
}

void sgb_matrix_transpose(sgb_matrix target, sgb_matrix source)
{
    const sgb_dense to = sgb_as_dense(&target), from = sgb_as_dense(&source);
    sgb_transpose(source.field, &to, &from);
}

void sgb_matrix_gather_columns(sgb_matrix target, sgb_matrix source, const uint32_t *columns)
{
    for (size_t i = 0; i < target.rows && target.columns > 0; i++) {
        sgb_row_gather(target.field, sgb_matrix_at(&target, i, 0), sgb_matrix_at(&source, i, 0),
                       columns, target.columns);
    }
}

void sgb_matrix_scale(sgb_matrix matrix, sgb_residue scalar)
{
    for (size_t i = 0; i < matrix.rows; i++) {
        sgb_row_scale(matrix.field, sgb_matrix_at(&matrix, i, 0), scalar, matrix.columns);
    }
}

void sgb_matrix_add_multiple(sgb_matrix target, sgb_matrix source, sgb_residue scalar)
{
    for (size_t i = 0; i < source.rows; i++) {
        sgb_row_add_multiple(source.field, sgb_matrix_at(&target, i, 0),
                             sgb_matrix_at(&source, i, 0), scalar, source.columns);
    }
}

bool sgb_matrix_is_zero(sgb_matrix matrix)
{
    for (size_t i = 0; i < matrix.rows; i++) {
        if (sgb_row_find_nonzero(matrix.field, sgb_matrix_at(&matrix, i, 0), matrix.columns) <
            matrix.columns) {
            return false;
        }
    }
    return true;
}
