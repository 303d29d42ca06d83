/* The report's speed-ups: the paper's short page, and for each setting a plot and its tables. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "bench/report/document.h"
#include "bench/tables/page.h"
#include "bench/tables/speedups.h"

enum {
    ROW_PIXELS = 21,
    FRAME_PIXELS = 250,
};

static const double arrow_factor = 1.7;

/* Of a row's height, between curves: bounds from one time limit would hide each other. */
static const double stagger = 0.2;

static const sgb_speedup plotted[] = {
    {SGB_COMPETITOR_ALGORITHM_1, SGB_COMPETITOR_PURE_F5, false},
    {SGB_COMPETITOR_AUTO, SGB_COMPETITOR_BEST_CLASSICAL, false},
    {SGB_COMPETITOR_AUTO, SGB_COMPETITOR_MSOLVE, false},
    {SGB_COMPETITOR_ALGORITHM_1, SGB_COMPETITOR_CLASSICAL_F5, false},
    {SGB_COMPETITOR_CLASSICAL_F5, SGB_COMPETITOR_MSOLVE, false},
};

/* The last two comparisons stand in for the first and the third, in rows that lack those. */
static sgb_figure figure_at(const sgb_system_row *row, size_t curve)
{
    const bool replaced =
        curve >= 3 &&
        row->series[curve == 3 ? SGB_COMPETITOR_PURE_F5 : SGB_COMPETITOR_AUTO] != NULL;
    return replaced ? (sgb_figure){0} : sgb_row_speedup(row, plotted[curve]);
}

static bool has_figure(const sgb_system_row *row)
{
    for (size_t curve = 0; curve < SGB_COUNT_OF(plotted); curve++) {
        if (figure_at(row, curve).relation != SGB_UNKNOWN) {
            return true;
        }
    }
    return false;
}

typedef struct extent {
    double least, most;
    bool has_bound;
} extent;

static void plot_figure(sgb_plot *plot, extent *seen, sgb_figure figure, double y)
{
    if (figure.relation == SGB_UNKNOWN) {
        return;
    }
    sgb_plot_point(plot, figure.value, y);
    seen->least = fmin(seen->least, figure.value);
    seen->most = fmax(seen->most, figure.value);
    if (figure.relation == SGB_EXACTLY) {
        sgb_plot_error(plot, 'x', figure.value, y, figure.runs > 1 ? figure.error : 0);
    } else {
        const double factor = figure.relation == SGB_AT_LEAST ? arrow_factor : 1 / arrow_factor;
        sgb_plot_arrow(plot, figure.value, figure.value * factor, y);
        seen->has_bound = true;
    }
}

static sgb_status plot_rows(sgb_document *document, const sgb_system_row *const *rows, size_t count)
{
    SGB_SCOPED(sgb_text) label = {.context = document->context};
    sgb_text_put(&label, "Speed-ups; ");
    sgb_write_row_setting(&label, rows[0]);
    SGB_TRY(label.status);
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, FRAME_PIXELS + ROW_PIXELS * count, label.data);
    label.length = 0;
    sgb_write_machine(&label, rows[0]->file->results->context);
    SGB_TRY(label.status);
    sgb_plot_subtitle(&plot, label.data);
    sgb_plot_clear_ticks(&plot, 'y');
    extent seen = {1, 3, false};
    sgb_plot_curve(&plot, "published: sp-MatrixF5 over FGb-F5", (sgb_pen){SGB_STROKE_POINTS, 0});
    for (size_t i = 0; i < count; i++) {
        label.length = 0;
        sgb_write_row_label(&label, rows[i], SGB_LABEL_FAMILY);
        SGB_TRY(label.status);
        sgb_plot_tick(&plot, 'y', (double)(count - i), label.data);
        plot_figure(&plot, &seen, sgb_row_published(rows[i], "speedup"), (double)(count - i));
    }
    for (size_t curve = 0; curve < SGB_COUNT_OF(plotted); curve++) {
        char key[64];
        snprintf(key, sizeof key, "%s over %s", sgb_competitor_label(plotted[curve].faster),
                 sgb_competitor_label(plotted[curve].slower));
        sgb_plot_curve(&plot, key, (sgb_pen){SGB_STROKE_POINTS, curve + 1});
        for (size_t i = 0; i < count; i++) {
            plot_figure(&plot, &seen, figure_at(rows[i], curve),
                        (double)(count - i) + stagger * (1 - (double)(curve % 3)));
        }
    }
    sgb_plot_axis(&plot, 'x',
                  seen.has_bound
                      ? "speed-up of the whole process; arrow: a run reached its time limit"
                      : "speed-up of the whole process",
                  10);
    sgb_plot_range(&plot, 'x', seen.least / 2, seen.most * 2);
    sgb_plot_range(&plot, 'y', 0.3, (double)count + 0.7);
    return sgb_document_plot(document, "speedups", &plot);
}

typedef struct table_sink {
    sgb_document *document;
    bool has_one_table;
} table_sink;

/* The summary of a single table would repeat its last row, so the page goes without. */
static sgb_status add_table(void *taker, const char *name, const sgb_table *table)
{
    const table_sink *self = taker;
    if (self->has_one_table && strcmp(name, "summary") == 0) {
        return sgb_document_csv(self->document, name, table);
    }
    return sgb_document_table(self->document, name, table);
}

static sgb_status report_setting(sgb_document *document, sgb_row_range rows)
{
    SGB_SCOPED(sgb_text) name = {.context = document->context};
    sgb_write_row_setting(&name, rows.begin);
    SGB_TRY(name.status);
    sgb_document_heading(document, "Speed-ups: %s", name.data);

    SGB_SCRATCH const sgb_system_row **shown = NULL;
    SGB_TRY(SGB_NEW(document->context, &shown, (size_t)(rows.end - rows.begin)));
    size_t count = 0;
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        shown[count] = row;
        count += has_figure(row);
    }
    if (count > 0) {
        SGB_TRY(plot_rows(document, shown, count));
    }
    table_sink self = {document, rows.begin->table == rows.end[-1].table};
    return sgb_each_speedup_table(document->context, rows, add_table, &self);
}

/* The paper's experiment comes first, so that its files have no numbers in their names. */
sgb_status sgb_report_speedups(sgb_document *document)
{
    SGB_SCOPED(sgb_row_list) list = {0};
    SGB_TRY(sgb_row_list_init(document->context, &list, document->files, document->file_count));
    const sgb_row_range all = sgb_all_rows(&list);
    const sgb_row_range experiment = sgb_find_experiment(&list);
    const bool has_experiment = experiment.begin < experiment.end;
    if (has_experiment) {
        SGB_TRY(report_setting(document, experiment));
    }
    for (sgb_row_range rows = {all.begin, all.begin}; sgb_next_setting(&rows, all);) {
        if (!has_experiment || rows.begin != experiment.begin) {
            SGB_TRY(report_setting(document, rows));
        }
    }
    return SGB_OK;
}

sgb_status sgb_report_paper(sgb_document *document)
{
    SGB_SCOPED(sgb_row_list) list = {0};
    SGB_TRY(sgb_row_list_init(document->context, &list, document->files, document->file_count));
    const sgb_row_range rows = sgb_find_experiment(&list);
    if (rows.begin == rows.end) {
        return SGB_OK;
    }
    sgb_document_open_section(document);
    SGB_TRY(sgb_write_page(&document->html, rows, SGB_MARKUP_HTML));
    SGB_TRY(sgb_write_page(&document->markdown, rows, SGB_MARKUP_MARKDOWN));
    SGB_TRY(sgb_write_page(&document->latex, rows, SGB_MARKUP_LATEX));
    SGB_SCOPED(sgb_text) paper = {.context = document->context};
    sgb_text_put(&paper, sgb_latex_start);
    SGB_TRY(sgb_write_page(&paper, rows, SGB_MARKUP_LATEX));
    sgb_text_put(&paper, sgb_latex_end);
    return sgb_document_write(document, "paper", "tex", &paper);
}
