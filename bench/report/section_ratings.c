/* The report's ratings: one table, and the rating against the cores with a curve for each machine.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/report/document.h"

enum {
    PLOT_PIXELS = 480
};

typedef struct rated_run {
    const sgb_series *series;
    size_t file, machine;
    const char *class;
    double ranks, cores;
} rated_run;

bool sgb_series_is_rating(const sgb_series *series)
{
    const sgb_run *run = series->runs[0];
    return run->system != NULL && run->competitor != NULL &&
           strcmp(run->competitor, "rating") == 0 && !sgb_series_is_unchecked(series);
}

static bool is_valid(const rated_run *rated)
{
    return rated->series->worst->outcome == SGB_RUN_DONE;
}

static int by_machine(const void *left, const void *right)
{
    const rated_run *a = left;
    const rated_run *b = right;
    if (a->machine != b->machine) {
        return a->machine < b->machine ? -1 : 1;
    }
    if (strcmp(a->class, b->class) != 0) {
        return strcmp(a->class, b->class);
    }
    if (a->cores != b->cores) {
        return a->cores < b->cores ? -1 : 1;
    }
    return a->file != b->file ? (a->file < b->file ? -1 : 1)
                              : strcmp(a->series->name, b->series->name);
}

/* Every rating is listed, since two files from one kind of machine may be two of its nodes. */
static sgb_status gather(const sgb_document *document, rated_run **runs, size_t *count)
{
    size_t capacity = 0;
    for (size_t file = 0; file < document->file_count; file++) {
        const sgb_series_list *list = &document->files[file];
        for (const sgb_series *series = list->series; series < list->series + list->count;
             series++) {
            if (sgb_series_is_rating(series)) {
                const sgb_run *run = series->runs[0];
                const char *slash = strrchr(run->system, '/');
                const double ranks = fmax(sgb_series_counter(series, "ranks").value, 1);
                SGB_TRY(SGB_GROW(document->context, runs, &capacity, *count + 1));
                (*runs)[(*count)++] = (rated_run){series,
                                                  file,
                                                  sgb_document_machine(document, file),
                                                  slash != NULL ? slash + 1 : run->system,
                                                  ranks,
                                                  ranks * SGB_MAX(run->threads, 1)};
            }
        }
    }
    return SGB_OK;
}

static sgb_status plot_ratings(sgb_document *document, const rated_run *runs, size_t count)
{
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, PLOT_PIXELS, "Ratings");
    double most_cores = 2;
    double least = INFINITY;
    double most = 0;
    size_t points = 0;
    for (size_t i = 0, look = 1; i < count; i++) {
        const rated_run *rated = &runs[i];
        if (i == 0 || rated[-1].machine != rated->machine ||
            strcmp(rated[-1].class, rated->class) != 0) {
            SGB_SCOPED(sgb_text) label = {.context = document->context};
            sgb_write_machine(&label, document->results[rated->file].context);
            sgb_text_printf(&label, "; class %s", rated->class);
            SGB_TRY(label.status);
            sgb_plot_curve(&plot, label.data, (sgb_pen){SGB_STROKE_LINE, look++});
        }
        const double rating = 1e-9 * sgb_series_counter(rated->series, "rating").value;
        if (is_valid(rated) && rating > 0) {
            sgb_plot_point(&plot, rated->cores, rating);
            most_cores = fmax(most_cores, rated->cores);
            least = fmin(least, rating);
            most = fmax(most, rating);
            points++;
        }
    }
    if (points < 2) {
        return SGB_OK;
    }
    sgb_plot_axis(&plot, 'x', "threads, over all ranks", 2);
    sgb_plot_axis(&plot, 'y', "billions of multiply-adds a second", 2);
    sgb_plot_range(&plot, 'x', 0.9, 1.1 * most_cores);
    sgb_plot_range(&plot, 'y', least / 2, 2 * most);
    return sgb_document_plot(document, "ratings", &plot);
}

/* An invalid run has no figures. */
static void add_counter(sgb_table *table, const rated_run *rated, const char *name, double unit)
{
    sgb_figure figure = sgb_series_counter(rated->series, name);
    figure.value /= unit;
    figure.runs = strcmp(name, "rating") == 0 ? figure.runs : 0;
    if (is_valid(rated) && figure.relation != SGB_UNKNOWN) {
        sgb_table_add_figure(table, figure, "");
    } else {
        sgb_table_add_text(table, "");
    }
}

static sgb_status tabulate_ratings(sgb_document *document, const rated_run *runs, size_t count)
{
    static const char *const texts[] = {"Machine", "File", "Class", "Verdict"};
    static const char *const figures[] = {"Nodes", "Ranks", "Threads each", "Time (s)"};
    static const struct {
        const char *heading, *counter;
        double unit;
    } counters[] = {{"Rating", "rating", 1e9},
                    {"Share of peak (%)", "share_of_peak", 0.01},
                    {"Memory (GiB)", "peak_memory", 0x1p30},
                    {"Energy (kJ)", "joules", 1e3}};
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_text_put(&table.title, "Every rated run");
    sgb_table_add_note(&table, "A rating is in billions of multiply-adds a second, and compares "
                               "only within its class. The memory is that of the largest rank.");
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        sgb_table_add_column(&table, "", texts[i], SGB_COLUMN_TEXT);
    }
    for (size_t i = 0; i < SGB_COUNT_OF(figures); i++) {
        sgb_table_add_column(&table, "", figures[i], SGB_COLUMN_FIGURES);
    }
    for (size_t i = 0; i < SGB_COUNT_OF(counters); i++) {
        sgb_table_add_column(&table, "", counters[i].heading, SGB_COLUMN_FIGURES);
    }
    for (const rated_run *rated = runs; rated < runs + count; rated++) {
        SGB_SCOPED(sgb_text) machine = {.context = document->context};
        sgb_write_machine(&machine, document->results[rated->file].context);
        SGB_TRY(machine.status);
        sgb_table_add_text(&table, machine.data);
        sgb_table_add_text(&table, sgb_document_file_name(document, rated->file));
        sgb_table_add_text(&table, rated->class);
        sgb_table_add_text(&table, is_valid(rated) ? "VALID" : "INVALID");
        sgb_table_add_short(&table, "%.0f",
                            fmax(sgb_series_counter(rated->series, "machines").value, 1));
        sgb_table_add_short(&table, "%.0f", rated->ranks);
        sgb_table_add_short(&table, "%.0f", rated->cores / rated->ranks);
        sgb_table_add_time(&table, rated->series, "");
        for (size_t i = 0; i < SGB_COUNT_OF(counters); i++) {
            add_counter(&table, rated, counters[i].counter, counters[i].unit);
        }
    }
    return sgb_document_table(document, "ratings", &table);
}

sgb_status sgb_report_ratings(sgb_document *document)
{
    SGB_SCRATCH rated_run *runs = NULL;
    size_t count = 0;
    SGB_TRY(gather(document, &runs, &count));
    if (count == 0) {
        return SGB_OK;
    }
    qsort(runs, count, sizeof *runs, by_machine);
    SGB_TRY(tabulate_ratings(document, runs, count));
    return plot_ratings(document, runs, count);
}
