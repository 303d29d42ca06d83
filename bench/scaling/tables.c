#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "bench/scaling/curves.h"

enum {
    PROJECTIONS = 8 /* each on twice the cores of the last */
};

/* A phase that is a smaller share of the solve gets no row. */
static const double VISIBLE_SHARE = 0.001;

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

static void put_projection(sgb_text *text, const sgb_scaling_curve *curve)
{
    const uint32_t measured = curve->points[curve->count - 1].threads;
    if (isnan(sgb_projected_speedup(curve, measured))) {
        return;
    }
    sgb_text_printf(text,
                    "Projection, not measured: the tasks cut for %u threads, with no limit on "
                    "memory bandwidth\n  cores   ",
                    curve->projected.threads);
    for (int doublings = 1; doublings <= PROJECTIONS; doublings++) {
        sgb_text_printf(text, " %7u", measured << doublings);
    }
    sgb_text_put(text, "\n  speed-up");
    for (int doublings = 1; doublings <= PROJECTIONS; doublings++) {
        sgb_text_printf(text, " %7.1f", sgb_projected_speedup(curve, measured << doublings));
    }
    sgb_text_put(text, "\n");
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
    }
}
