/* What became of each benchmark between two results files. */
#ifndef SGB_BENCH_COMPARE_CHANGE_H
#define SGB_BENCH_COMPARE_CHANGE_H

#include "bench/compare/compare.h"

/* The level of the tests, for all the benchmarks of a comparison together. */
static const double sgb_significance = 0.05;

typedef enum sgb_pace {
    SGB_PACE_UNTIMED,
    SGB_PACE_SAME,
    SGB_PACE_UNSURE, /* past the threshold, either way, but it may be noise */
    SGB_PACE_SLOWER,
    SGB_PACE_FASTER,
} sgb_pace;

/* A test of times, of one phase's times, or of instructions. */
typedef struct sgb_test {
    sgb_pace pace;
    double ratio;              /* of the new to the old */
    double error;              /* the ratio's standard error, as a share of it; NAN if untested */
    double p_slower, p_faster; /* corrected for the number of tests */
    bool noisy;                /* it cannot rule out a slowdown past the threshold */
} sgb_test;

typedef struct sgb_change {
    const sgb_series *old, *new; /* one may be NULL */
    bool broken;                 /* it is missing, or newly fails or reaches a limit */
    bool counts_grew, memory_grew;
    bool accepted;       /* it would be a regression, but the user says that it is intended */
    double memory_ratio; /* of the medians of peak memory; 0 if they were not compared */
    sgb_test time;
    sgb_test instructions; /* only where the times are noisy and show no change for certain */

    sgb_test phases[SGB_TIMER_COUNT]; /* untimed unless the phase is a major one */
    bool phase_slowed; /* some phase is slower, and the others do not make up for it */
    size_t blamed;     /* the timer that explains the change in time, or SGB_NO_TIMER */
    sgb_shifts shifts;
} sgb_change;

typedef struct sgb_comparison {
    sgb_series_list old, new;
    sgb_change *changes;
    size_t count;
    bool interleaved;
    size_t peers; /* benchmarks of peers that are left out */
} sgb_comparison;

sgb_status sgb_comparison_init(sgb_context *context, sgb_comparison *comparison,
                               const sgb_results *old, const sgb_results *new,
                               const sgb_compare_options *options);
void sgb_comparison_clear(sgb_comparison *comparison);

static inline bool sgb_is_regression(const sgb_change *change)
{
    return !change->accepted &&
           (change->broken || change->counts_grew || change->memory_grew || change->phase_slowed ||
            change->time.pace == SGB_PACE_SLOWER || change->instructions.pace == SGB_PACE_SLOWER);
}

static inline const char *sgb_change_name(const sgb_change *change)
{
    return (change->old != NULL ? change->old : change->new)->name;
}

/* Appends the comparison as one JSON object. */
void sgb_write_comparison_json(sgb_text *text, const sgb_comparison *comparison);

/* The median peak in bytes: ours, or Google Benchmark's max_bytes_used. */
sgb_figure sgb_series_memory(const sgb_series *series);

/* The largest value of an exact count over the runs that are done, or NAN. */
double sgb_largest_count(const sgb_series *series, const char *name);

#endif
