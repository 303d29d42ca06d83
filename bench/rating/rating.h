/* `bench rate`: one verified figure for a machine. docs/rating.md has the rules. */
#ifndef SGB_BENCH_RATING_RATING_H
#define SGB_BENCH_RATING_RATING_H

#include "bench/results/results.h"
#include "runtime/runtime.h"

typedef struct sgb_rating_options {
    sgb_runtime_options runtime;
    const char *size;     /* --class NAME; NULL for the smallest, unless `fill` is given */
    double fill;          /* --fill FRACTION of the context's budget; or 0 */
    uint64_t seed;        /* --seed S */
    uint32_t repetitions; /* --repetitions N, at least 1 */
    bool list, json;
} sgb_rating_options;

typedef struct sgb_rating_report {
    sgb_text summary;
    sgb_results results; /* empty for --list */
    const char *fault;   /* why the rating is invalid, or NULL; it points into the results */
    bool has_strayed;    /* the ranks can do nothing more together */
} sgb_rating_report;

/* Collective. An invalid run is no failure here, so that its report can be written first. */
sgb_status sgb_bench_rate(sgb_context *context, sgb_rating_report *report,
                          const sgb_rating_options *options);
void sgb_rating_report_clear(sgb_rating_report *report);

#endif
