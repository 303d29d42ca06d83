/* The entry point of `bench scaling`. */
#ifndef SGB_BENCH_SCALING_SCALING_H
#define SGB_BENCH_SCALING_SCALING_H

#include "bench/run/bench.h"

/* Lists are separated by commas, and NULL is the default. A system is a file, or a family and its
 * parameters such as "bidegree/11/5/66". With neither `strong` nor `weak`, both default studies
 * run. */
typedef struct sgb_scaling_options {
    /* `competitors` lists algorithms (matrix-f5), and `threads` is the largest default count. */
    sgb_bench_options bench;
    const char *strong;        /* --strong LIST: systems to solve at every thread count */
    const char *weak;          /* --weak LIST: one system for each thread or rank count */
    const char *thread_counts; /* --thread-counts LIST: rising (1, 2, 4, ..., all) */
    const char *rank_counts;   /* --rank-counts LIST: rising; thread counts are then per rank (1) */
    const char *mpirun;        /* --mpirun COMMAND: its words are separated by spaces */
    uint32_t cut_for;          /* --cut-for N, or 0 */
    const char *placements;    /* --placements LIST (spread,compact,none) */
} sgb_scaling_options;

sgb_status sgb_bench_scaling(sgb_context *context, const sgb_scaling_options *options);

#endif
