#include "bench/scaling/curves.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static bool same(const char *a, const char *b)
{
    return a != NULL && b != NULL ? strcmp(a, b) == 0 : a == b;
}

static bool is_in_study(const sgb_run *run, bool weak)
{
    return run->outcome == SGB_RUN_DONE && run->threads > 0 && run->system != NULL &&
           run->competitor != NULL &&
           sgb_run_counter(run, weak ? "weak_scaling" : "strong_scaling") != NULL;
}

static uint32_t count_of(const sgb_run *run, const char *name)
{
    const sgb_counter *counter = sgb_run_counter(run, name);
    return counter != NULL ? (uint32_t)fmin(fmax(counter->value, 0), UINT16_MAX) : 0;
}

static uint32_t threads_per_rank(const sgb_run *run)
{
    return count_of(run, "ranks") > 0 ? run->threads : 0;
}

/* The threads that its work was cut for, over all ranks. */
static uint32_t width(const sgb_run *run)
{
    const uint64_t threads = (uint64_t)run->threads * SGB_MAX(count_of(run, "ranks"), 1);
    return (uint32_t)SGB_MIN(SGB_MAX(threads, count_of(run, "cut_for")), UINT32_MAX);
}

/* A lone thread is never placed, so its run starts the curve of every placement. One cut run
 * serves them all too. */
static bool is_on_curve(const sgb_run *run, const sgb_scaling_curve *curve)
{
    return is_in_study(run, curve->weak) && same(run->competitor, curve->competitor) &&
           threads_per_rank(run) == curve->threads_per_rank &&
           (curve->weak || same(run->system, curve->system)) &&
           (run->threads == 1 || count_of(run, "cut_for") > 0 ||
            same(run->placement, curve->placement));
}

/* The repetitions of one point. */
typedef struct sample {
    const sgb_run **runs;
    double *values;
    size_t count;
} sample;

static sgb_figure median(const sample *self, const char *prefix, const char *suffix)
{
    char name[64];
    snprintf(name, sizeof name, "%s%s", prefix, suffix);
    for (size_t i = 0; i < self->count; i++) {
        const sgb_counter *counter = sgb_run_counter(self->runs[i], name);
        self->values[i] = counter != NULL ? counter->value : 0;
    }
    return sgb_median(self->values, self->count);
}

static double median_if_recorded(const sample *self, const char *name)
{
    return sgb_run_counter(self->runs[0], name) != NULL ? median(self, name, "").value : NAN;
}

static double value_of(const sgb_run *run, const char *name, double otherwise)
{
    const sgb_counter *counter = sgb_run_counter(run, name);
    return counter != NULL ? counter->value : otherwise;
}

static sgb_scaling_point summarise(const sample *self)
{
    sgb_scaling_point point = {
        .system = self->runs[0]->system,
        .threads = width(self->runs[0]),
        .repetitions = self->count,
        .multiply_adds = median(self, "multiply_adds", "").value,
        .bytes_sent = median(self, "bytes_sent", "").value,
        .rank_memory = median(self, "rank_memory", "").value,
        .solve = {.seconds = median(self, "seconds_", "solve").value,
                  .error = median(self, "seconds_", "solve").error,
                  .idle = median(self, "idle", "").value},
        .profile = {.threads = width(self->runs[0]),
                    .work = median(self, "work", "").value,
                    .critical_path = median(self, "critical_path", "").value,
                    .serial_share = median_if_recorded(self, "serial_share"),
                    .pages_at_home = median_if_recorded(self, "pages_at_home")},
    };
    point.least_seconds = point.solve.seconds;
    for (size_t i = 0; i < self->count; i++) {
        point.least_seconds =
            fmin(point.least_seconds, value_of(self->runs[i], "seconds_solve", NAN));
    }
    for (sgb_phase phase = SGB_PHASE_PLAN; phase < SGB_PHASE_COUNT; phase++) {
        point.phases[phase].seconds = median(self, "seconds_", sgb_phase_name(phase)).value;
        point.phases[phase].error = median(self, "seconds_", sgb_phase_name(phase)).error;
        point.phases[phase].idle = median(self, "idle_", sgb_phase_name(phase)).value;
        point.profile.idle[phase] = point.phases[phase].idle;
    }
    return point;
}

/* `first_seconds` is what the curve's first point would take for the same work, and `threads` is
 * a multiple of its threads. */
static void derive(sgb_scaling_figures *figures, double first_seconds, double threads, bool weak)
{
    const bool defined = first_seconds > 0 && figures->seconds > 0;
    const double speedup = defined ? first_seconds / figures->seconds : NAN;
    const double excess = weak ? threads - speedup : threads / speedup - 1;
    figures->speedup = speedup;
    figures->efficiency = speedup / threads;
    figures->serial_fraction = threads > 1 ? excess / (threads - 1) : NAN;
}

static void compare_with_first(const sgb_scaling_curve *curve, sgb_scaling_point *point)
{
    const sgb_scaling_point *first = &curve->points[0];
    const double threads = (double)point->threads / first->threads;
    double scale = 1;
    if (curve->weak) {
        scale = first->multiply_adds > 0 ? point->multiply_adds / first->multiply_adds : 0;
    }
    derive(&point->solve, scale * first->solve.seconds, threads, curve->weak);
    for (sgb_phase phase = 0; phase < SGB_PHASE_COUNT; phase++) {
        derive(&point->phases[phase], scale * first->phases[phase].seconds, threads, curve->weak);
    }
}

/* Gathers the curve's runs with the least width above `threads`. */
static void gather_next(sample *self, const sgb_results *results, const sgb_scaling_curve *curve,
                        uint32_t threads)
{
    self->count = 0;
    for (const sgb_run *run = results->runs; run < results->runs + results->count; run++) {
        if (width(run) <= threads || !is_on_curve(run, curve)) {
            continue;
        }
        if (self->count > 0 && width(run) < width(self->runs[0])) {
            self->count = 0;
        }
        if (self->count == 0 || same(run->name, self->runs[0]->name)) {
            self->runs[self->count++] = run;
        }
    }
}

/* Projects from the run that has seen the most others. Files of earlier releases have only medians.
 */
static void project_from(sgb_scaling_curve *curve, const sample *self, const sgb_profile *medians)
{
    const sgb_run *best = self->runs[0];
    for (size_t i = 1; i < self->count; i++) {
        best =
            count_of(self->runs[i], "least_of") > count_of(best, "least_of") ? self->runs[i] : best;
    }
    sgb_profile *profile = &curve->projected;
    *profile = *medians;
    profile->work = value_of(best, "least_work", medians->work);
    profile->critical_path = value_of(best, "least_critical_path", medians->critical_path);
    profile->traffic = value_of(best, "traffic", NAN);
    curve->least_of = count_of(best, "least_of");
    curve->bandwidth = value_of(best, "bandwidth", NAN);
    const size_t length = strlen(SGB_PATH_PREFIX);
    for (const sgb_counter *c = best->counters; c < best->counters + best->counter_count; c++) {
        if (strncmp(c->name, SGB_PATH_PREFIX, length) == 0) {
            sgb_add_path_part(profile, c->name + length, c->value);
        }
    }
}

static sgb_status fill_curve(sgb_context *context, sgb_scaling_curve *curve,
                             const sgb_results *results)
{
    SGB_SCRATCH const sgb_run **runs = NULL;
    SGB_SCRATCH double *values = NULL;
    SGB_TRY(SGB_NEW(context, &runs, results->count));
    SGB_TRY(SGB_NEW(context, &values, results->count));
    sample next = {.runs = runs, .values = values};
    for (gather_next(&next, results, curve, 0); next.count > 0;
         gather_next(&next, results, curve, width(runs[0]))) {
        const sgb_scaling_point point = summarise(&next);
        project_from(curve, &next, &point.profile);
        for (size_t i = 0; i < next.count; i++) {
            curve->watched += value_of(runs[i], "watched", 0);
            curve->foreign += value_of(runs[i], "foreign", 0);
        }
        if (count_of(runs[0], "cut_for") == 0) {
            SGB_TRY(SGB_GROW(context, &curve->points, &curve->capacity, curve->count + 1));
            curve->points[curve->count] = point;
            compare_with_first(curve, &curve->points[curve->count++]);
        }
    }
    return SGB_OK;
}

/* Adds the curve through this run, unless it lies on one already. */
static sgb_status add_curve(sgb_context *context, sgb_scaling_study *study,
                            const sgb_results *results, const sgb_run *run, bool weak)
{
    for (size_t i = 0; i < study->count; i++) {
        if (study->curves[i].weak == weak && is_on_curve(run, &study->curves[i])) {
            return SGB_OK;
        }
    }
    SGB_TRY(SGB_GROW(context, &study->curves, &study->capacity, study->count + 1));
    sgb_scaling_curve *curve = &study->curves[study->count++];
    *curve = (sgb_scaling_curve){.weak = weak,
                                 .system = weak ? NULL : run->system,
                                 .competitor = run->competitor,
                                 .placement = run->threads > 1 ? run->placement : NULL,
                                 .threads_per_rank = threads_per_rank(run)};
    return fill_curve(context, curve, results);
}

sgb_status sgb_scaling_study_init(sgb_context *context, sgb_scaling_study *study,
                                  const sgb_results *results)
{
    *study = (sgb_scaling_study){0};
    for (int weak = 0; weak <= 1; weak++) {
        for (int alone = 0; alone <= 1; alone++) {
            for (size_t i = 0; i < results->count; i++) {
                const sgb_run *run = &results->runs[i];
                if (is_in_study(run, weak) && count_of(run, "cut_for") == 0 &&
                    (run->threads == 1) == alone) {
                    SGB_TRY(add_curve(context, study, results, run, weak));
                }
            }
        }
    }
    return SGB_OK;
}

void sgb_scaling_study_clear(sgb_scaling_study *study)
{
    for (size_t i = 0; i < study->count; i++) {
        sgb_free(study->curves[i].points);
    }
    sgb_free(study->curves);
    *study = (sgb_scaling_study){0};
}

sgb_figure sgb_point_seconds(const sgb_scaling_point *point)
{
    return (sgb_figure){SGB_EXACTLY, point->solve.seconds, point->repetitions, point->solve.error};
}

sgb_figure sgb_point_speedup(const sgb_scaling_curve *curve, const sgb_scaling_point *point)
{
    if (!isfinite(point->solve.speedup) || point == curve->points) {
        return isfinite(point->solve.speedup) ? sgb_exact_figure(1) : (sgb_figure){0};
    }
    sgb_figure speedup =
        sgb_figure_ratio(sgb_point_seconds(curve->points), sgb_point_seconds(point));
    speedup.value = point->solve.speedup;
    return speedup;
}

double sgb_projected_speedup(const sgb_scaling_curve *curve, uint32_t cores)
{
    const sgb_profile *profile = &curve->projected;
    if (curve->weak || curve->count == 1 || profile->work <= 0) {
        return NAN;
    }
    /* Least times against a median would flatter. */
    const sgb_scaling_point *first = curve->points;
    const double seconds = curve->least_of > 0 ? first->least_seconds : first->solve.seconds;
    return seconds / sgb_project_seconds(profile, cores);
}

double sgb_projected_bandwidth(const sgb_scaling_curve *curve, uint32_t cores)
{
    return curve->projected.traffic / sgb_project_seconds(&curve->projected, cores);
}
