/* Moving the entries of large matrices, on all threads. Not for use inside a task. */
#ifndef SGB_LINALG_MOVES_H
#define SGB_LINALG_MOVES_H

#include "linalg/matrix.h"

/* As sgb_matrix_copy, sgb_matrix_gather_columns and sgb_matrix_transpose, between matrices that do
 * not overlap. */
sgb_status sgb_copy(sgb_runtime *runtime, sgb_matrix target, sgb_matrix source);
sgb_status sgb_gather_columns(sgb_runtime *runtime, sgb_matrix target, sgb_matrix source,
                              const uint32_t *columns);
sgb_status sgb_transpose_into(sgb_runtime *runtime, sgb_matrix target, sgb_matrix source);

/* Initialises `target` to `count` columns of `source`. */
sgb_status sgb_select_columns(sgb_runtime *runtime, sgb_matrix *target, sgb_matrix source,
                              const uint32_t *columns, size_t count);

#endif
