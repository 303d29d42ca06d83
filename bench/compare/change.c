#include "bench/compare/change.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bench/compare/statistics.h"
#include "bench/filter.h"

/* Times below this count as equal, so that each has a logarithm. */
static const double shortest_time = 1e-12;

void sgb_comparison_clear(sgb_comparison *comparison)
{
    sgb_series_list_clear(&comparison->old);
    sgb_series_list_clear(&comparison->new);
    sgb_free(comparison->changes);
    *comparison = (sgb_comparison){0};
}

double sgb_largest_count(const sgb_series *series, const char *name)
{
    double largest = NAN;
    for (size_t i = 0; i < series->count; i++) {
        const sgb_counter *counter = sgb_run_counter(series->runs[i], name);
        if (counter != NULL && counter->exact && series->runs[i]->outcome == SGB_RUN_DONE) {
            largest = fmax(largest, counter->value);
        }
    }
    return largest;
}

static bool is_broken(const sgb_series *old, const sgb_series *new)
{
    if (new == NULL) {
        return true;
    }
    const sgb_outcome before = old != NULL ? old->worst->outcome : SGB_RUN_DECLINED;
    const sgb_outcome now = new->worst->outcome;
    return now == SGB_RUN_WRONG || (now == SGB_RUN_FAILED && before < SGB_RUN_FAILED) ||
           (now != SGB_RUN_DONE && before == SGB_RUN_DONE);
}

static bool counts_grew(const sgb_series *old, const sgb_series *new)
{
    const sgb_run *run = old->runs[0];
    for (size_t i = 0; i < run->counter_count; i++) {
        const char *name = run->counters[i].name;
        if (run->counters[i].exact && sgb_largest_count(new, name) > sgb_largest_count(old, name)) {
            return true;
        }
    }
    return false;
}

static double log_time(const sgb_run *run)
{
    return log(fmax(run->seconds, shortest_time));
}

static sgb_estimate estimate_log_time(const sgb_series *series)
{
    for (size_t i = 0; i < series->count; i++) {
        series->scratch[i] = log_time(series->runs[i]);
    }
    return sgb_trimmed_mean(series->scratch, series->count);
}

/* Lists the logarithms of the ratios of like-numbered repetitions, and returns how many. */
static size_t pair_up(const sgb_series *old, const sgb_series *new, double *differences)
{
    size_t count = 0;
    for (size_t i = 0, j = 0; i < old->count && j < new->count;) {
        const sgb_run *before = old->runs[i];
        const sgb_run *after = new->runs[j];
        if (before->repetition == after->repetition) {
            differences[count++] = log_time(after) - log_time(before);
        }
        i += before->repetition <= after->repetition;
        j += after->repetition <= before->repetition;
    }
    return count;
}

static double p_value_below(sgb_estimate estimate, double bound)
{
    estimate.value = -estimate.value;
    return sgb_p_value_above(estimate, -bound);
}

/* Pairs cancel drift, but a stray run on either side spoils a pair. So the test uses whichever
 * estimate is the more precise, a choice that does not look at its value. */
static void test_times(sgb_change *change, bool interleaved, double margin)
{
    const sgb_estimate before = estimate_log_time(change->old);
    const sgb_estimate apart = sgb_estimate_difference(estimate_log_time(change->new), before);
    double *differences = change->old->scratch;
    const size_t pairs = interleaved ? pair_up(change->old, change->new, differences) : 0;
    change->paired = pairs >= SGB_LEAST_SAMPLE;
    const sgb_estimate paired = change->paired ? sgb_trimmed_mean(differences, pairs) : apart;
    const sgb_estimate shift = paired.variance < apart.variance ? paired : apart;
    change->pace = SGB_PACE_SAME;
    change->ratio = exp(shift.value);
    change->p_slower = sgb_p_value_above(shift, margin);
    change->p_faster = p_value_below(shift, -margin);
}

static bool is_done(const sgb_series *series)
{
    return series != NULL && series->worst->outcome == SGB_RUN_DONE;
}

/* A slowdown counts if its estimate passes the threshold and the test shows it to be over half of
 * that. Against no margin, small steady biases raise alarms; against all of it, power is lost. */
static sgb_status stop_times(sgb_context *context, sgb_comparison *comparison, bool interleaved,
                             double threshold)
{
    SGB_SCRATCH double **slower = NULL;
    SGB_SCRATCH double **faster = NULL;
    SGB_TRY(SGB_NEW(context, &slower, comparison->count));
    SGB_TRY(SGB_NEW(context, &faster, comparison->count));
    const double limit = 1 + threshold / 100;
    size_t tested = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        sgb_change *change = &comparison->changes[i];
        if (is_done(change->old) && is_done(change->new)) {
            test_times(change, interleaved, log(limit) / 2);
            slower[tested] = &change->p_slower;
            faster[tested++] = &change->p_faster;
        }
    }
    sgb_adjust_p_values(slower, tested);
    sgb_adjust_p_values(faster, tested);
    for (size_t i = 0; i < comparison->count; i++) {
        sgb_change *change = &comparison->changes[i];
        if (change->pace == SGB_PACE_SAME && change->ratio > limit) {
            change->pace = change->p_slower <= sgb_significance ? SGB_PACE_SLOWER : SGB_PACE_UNSURE;
        } else if (change->pace == SGB_PACE_SAME && change->ratio < 1 / limit) {
            change->pace = change->p_faster <= sgb_significance ? SGB_PACE_FASTER : SGB_PACE_UNSURE;
        }
    }
    return SGB_OK;
}

static void add_change(sgb_comparison *comparison, const sgb_filter *filter, const sgb_series *old,
                       const sgb_series *new)
{
    const sgb_series *either = old != NULL ? old : new;
    if (!sgb_filter_accepts(filter, either->name)) {
        return;
    }
    if (sgb_series_is_peer(either)) {
        comparison->peers++;
        return;
    }
    comparison->changes[comparison->count++] =
        (sgb_change){.old = old,
                     .new = new,
                     .broken = is_broken(old, new),
                     .counts_grew = old != NULL &&new != NULL &&counts_grew(old, new)};
}

static sgb_status match_benchmarks(sgb_context *context, sgb_comparison *comparison,
                                   const char *pattern)
{
    const sgb_series_list *old = &comparison->old;
    const sgb_series_list *new = &comparison->new;
    SGB_TRY(SGB_NEW(context, &comparison->changes, old->count + new->count));
    SGB_SCOPED(sgb_filter) filter = {0};
    SGB_TRY(sgb_filter_init(context, &filter, pattern));
    for (size_t i = 0; i < old->count; i++) {
        add_change(comparison, &filter, &old->series[i], sgb_series_find(new, old->series[i].name));
    }
    for (size_t i = 0; i < new->count; i++) {
        if (sgb_series_find(old, new->series[i].name) == NULL) {
            add_change(comparison, &filter, NULL, &new->series[i]);
        }
    }
    return SGB_OK;
}

sgb_status sgb_comparison_init(sgb_context *context, sgb_comparison *comparison,
                               const sgb_results *old, const sgb_results *new,
                               const sgb_compare_options *options)
{
    *comparison = (sgb_comparison){0};
    if (!(options->threshold >= 0) || isinf(options->threshold)) {
        return sgb_fail(context, SGB_BAD_INPUT, "the threshold is a percentage, 0 or more");
    }
    SGB_TRY(sgb_series_list_init(context, &comparison->old, old));
    SGB_TRY(sgb_series_list_init(context, &comparison->new, new));
    SGB_TRY(match_benchmarks(context, comparison, options->filter));
    /* A gate with nothing to check must not pass. */
    if (comparison->count == 0 || comparison->changes[0].old == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s has no benchmark to compare%s",
                        options->old_path,
                        options->filter != NULL ? " that --filter matches"
                        : comparison->peers > 0 ? ", apart from those of other programs"
                                                : "");
    }
    if (options->counts_only) {
        return SGB_OK;
    }
    const char *old_pairing = sgb_results_describe(old, "pairing");
    const char *new_pairing = sgb_results_describe(new, "pairing");
    const bool interleaved =
        old_pairing != NULL && new_pairing != NULL && strcmp(old_pairing, new_pairing) == 0;
    return stop_times(context, comparison, interleaved, options->threshold);
}
