/* The report's speed-ups: a plot for each setting, then the tables. */
#include <math.h>
#include <stdio.h>

#include "bench/report/document.h"
#include "bench/tables/speedups.h"

enum {
    ROW_PIXELS = 21,
    FRAME_PIXELS = 215,
};

static const double arrow_factor = 1.7;

/* Of a row's height, between curves: bounds from one time limit would hide each other. */
static const double stagger = 0.13;

/* The first curve is the published one. */
static const sgb_speedup plotted[] = {
    {0},
    {SGB_COMPETITOR_MATRIX_F5, SGB_COMPETITOR_CLASSICAL_F5, false},
    {SGB_COMPETITOR_MATRIX_F5, SGB_COMPETITOR_MSOLVE, false},
    {SGB_COMPETITOR_AUTO, SGB_COMPETITOR_MSOLVE, false},
};

static sgb_status plot_rows(sgb_document *document, const sgb_system_row *rows, size_t count)
{
    SGB_SCOPED(sgb_text) label = {.context = document->context};
    sgb_text_put(&label, "Speed-ups, whole process; ");
    sgb_write_row_setting(&label, rows);
    SGB_TRY(label.status);
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, FRAME_PIXELS + ROW_PIXELS * count, label.data);
    sgb_plot_clear_ticks(&plot, 'y');
    bool has_shortcut = false;
    for (size_t i = 0; i < count; i++) {
        label.length = 0;
        sgb_write_row_label(&label, &rows[i], true);
        const sgb_series *sparse = rows[i].series[SGB_COMPETITOR_MATRIX_F5];
        if (sparse != NULL && sparse->shortcut) {
            sgb_text_put(&label, "*");
            has_shortcut = true;
        }
        SGB_TRY(label.status);
        sgb_plot_tick(&plot, 'y', (double)(count - i), label.data);
    }
    double least = 1;
    double most = 10;
    bool has_bound = false;
    for (size_t curve = 0; curve < SGB_COUNT_OF(plotted); curve++) {
        char key[64];
        snprintf(key, sizeof key, "%s over %s", sgb_competitor_label(plotted[curve].faster),
                 sgb_competitor_label(plotted[curve].slower));
        sgb_plot_curve(&plot, curve == 0 ? "published: sparse over FGb" : key,
                       (sgb_pen){SGB_STROKE_POINTS, curve});
        for (size_t i = 0; i < count; i++) {
            const sgb_figure figure = curve == 0 ? sgb_row_published(&rows[i], "speedup")
                                                 : sgb_row_speedup(&rows[i], plotted[curve]);
            if (figure.relation == SGB_UNKNOWN) {
                continue;
            }
            const double y = (double)(count - i) + (curve == 0 ? 0 : stagger * (2 - (double)curve));
            sgb_plot_point(&plot, figure.value, y);
            least = fmin(least, figure.value);
            most = fmax(most, figure.value);
            if (figure.relation != SGB_EXACTLY) {
                const double factor =
                    figure.relation == SGB_AT_LEAST ? arrow_factor : 1 / arrow_factor;
                sgb_plot_arrow(&plot, figure.value, figure.value * factor, y);
                has_bound = true;
            }
        }
    }
    char caption[96];
    snprintf(caption, sizeof caption, "speed-up%s%s",
             has_bound ? "; arrow: a run reached its time limit" : "",
             has_shortcut ? "; *: matrix-f5 took the staircase shortcut" : "");
    sgb_plot_axis(&plot, 'x', caption, 10);
    sgb_plot_range(&plot, 'x', least / 2, most * 2);
    sgb_plot_range(&plot, 'y', 0.3, (double)count + 0.7);
    return sgb_document_plot(document, "speedups", &plot);
}

static sgb_status add_table(void *document, const char *name, const sgb_table *table)
{
    return sgb_document_table(document, name, table);
}

sgb_status sgb_report_speedups(sgb_document *document)
{
    SGB_SCOPED(sgb_row_list) row_list = {0};
    SGB_TRY(sgb_row_list_init(document->context, &row_list, document->files, document->file_count));
    for (size_t first = 0, end = 0; first < row_list.count; first = end) {
        while (end < row_list.count && row_list.rows[end].setting == row_list.rows[first].setting) {
            end++;
        }
        SGB_TRY(plot_rows(document, row_list.rows + first, end - first));
    }
    return sgb_each_speedup_table(document->context, &row_list, add_table, document);
}
