/* What became of each benchmark between two results files. */
#ifndef SGB_BENCH_COMPARE_CHANGE_H
#define SGB_BENCH_COMPARE_CHANGE_H

#include "bench/compare/compare.h"
#include "bench/results/series.h"

/* The level of the tests, for all the benchmarks of a comparison together. */
static const double sgb_significance = 0.05;

typedef enum sgb_pace {
    SGB_PACE_UNTIMED,
    SGB_PACE_SAME,
    SGB_PACE_UNSURE, /* past the threshold, either way, but it may be noise */
    SGB_PACE_SLOWER,
    SGB_PACE_FASTER,
} sgb_pace;

typedef struct sgb_change {
    const sgb_series *old, *new; /* one may be NULL */
    bool broken;                 /* it is missing, or newly fails or reaches a limit */
    bool counts_grew;

    sgb_pace pace;
    bool paired;
    double ratio;              /* of the new time to the old */
    double p_slower, p_faster; /* corrected for the number of benchmarks */
} sgb_change;

typedef struct sgb_comparison {
    sgb_series_list old, new;
    sgb_change *changes;
    size_t count;
    size_t peers; /* benchmarks of other programs, which are left out */
} sgb_comparison;

sgb_status sgb_comparison_init(sgb_context *context, sgb_comparison *comparison,
                               const sgb_results *old, const sgb_results *new,
                               const sgb_compare_options *options);
void sgb_comparison_clear(sgb_comparison *comparison);

static inline bool sgb_is_regression(const sgb_change *change)
{
    return change->broken || change->counts_grew || change->pace == SGB_PACE_SLOWER;
}

/* The largest value of an exact count over the runs that are done, or NAN. */
double sgb_largest_count(const sgb_series *series, const char *name);

#endif
