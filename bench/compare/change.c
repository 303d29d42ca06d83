#include "bench/compare/change.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bench/filter.h"
#include "bench/results/json.h"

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

static bool is_done(const sgb_series *series)
{
    return series != NULL && series->worst->outcome == SGB_RUN_DONE;
}

static bool has_instructions(const sgb_series *series)
{
    return sgb_series_counter(series, "instructions").runs == series->count;
}

/* Tests whose p-values are corrected together. */
typedef struct family {
    double limit; /* the ratio at the threshold */
    sgb_test **tests;
    double **slower, **faster;
    size_t count;
} family;

static void family_clear(family *self)
{
    sgb_free(self->tests);
    sgb_free(self->slower);
    sgb_free(self->faster);
}

static sgb_status family_init(sgb_context *context, family *self, size_t most, double threshold)
{
    self->limit = 1 + threshold / 100;
    SGB_TRY(SGB_NEW(context, &self->tests, most));
    SGB_TRY(SGB_NEW(context, &self->slower, most));
    return SGB_NEW(context, &self->faster, most);
}

/* A slowdown counts if its estimate passes the threshold and the test shows it to be over half of
 * that. Against no margin, small steady biases raise alarms; against all of it, power is lost. */
static void add_test(family *self, sgb_test *test, sgb_estimate shift)
{
    const double threshold = log(self->limit);
    *test = (sgb_test){.pace = SGB_PACE_SAME,
                       .ratio = exp(shift.value),
                       .error = shift.freedom > 0 ? sqrt(shift.variance) : NAN,
                       .p_slower = sgb_p_value_above(shift, threshold / 2),
                       .p_faster = sgb_p_value_below(shift, -threshold / 2),
                       .noisy = sgb_p_value_below(shift, threshold) > sgb_significance};
    self->slower[self->count] = &test->p_slower;
    self->faster[self->count] = &test->p_faster;
    self->tests[self->count++] = test;
}

/* Gives each test its pace, and empties the family. */
static void decide(family *self)
{
    sgb_adjust_p_values(self->slower, self->count);
    sgb_adjust_p_values(self->faster, self->count);
    for (size_t i = 0; i < self->count; i++) {
        sgb_test *test = self->tests[i];
        if (test->ratio > self->limit) {
            test->pace = test->p_slower <= sgb_significance ? SGB_PACE_SLOWER : SGB_PACE_UNSURE;
        } else if (test->ratio < 1 / self->limit) {
            test->pace = test->p_faster <= sgb_significance ? SGB_PACE_FASTER : SGB_PACE_UNSURE;
        }
    }
    self->count = 0;
}

static void test_times(sgb_comparison *comparison, family *tests)
{
    for (size_t i = 0; i < comparison->count; i++) {
        sgb_change *change = &comparison->changes[i];
        if (is_done(change->old) && is_done(change->new)) {
            change->shifts = sgb_estimate_shifts(change->old, change->new, comparison->interleaved);
            add_test(tests, &change->time, change->shifts.whole);
        }
    }
    decide(tests);
}

static void test_instructions(sgb_comparison *comparison, family *tests)
{
    for (size_t i = 0; i < comparison->count; i++) {
        sgb_change *change = &comparison->changes[i];
        if (!change->time.noisy || change->time.pace == SGB_PACE_SLOWER ||
            !has_instructions(change->old) || !has_instructions(change->new)) {
            continue;
        }
        sgb_estimate shift = sgb_estimate_log_ratio(change->old, change->new, "instructions",
                                                    comparison->interleaved);
        /* One thread does the same on every run. Several also spin while they wait. */
        if (shift.freedom == 0 && change->new->runs[0]->threads <= 1) {
            shift = (sgb_estimate){shift.value, .variance = 0, .freedom = 1};
        }
        add_test(tests, &change->instructions, shift);
    }
    decide(tests);
}

/* Blames the slower phase that gained most, unless the whole has changed by twice as much. Then, or
 * without a slower phase, it is whichever phase explains the change of the whole. */
static void blame_phase(sgb_change *change)
{
    const sgb_shifts *shifts = &change->shifts;
    sgb_phase_times slowed = {0};
    double most = 0;
    for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
        const double added = shifts->added_to.seconds[timer];
        if (change->phases[timer].pace == SGB_PACE_SLOWER && sgb_slowdown_lasts(shifts, timer)) {
            slowed.seconds[timer] = added;
            change->blamed = added > most ? timer : change->blamed;
            most = fmax(most, added);
        }
    }
    change->phase_slowed = most > 0;
    if (change->time.pace > SGB_PACE_SAME && 2 * most < fabs(shifts->added)) {
        const size_t explaining = sgb_blame_timer(&shifts->added_to, shifts->added);
        change->blamed = explaining != SGB_NO_TIMER ? explaining : change->blamed;
    } else if (change->blamed < SGB_PHASE_COUNT) {
        change->blamed = sgb_blame_timer(&slowed, most);
    }
}

static void test_phases(sgb_comparison *comparison, family *tests)
{
    for (size_t i = 0; i < comparison->count; i++) {
        sgb_change *change = &comparison->changes[i];
        for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
            if (change->shifts.is_major[timer]) {
                add_test(tests, &change->phases[timer], change->shifts.timers[timer]);
            }
        }
    }
    decide(tests);
    for (size_t i = 0; i < comparison->count; i++) {
        blame_phase(&comparison->changes[i]);
    }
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

static void add_change(sgb_comparison *comparison, const sgb_filter *filter, bool with_peers,
                       const sgb_series *old, const sgb_series *new)
{
    const sgb_series *either = old != NULL ? old : new;
    if (!sgb_filter_accepts(filter, either->name)) {
        return;
    }
    if (!with_peers && sgb_series_is_peer(either)) {
        comparison->peers++;
        return;
    }
    const bool both = old != NULL && NULL != new;
    comparison->changes[comparison->count++] =
        (sgb_change){.old = old,
                     .new = new,
                     .blamed = SGB_NO_TIMER,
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
    /* A peer that has slowed says nothing of our build, so peers count only without one. */
    bool with_peers = true;
    for (const sgb_series *series = old->series; series < old->series + old->count; series++) {
        with_peers &= !sgb_series_is_ours(series) || !sgb_filter_accepts(&filter, series->name);
    }
    for (size_t i = 0; i < old->count; i++) {
        add_change(comparison, &filter, with_peers, &old->series[i],
                   sgb_series_find(new, old->series[i].name));
    }
    for (size_t i = 0; i < new->count; i++) {
        if (sgb_series_find(old, new->series[i].name) == NULL) {
            add_change(comparison, &filter, with_peers, NULL, &new->series[i]);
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
                        options->old_path, options->filter != NULL ? " that --filter matches" : "");
    }
    if (!options->counts_only) {
        comparison->interleaved = sgb_results_describe(old, "pairing") != NULL &&
                                  sgb_json_same(old->context, new->context, "pairing");
        SGB_SCOPED(family) tests = {0};
        SGB_TRY(
            family_init(context, &tests, comparison->count * SGB_TIMER_COUNT, options->threshold));
        test_times(comparison, &tests);
        test_phases(comparison, &tests);
        test_instructions(comparison, &tests);
        compare_memory(comparison, options->memory_threshold);
    }
    return accept_changes(context, comparison, options->accept);
}
