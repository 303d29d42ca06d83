/* One operation at one size, and its timing in each library. */
#ifndef SGB_BENCH_KERNELS_OPERATION_H
#define SGB_BENCH_KERNELS_OPERATION_H

#include <flint/nmod_mat.h>

#include "base/random.h"
#include "linalg/matrix.h"

/* Initialises `copy`, for a prime field. FLINT is the baseline and the oracle of src/linalg. */
void sgb_matrix_to_flint(nmod_mat_t copy, sgb_matrix matrix);
void sgb_matrix_randomize(sgb_matrix matrix, sgb_random *random);

typedef enum sgb_operation {
    SGB_OPERATION_PRODUCT,    /* a b */
    SGB_OPERATION_TRIANGULAR, /* x with u x = b, for the upper triangle u of a */
    SGB_OPERATION_ECHELON,    /* of b, whose last row repeats its first */
    SGB_OPERATION_VECTOR,     /* a b, where a is one row */
    SGB_OPERATION_COUNT,
} sgb_operation;

const char *sgb_operation_name(sgb_operation operation);

typedef struct sgb_operands {
    sgb_runtime *runtime;
    sgb_operation operation;
    sgb_matrix a, b; /* b is square */
} sgb_operands;

sgb_status sgb_operands_init(sgb_runtime *runtime, sgb_operands *operands, sgb_operation operation,
                             size_t size);
void sgb_operands_clear(sgb_operands *operands);

/* The classical count, on which every library's rate is based. */
double sgb_operands_work(const sgb_operands *operands);

/* Long enough that the clock's cost and the first, cold iteration hardly count. */
#define SGB_LEAST_SECONDS 0.05

/* A short operation is repeated, and these are its totals. Setting up operands is left out. */
typedef struct sgb_timing {
    uint64_t iterations;
    double seconds, cpu_seconds;
} sgb_timing;

void sgb_start_iteration(sgb_timing *timing);
void sgb_end_iteration(sgb_timing *timing);

/* Multiply-adds a second, if one thread did nothing but the product's multiplications. */
double sgb_measure_peak(const sgb_field *field);

/* Also checks the result with FLINT, and fails if it is wrong. */
sgb_status sgb_time_sparsegb(const sgb_operands *operands, sgb_timing *timing);

#endif
