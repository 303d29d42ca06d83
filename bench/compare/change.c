#include "bench/compare/change.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bench/filter.h"
#include "bench/results/json.h"
#include "bench/results/statistics.h"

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

static double p_value_below(sgb_estimate estimate, double bound)
{
    estimate.value = -estimate.value;
    return sgb_p_value_above(estimate, -bound);
}

static bool is_done(const sgb_series *series)
{
    return series != NULL && series->worst->outcome == SGB_RUN_DONE;
}

static bool has_instructions(const sgb_series *series)
{
    return sgb_series_counter(series, "instructions").runs == series->count;
}

/* Returns NULL if the test does not apply. */
static sgb_test *estimate(sgb_change *change, bool interleaved, bool instructions,
                          sgb_estimate *shift)
{
    if (!is_done(change->old) || !is_done(change->new)) {
        return NULL;
    }
    if (!instructions) {
        *shift = sgb_estimate_log_ratio(change->old, change->new, NULL, interleaved);
        return &change->time;
    }
    if (!change->time.noisy || change->time.pace == SGB_PACE_SLOWER ||
        !has_instructions(change->old) || !has_instructions(change->new)) {
        return NULL;
    }
    *shift = sgb_estimate_log_ratio(change->old, change->new, "instructions", interleaved);
    /* One thread does the same on every run. Several also spin while they wait. */
    if (shift->freedom == 0 && change->new->runs[0]->threads <= 1) {
        *shift = (sgb_estimate){shift->value, .variance = 0, .freedom = 1};
    }
    return &change->instructions;
}

/* A slowdown counts if its estimate passes the threshold and the test shows it to be over half of
 * that. Against no margin, small steady biases raise alarms; against all of it, power is lost. */
static sgb_status run_tests(sgb_context *context, sgb_comparison *comparison, bool instructions,
                            double threshold)
{
    SGB_SCRATCH sgb_test **tests = NULL;
    SGB_SCRATCH double **slower = NULL;
    SGB_SCRATCH double **faster = NULL;
    SGB_TRY(SGB_NEW(context, &tests, comparison->count));
    SGB_TRY(SGB_NEW(context, &slower, comparison->count));
    SGB_TRY(SGB_NEW(context, &faster, comparison->count));
    const double limit = 1 + threshold / 100;
    size_t count = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        sgb_estimate shift = {0};
        sgb_test *test =
            estimate(&comparison->changes[i], comparison->interleaved, instructions, &shift);
        if (test != NULL) {
            *test = (sgb_test){.pace = SGB_PACE_SAME,
                               .ratio = exp(shift.value),
                               .error = shift.freedom > 0 ? sqrt(shift.variance) : NAN,
                               .p_slower = sgb_p_value_above(shift, log(limit) / 2),
                               .p_faster = p_value_below(shift, -log(limit) / 2),
                               .noisy = p_value_below(shift, log(limit)) > sgb_significance};
            slower[count] = &test->p_slower;
            faster[count] = &test->p_faster;
            tests[count++] = test;
        }
    }
    sgb_adjust_p_values(slower, count);
    sgb_adjust_p_values(faster, count);
    for (size_t i = 0; i < count; i++) {
        sgb_test *test = tests[i];
        if (test->ratio > limit) {
            test->pace = test->p_slower <= sgb_significance ? SGB_PACE_SLOWER : SGB_PACE_UNSURE;
        } else if (test->ratio < 1 / limit) {
            test->pace = test->p_faster <= sgb_significance ? SGB_PACE_FASTER : SGB_PACE_UNSURE;
        }
    }
    return SGB_OK;
}

sgb_figure sgb_series_memory(const sgb_series *series)
{
    const sgb_figure ours = sgb_series_counter(series, "peak_memory");
    return ours.relation != SGB_UNKNOWN ? ours : sgb_series_counter(series, "max_bytes_used");
}

static void compare_memory(sgb_comparison *comparison, double threshold)
{
    for (size_t i = 0; i < comparison->count; i++) {
        sgb_change *change = &comparison->changes[i];
        if (is_done(change->old) && is_done(change->new)) {
            change->memory_ratio =
                sgb_figure_ratio(sgb_series_memory(change->new), sgb_series_memory(change->old))
                    .value;
            change->memory_grew = change->memory_ratio > 1 + threshold / 100;
        }
    }
}

/* A wrong answer is never intended. */
static sgb_status accept_changes(sgb_context *context, sgb_comparison *comparison,
                                 const char *pattern)
{
    SGB_SCOPED(sgb_filter) filter = {0};
    const sgb_status status = sgb_filter_init(context, &filter, "--accept", pattern);
    for (size_t i = 0; status == SGB_OK && pattern != NULL && i < comparison->count; i++) {
        sgb_change *change = &comparison->changes[i];
        change->accepted = sgb_is_regression(change) &&
                           sgb_filter_accepts(&filter, sgb_change_name(change)) &&
                           (change->new == NULL || change->new->worst->outcome != SGB_RUN_WRONG);
    }
    return status;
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
    const bool both = old != NULL && NULL != new;
    comparison->changes[comparison->count++] =
        (sgb_change){.old = old,
                     .new = new,
                     .broken = is_broken(old, new),
                     .counts_grew = both &&counts_grew(old, new)};
}

static sgb_status match_benchmarks(sgb_context *context, sgb_comparison *comparison,
                                   const char *pattern)
{
    const sgb_series_list *old = &comparison->old;
    const sgb_series_list *new = &comparison->new;
    SGB_TRY(SGB_NEW(context, &comparison->changes, old->count + new->count));
    SGB_SCOPED(sgb_filter) filter = {0};
    SGB_TRY(sgb_filter_init(context, &filter, "--filter", pattern));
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
    if (!options->counts_only) {
        comparison->interleaved = sgb_results_describe(old, "pairing") != NULL &&
                                  sgb_json_same(old->context, new->context, "pairing");
        SGB_TRY(run_tests(context, comparison, false, options->threshold));
        SGB_TRY(run_tests(context, comparison, true, options->threshold));
        compare_memory(comparison, options->memory_threshold);
    }
    return accept_changes(context, comparison, options->accept);
}
