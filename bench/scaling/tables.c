#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "bench/scaling/curves.h"

enum {
    PROJECTIONS = 8 /* each on twice the cores of the last */
};

/* A phase that is a smaller share of the solve gets no row. */
static const double VISIBLE_SHARE = 0.001;

/* Other programs may take a tenth of a processor, and a hundredth of each further one in use. The
 * kernel counts in hundredths of a second, so it takes more than a few of those to tell. */
static const double BUSY_PROCESSORS = 0.1, BUSY_SHARE = 0.01, LEAST_FOREIGN_SECONDS = 0.25;

static void put_cell(sgb_text *text, int decimals, double value, const char *unit)
{
    char cell[32] = "-";
    if (isfinite(value)) {
        snprintf(cell, sizeof cell, "%.*f%s", decimals, value, unit);
    }
    sgb_text_printf(text, " %10s", cell);
}

static void put_figures(sgb_text *text, const sgb_scaling_curve *curve,
                        const sgb_scaling_figures *figures)
{
    put_cell(text, 3, figures->seconds, "");
    put_cell(text, 2, figures->speedup, "");
    put_cell(text, 1, 100 * figures->efficiency, "%");
    put_cell(text, 1, 100 * figures->serial_fraction, "%");
    put_cell(text, 3, curve->threads_per_rank == 0 ? figures->idle : NAN, "");
}

static void put_remarks(sgb_text *text, const sgb_scaling_curve *curve,
                        const sgb_scaling_point *point)
{
    if (curve->weak) {
        sgb_text_printf(text, "%11s%s, %.3g multiply-adds\n", "", point->system,
                        point->multiply_adds);
    }
    if (curve->threads_per_rank > 0) {
        sgb_text_printf(text, "%11s%s sent, and %s on the largest rank\n", "",
                        sgb_format_size(point->bytes_sent).text,
                        sgb_format_size(point->rank_memory).text);
    }
    if (point->threads > 1 && isfinite(point->profile.serial_share)) {
        sgb_text_printf(text, "%11sserial share %.1f%%", "", 100 * point->profile.serial_share);
        if (isfinite(point->profile.pages_at_home)) {
            sgb_text_printf(text, ", and %.1f%% of pages on their owner's node",
                            100 * point->profile.pages_at_home);
        }
        sgb_text_put(text, "\n");
    }
}

static void put_point(sgb_text *text, const sgb_scaling_curve *curve,
                      const sgb_scaling_point *point)
{
    sgb_text_printf(text, "%7u  %-9s", point->threads / SGB_MAX(curve->threads_per_rank, 1),
                    "solve");
    put_figures(text, curve, &point->solve);
    sgb_text_printf(text, " %5zu", point->repetitions);
    if (point->threads > 1 && point->profile.critical_path > 0) {
        sgb_text_printf(text, "  1/%.1f of the work",
                        point->profile.work / point->profile.critical_path);
    }
    sgb_text_put(text, "\n");
    if (point->repetitions > 1) {
        const sgb_figure speedup = sgb_point_speedup(curve, point);
        sgb_text_printf(text, "%11s%-7s", "", "± error");
        put_cell(text, 1, 100 * point->solve.error, "%");
        put_cell(text, 1, speedup.runs > 1 ? 100 * speedup.error : NAN, "%");
        sgb_text_put(text, "\n");
    }
    put_remarks(text, curve, point);
    for (sgb_phase phase = 0; point->threads > 1 && phase < SGB_PHASE_COUNT; phase++) {
        if (point->phases[phase].seconds > VISIBLE_SHARE * point->solve.seconds) {
            sgb_text_printf(text, "%11s%-7s", "", sgb_phase_name(phase));
            put_figures(text, curve, &point->phases[phase]);
            sgb_text_put(text, "\n");
        }
    }
}

void sgb_put_projection_method(sgb_text *text, const sgb_scaling_curve *curve)
{
    sgb_text_printf(text, "Projection, not measured: the tasks cut for %u threads",
                    curve->projected.threads);
    if (curve->least_of > 1) {
        sgb_text_printf(text, ", each at its least time in %u runs", curve->least_of);
    }
    sgb_text_put(text, ", with no limit on memory bandwidth.");
}

void sgb_put_projection_check(sgb_text *text, const sgb_scaling_curve *curve)
{
    for (size_t i = 1; i < curve->count; i++) {
        const sgb_scaling_point *point = &curve->points[i];
        const double projected = sgb_projected_speedup(curve, point->threads);
        sgb_text_printf(text, "%s %u threads it projects %.2f, where %.2f was measured (%+.1f%%)%s",
                        i == 1 ? "For" : " for", point->threads, projected, point->solve.speedup,
                        100 * (projected / point->solve.speedup - 1),
                        i + 1 < curve->count ? ";" : ".");
    }
}

void sgb_put_bandwidth(sgb_text *text, const sgb_scaling_curve *curve)
{
    if (isfinite(curve->bandwidth) && isfinite(curve->projected.traffic)) {
        sgb_text_printf(
            text,
            "The tasks move about %.3g GB, some of it within shared caches. This machine "
            "copies at %.3g GB/s, reading and writing together.",
            curve->projected.traffic / 1e9, curve->bandwidth / 1e9);
    }
}

void sgb_put_busy_warning(sgb_text *text, const sgb_scaling_curve *curve)
{
    const double tolerated = BUSY_PROCESSORS + BUSY_SHARE * curve->points[curve->count - 1].threads;
    if (curve->foreign > LEAST_FOREIGN_SECONDS && curve->foreign > tolerated * curve->watched) {
        sgb_text_printf(text,
                        "Warning: the machine was busy. Other programs used %.2f of its processors "
                        "during these runs, so the figures are unreliable.",
                        curve->foreign / curve->watched);
    }
}

static void put_line(sgb_text *text, const sgb_scaling_curve *curve,
                     void (*put)(sgb_text *, const sgb_scaling_curve *))
{
    const size_t before = text->length;
    put(text, curve);
    sgb_text_put(text, text->length > before ? "\n" : "");
}

static void put_path(sgb_text *text, const sgb_profile *profile)
{
    sgb_text_printf(text, "Critical path: %.3g s, in %.3g s of work\n", profile->critical_path,
                    profile->work);
    for (const sgb_path_part *part = profile->parts; part < profile->parts + profile->part_count;
         part++) {
        sgb_text_printf(text, "  %-28s", part->name);
        put_cell(text, 4, part->seconds, " s");
        put_cell(text, 1, 100 * part->seconds / profile->critical_path, "%");
        sgb_text_put(text, "\n");
    }
}

static void put_projection(sgb_text *text, const sgb_scaling_curve *curve)
{
    const uint32_t measured = curve->points[curve->count - 1].threads;
    if (isnan(sgb_projected_speedup(curve, measured))) {
        return;
    }
    put_line(text, curve, sgb_put_projection_method);
    sgb_text_put(text, "  cores   ");
    for (int doublings = 1; doublings <= PROJECTIONS; doublings++) {
        sgb_text_printf(text, " %7u", measured << doublings);
    }
    sgb_text_put(text, "\n  speed-up");
    for (int doublings = 1; doublings <= PROJECTIONS; doublings++) {
        sgb_text_printf(text, " %7.1f", sgb_projected_speedup(curve, measured << doublings));
    }
    if (isfinite(curve->projected.traffic)) {
        sgb_text_put(text, "\n  GB/s    ");
        for (int doublings = 1; doublings <= PROJECTIONS; doublings++) {
            sgb_text_printf(text, " %7.1f",
                            sgb_projected_bandwidth(curve, measured << doublings) / 1e9);
        }
    }
    sgb_text_put(text, "\n");
    put_line(text, curve, sgb_put_bandwidth);
    put_line(text, curve, sgb_put_projection_check);
    put_path(text, &curve->projected);
}

void sgb_put_scaling_study(sgb_text *text, const sgb_scaling_study *study)
{
    for (size_t i = 0; i < study->count; i++) {
        const sgb_scaling_curve *curve = &study->curves[i];
        sgb_text_put(text, "\n");
        if (curve->weak) {
            sgb_text_printf(text, "Weak scaling of %s, per multiply-add", curve->competitor);
        } else {
            sgb_text_printf(text, "Strong scaling of %s on %s", curve->competitor, curve->system);
        }
        if (curve->placement != NULL) {
            sgb_text_printf(text, ", placement %s", curve->placement);
        }
        if (curve->threads_per_rank > 0) {
            sgb_text_printf(text, ", ranks of %u thread%s", curve->threads_per_rank,
                            curve->threads_per_rank > 1 ? "s" : "");
        }
        if (curve->points[0].threads > 1) {
            sgb_text_printf(text, ", relative to %u threads", curve->points[0].threads);
        }
        sgb_text_printf(text, "\n%7s  %-9s %10s %10s %10s %10s %10s %5s  %s\n",
                        curve->threads_per_rank > 0 ? "ranks" : "threads", "phase", "median, s",
                        "speed-up", "efficiency", "serial", "idle, s", "runs", "critical path");
        for (size_t point = 0; point < curve->count; point++) {
            put_point(text, curve, &curve->points[point]);
        }
        put_projection(text, curve);
        put_line(text, curve, sgb_put_busy_warning);
    }
}
