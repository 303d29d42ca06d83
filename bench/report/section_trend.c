/* The report's trend: the times of benchmarks in several runs of one suite on one machine. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/report/document.h"
#include "bench/results/json.h"

enum {
    PLOT_PIXELS = 520,
    PLOTTED_BENCHMARKS = 6,
    MAX_TICKS = 7,
};

/* The files that are runs of one suite on one machine, oldest first. */
typedef struct trend {
    sgb_document *document;
    size_t *files;
    size_t count;
} trend;

typedef struct history {
    const sgb_series *first, *last;
    size_t first_file, last_file;
} history;

/* NULL if the file names none. */
static const char *suite_of(const sgb_document *document, size_t file)
{
    return sgb_json_string(json_object_get(document->results[file].context, "sweep"), "name");
}

/* All scaling studies have one name, so only their benchmarks tell whether one repeats another. */
static bool share_trend(const sgb_document *document, size_t a, size_t b)
{
    const json_t *first = document->results[a].context;
    const json_t *second = document->results[b].context;
    if (!sgb_same_machine(first, second) ||
        !sgb_json_same(json_object_get(first, "sweep"), json_object_get(second, "sweep"), "name")) {
        return false;
    }
    if (suite_of(document, a) == NULL || strcmp(suite_of(document, a), "scaling") != 0) {
        return true;
    }
    const sgb_series_list *list = &document->files[a];
    size_t shared = 0;
    for (size_t i = 0; i < list->count; i++) {
        shared += sgb_series_find(&document->files[b], list->series[i].name) != NULL;
    }
    return shared == list->count && shared == document->files[b].count;
}

/* NULL unless the benchmark has a time in the file. */
static const sgb_series *timed_in(const trend *runs, const sgb_series *benchmark, size_t file)
{
    const sgb_series *series = sgb_series_find(&runs->document->files[file], benchmark->name);
    return series != NULL && series->seconds.relation == SGB_EXACTLY && series->seconds.value > 0
               ? series
               : NULL;
}

/* NAN if it has no time in that run. */
static double relative_time(const trend *runs, const history *benchmark, size_t run)
{
    const sgb_series *series = timed_in(runs, benchmark->first, runs->files[run]);
    return series != NULL ? series->seconds.value / benchmark->first->seconds.value : NAN;
}

static int by_falling_change(const void *a, const void *b)
{
    const history *pair[] = {a, b};
    double changes[2];
    for (size_t i = 0; i < 2; i++) {
        changes[i] = fabs(log(pair[i]->last->seconds.value) - log(pair[i]->first->seconds.value));
    }
    return (changes[0] < changes[1]) - (changes[0] > changes[1]);
}

static history follow(const trend *runs, const sgb_series *benchmark)
{
    history found = {0};
    for (const size_t *file = runs->files; file < runs->files + runs->count; file++) {
        const sgb_series *series = timed_in(runs, benchmark, *file);
        if (series != NULL && found.first == NULL) {
            found = (history){series, series, *file, *file};
        } else if (series != NULL) {
            found.last = series;
            found.last_file = *file;
        }
    }
    return found;
}

static sgb_status gather(const trend *runs, history **histories, size_t *count)
{
    sgb_context *context = runs->document->context;
    size_t capacity = 0;
    for (size_t run = 0; run < runs->count; run++) {
        const sgb_series_list *list = &runs->document->files[runs->files[run]];
        for (const sgb_series *series = list->series; series < list->series + list->count;
             series++) {
            const history found = follow(runs, series);
            if (found.first == series && found.last != series && !sgb_series_is_peer(series)) {
                SGB_TRY(SGB_GROW(context, histories, &capacity, *count + 1));
                (*histories)[(*count)++] = found;
            }
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status plot_trend(const trend *runs, const history *histories, size_t count)
{
    sgb_document *document = runs->document;
    SGB_SCOPED(sgb_text) machine = {.context = document->context};
    sgb_write_machine(&machine, document->results[runs->files[0]].context);
    SGB_TRY(machine.status);
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, PLOT_PIXELS,
                  count > PLOTTED_BENCHMARKS ? "Trend, with the benchmarks that changed most"
                                             : "Trend");
    sgb_plot_subtitle(&plot, machine.data);
    sgb_plot_clear_ticks(&plot, 'x');
    sgb_plot_curve(&plot, "geometric mean of all", (sgb_pen){SGB_STROKE_LINE, 0});
    for (size_t run = 0; run < runs->count; run++) {
        double logarithms = 0;
        double present = 0;
        for (size_t i = 0; i < count; i++) {
            const double time = relative_time(runs, &histories[i], run);
            logarithms += isnan(time) ? 0 : log(time);
            present += !isnan(time);
        }
        sgb_plot_point(&plot, (double)run + 1, present > 0 ? exp(logarithms / present) : NAN);
        if ((runs->count - 1 - run) % (1 + (runs->count - 1) / MAX_TICKS) == 0) {
            char label[24];
            snprintf(label, sizeof label, "%.16s",
                     sgb_document_file_name(document, runs->files[run]));
            sgb_plot_tick(&plot, 'x', (double)run + 1, label);
        }
    }
    for (size_t i = 0; i < SGB_MIN(count, PLOTTED_BENCHMARKS); i++) {
        sgb_plot_curve(&plot, histories[i].first->name, (sgb_pen){SGB_STROKE_LINE, i + 1});
        for (size_t run = 0; run < runs->count; run++) {
            sgb_plot_point(&plot, (double)run + 1, relative_time(runs, &histories[i], run));
        }
    }
    sgb_plot_axis(&plot, 'y', "median time, relative to the first", 0);
    sgb_plot_range(&plot, 'x', 0.7, (double)runs->count + 0.3);
    return sgb_document_plot(document, "trend", &plot);
}

static sgb_status tabulate_trend(sgb_document *document, const history *histories, size_t count)
{
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_table_add_note(&table,
                       "These are medians, untested: sparsegb compare tells a change from noise.");
    sgb_table_add_column(&table, "", "Benchmark", SGB_COLUMN_TEXT);
    sgb_table_add_column(&table, "First", "file", SGB_COLUMN_TEXT);
    sgb_table_add_column(&table, "First", "time (s)", SGB_COLUMN_FIGURES);
    sgb_table_add_column(&table, "Last", "file", SGB_COLUMN_TEXT);
    sgb_table_add_column(&table, "Last", "time (s)", SGB_COLUMN_FIGURES);
    sgb_table_add_column(&table, "", "Ratio", SGB_COLUMN_FIGURES);
    for (const history *benchmark = histories; benchmark < histories + count; benchmark++) {
        sgb_table_add_text(&table, benchmark->first->name);
        sgb_table_add_text(&table, sgb_document_file_name(document, benchmark->first_file));
        sgb_table_add_time(&table, benchmark->first, "");
        sgb_table_add_text(&table, sgb_document_file_name(document, benchmark->last_file));
        sgb_table_add_time(&table, benchmark->last, "");
        sgb_table_add_figure(
            &table, sgb_figure_ratio(benchmark->last->seconds, benchmark->first->seconds), "");
    }
    return sgb_document_table(document, "trend", &table);
}

static sgb_status report_runs(const trend *runs)
{
    SGB_SCRATCH history *histories = NULL;
    size_t count = 0;
    SGB_TRY(gather(runs, &histories, &count));
    if (count == 0) {
        return SGB_OK;
    }
    const char *suite = suite_of(runs->document, runs->files[0]);
    sgb_document_heading(runs->document, "Trend%s%s", suite != NULL ? ": suite " : "",
                         suite != NULL ? suite : "");
    qsort(histories, count, sizeof *histories, by_falling_change);
    SGB_TRY(plot_trend(runs, histories, count));
    return tabulate_trend(runs->document, histories, count);
}

sgb_status sgb_report_trend(sgb_document *document)
{
    SGB_SCRATCH size_t *files = NULL;
    SGB_TRY(SGB_NEW(document->context, &files, document->file_count));
    for (size_t file = 0; file < document->file_count; file++) {
        trend runs = {document, files, 0};
        for (size_t other = 0; other < document->file_count; other++) {
            files[runs.count] = other;
            runs.count += share_trend(document, file, other);
        }
        if (runs.count > 1 && files[0] == file) {
            SGB_TRY(report_runs(&runs));
        }
    }
    return SGB_OK;
}
