/* `bench kernels`: product, triangular solve and echelon form, beside other libraries. */
#ifndef SGB_BENCH_KERNELS_KERNELS_H
#define SGB_BENCH_KERNELS_KERNELS_H

#include "runtime/runtime.h"

/* All zeros is the default. */
typedef struct sgb_kernels_options {
    sgb_runtime_options runtime; /* here, 0 threads means 1 */
    const char *filter;          /* an extended regular expression, searched for in the names */
    uint32_t repetitions;        /* 0: 5 */
    const char *output;          /* a results file to write, or NULL */
    sgb_field field;             /* Q: one field of each kind */
    uint32_t size;               /* 0: 64, 256, 1024, and 4096 or, above 16 bits, 2048 */
} sgb_kernels_options;

/* Prints a table on standard output, a row at a time. */
sgb_status sgb_bench_kernels(sgb_context *context, const sgb_kernels_options *options);

#endif
