/* The report's kernel rates, ours beside those of other libraries. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "bench/report/document.h"

enum {
    LIBRARIES = 4,
    ROW_PIXELS = 20,
    FRAME_PIXELS = 195,
};

static const char *const libraries[LIBRARIES] = {"sparsegb", "flint", "fflas-ffpack", "m4rie"};

/* Rates are in 10^9 multiply-adds a second. */
typedef struct kernel_row {
    const sgb_run *run;
    sgb_figure rates[LIBRARIES], peak, share;
} kernel_row;

bool sgb_series_is_kernel(const sgb_series *series)
{
    const sgb_run *run = series->runs[0];
    return run->system != NULL && run->competitor != NULL &&
           sgb_run_counter(run, "multiply_adds_per_second") != NULL;
}

static sgb_figure scaled_counter(const sgb_series *series, const char *name, double factor)
{
    sgb_figure figure = sgb_series_counter(series, name);
    figure.value *= factor;
    return figure;
}

static size_t gather(kernel_row *rows, const sgb_series_list *list)
{
    size_t count = 0;
    for (const sgb_series *series = list->series; series < list->series + list->count; series++) {
        const sgb_run *run = series->runs[0];
        if (!sgb_series_is_kernel(series)) {
            continue;
        }
        kernel_row *row = rows;
        while (row < rows + count &&
               (strcmp(row->run->system, run->system) != 0 || row->run->threads != run->threads)) {
            row++;
        }
        count += row == rows + count;
        row->run = run;
        for (size_t i = 0; i < LIBRARIES; i++) {
            if (strcmp(run->competitor, libraries[i]) == 0) {
                row->rates[i] = scaled_counter(series, "multiply_adds_per_second", 1e-9);
            }
        }
        if (strcmp(run->competitor, libraries[0]) == 0) {
            row->peak = scaled_counter(series, "peak_multiply_adds_per_second", 1e-9);
            row->share = scaled_counter(series, "share_of_peak", 100);
        }
    }
    return count;
}

static sgb_status plot_rates(sgb_document *document, const kernel_row *rows, size_t count,
                             const char *title)
{
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, FRAME_PIXELS + ROW_PIXELS * count, title);
    sgb_plot_clear_ticks(&plot, 'y');
    for (size_t i = 0; i < count; i++) {
        char label[128];
        snprintf(label, sizeof label, "%.80s, %" PRIu32 " threads", rows[i].run->system,
                 rows[i].run->threads);
        sgb_plot_tick(&plot, 'y', (double)(count - i),
                      rows[i].run->threads > 1 ? label : rows[i].run->system);
    }
    double least = 1;
    double most = 10;
    for (size_t look = 0; look <= LIBRARIES; look++) {
        sgb_plot_curve(&plot, look == 0 ? "measured peak" : libraries[look - 1],
                       (sgb_pen){SGB_STROKE_POINTS, look});
        for (size_t i = 0; i < count; i++) {
            const double rate = look == 0 ? rows[i].peak.value : rows[i].rates[look - 1].value;
            sgb_plot_point(&plot, rate, (double)(count - i));
            least = rate > 0 ? fmin(least, rate) : least;
            most = fmax(most, rate);
        }
    }
    sgb_plot_axis(&plot, 'x', "billions of multiply-adds a second", 2);
    sgb_plot_range(&plot, 'x', least / 1.3, most * 1.3);
    sgb_plot_range(&plot, 'y', 0.3, (double)count + 0.7);
    return sgb_document_plot(document, "kernels", &plot);
}

static void add_if_known(sgb_table *table, sgb_figure figure)
{
    if (figure.relation != SGB_UNKNOWN) {
        sgb_table_add_figure(table, figure, "");
    } else {
        sgb_table_add_text(table, "");
    }
}

static sgb_status tabulate_rates(sgb_document *document, const kernel_row *rows, size_t count,
                                 const char *title)
{
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_text_put(&table.title, title);
    sgb_table_add_note(&table, "Rates are medians, in billions of multiply-adds a second.");
    sgb_table_add_column(&table, "", "Operation/field/size", SGB_COLUMN_TEXT);
    sgb_table_add_column(&table, "", "Threads", SGB_COLUMN_FIGURES);
    for (size_t i = 0; i < LIBRARIES; i++) {
        sgb_table_add_column(&table, "Rate", libraries[i], SGB_COLUMN_FIGURES);
    }
    for (size_t i = 1; i < LIBRARIES; i++) {
        sgb_table_add_column(&table, "Speed-up over", libraries[i], SGB_COLUMN_FIGURES);
    }
    sgb_table_add_column(&table, "", "Share of peak (%)", SGB_COLUMN_FIGURES);
    for (const kernel_row *row = rows; row < rows + count; row++) {
        sgb_table_add_text(&table, row->run->system);
        sgb_table_add_short(&table, "%" PRIu32, row->run->threads);
        for (size_t i = 0; i < LIBRARIES; i++) {
            add_if_known(&table, row->rates[i]);
        }
        for (size_t i = 1; i < LIBRARIES; i++) {
            add_if_known(&table, sgb_figure_ratio(row->rates[0], row->rates[i]));
        }
        add_if_known(&table, row->share);
    }
    return sgb_document_table(document, "kernels", &table);
}

sgb_status sgb_report_kernels(sgb_document *document)
{
    for (size_t file = 0; file < document->file_count; file++) {
        SGB_SCRATCH kernel_row *rows = NULL;
        SGB_TRY(SGB_NEW(document->context, &rows, document->files[file].count));
        const size_t count =
            sgb_document_supersedes(document, file) ? 0 : gather(rows, &document->files[file]);
        const char *isa = sgb_results_describe(&document->results[file], "isa");
        char title[64];
        snprintf(title, sizeof title, "Kernel rates%s%s", isa != NULL ? "; " : "",
                 isa != NULL ? isa : "");
        SGB_TRY(plot_rates(document, rows, count, title));
        SGB_TRY(tabulate_rates(document, rows, count, title));
    }
    return SGB_OK;
}
