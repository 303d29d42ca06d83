#include "bench/kernels/operands.h"

void sgb_matrix_to_flint(nmod_mat_t copy, sgb_matrix matrix)
{
    nmod_mat_init(copy, (slong)matrix.rows, (slong)matrix.columns, matrix.field->prime);
    for (size_t i = 0; i < matrix.rows; i++) {
        for (size_t j = 0; j < matrix.columns; j++) {
            nmod_mat_entry(copy, (slong)i, (slong)j) = sgb_matrix_get(&matrix, i, j);
        }
    }
}

void sgb_matrix_randomize(sgb_matrix matrix, sgb_random *random)
{
    for (size_t i = 0; i < matrix.rows; i++) {
        for (size_t j = 0; j < matrix.columns; j++) {
            sgb_matrix_set(&matrix, i, j, sgb_random_below(random, matrix.field->prime));
        }
    }
}
