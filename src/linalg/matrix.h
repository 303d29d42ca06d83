/* Dense matrices over the runtime's field. Vectors are rows, and maps act on the right. */
#ifndef SGB_LINALG_MATRIX_H
#define SGB_LINALG_MATRIX_H

#include "runtime/runtime.h"

/* A matrix, or a view of part of one. Views are passed by value and own nothing. */
typedef struct sgb_matrix {
    const sgb_field *field;
    unsigned char *data;
    size_t rows, columns;
    size_t stride;             /* in bytes */
    const uint32_t *row_index; /* if not NULL, row i is row row_index[i] of `data` */
    void *storage;             /* NULL in a view */
} sgb_matrix;

/* A zero matrix. Either size may be 0. Safe on any thread. */
sgb_status sgb_matrix_init(sgb_runtime *runtime, sgb_matrix *matrix, size_t rows, size_t columns);
void sgb_matrix_clear(sgb_matrix *matrix);

/* Initialises `copy`. */
sgb_status sgb_matrix_duplicate(sgb_runtime *runtime, sgb_matrix *copy, sgb_matrix matrix);

/* Clears `target`, hands it `source`, and zeroes `source`. */
void sgb_matrix_move(sgb_matrix *target, sgb_matrix *source);

static inline sgb_matrix sgb_matrix_row_range(sgb_matrix matrix, size_t first, size_t count)
{
    if (matrix.row_index != NULL) {
        matrix.row_index += first;
    } else if (first > 0) {
        matrix.data += first * matrix.stride;
    }
    matrix.rows = count;
    matrix.storage = NULL;
    return matrix;
}

static inline sgb_matrix sgb_matrix_column_range(sgb_matrix matrix, size_t first, size_t count)
{
    if (first > 0) {
        matrix.data += first * matrix.field->width;
    }
    matrix.columns = count;
    matrix.storage = NULL;
    return matrix;
}

/* The listed rows of a matrix that has no row_index of its own. The list outlives the view. */
static inline sgb_matrix sgb_matrix_select_rows(sgb_matrix matrix, const uint32_t *rows,
                                                size_t count)
{
    matrix.row_index = rows;
    matrix.rows = count;
    matrix.storage = NULL;
    return matrix;
}

static inline void *sgb_matrix_at(const sgb_matrix *matrix, size_t row, size_t column)
{
    const size_t stored = matrix->row_index != NULL ? matrix->row_index[row] : row;
    return matrix->data + stored * matrix->stride + column * matrix->field->width;
}

static inline sgb_residue sgb_matrix_get(const sgb_matrix *matrix, size_t row, size_t column)
{
    return sgb_row_get(matrix->field, sgb_matrix_at(matrix, row, 0), column);
}

static inline void sgb_matrix_set(const sgb_matrix *matrix, size_t row, size_t column,
                                  sgb_residue value)
{
    sgb_row_set(matrix->field, sgb_matrix_at(matrix, row, 0), column, value);
}

void sgb_matrix_zero(sgb_matrix matrix);
void sgb_matrix_copy(sgb_matrix target, sgb_matrix source);
void sgb_matrix_transpose(sgb_matrix target, sgb_matrix source);
void sgb_matrix_scale(sgb_matrix matrix, sgb_residue scalar);
void sgb_matrix_add_multiple(sgb_matrix target, sgb_matrix source, sgb_residue scalar);
bool sgb_matrix_is_zero(sgb_matrix matrix);

/* Column j of `target` becomes column columns[j] of `source`. They may share their rows if the
 * columns increase. */
void sgb_matrix_gather_columns(sgb_matrix target, sgb_matrix source, const uint32_t *columns);

#endif
