/* Runs FFLAS-FFPACK, which is in the optional program of fflas/. */
#ifndef SGB_BENCH_KERNELS_FFLAS_H
#define SGB_BENCH_KERNELS_FFLAS_H

#include "bench/competitors/launcher.h"
#include "bench/kernels/operation.h"

typedef struct sgb_fflas {
    sgb_launcher launcher;
    sgb_path program;   /* empty if it is not there */
    char core_type[32]; /* that OpenBLAS chose in the last run */
} sgb_fflas;

/* Looks for sparsegb-fflas beside this program. */
sgb_status sgb_fflas_init(sgb_context *context, sgb_fflas *fflas);
void sgb_fflas_clear(sgb_fflas *fflas);
sgb_status sgb_time_fflas(const sgb_operands *operands, sgb_fflas *fflas, sgb_timing *timing);

#endif
