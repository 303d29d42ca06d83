/* What the runs of one benchmark come to, and how the runner shows it. */
#ifndef SGB_BENCH_RUN_SUMMARY_H
#define SGB_BENCH_RUN_SUMMARY_H

#include <stdio.h>

#include "bench/results/series.h"
#include "bench/run/bench.h"

typedef struct sgb_outcome_counts {
    uint32_t runs;
    double seconds;
    const sgb_run *last; /* or NULL; valid until the results grow */
} sgb_outcome_counts;

sgb_outcome_counts sgb_tally_runs(const sgb_results *results, const char *name);

/* One run in a few words, such as "12.3 ms", "> 5 s" or "wrong: ...", and a line end. */
void sgb_print_run(FILE *stream, const sgb_run *run);

/* A line with the median time, the peak memory and the checks passed. */
void sgb_print_series(FILE *stream, const sgb_series *series, int width);

/* Standard output, unless the results themselves go there. */
FILE *sgb_summary_stream(const sgb_bench_options *options);

/* Whether the suite ends in a page of the paper's tables, in place of a line for each benchmark. */
bool sgb_suite_has_page(const char *suite);

/* Prints that page, after every other table if the options are verbose. */
sgb_status sgb_print_page(sgb_context *context, const sgb_results *results,
                          const sgb_bench_options *options);

#endif
