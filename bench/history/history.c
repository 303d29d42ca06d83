#include "bench/history/history.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "bench/history/timeline.h"
#include "bench/report/document.h"
#include "bench/results/json.h"

enum {
    PLOT_PIXELS = 380,
    MAX_TICKS = 7,
    /* On each side of a step. Their median is proof against a few disturbed runs. */
    COMMITS_FOR_BLAME = 9,
};

typedef struct step {
    const sgb_track *track;
    const sgb_sample *first; /* of the new level; the one before it is the last of the old */
} step;

static const char *benchmark_of(const sgb_history *history, const sgb_track *track)
{
    return json_string_value(json_array_get(history->benchmarks, track->benchmark));
}

static const char *machine_of(const sgb_history *history, const sgb_track *track)
{
    return json_string_value(json_array_get(history->machines, track->machine));
}

/* Its runs are those of the whole stretch, which starts or ends at the sample. */
static sgb_figure level_of(const sgb_sample *sample, bool ends)
{
    sgb_figure figure = {SGB_EXACTLY, exp(sample->level), 0, sample->error};
    for (size_t i = 0; i < sample->length; i++) {
        figure.runs += (ends ? sample - i : sample + i)->runs;
    }
    return figure;
}

static sgb_figure ratio_at(const sgb_sample *first)
{
    return sgb_figure_ratio(level_of(first, false), level_of(first - 1, true));
}

/* The median time of a phase over a stretch, near the sample at which that starts or ends. */
static double phase_level(const sgb_sample *sample, bool ends, size_t timer)
{
    double seconds[COMMITS_FOR_BLAME];
    size_t count = 0;
    for (size_t i = 0; i < SGB_MIN(sample->length, COMMITS_FOR_BLAME); i++) {
        seconds[count] = (ends ? sample - i : sample + i)->phases.seconds[timer];
        count += isnan(seconds[count]) ? 0 : 1;
    }
    return count > 0 ? sgb_median(seconds, count).value : NAN;
}

static size_t timer_at(const sgb_sample *first)
{
    sgb_phase_times changes;
    for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
        changes.seconds[timer] =
            phase_level(first, false, timer) - phase_level(first - 1, true, timer);
    }
    return sgb_blame_timer(&changes, exp(first->level) - exp(first[-1].level));
}

static int by_commit(const void *a, const void *b)
{
    const step *first = a;
    const step *second = b;
    if (first->first->commit != second->first->commit) {
        return first->first->commit < second->first->commit ? -1 : 1;
    }
    return (first->track > second->track) - (first->track < second->track);
}

static sgb_status list_steps(sgb_context *context, const sgb_history *history, step **steps,
                             size_t *count)
{
    size_t capacity = 0;
    for (const sgb_track *track = history->tracks; track < history->tracks + history->track_count;
         track++) {
        for (size_t i = 1; i < track->count; i++) {
            if (track->samples[i].is_step) {
                SGB_TRY(SGB_GROW(context, steps, &capacity, *count + 1));
                (*steps)[(*count)++] = (step){track, &track->samples[i]};
            }
        }
    }
    if (*count > 0) {
        qsort(*steps, *count, sizeof **steps, by_commit);
    }
    return SGB_OK;
}

static size_t count_untested(const sgb_history *history)
{
    size_t untested = 0;
    for (size_t i = 0; i < history->track_count; i++) {
        untested += !history->tracks[i].tested;
    }
    return untested;
}

/* A commit may be named by a path, which need not be UTF-8. */
static void put_name(sgb_text *text, const char *key, const char *name)
{
    json_auto_t *value = sgb_json_text(name);
    sgb_json_value(text, key, value, 0);
}

static void write_json(sgb_text *text, const sgb_history *history, const step *steps, size_t count)
{
    sgb_text_put(text, "{");
    sgb_json_count(text, "commits", history->commit_count);
    sgb_json_count(text, "series", history->track_count);
    sgb_json_count(text, "untested", count_untested(history));
    sgb_json_value(text, "machines", history->machines, 0);
    sgb_json_open(sgb_json_line(text, 1), "changes", "[");
    for (size_t i = 0; i < count; i++) {
        const sgb_sample *first = steps[i].first;
        sgb_json_open(sgb_json_line(text, 2), NULL, "{");
        sgb_json_word(text, "benchmark", benchmark_of(history, steps[i].track));
        put_name(text, "commit", history->commits[first->commit].name);
        sgb_json_real(text, "ratio", "%.6g", ratio_at(first).value);
        sgb_json_real(text, "error", "%.3g", ratio_at(first).error);
        sgb_json_timer(text, timer_at(first));
        put_name(text, "previous_commit", history->commits[first[-1].commit].name);
        sgb_json_word(text, "date", history->commits[first->commit].date);
        sgb_json_word(text, "machine", machine_of(history, steps[i].track));
        sgb_text_put(text, "}");
    }
    sgb_text_put(text, "]}\n");
}

static void put_heading(sgb_text *text, const sgb_history *history, size_t count)
{
    const size_t machines = json_array_size(history->machines);
    sgb_text_printf(text, "%zu change%s in %zu series, over %zu commit%s on %zu machine%s", count,
                    count == 1 ? "" : "s", history->track_count, history->commit_count,
                    history->commit_count == 1 ? "" : "s", machines, machines == 1 ? "" : "s");
    if (count_untested(history) > 0) {
        sgb_text_printf(text, "; %zu series had too few commits or runs to test",
                        count_untested(history));
    }
}

static void tabulate(sgb_table *table, const sgb_history *history, const step *steps, size_t count)
{
    static const char *const texts[] = {"Commit", "Date", "After", "Benchmark", "Machine"};
    static const char *const figures[] = {"Old (s)", "New (s)", "Ratio"};
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        sgb_table_add_column(table, "", texts[i], SGB_COLUMN_TEXT);
    }
    for (size_t i = 0; i < SGB_COUNT_OF(figures); i++) {
        sgb_table_add_column(table, "", figures[i], SGB_COLUMN_FIGURES);
    }
    sgb_table_add_column(table, "", "Phase", SGB_COLUMN_TEXT);
    for (size_t i = 0; i < count; i++) {
        const sgb_sample *first = steps[i].first;
        sgb_table_add_text(table, history->commits[first->commit].name);
        sgb_table_add_short(table, "%.10s", history->commits[first->commit].date);
        sgb_table_add_text(table, history->commits[first[-1].commit].name);
        sgb_table_add_text(table, benchmark_of(history, steps[i].track));
        sgb_table_add_text(table, machine_of(history, steps[i].track));
        sgb_table_add_figure(table, level_of(first - 1, true), "");
        sgb_table_add_figure(table, level_of(first, false), "");
        sgb_table_add_figure(table, ratio_at(first), "");
        const size_t timer = timer_at(first);
        sgb_table_add_text(table, timer != SGB_NO_TIMER ? sgb_name_timer(timer).text : "-");
    }
}

/* Commit i stands at i + 1. Returns the longest time. */
static double plot_track(sgb_plot *plot, const sgb_history *history, const sgb_track *track)
{
    const sgb_sample *const end = track->samples + track->count;
    double longest = 0;
    sgb_plot_curve(plot, machine_of(history, track),
                   (sgb_pen){SGB_STROKE_POINTS, track->machine + 1});
    for (const sgb_sample *sample = track->samples; sample < end; sample++) {
        sgb_plot_point(plot, (double)sample->commit + 1, exp(sample->time.value));
        sgb_plot_error(plot, 'y', (double)sample->commit + 1, exp(sample->time.value),
                       sqrt(sample->time.variance));
        longest = fmax(longest, exp(sample->time.value));
    }
    for (const sgb_sample *first = track->samples; first < end; first += first->length) {
        sgb_plot_curve(plot, NULL, (sgb_pen){SGB_STROKE_DOTS, track->machine + 1});
        sgb_plot_point(plot, (double)first->commit + 0.6, exp(first->level));
        sgb_plot_point(plot, (double)first[first->length - 1].commit + 1.4, exp(first->level));
        if (first->is_step) {
            char label[48];
            snprintf(label, sizeof label, "%.12s %+.0f%%", history->commits[first->commit].name,
                     100 * (ratio_at(first).value - 1));
            sgb_plot_mark(plot, (double)first->commit + 0.5, label);
        }
    }
    return longest;
}

static sgb_status plot_benchmark(sgb_document *document, const sgb_history *history,
                                 const sgb_track *first)
{
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, PLOT_PIXELS, benchmark_of(history, first));
    double longest = 0;
    for (const sgb_track *track = history->tracks; track < history->tracks + history->track_count;
         track++) {
        if (track->benchmark == first->benchmark) {
            longest = fmax(longest, plot_track(&plot, history, track));
        }
    }
    sgb_plot_clear_ticks(&plot, 'x');
    for (size_t i = 0; i < history->commit_count;
         i += 1 + (history->commit_count - 1) / MAX_TICKS) {
        char label[16];
        snprintf(label, sizeof label, "%.10s", history->commits[i].date);
        sgb_plot_tick(&plot, 'x', (double)i + 1, label);
    }
    sgb_plot_axis(&plot, 'x', "commits, oldest first", 0);
    sgb_plot_axis(&plot, 'y', "time (s)", 0);
    sgb_plot_range(&plot, 'x', 0.3, (double)history->commit_count + 0.7);
    sgb_plot_range(&plot, 'y', 0, 1.15 * longest);
    return sgb_document_plot(document, "history", &plot);
}

/* The benchmarks that changed come first, the latest change at the top. */
static sgb_status write_page(sgb_context *context, const sgb_history *history, const step *steps,
                             size_t count, const char *directory)
{
    SGB_SCOPED(sgb_document) document = {.context = context, .quiet = true};
    SGB_SCOPED(sgb_table) table = {0};
    SGB_SCRATCH bool *plotted = NULL;
    SGB_TRY(SGB_NEW(context, &plotted, json_array_size(history->benchmarks)));
    SGB_TRY(sgb_document_start(&document, directory));
    sgb_text_put(&document.html, "<p>");
    put_heading(&document.html, history, count);
    sgb_text_put(&document.html, ".</p>\n");
    document.heading = "Changes";
    sgb_table_init(context, &table);
    tabulate(&table, history, steps, count);
    SGB_TRY(sgb_document_table(&document, "changes", &table));
    for (size_t i = 0; i < count + history->track_count; i++) {
        const sgb_track *track =
            i < count ? steps[count - 1 - i].track : &history->tracks[i - count];
        document.heading = i == count ? "Benchmarks without a change" : document.heading;
        if (!plotted[track->benchmark]) {
            SGB_TRY(plot_benchmark(&document, history, track));
        }
        plotted[track->benchmark] = true;
    }
    return sgb_document_finish(&document);
}

sgb_status sgb_bench_history(sgb_text *summary, const sgb_history_options *options)
{
    sgb_context *context = summary->context;
    SGB_SCOPED(sgb_filter) filter = {0};
    SGB_SCOPED(sgb_history) history = {0};
    SGB_SCRATCH step *steps = NULL;
    size_t count = 0;
    SGB_TRY(sgb_filter_init(context, &filter, "--filter", options->filter));
    SGB_TRY(sgb_history_load(context, &history, options->inputs, options->input_count, &filter));
    SGB_TRY(sgb_find_steps(context, history.tracks, history.track_count, history.commit_count,
                           1 + options->threshold / 100));
    SGB_TRY(list_steps(context, &history, &steps, &count));
    if (options->json) {
        write_json(summary, &history, steps, count);
    } else {
        SGB_SCOPED(sgb_table) table = {0};
        sgb_table_init(context, &table);
        tabulate(&table, &history, steps, count);
        sgb_text_put(summary, "## ");
        put_heading(summary, &history, count);
        sgb_text_put(summary, "\n\n");
        sgb_write_table(summary, &table, SGB_MARKUP_MARKDOWN);
    }
    SGB_TRY(summary->status);
    return options->directory != NULL
               ? write_page(context, &history, steps, count, options->directory)
               : SGB_OK;
}
