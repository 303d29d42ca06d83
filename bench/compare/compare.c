/* The Markdown summary of a comparison. */
#include "bench/compare/compare.h"

#include <math.h>

#include "base/memory.h"
#include "bench/compare/change.h"
#include "bench/output.h"
#include "bench/results/statistics.h"
#include "bench/tables/table.h"

enum {
    /* With fewer, a slowdown of a quarter under 5% noise is often missed among 20 benchmarks. */
    ADVISED_REPETITIONS = 8
};

static void describe_outcome(sgb_text *text, const sgb_change *change)
{
    if (change->new == NULL) {
        sgb_text_put(text, "missing");
        return;
    }
    const sgb_run *worst = change->new->worst;
    const bool was_done = change->old != NULL && change->old->worst->outcome == SGB_RUN_DONE;
    if (worst->outcome != SGB_RUN_DONE) {
        sgb_text_printf(text, "%s%s", change->broken ? "now " : "",
                        sgb_outcome_name(worst->outcome));
        if (change->broken && worst->message != NULL) {
            sgb_text_printf(text, " (%.200s)", worst->message);
        }
    } else if (!was_done) {
        sgb_text_put(text, change->old == NULL ? "new" : "now finishes");
    }
}

static void describe_counts(sgb_text *text, const sgb_change *change)
{
    if (change->old == NULL || change->new == NULL) {
        return;
    }
    const sgb_run *run = change->old->runs[0];
    for (size_t i = 0; i < run->counter_count; i++) {
        const char *name = run->counters[i].name;
        const double before = sgb_largest_count(change->old, name);
        const double after = sgb_largest_count(change->new, name);
        const char *separator = text->length > 0 ? "; " : "";
        if (islessgreater(before, after)) {
            sgb_text_printf(text, "%s%s %s from %.17g to %.17g", separator, name,
                            after > before ? "grew" : "fell", before, after);
        } else if (!isnan(before) && isnan(after) && change->new->worst->outcome == SGB_RUN_DONE) {
            sgb_text_printf(text, "%s%s is no longer recorded", separator, name);
        }
    }
}

static void describe_phase(sgb_text *text, const sgb_change *change)
{
    if (change->blamed == SGB_NO_TIMER) {
        return;
    }
    const sgb_test *test = &change->phases[change->blamed];
    sgb_text_printf(text, change->blamed == SGB_PHASE_NONE ? " %s the phases" : " in %s",
                    sgb_name_timer(change->blamed).text);
    if (test->pace == SGB_PACE_UNTIMED) {
        sgb_text_printf(text, ": %+.3g s", change->shifts.added_to.seconds[change->blamed]);
        return;
    }
    sgb_text_printf(text, ": %+.1f%%", 100 * (test->ratio - 1));
    if (!isnan(test->error)) {
        sgb_text_printf(text, " ±%.1f%%", 100 * test->ratio * test->error);
    }
}

static void describe_costs(sgb_text *text, const sgb_change *change)
{
    if (change->instructions.pace != SGB_PACE_UNTIMED) {
        sgb_text_printf(text, "%s%s%+.1f%% instructions", text->length > 0 ? "; " : "",
                        change->instructions.pace == SGB_PACE_SLOWER ? "slower by "
                                                                     : "noisy times, ",
                        100 * (change->instructions.ratio - 1));
    }
    if (change->memory_grew) {
        sgb_text_printf(text, "%speak memory grew from %s to %s", text->length > 0 ? "; " : "",
                        sgb_format_size(sgb_series_memory(change->old).value).text,
                        sgb_format_size(sgb_series_memory(change->new).value).text);
    }
}

static void add_duration(sgb_table *table, const sgb_series *series)
{
    static const char *const units[] = {" s", " ms", " us", " ns"};
    if (series == NULL || series->seconds.relation == SGB_UNKNOWN) {
        sgb_table_add_time(table, series, "");
        return;
    }
    sgb_figure time = series->seconds;
    size_t unit = 0;
    for (; time.value < 1 && unit + 1 < SGB_COUNT_OF(units); unit++) {
        time.value *= 1000;
    }
    sgb_table_add_figure(table, time, units[unit]);
}

static sgb_status add_row(sgb_table *table, const sgb_change *change, bool counts_only)
{
    static const char *const paces[] = {[SGB_PACE_UNTIMED] = "",
                                        [SGB_PACE_SAME] = "",
                                        [SGB_PACE_UNSURE] = "inconclusive",
                                        [SGB_PACE_SLOWER] = "slower",
                                        [SGB_PACE_FASTER] = "faster"};
    sgb_table_add_text(table, sgb_change_name(change));
    SGB_SCOPED(sgb_text) finding = {.context = table->title.context};
    sgb_text_put(&finding, paces[change->phase_slowed ? SGB_PACE_SLOWER : change->time.pace]);
    describe_phase(&finding, change);
    describe_outcome(&finding, change);
    describe_counts(&finding, change);
    describe_costs(&finding, change);
    sgb_text_put(&finding, finding.length == 0 ? "no change" : "");
    sgb_text_put(&finding, change->accepted ? " (accepted)" : "");
    if (change->new != NULL && sgb_series_is_unchecked(change->new)) {
        sgb_text_put(&finding, " (answer " SGB_UNCHECKED ")");
    }
    SGB_TRY(finding.status);
    if (!counts_only) {
        add_duration(table, change->old);
        add_duration(table, change->new);
        const double p_value =
            change->time.ratio >= 1 ? change->time.p_slower : change->time.p_faster;
        if (change->time.pace == SGB_PACE_UNTIMED) {
            sgb_table_add_text(table, "");
            sgb_table_add_text(table, "");
        } else {
            sgb_table_add_short(table, isnan(change->time.error) ? "%+.1f%%" : "%+.1f%% ±%.1f%%",
                                100 * (change->time.ratio - 1),
                                100 * change->time.ratio * change->time.error);
            sgb_table_add_short(table, "%.2g", fmax(p_value, 1e-9));
        }
        if (change->memory_ratio > 0) {
            sgb_table_add_short(table, "%+.1f%%", 100 * (change->memory_ratio - 1));
        } else {
            sgb_table_add_text(table, "");
        }
    }
    sgb_table_add_text(table, finding.data);
    return SGB_OK;
}

static sgb_status write_changes(sgb_text *summary, const sgb_comparison *comparison,
                                bool regressions, bool counts_only)
{
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(summary->context, &table);
    sgb_table_add_column(&table, "", "Benchmark", SGB_COLUMN_TEXT);
    static const char *const figures[] = {"Old", "New", "Change", "p", "Memory"};
    for (size_t i = 0; !counts_only && i < SGB_COUNT_OF(figures); i++) {
        sgb_table_add_column(&table, "", figures[i], SGB_COLUMN_FIGURES);
    }
    sgb_table_add_column(&table, "", "Finding", SGB_COLUMN_TEXT);
    for (size_t i = 0; i < comparison->count; i++) {
        if (sgb_is_regression(&comparison->changes[i]) == regressions) {
            SGB_TRY(add_row(&table, &comparison->changes[i], counts_only));
        }
    }
    if (!regressions && table.cell_count > 0 &&
        table.cell_count < comparison->count * table.column_count) {
        sgb_text_put(&table.title, "The other benchmarks");
    }
    sgb_write_table(summary, &table, SGB_MARKUP_MARKDOWN);
    return summary->status;
}

static void put_context_value(sgb_text *summary, const json_t *value)
{
    if (json_is_string(value)) {
        sgb_put_plain(summary, json_string_value(value), SGB_MARKUP_MARKDOWN);
    } else {
        sgb_text_printf(summary, "%g", json_number_value(value));
    }
}

static void warn_of_machines(sgb_text *summary, const sgb_results *old, const sgb_results *new)
{
    static const char *const keys[] = {"host_name", "cpu_model", "num_cpus",
                                       "isa",       "compiler",  "library_build_type"};
    bool differ = false;
    for (size_t i = 0; i < SGB_COUNT_OF(keys); i++) {
        const json_t *before = json_object_get(old->context, keys[i]);
        const json_t *after = json_object_get(new->context, keys[i]);
        if (before != NULL && after != NULL && !json_equal(before, after)) {
            sgb_text_put(summary, differ ? "; "
                                         : "**Warning:** the machines or builds differ, so times "
                                           "may not be comparable (");
            sgb_text_printf(summary, "%s: ", keys[i]);
            put_context_value(summary, before);
            sgb_text_put(summary, ", then ");
            put_context_value(summary, after);
            differ = true;
        }
    }
    sgb_text_put(summary, differ ? ").\n\n" : "");
}

typedef struct totals {
    size_t regressions, accepted, timed, unsure, few, counted;
    double log_ratios;
} totals;

static totals add_up(const sgb_comparison *comparison)
{
    totals sum = {0};
    for (size_t i = 0; i < comparison->count; i++) {
        const sgb_change *change = &comparison->changes[i];
        sum.regressions += sgb_is_regression(change);
        sum.accepted += change->accepted;
        if (change->time.pace != SGB_PACE_UNTIMED) {
            sum.timed++;
            sum.unsure += change->time.pace == SGB_PACE_UNSURE && change->time.ratio > 1 &&
                          !change->phase_slowed;
            sum.few += SGB_MIN(change->old->count, change->new->count) < ADVISED_REPETITIONS &&
                       !(comparison->interleaved && sgb_shifts_are_clear(&change->shifts));
            sum.log_ratios += log(change->time.ratio);
        }
        for (size_t j = 0; change->old != NULL && j < change->old->runs[0]->counter_count; j++) {
            sum.counted += change->old->runs[0]->counters[j].exact;
        }
    }
    return sum;
}

static void put_source(sgb_text *summary, const char *label, const char *path,
                       const sgb_results *results)
{
    const char *commit = sgb_results_describe(results, "commit");
    sgb_text_put(summary, label);
    sgb_put_plain(summary, path, SGB_MARKUP_MARKDOWN);
    if (commit != NULL) {
        sgb_text_put(summary, ", commit ");
        sgb_put_plain(summary, commit, SGB_MARKUP_MARKDOWN);
    }
    sgb_text_put(summary, ".");
}

static void write_method(sgb_text *summary, const sgb_comparison *comparison, totals sum,
                         const sgb_compare_options *options)
{
    if (sum.timed > 0) {
        sgb_text_printf(
            summary,
            "Times changed by %+.1f%% in the geometric mean. The threshold is %g%%, and p is "
            "corrected for %zu test%s, %s.\n",
            100 * expm1(sum.log_ratios / (double)sum.timed), options->threshold, sum.timed,
            sum.timed == 1 ? "" : "s",
            comparison->interleaved ? "on interleaved pairs of runs" : "on separate runs");
    }
    if (options->counts_only) {
        sgb_text_put(summary,
                     "Exact counts and outcomes were compared, and times and memory were not.\n");
    }
    if (options->accept != NULL) {
        sgb_text_printf(summary, "Accepted as intended: %zu.\n", sum.accepted);
    }
    if (comparison->peers > 0) {
        sgb_text_printf(summary, "Benchmarks of other programs are left out (%zu).\n",
                        comparison->peers);
    }
    sgb_text_put(summary, "\n");
    if (sum.few > 0) {
        sgb_text_printf(
            summary,
            "**Warning:** too few repetitions for %zu of the benchmarks. With under %d a slowdown "
            "is easily missed, and with under %d times are not tested.\n\n",
            sum.few, ADVISED_REPETITIONS, SGB_LEAST_SAMPLE);
    }
    if (sum.unsure > 0) {
        sgb_text_printf(
            summary,
            "**Warning:** inconclusive for %zu of the benchmarks: slower by more than the "
            "threshold, but within the noise. More repetitions would tell.\n\n",
            sum.unsure);
    }
    if (options->counts_only && sum.counted == 0) {
        sgb_text_put(summary, "**Warning:** the old file has no exact counts.\n\n");
    }
}

sgb_status sgb_compare_results(sgb_text *summary, const sgb_results *old, const sgb_results *new,
                               const sgb_compare_options *options, bool *regression)
{
    SGB_SCOPED(sgb_comparison) comparison = {0};
    SGB_TRY(sgb_comparison_init(summary->context, &comparison, old, new, options));
    const totals sum = add_up(&comparison);
    *regression = sum.regressions > 0;
    if (options->json) {
        sgb_write_comparison_json(summary, &comparison);
        return summary->status;
    }
    if (*regression) {
        sgb_text_printf(summary, "## %zu regression%s", sum.regressions,
                        sum.regressions == 1 ? "" : "s");
    } else {
        sgb_text_put(summary, "## No regression");
    }
    sgb_text_printf(summary, " in %zu benchmark%s\n\n", comparison.count,
                    comparison.count == 1 ? "" : "s");
    put_source(summary, "Old: ", options->old_path, old);
    put_source(summary, " New: ", options->new_path, new);
    sgb_text_put(summary, "\n");
    write_method(summary, &comparison, sum, options);
    if (!options->counts_only) {
        warn_of_machines(summary, old, new);
    }
    SGB_TRY(write_changes(summary, &comparison, true, options->counts_only));
    return write_changes(summary, &comparison, false, options->counts_only);
}

sgb_status sgb_bench_compare(sgb_context *context, const sgb_compare_options *options,
                             bool *regression)
{
    SGB_SCOPED(sgb_results) old = {0};
    SGB_SCOPED(sgb_results) new = {0};
    SGB_SCOPED(sgb_text) summary = {.context = context};
    SGB_TRY(sgb_results_load(context, &old, options->old_path));
    SGB_TRY(sgb_results_load(context, &new, options->new_path));
    SGB_TRY(sgb_compare_results(&summary, &old, &new, options, regression));
    return sgb_write_file(context, options->output != NULL ? options->output : "-", summary.data,
                          summary.length);
}
