#include "bench/results/statistics.h"

#include <math.h>
#include <stdlib.h>

/* Smaller values count as equal, so that each has a logarithm. */
static const double least_value = 1e-12;

/* The faster half of fewer runs has too uncertain a variance. */
static const size_t least_for_floors = 10;

/* Within so many standard errors, two estimates may be of the same thing. */
static const double agreement = 3;

/* The mean of a sample without so many of its least and its greatest values. */
static sgb_estimate mean_between(double *sample, size_t count, size_t below, size_t above)
{
    sgb_sort_numbers(sample, count);
    const double kept = (double)(count - below - above);
    const double low = sample[below];
    const double high = sample[count - 1 - above];
    double sum = 0;
    for (size_t i = below; i < count - above; i++) {
        sum += sample[i];
    }
    if (count < SGB_LEAST_SAMPLE) {
        return (sgb_estimate){.value = sum / kept};
    }
    /* The variance comes from the winsorised sample, in which the tails are moved to its ends. */
    const double centre = (sum + (double)below * low + (double)above * high) / (double)count;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += pow(fmin(fmax(sample[i], low), high) - centre, 2);
    }
    return (sgb_estimate){sum / kept, squares / (kept * (kept - 1)), kept - 1};
}

sgb_estimate sgb_trimmed_mean(double *sample, size_t count)
{
    return mean_between(sample, count, count / 5, count / 5);
}

sgb_estimate sgb_estimate_difference(sgb_estimate a, sgb_estimate b)
{
    sgb_estimate difference = {a.value - b.value, a.variance + b.variance, 0};
    if (a.freedom > 0 && b.freedom > 0) {
        /* Welch's approximation, which is never below the smaller sample's. */
        const double share = difference.variance > 0 ? a.variance / difference.variance : 0.5;
        difference.freedom = fmax(1 / (pow(share, 2) / a.freedom + pow(1 - share, 2) / b.freedom),
                                  fmin(a.freedom, b.freedom));
    }
    return difference;
}

static double logarithm(const sgb_run *run, const char *counter)
{
    return log(
        fmax(counter != NULL ? sgb_run_counter(run, counter)->value : run->seconds, least_value));
}

static double *logarithms(const sgb_series *series, const char *counter)
{
    for (size_t i = 0; i < series->count; i++) {
        series->scratch[i] = logarithm(series->runs[i], counter);
    }
    return series->scratch;
}

sgb_estimate sgb_estimate_logarithm(const sgb_series *series, const char *counter)
{
    return sgb_trimmed_mean(logarithms(series, counter), series->count);
}

/* The mean of the faster half of the runs. A neighbour on the machine only ever adds time. */
static sgb_estimate estimate_floor(const sgb_series *series, const char *counter)
{
    return mean_between(logarithms(series, counter), series->count, 0, series->count / 2);
}

/* Pairs cancel drift, but a stray run on either side spoils a pair. Floors bear many strays, but
 * miss a build that is slow only now and then. So this is whichever estimate is the most precise,
 * and floors count only if they agree with the rest. */
sgb_estimate sgb_estimate_log_ratio(const sgb_series *old, const sgb_series *new,
                                    const char *counter, bool interleaved)
{
    const sgb_estimate before = sgb_estimate_logarithm(old, counter);
    const sgb_estimate apart =
        sgb_estimate_difference(sgb_estimate_logarithm(new, counter), before);
    size_t pairs = 0;
    for (size_t i = 0, j = 0; interleaved && i < old->count && j < new->count;) {
        const sgb_run *first = old->runs[i];
        const sgb_run *second = new->runs[j];
        if (first->repetition == second->repetition) {
            old->scratch[pairs++] = logarithm(second, counter) - logarithm(first, counter);
        }
        i += first->repetition <= second->repetition;
        j += second->repetition <= first->repetition;
    }
    const sgb_estimate paired =
        pairs >= SGB_LEAST_SAMPLE ? sgb_trimmed_mean(old->scratch, pairs) : apart;
    const sgb_estimate central = paired.variance < apart.variance ? paired : apart;
    if (pairs < least_for_floors) {
        return central;
    }
    const sgb_estimate old_floor = estimate_floor(old, counter);
    const sgb_estimate floors = sgb_estimate_difference(estimate_floor(new, counter), old_floor);
    const bool agree = fabs(floors.value - central.value) <= agreement * sqrt(central.variance);
    return agree && floors.variance < central.variance ? floors : central;
}

/* With tan(angle) = t / sqrt(n) the density is a multiple of cos(angle)^(n-1), which is integrated
 * by parts. */
double sgb_student_tail(double t, size_t freedom)
{
    const double angle = atan(t / sqrt((double)freedom));
    const bool odd = freedom % 2 == 1;
    double term = odd ? cos(angle) : 1;
    double sum = 0;
    for (size_t k = odd ? 3 : 2; k <= freedom; k += 2) {
        sum += term;
        term *= pow(cos(angle), 2) * (double)(k - 1) / (double)k;
    }
    const double central = odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
    return fmax(0, (1 - central) / 2);
}

double sgb_p_value_above(sgb_estimate estimate, double bound)
{
    if (estimate.freedom < 1) {
        return 1;
    }
    if (estimate.variance == 0) {
        return estimate.value > bound ? 0 : 1;
    }
    return sgb_student_tail((estimate.value - bound) / sqrt(estimate.variance),
                            (size_t)estimate.freedom);
}

double sgb_p_value_below(sgb_estimate estimate, double bound)
{
    estimate.value = -estimate.value;
    return sgb_p_value_above(estimate, -bound);
}

static int by_p_value(const void *a, const void *b)
{
    const double first = **(double *const *)a;
    const double second = **(double *const *)b;
    return (first > second) - (first < second);
}

void sgb_adjust_p_values(double **p_values, size_t count)
{
    qsort(p_values, count, sizeof *p_values, by_p_value);
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fmin(1, *p_values[i] * (double)(count - i)));
        *p_values[i] = largest;
    }
}
