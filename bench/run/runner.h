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

    /* Each of these may be NULL. */
    void *observer;
    /* Adds counters to a run that is done. `trace` is the path of its timeline, or NULL. */
    sgb_status (*annotate)(void *observer, const sgb_benchmark *benchmark, const char *trace,
                           sgb_measurement *measurement);
    /* All the runs of an instance are in `results`. Without this, the runner prints a line for each
     * of its benchmarks on standard output. */
    sgb_status (*instance_done)(void *observer, const sgb_instance *instance,
                                const sgb_results *results);
} sgb_sweep;

/* Runs the sweep into `results`, which is zeroed. It applies the options' filter, repetitions,
 * limits, instruction set, shard, programs and outputs; their suite, competitors, threads and
 * `full` are for whoever lists the benchmarks. It leaves out peers that are not installed. */
sgb_status sgb_run_sweep(sgb_context *context, sgb_results *results, const sgb_sweep *sweep,
                         const sgb_bench_options *options);

#endif
