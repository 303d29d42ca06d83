/* Tests for a change in time, on logarithms of times.
 *
 * They are t-tests on means with a fifth trimmed from each end (Yuen's for two samples, Tukey and
 * McLaughlin's for pairs). A rank test would be robust too, but with ten repetitions one stray run
 * leaves it no p-value small enough to survive the correction for many benchmarks. */
#ifndef SGB_BENCH_RESULTS_STATISTICS_H
#define SGB_BENCH_RESULTS_STATISTICS_H

#include "bench/results/series.h"

enum {
    SGB_LEAST_SAMPLE = 3
};

typedef struct sgb_estimate {
    double value;
    double variance; /* of the value */
    double freedom;  /* its degrees of freedom; 0 if the sample is too small to test */
} sgb_estimate;

/* Sorts the sample, which is not empty. */
sgb_estimate sgb_trimmed_mean(double *sample, size_t count);

/* a - b, for independent samples. */
sgb_estimate sgb_estimate_difference(sgb_estimate a, sgb_estimate b);

/* The logarithm of a counter, or for NULL of the time. Every run is done and has the counter. */
sgb_estimate sgb_estimate_logarithm(const sgb_series *series, const char *counter);

/* That of `new` less that of `old`. Like-numbered runs of `interleaved` series form pairs. */
sgb_estimate sgb_estimate_log_ratio(const sgb_series *old, const sgb_series *new,
                                    const char *counter, bool interleaved);

/* The one-sided p-value against the hypothesis that the true value is at most `bound`. */
double sgb_p_value_above(sgb_estimate estimate, double bound);

/* And against the hypothesis that it is at least `bound`. */
double sgb_p_value_below(sgb_estimate estimate, double bound);

/* The chance that Student's t passes a value. */
double sgb_student_tail(double t, size_t freedom);

/* Holm's correction, in place: each p-value becomes one for the whole family. Reorders the list. */
void sgb_adjust_p_values(double **p_values, size_t count);

#endif
