#include "bench/results/series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

sgb_figure sgb_figure_ratio(sgb_figure numerator, sgb_figure denominator)
{
    const double value = denominator.value > 0 ? numerator.value / denominator.value : 0;
    if (value <= 0 || !isfinite(value)) {
        return (sgb_figure){0};
    }
    sgb_figure ratio = {numerator.relation, value, SGB_MIN(numerator.runs, denominator.runs),
                        hypot(numerator.error, denominator.error)};
    if (denominator.relation == SGB_EXACTLY) {
        return ratio;
    }
    ratio.relation = SGB_AT_MOST;
    const bool bounded = numerator.relation == SGB_EXACTLY && denominator.relation == SGB_AT_LEAST;
    return bounded ? ratio : (sgb_figure){0};
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void sgb_sort_numbers(double *numbers, size_t count)
{
    qsort(numbers, count, sizeof *numbers, by_value);
}

sgb_figure sgb_median(double *numbers, size_t count)
{
    if (count == 0) {
        return (sgb_figure){0};
    }
    sgb_sort_numbers(numbers, count);
    sgb_figure figure = {SGB_EXACTLY, numbers[(count - 1) / 2] / 2 + numbers[count / 2] / 2, count,
                         0};
    if (count > 1 && figure.value > 0) {
        double mean = 0;
        double squares = 0;
        for (size_t i = 0; i < count; i++) {
            mean += numbers[i] / figure.value / (double)count;
        }
        for (size_t i = 0; i < count; i++) {
            squares += pow(numbers[i] / figure.value - mean, 2);
        }
        /* Under normal noise, a median has pi/2 times the variance of a mean. Of two it is one. */
        figure.error =
            sqrt((count > 2 ? M_PI_2 : 1) * squares / (double)(count - 1) / (double)count);
    }
    return figure;
}

static void summarise(sgb_series *series)
{
    double least_bound = INFINITY;
    series->worst = series->runs[0];
    for (size_t i = 0; i < series->count; i++) {
        const sgb_run *run = series->runs[i];
        const bool timed_out = run->outcome == SGB_RUN_TIMED_OUT;
        series->scratch[i] = timed_out ? run->lower_bound : run->seconds;
        least_bound = timed_out ? fmin(least_bound, run->lower_bound) : least_bound;
        series->worst = run->outcome > series->worst->outcome ? run : series->worst;
        series->shortcut |= run->shortcut;
    }
    if (series->worst->outcome <= SGB_RUN_TIMED_OUT) {
        series->seconds = sgb_median(series->scratch, series->count);
        if (least_bound <= series->scratch[series->count / 2]) {
            series->seconds.relation = SGB_AT_LEAST;
        }
    }
}

static int by_name_then_repetition(const void *a, const void *b)
{
    const sgb_run *first = *(const sgb_run *const *)a;
    const sgb_run *second = *(const sgb_run *const *)b;
    const int names = strcmp(first->name, second->name);
    if (names != 0) {
        return names;
    }
    if (first->repetition != second->repetition) {
        return first->repetition < second->repetition ? -1 : 1;
    }
    return (first > second) - (first < second);
}

static int by_first_run(const void *a, const void *b)
{
    const sgb_run *first = ((const sgb_series *)a)->runs[0];
    const sgb_run *second = ((const sgb_series *)b)->runs[0];
    return (first > second) - (first < second);
}

static int by_name(const void *a, const void *b)
{
    return strcmp((*(const sgb_series *const *)a)->name, (*(const sgb_series *const *)b)->name);
}

sgb_status sgb_series_list_init(sgb_context *context, sgb_series_list *list,
                                const sgb_results *results)
{
    *list = (sgb_series_list){.results = results};
    SGB_TRY(SGB_NEW(context, &list->series, results->count));
    SGB_TRY(SGB_NEW(context, &list->by_name, results->count));
    SGB_TRY(SGB_NEW(context, &list->runs, results->count));
    SGB_TRY(SGB_NEW(context, &list->scratch, results->count));
    for (size_t i = 0; i < results->count; i++) {
        list->runs[i] = &results->runs[i];
    }
    qsort(list->runs, results->count, sizeof *list->runs, by_name_then_repetition);
    for (size_t i = 0; i < results->count; i++) {
        if (i == 0 || strcmp(list->runs[i]->name, list->runs[i - 1]->name) != 0) {
            list->series[list->count++] = (sgb_series){
                .name = list->runs[i]->name, .runs = &list->runs[i], .scratch = list->scratch};
        }
        list->series[list->count - 1].count++;
    }
    qsort(list->series, list->count, sizeof *list->series, by_first_run);
    for (size_t i = 0; i < list->count; i++) {
        summarise(&list->series[i]);
        list->by_name[i] = &list->series[i];
    }
    qsort(list->by_name, list->count, sizeof *list->by_name, by_name);
    return SGB_OK;
}

void sgb_series_list_clear(sgb_series_list *list)
{
    sgb_free(list->series);
    sgb_free(list->by_name);
    sgb_free(list->runs);
    sgb_free(list->scratch);
    *list = (sgb_series_list){0};
}

const sgb_series *sgb_series_find(const sgb_series_list *list, const char *name)
{
    const sgb_series *wanted = &(sgb_series){.name = name};
    const sgb_series **found =
        bsearch(&wanted, list->by_name, list->count, sizeof *list->by_name, by_name);
    return found != NULL ? *found : NULL;
}

sgb_figure sgb_series_counter(const sgb_series *series, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < series->count; i++) {
        const sgb_counter *counter = sgb_run_counter(series->runs[i], name);
        if (counter != NULL) {
            series->scratch[count++] = counter->value;
        }
    }
    return sgb_median(series->scratch, count);
}

bool sgb_series_is_peer(const sgb_series *series)
{
    static const char *const peers[] = {"msolve", "singular", "flint", "fflas-ffpack", "m4rie"};
    const char *competitor = series->runs[0]->competitor;
    for (size_t i = 0; competitor != NULL && i < SGB_COUNT_OF(peers); i++) {
        if (strcmp(competitor, peers[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool sgb_series_is_unchecked(const sgb_series *series)
{
    const char *verified = series->runs[0]->verified;
    return verified != NULL && strcmp(verified, SGB_UNCHECKED) == 0;
}
