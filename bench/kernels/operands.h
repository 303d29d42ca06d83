/* Random matrices, and copies for FLINT, which is the baseline and the oracle of src/linalg. */
#ifndef SGB_BENCH_KERNELS_OPERANDS_H
#define SGB_BENCH_KERNELS_OPERANDS_H

#include <flint/nmod_mat.h>

#include "base/random.h"
#include "linalg/matrix.h"

/* Initialises `copy`. */
void sgb_matrix_to_flint(nmod_mat_t copy, sgb_matrix matrix);

void sgb_matrix_randomize(sgb_matrix matrix, sgb_random *random);

#endif
