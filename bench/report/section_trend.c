/* The report's trend: the times of the benchmarks that finished in several files. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "bench/report/document.h"

enum {
    PLOT_PIXELS = 520,
    PLOTTED_BENCHMARKS = 6,
    MAX_TICKS = 7,
};

typedef struct history {
    const sgb_series *first, *last;
    size_t first_file, last_file;
} history;

/* NULL unless a benchmark of `file` has a time in the `other` file. */
static const sgb_series *timed_in(const sgb_document *document, size_t file,
                                  const sgb_series *benchmark, size_t other)
{
    const sgb_series *series = sgb_document_counterpart(document, file, benchmark, other);
    return series != NULL && series->seconds.relation == SGB_EXACTLY && series->seconds.value > 0
               ? series
               : NULL;
}

/* NAN if it has no time there. */
static double relative_time(const sgb_document *document, const history *benchmark, size_t file)
{
    const sgb_series *series = timed_in(document, benchmark->first_file, benchmark->first, file);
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

static sgb_status gather(const sgb_document *document, history **histories, size_t *count)
{
    size_t capacity = 0;
    for (size_t file = 0; file < document->file_count; file++) {
        for (size_t i = 0; i < document->files[file].count; i++) {
            const sgb_series *series = &document->files[file].series[i];
            history found = {0};
            for (size_t other = 0; other < document->file_count; other++) {
                const sgb_series *same = timed_in(document, file, series, other);
                if (same != NULL) {
                    found = found.first == NULL
                                ? (history){same, same, other, other}
                                : (history){found.first, same, found.first_file, other};
                }
            }
            if (found.first == series && found.last != series && !sgb_series_is_peer(series)) {
                SGB_TRY(SGB_GROW(document->context, histories, &capacity, *count + 1));
                (*histories)[(*count)++] = found;
            }
        }
        SGB_TRY(sgb_poll(document->context));
    }
    return SGB_OK;
}

static sgb_status plot_trend(sgb_document *document, const history *histories, size_t count)
{
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, PLOT_PIXELS,
                  count > PLOTTED_BENCHMARKS ? "Trend, with the benchmarks that changed most"
                                             : "Trend");
    sgb_plot_clear_ticks(&plot, 'x');
    sgb_plot_curve(&plot, "geometric mean of all", (sgb_pen){SGB_STROKE_LINE, 0});
    for (size_t file = 0; file < document->file_count; file++) {
        double logarithms = 0;
        double present = 0;
        for (size_t i = 0; i < count; i++) {
            const double time = relative_time(document, &histories[i], file);
            logarithms += isnan(time) ? 0 : log(time);
            present += !isnan(time);
        }
        sgb_plot_point(&plot, (double)file + 1, present > 0 ? exp(logarithms / present) : NAN);
        if ((document->file_count - 1 - file) % (1 + (document->file_count - 1) / MAX_TICKS) == 0) {
            char label[24];
            snprintf(label, sizeof label, "%.16s", sgb_document_file_name(document, file));
            sgb_plot_tick(&plot, 'x', (double)file + 1, label);
        }
    }
    for (size_t i = 0; i < SGB_MIN(count, PLOTTED_BENCHMARKS); i++) {
        sgb_plot_curve(&plot, histories[i].first->name, (sgb_pen){SGB_STROKE_LINE, i + 1});
        for (size_t file = 0; file < document->file_count; file++) {
            sgb_plot_point(&plot, (double)file + 1, relative_time(document, &histories[i], file));
        }
    }
    sgb_plot_axis(&plot, 'y', "median time, relative to the first", 0);
    sgb_plot_range(&plot, 'x', 0.7, (double)document->file_count + 0.3);
    return sgb_document_plot(document, "trend", &plot);
}

sgb_status sgb_report_trend(sgb_document *document)
{
    SGB_SCRATCH history *histories = NULL;
    size_t count = 0;
    SGB_TRY(gather(document, &histories, &count));
    if (count == 0) {
        return SGB_OK;
    }
    qsort(histories, count, sizeof *histories, by_falling_change);
    SGB_TRY(plot_trend(document, histories, count));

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
