/* `compare`: the regression gate. */
#ifndef SGB_BENCH_COMPARE_COMPARE_H
#define SGB_BENCH_COMPARE_COMPARE_H

#include "bench/results/shifts.h"

enum {
    SGB_DEFAULT_MEMORY_THRESHOLD = 25,
};

typedef struct sgb_compare_options {
    const char *old_path, *new_path;
    const char *output;      /* -o FILE, for the summary; NULL is standard output */
    const char *filter;      /* --filter REGEX: extended, searched for in the names; may be NULL */
    double threshold;        /* --threshold PERCENT; the caller supplies SGB_DEFAULT_THRESHOLD */
    double memory_threshold; /* --memory-threshold PERCENT, likewise */
    const char *accept;      /* --accept REGEX: benchmarks whose change is intended; may be NULL */
    bool counts_only;        /* --counts-only: leave times, memory and machines out */
    bool json;               /* --json */
} sgb_compare_options;

/* Writes a summary, in Markdown or JSON. A regression is no failure: it sets *regression. */
sgb_status sgb_bench_compare(sgb_context *context, const sgb_compare_options *options,
                             bool *regression);

/* The same for results in memory. It appends the summary, and uses the paths only as names. */
sgb_status sgb_compare_results(sgb_text *summary, const sgb_results *old, const sgb_results *new,
                               const sgb_compare_options *options, bool *regression);

#endif
