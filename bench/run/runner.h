/* The runner: it times benchmarks as child processes, verifies their answers and saves each run. */
#ifndef SGB_BENCH_RUN_RUNNER_H
#define SGB_BENCH_RUN_RUNNER_H

#include "bench/competitors/benchmark.h"
#include "bench/run/bench.h"

typedef struct sgb_sweep {
    const char *name; /* recorded in the context, such as "tables" or "scaling" */

    /* Neighbours with the same instance are interleaved, and their answers compared. */
    const sgb_benchmark *benchmarks;
    size_t count;

    /* The caller prints the results, and a log of progress gets a line for each family only. */
    bool is_terse;

    /* Each of these may be NULL. */
    void *observer;
    /* Adds counters to a run that is done. `trace` is the path of its timeline, or NULL. */
    sgb_status (*annotate)(void *observer, const sgb_benchmark *benchmark, const char *trace,
                           sgb_measurement *measurement);
} sgb_sweep;

/* Runs the sweep into `results`, which is zeroed. It applies the options' filter, repetitions,
 * limits, instruction set, shard, programs and outputs; their suite, competitors, threads and
 * `full` are for whoever lists the benchmarks. It leaves out peers that are not installed. */
sgb_status sgb_run_sweep(sgb_context *context, sgb_results *results, const sgb_sweep *sweep,
                         const sgb_bench_options *options);

#endif
