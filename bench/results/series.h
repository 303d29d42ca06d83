/* A file's runs, grouped by benchmark, and what the repetitions of one benchmark amount to. */
#ifndef SGB_BENCH_RESULTS_SERIES_H
#define SGB_BENCH_RESULTS_SERIES_H

#include "bench/results/results.h"

typedef enum sgb_relation {
    SGB_UNKNOWN,
    SGB_EXACTLY,
    SGB_AT_LEAST,
    SGB_AT_MOST,
} sgb_relation;

/* A measurement, or a bound on one. All zeros is unknown. */
typedef struct sgb_figure {
    sgb_relation relation;
    double value;
    size_t
        runs; /* that it rests on: for a ratio, those of the side with fewer. 0 if it is not said */
    double error; /* its standard error as a share of the value, if it is exact and has two runs */
} sgb_figure;

static inline sgb_figure sgb_exact_figure(double value)
{
    return (sgb_figure){.relation = SGB_EXACTLY, .value = value};
}

/* Sorts the numbers. */
sgb_figure sgb_median(double *numbers, size_t count);

sgb_figure sgb_figure_ratio(sgb_figure numerator, sgb_figure denominator);

typedef struct sgb_series {
    const char *name;
    const sgb_run *const *runs; /* at least one, by repetition */
    size_t count;
    const sgb_run *worst; /* the first with the gravest outcome */
    sgb_figure seconds;   /* the median, in which a time-out counts as a lower bound */
    bool shortcut;
    double *scratch; /* `count` numbers, for medians */
} sgb_series;

/* A view of some results, which outlive it. */
typedef struct sgb_series_list {
    const sgb_results *results;
    sgb_series *series; /* in the order of their first runs */
    size_t count;
    const sgb_series **by_name;
    const sgb_run **runs;
    double *scratch;
} sgb_series_list;

sgb_status sgb_series_list_init(sgb_context *context, sgb_series_list *list,
                                const sgb_results *results);
void sgb_series_list_clear(sgb_series_list *list);

/* NULL if there is no such benchmark. */
const sgb_series *sgb_series_find(const sgb_series_list *list, const char *name);

/* The median of a counter over the runs that have it. */
sgb_figure sgb_series_counter(const sgb_series *series, const char *name);

/* Whether it is one of the solvers and libraries that we measure ourselves against. */
bool sgb_series_is_peer(const sgb_series *series);

/* Whether it is a user's own command. */
bool sgb_series_is_unchecked(const sgb_series *series);

static inline bool sgb_series_is_ours(const sgb_series *series)
{
    return !sgb_series_is_peer(series) && !sgb_series_is_unchecked(series);
}

void sgb_sort_numbers(double *numbers, size_t count);

#endif
