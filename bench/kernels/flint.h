/* FLINT, which is a baseline of `bench kernels` and checks its results. */
#ifndef SGB_BENCH_KERNELS_FLINT_H
#define SGB_BENCH_KERNELS_FLINT_H

#include "bench/kernels/operation.h"

/* Over GF(2^k) it is so slow that it sits out larger sizes. */
enum {
    SGB_FLINT_LARGEST_BINARY = 256
};

sgb_status sgb_time_flint(const sgb_operands *operands, sgb_timing *timing);

/* Freivalds' test of a b = c. */
sgb_status sgb_check_product(sgb_runtime *runtime, sgb_matrix a, sgb_matrix b, sgb_matrix c);

#endif
