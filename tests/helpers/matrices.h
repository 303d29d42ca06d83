/* What the tests of src/linalg share. */
#ifndef SGB_TESTS_HELPERS_MATRICES_H
#define SGB_TESTS_HELPERS_MATRICES_H

#include "bench/kernels/operation.h"

/* A runtime for trial number `trial`. Successive trials go through awkward primes, the available
 * instruction sets, and one or three threads. */
void test_trial_runtime(sgb_runtime *runtime, sgb_context *context, size_t trial);

/* Initialises a uniformly random matrix. */
void test_random_matrix(sgb_runtime *runtime, sgb_matrix *matrix, size_t rows, size_t columns,
                        sgb_random *random);

/* Initialises `product` to a b, by FLINT. */
void test_flint_product(nmod_mat_t product, sgb_matrix a, sgb_matrix b);

/* Fails the test unless they are equal, and clears `expected`. */
void test_assert_matrix(sgb_matrix matrix, nmod_mat_t expected);

#endif
