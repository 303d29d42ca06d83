/* One operation at one size, and its timing in each library. */
#ifndef SGB_BENCH_KERNELS_TRIAL_H
#define SGB_BENCH_KERNELS_TRIAL_H

#include "linalg/matrix.h"

typedef enum sgb_operation {
    SGB_OPERATION_PRODUCT,    /* a b */
    SGB_OPERATION_TRIANGULAR, /* x with u x = b, for the upper triangle u of a */
    SGB_OPERATION_ECHELON,    /* of b, whose last row repeats its first */
    SGB_OPERATION_VECTOR,     /* a b, where a is one row */
    SGB_OPERATION_COUNT,
} sgb_operation;

const char *sgb_operation_name(sgb_operation operation);

typedef struct sgb_trial {
    sgb_runtime *runtime;
    sgb_operation operation;
    sgb_matrix a, b; /* b is square */
} sgb_trial;

sgb_status sgb_trial_init(sgb_runtime *runtime, sgb_trial *trial, sgb_operation operation,
                          size_t size);
void sgb_trial_clear(sgb_trial *trial);

/* The classical count, on which every library's rate is based. */
double sgb_trial_work(const sgb_trial *trial);

/* Long enough that the clock's cost and the first, cold iteration hardly count. */
#define SGB_LEAST_SECONDS 0.05

/* A short operation is repeated, and these are its totals. Setting up operands is left out. */
typedef struct sgb_timing {
    uint64_t iterations;
    double seconds, cpu_seconds;
} sgb_timing;

/* Multiply-adds a second, if one thread did nothing but the product's multiplications. */
double sgb_measure_peak(const sgb_field *field);

/* Also checks the result with FLINT, and fails if it is wrong. */
sgb_status sgb_time_sparsegb(const sgb_trial *trial, sgb_timing *timing);
sgb_status sgb_time_flint(const sgb_trial *trial, sgb_timing *timing);

#endif
