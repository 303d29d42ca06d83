/* The report's scaling studies. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "bench/report/document.h"
#include "bench/scaling/curves.h"
#include "runtime/runtime.h"

enum {
    PLOT_PIXELS = 500,
    PROJECTED_CORES = 256, /* or four times those measured, if that is more */
};

static void name_curve(char *name, size_t size, const sgb_scaling_curve *curve)
{
    char ranks[32] = "";
    if (curve->threads_per_rank > 0) {
        snprintf(ranks, sizeof ranks, ", ranks of %" PRIu32, curve->threads_per_rank);
    }
    snprintf(name, size, "%s%s%s%s%s%s", curve->weak ? "" : curve->system, curve->weak ? "" : ", ",
             curve->competitor, curve->placement != NULL ? ", " : "",
             curve->placement != NULL ? curve->placement : "", ranks);
}

static uint32_t most_threads(const sgb_scaling_curve *curve)
{
    return curve->points[curve->count - 1].threads;
}

/* Returns the most cores that it projected to. */
static uint64_t plot_projection(sgb_plot *plot, const sgb_scaling_curve *curve, size_t look)
{
    const uint64_t last =
        SGB_MIN(SGB_MAX(PROJECTED_CORES, 4 * (uint64_t)most_threads(curve)), UINT32_MAX);
    uint64_t reached = 0;
    sgb_plot_curve(plot, NULL, (sgb_pen){SGB_STROKE_DASHES, look});
    for (uint64_t cores = most_threads(curve); cores <= last; cores *= 2) {
        const double speedup = sgb_projected_speedup(curve, (uint32_t)cores);
        sgb_plot_point(plot, (double)cores, speedup);
        reached = isfinite(speedup) ? cores : reached;
    }
    return reached;
}

static sgb_status plot_study(sgb_document *document, const sgb_scaling_study *study, bool weak)
{
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, PLOT_PIXELS + 10 * study->count,
                  weak ? "Weak scaling" : "Strong scaling");
    uint64_t measured = 2;
    uint64_t projected = 0;
    double best = 1;
    uint32_t first = UINT32_MAX;
    for (size_t i = 0, look = 1; i < study->count; i++) {
        const sgb_scaling_curve *curve = &study->curves[i];
        if (curve->weak != weak) {
            continue;
        }
        char name[128];
        name_curve(name, sizeof name, curve);
        sgb_plot_curve(&plot, name, (sgb_pen){SGB_STROKE_LINE, look});
        for (const sgb_scaling_point *point = curve->points; point < curve->points + curve->count;
             point++) {
            const double y = weak ? point->solve.efficiency : point->solve.speedup;
            sgb_plot_point(&plot, point->threads, y);
            sgb_plot_error(&plot, 'y', point->threads, y, sgb_point_speedup(curve, point).error);
            best = fmax(best, point->solve.efficiency);
        }
        const uint64_t reached = plot_projection(&plot, curve, look++);
        first = SGB_MIN(first, curve->points[0].threads);
        measured = SGB_MAX(measured, most_threads(curve));
        projected = SGB_MAX(projected, reached);
    }
    if (plot.curve_count == 0) {
        return SGB_OK;
    }
    const double right = (double)SGB_MAX(measured, projected);
    sgb_plot_curve(&plot, "ideal", (sgb_pen){SGB_STROKE_DOTS, 0});
    sgb_plot_point(&plot, first, 1);
    sgb_plot_point(&plot, right, weak ? 1 : right / first);
    sgb_plot_axis(&plot, 'x',
                  projected > 0
                      ? "threads (dashed lines are a projection from the trace, not a measurement)"
                      : "threads",
                  2);
    sgb_plot_axis(&plot, 'y', weak ? "efficiency per multiply-add" : "speed-up", weak ? 0 : 2);
    sgb_plot_range(&plot, 'x', 0.95 * first, 1.05 * right);
    if (weak) {
        sgb_plot_range(&plot, 'y', 0, 1.15 * best);
    }
    return sgb_document_plot(document, weak ? "weak-scaling" : "strong-scaling", &plot);
}

static void add_number(sgb_table *table, double value)
{
    sgb_table_add_figure(table, isfinite(value) ? sgb_exact_figure(value) : (sgb_figure){0}, "");
}

static void add_totals(sgb_table *table, const sgb_scaling_curve *curve,
                       const sgb_scaling_point *point)
{
    sgb_table_add_figure(table, sgb_point_seconds(point), "");
    sgb_table_add_figure(table, sgb_point_speedup(curve, point), "");
    add_number(table, point->solve.efficiency);
    add_number(table, point->solve.serial_fraction);
    add_number(table, point->threads > 1 ? point->profile.serial_share : NAN);
    add_number(table, point->profile.pages_at_home);
    add_number(table, curve->threads_per_rank > 0 ? point->bytes_sent / 1e6 : NAN);
    for (sgb_phase phase = SGB_PHASE_PLAN; phase < SGB_PHASE_COUNT; phase++) {
        if (point->threads > 1 && curve->threads_per_rank == 0 &&
            point->phases[phase].seconds > 0) {
            add_number(table, point->phases[phase].idle);
        } else {
            sgb_table_add_text(table, "");
        }
    }
}

static void add_phases(sgb_table *table, const sgb_scaling_point *point)
{
    for (sgb_phase phase = SGB_PHASE_PLAN; phase < SGB_PHASE_COUNT; phase++) {
        const sgb_scaling_figures *figures = &point->phases[phase];
        if (figures->seconds > 0) {
            sgb_table_add_figure(
                table,
                (sgb_figure){SGB_EXACTLY, figures->seconds, point->repetitions, figures->error},
                "");
        } else {
            sgb_table_add_text(table, "");
        }
    }
}

/* Adds what `put` has to say of a curve, under its name. */
static sgb_status add_remark(sgb_context *context, sgb_table *table, const sgb_scaling_curve *curve,
                             void (*put)(sgb_text *, const sgb_scaling_curve *))
{
    char name[128];
    name_curve(name, sizeof name, curve);
    SGB_SCOPED(sgb_text) note = {.context = context};
    sgb_text_printf(&note, "%s. ", name);
    const size_t before = note.length;
    put(&note, curve);
    SGB_TRY(note.status);
    if (note.length > before) {
        sgb_table_add_note(table, note.data);
    }
    return SGB_OK;
}

static uint32_t projected_cores(const sgb_scaling_curve *curve)
{
    const uint32_t cut_for = curve->projected.threads;
    return cut_for > most_threads(curve) ? cut_for : 4 * SGB_MIN(cut_for, SGB_MAX_THREADS);
}

static bool has_projection(const sgb_scaling_curve *curve)
{
    return isfinite(sgb_projected_speedup(curve, projected_cores(curve)));
}

static sgb_status tabulate_projections(sgb_document *document, const sgb_scaling_study *study)
{
    static const char *const figures[] = {"Cores",
                                          "Projected speed-up",
                                          "Work (s)",
                                          "Critical path (s)",
                                          "Bandwidth needed (GB/s)",
                                          "This machine's (GB/s)"};
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_text_put(&table.title, "Projections, not measured");
    sgb_table_add_column(&table, "", "Job", SGB_COLUMN_TEXT);
    for (size_t i = 0; i < SGB_COUNT_OF(figures); i++) {
        sgb_table_add_column(&table, "", figures[i], SGB_COLUMN_FIGURES);
    }
    for (size_t c = 0; c < study->count; c++) {
        const sgb_scaling_curve *curve = &study->curves[c];
        if (!has_projection(curve)) {
            continue;
        }
        const uint32_t cores = projected_cores(curve);
        char name[128];
        name_curve(name, sizeof name, curve);
        sgb_table_add_text(&table, name);
        sgb_table_add_short(&table, "%" PRIu32, cores);
        add_number(&table, sgb_projected_speedup(curve, cores));
        add_number(&table, curve->projected.work);
        add_number(&table, curve->projected.critical_path);
        add_number(&table, sgb_projected_bandwidth(curve, cores) / 1e9);
        add_number(&table, curve->bandwidth / 1e9);
        SGB_TRY(add_remark(document->context, &table, curve, sgb_put_projection_method));
        SGB_TRY(add_remark(document->context, &table, curve, sgb_put_projection_check));
    }
    return table.cell_count > 0 ? sgb_document_table(document, "projections", &table) : SGB_OK;
}

static sgb_status tabulate_paths(sgb_document *document, const sgb_scaling_study *study)
{
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_text_put(&table.title, "The loops on the critical path");
    sgb_table_add_note(
        &table, "A loop is named by its phase. The time outside shared loops is \"serial\".");
    sgb_table_add_column(&table, "", "Job", SGB_COLUMN_TEXT);
    sgb_table_add_column(&table, "", "Loop", SGB_COLUMN_TEXT);
    sgb_table_add_column(&table, "", "Time (s)", SGB_COLUMN_FIGURES);
    sgb_table_add_column(&table, "", "Share of the path", SGB_COLUMN_FIGURES);
    for (size_t c = 0; c < study->count; c++) {
        const sgb_scaling_curve *curve = &study->curves[c];
        const sgb_profile *profile = &curve->projected;
        char name[128];
        name_curve(name, sizeof name, curve);
        for (size_t i = 0; has_projection(curve) && i < profile->part_count; i++) {
            sgb_table_add_text(&table, name);
            sgb_table_add_text(&table, profile->parts[i].name);
            add_number(&table, profile->parts[i].seconds);
            add_number(&table, profile->parts[i].seconds / profile->critical_path);
        }
    }
    return table.cell_count > 0 ? sgb_document_table(document, "critical-path", &table) : SGB_OK;
}

/* A row for each point: its totals and idle times, or else the time of each phase. */
static sgb_status tabulate_study(sgb_document *document, const sgb_scaling_study *study,
                                 uint32_t cores, bool by_phase)
{
    static const char *const texts[] = {"System", "Scaling", "Algorithm", "Placement"};
    static const char *const figures[] = {"Ranks",        "Threads",       "Solve (s)",
                                          "Speed-up",     "Efficiency",    "Serial fraction",
                                          "Serial share", "Pages at home", "Sent (MB)"};
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_text_put(&table.title, by_phase ? "Time per phase" : "Measured scaling");
    sgb_table_add_note(&table,
                       by_phase ? "Figures are medians."
                                : "Figures are medians, and speed-ups are over the fewest threads "
                                  "measured. In weak scaling they are per multiply-add.");
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        sgb_table_add_column(&table, "", texts[i], SGB_COLUMN_TEXT);
    }
    for (size_t i = 0; i < (by_phase ? 2 : SGB_COUNT_OF(figures)); i++) {
        sgb_table_add_column(&table, "", figures[i], SGB_COLUMN_FIGURES);
    }
    for (sgb_phase phase = SGB_PHASE_PLAN; phase < SGB_PHASE_COUNT; phase++) {
        sgb_table_add_column(&table, by_phase ? "Time (s)" : "Idle (s)", sgb_phase_name(phase),
                             SGB_COLUMN_FIGURES);
    }
    for (size_t c = 0; c < study->count; c++) {
        const sgb_scaling_curve *curve = &study->curves[c];
        SGB_TRY(add_remark(document->context, &table, curve, sgb_put_busy_warning));
        for (const sgb_scaling_point *point = curve->points; point < curve->points + curve->count;
             point++) {
            sgb_table_add_text(&table, point->system);
            sgb_table_add_text(&table, curve->weak ? "weak" : "strong");
            sgb_table_add_text(&table, curve->competitor);
            sgb_table_add_text(&table, curve->placement != NULL ? curve->placement : "");
            sgb_table_add_short(
                &table, "%" PRIu32,
                curve->threads_per_rank > 0 ? point->threads / curve->threads_per_rank : 1);
            sgb_table_add_short(&table, "%" PRIu32, point->threads);
            if (by_phase) {
                add_phases(&table, point);
            } else {
                add_totals(&table, curve, point);
            }
            if (cores > 0 && point->threads > cores) {
                char note[96];
                snprintf(note, sizeof note,
                         "Warning: above %" PRIu32 ", threads outnumber the machine's cores.",
                         cores);
                sgb_table_add_note(&table, note);
            }
        }
    }
    return sgb_document_table(document, by_phase ? "phases" : "scaling", &table);
}

sgb_status sgb_report_scaling(sgb_document *document)
{
    for (size_t file = 0; file < document->file_count; file++) {
        if (!sgb_document_supersedes(document, file)) {
            sgb_document_heading(document, "Scaling: %s", sgb_document_file_name(document, file));
            SGB_SCOPED(sgb_scaling_study) study = {0};
            SGB_TRY(sgb_scaling_study_init(document->context, &study, &document->results[file]));
            SGB_TRY(plot_study(document, &study, false));
            SGB_TRY(plot_study(document, &study, true));
            const uint32_t cores = sgb_results_cores(&document->results[file]);
            if (study.count > 0) {
                SGB_TRY(tabulate_study(document, &study, cores, false));
                SGB_TRY(tabulate_study(document, &study, cores, true));
            }
            SGB_TRY(tabulate_projections(document, &study));
            SGB_TRY(tabulate_paths(document, &study));
        }
    }
    return SGB_OK;
}
