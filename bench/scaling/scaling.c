#include "bench/scaling/scaling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "bench/results/json.h"
#include "bench/run/runner.h"
#include "bench/run/summary.h"
#include "bench/scaling/curves.h"
#include "bench/scaling/host.h"
#include "bench/scaling/systems.h"
#include "runtime/runtime.h"

enum {
    REPETITIONS = 5
};

/* Open MPI 4 or 5, or MPICH, on this machine alone and over shared memory. They share no flags for
 * that, but ignore each other's variables. Ranks are left unbound because Open MPI would confine
 * all the threads of a rank to one core. */
static const char LOCAL_MPIRUN[] =
    "env OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo "
    "OMPI_MCA_plm=^slurm OMPI_MCA_ras=^slurm OMPI_MCA_plm_rsh_agent=false "
    "OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_plm_ssh_agent=false "
    "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe HYDRA_LAUNCHER=fork "
    "mpirun --bind-to none";

typedef struct word_list {
    char *text;
    const char **words;
    size_t count;
} word_list;

typedef struct count_list {
    uint32_t *values; /* rising */
    size_t count;
} count_list;

typedef struct plan {
    sgb_context *context;
    word_list strong, weak, algorithms, placements;
    count_list threads, ranks;
    const count_list *axis; /* the ranks if there are any, or else the threads */
    const char *mpirun;
    uint32_t cut_for;
    uint64_t seed;
    sgb_benchmark *benchmarks;
    size_t count, capacity;

    /* While it runs. */
    sgb_least_times *least; /* for each benchmark */
    sgb_usage usage;        /* before the run under way */
    double bandwidth;       /* of the machine; 0 until it is needed */
} plan;

static void word_list_clear(word_list *list)
{
    sgb_free(list->text);
    sgb_free(list->words);
}

static void plan_clear(plan *self)
{
    word_list_clear(&self->strong);
    word_list_clear(&self->weak);
    word_list_clear(&self->algorithms);
    word_list_clear(&self->placements);
    sgb_free(self->threads.values);
    sgb_free(self->ranks.values);
    for (size_t i = 0; self->least != NULL && i < self->count; i++) {
        sgb_least_times_clear(&self->least[i]);
    }
    sgb_free(self->least);
    sgb_free(self->benchmarks);
}

/* NULL is the empty list. */
static sgb_status read_list(sgb_context *context, word_list *list, const char *text)
{
    if (text == NULL) {
        return SGB_OK;
    }
    const size_t size = strlen(text) + 1;
    SGB_TRY(SGB_NEW(context, &list->text, size));
    SGB_TRY(SGB_NEW(context, &list->words, size));
    for (char *rest = memcpy(list->text, text, size); rest != NULL;) {
        list->words[list->count] = strsep(&rest, ",");
        if (*list->words[list->count++] == '\0') {
            return sgb_fail(context, SGB_BAD_INPUT, "the list '%s' has an empty item", text);
        }
    }
    return SGB_OK;
}

static sgb_status read_counts(sgb_context *context, count_list *counts, const char *text,
                              const char *what)
{
    SGB_SCOPED(word_list) list = {0};
    SGB_TRY(read_list(context, &list, text));
    SGB_TRY(SGB_NEW(context, &counts->values, list.count));
    for (size_t i = 0; i < list.count; i++) {
        char *end = NULL;
        const long count = strtol(list.words[i], &end, 10);
        if (*end != '\0' || count > SGB_MAX_THREADS ||
            count <= (i == 0 ? 0 : (long)counts->values[i - 1])) {
            return sgb_fail(context, SGB_BAD_INPUT,
                            "%s counts must rise, and lie between 1 and %d, unlike '%s'", what,
                            SGB_MAX_THREADS, text);
        }
        counts->values[counts->count++] = (uint32_t)count;
    }
    return SGB_OK;
}

/* The powers of two below the number that `solve` would use, and that number. */
static sgb_status choose_threads(plan *self, uint32_t most)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, self->context, SGB_GF(SGB_BENCH_PRIME),
                             &(sgb_runtime_options){.threads = most}));
    SGB_TRY(SGB_NEW(self->context, &self->threads.values, 32));
    for (uint32_t count = 1; count < runtime.threads; count *= 2) {
        self->threads.values[self->threads.count++] = count;
    }
    self->threads.values[self->threads.count++] = runtime.threads;
    return SGB_OK;
}

static uint32_t largest(const count_list *counts)
{
    return counts->count > 0 ? counts->values[counts->count - 1] : 1;
}

static sgb_status choose_systems(plan *self)
{
    SGB_SCOPED(sgb_text) strong = {.context = self->context};
    SGB_SCOPED(sgb_text) weak = {.context = self->context};
    sgb_put_strong_system(&strong, (double)largest(&self->threads) * largest(&self->ranks));
    for (size_t i = 0; i < self->axis->count; i++) {
        sgb_text_put(&weak, i > 0 ? "," : "");
        sgb_put_weak_system(&weak, self->axis->values[i]);
    }
    SGB_TRY(strong.status);
    SGB_TRY(weak.status);
    SGB_TRY(read_list(self->context, &self->strong, strong.data));
    return read_list(self->context, &self->weak, weak.data);
}

static bool is_listed(const word_list *list, const char *word)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->words[i], word) == 0) {
            return true;
        }
    }
    return false;
}

static sgb_status check_names(const plan *self)
{
    for (size_t i = 0; i < self->placements.count; i++) {
        sgb_placement known = SGB_PLACEMENT_AUTO;
        while (strcmp(self->placements.words[i], sgb_placement_name(known)) != 0) {
            if (known++ == SGB_PLACEMENT_NONE) {
                return sgb_fail(self->context, SGB_BAD_INPUT,
                                "'%s' is no placement: choose from auto, spread, compact and none",
                                self->placements.words[i]);
            }
        }
    }
    if (is_listed(&self->algorithms, "msolve") || is_listed(&self->algorithms, "singular")) {
        return sgb_fail(self->context, SGB_BAD_INPUT,
                        "a scaling study needs traces, so it runs only sparsegb's own algorithms");
    }
    return SGB_OK;
}

static sgb_status read_axis(plan *self, const sgb_scaling_options *options)
{
    sgb_context *context = self->context;
    const bool ranked = options->rank_counts != NULL;
    self->axis = ranked ? &self->ranks : &self->threads;
    self->mpirun = options->mpirun != NULL ? options->mpirun : LOCAL_MPIRUN;
    self->cut_for = options->cut_for;
    SGB_TRY(read_counts(context, &self->ranks, options->rank_counts, "rank"));
    if (options->thread_counts != NULL || (ranked && options->bench.threads == 0)) {
        SGB_TRY(read_counts(context, &self->threads,
                            options->thread_counts != NULL ? options->thread_counts : "1",
                            "thread"));
    } else {
        SGB_TRY(choose_threads(self, options->bench.threads));
    }
    if (!ranked && options->mpirun != NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "--mpirun needs --rank-counts");
    }
    /* A lone thread shares no loop, so its trace would show no tasks. */
    const uint32_t most = largest(&self->threads);
    if (self->cut_for > 0 &&
        (ranked || most < 2 || self->cut_for <= most || self->cut_for > SGB_MAX_THREADS)) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "--cut-for needs a study of at least two threads without ranks, and a "
                        "number above every thread count, up to %d",
                        SGB_MAX_THREADS);
    }
    return SGB_OK;
}

static sgb_status read_options(plan *self, const sgb_scaling_options *options)
{
    sgb_context *context = self->context;
    const char *algorithms = options->bench.competitors;
    SGB_TRY(read_axis(self, options));
    const char *placements = self->ranks.count > 0 ? "spread" : "spread,compact,none";
    SGB_TRY(read_list(context, &self->algorithms, algorithms != NULL ? algorithms : "matrix-f5"));
    SGB_TRY(read_list(context, &self->placements,
                      options->placements != NULL ? options->placements : placements));
    SGB_TRY(read_list(context, &self->strong, options->strong));
    SGB_TRY(read_list(context, &self->weak, options->weak));
    if (options->strong == NULL && options->weak == NULL) {
        SGB_TRY(choose_systems(self));
    }
    if (self->weak.count > 0 && self->weak.count != self->axis->count) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "weak scaling needs a system for each of the %zu %s counts, and has %zu",
                        self->axis->count, self->ranks.count > 0 ? "rank" : "thread",
                        self->weak.count);
    }
    return check_names(self);
}

/* Its index, or the count if it is not listed. */
static size_t find_benchmark(const plan *self, const sgb_benchmark *benchmark)
{
    for (size_t i = 0; i < self->count; i++) {
        const sgb_benchmark *other = &self->benchmarks[i];
        if (other->threads == benchmark->threads && other->ranks == benchmark->ranks &&
            other->cut_for == benchmark->cut_for &&
            strcmp(other->instance.system, benchmark->instance.system) == 0 &&
            strcmp(other->competitor, benchmark->competitor) == 0 &&
            (benchmark->placement == NULL || strcmp(other->placement, benchmark->placement) == 0)) {
            return i;
        }
    }
    return self->count;
}

/* Adds it unless it is there: a system may serve both studies, or be listed twice. */
static sgb_status add_benchmark(plan *self, sgb_benchmark benchmark)
{
    if (find_benchmark(self, &benchmark) == self->count) {
        SGB_TRY(SGB_GROW(self->context, &self->benchmarks, &self->capacity, self->count + 1));
        self->benchmarks[self->count++] = benchmark;
    }
    return SGB_OK;
}

/* `point` has its threads, ranks and cut. Ranks are not traced: a trace shows no messages. */
static sgb_status add_point(plan *self, const char *system, sgb_benchmark point)
{
    point.mpirun = self->mpirun;
    point.traced = point.ranks == 0;
    point.repetitions = REPETITIONS;
    point.instance = (sgb_instance){
        .system = system, .file = access(system, F_OK) == 0 ? system : NULL, .seed = self->seed};
    for (size_t i = 0; i < self->algorithms.count; i++) {
        for (size_t j = 0; j < self->placements.count; j++) {
            point.competitor = self->algorithms.words[i];
            /* Placed as if they were many, the few threads of a cut run would share a core. */
            const char *placement = point.cut_for > 0 ? "none" : self->placements.words[j];
            point.placement = point.threads > 1 ? placement : NULL;
            SGB_TRY(add_benchmark(self, point));
        }
    }
    return SGB_OK;
}

/* The points at one place on the axis. */
static sgb_status add_points(plan *self, const char *system, uint32_t count)
{
    if (self->ranks.count == 0) {
        return add_point(self, system, (sgb_benchmark){.threads = count});
    }
    for (size_t i = 0; i < self->threads.count; i++) {
        SGB_TRY(add_point(self, system,
                          (sgb_benchmark){.threads = self->threads.values[i], .ranks = count}));
    }
    return SGB_OK;
}

static sgb_status list_benchmarks(plan *self)
{
    const count_list *axis = self->axis;
    for (size_t i = 0; i < self->strong.count; i++) {
        for (size_t j = 0; j < axis->count; j++) {
            SGB_TRY(add_points(self, self->strong.words[i], axis->values[j]));
        }
        if (self->cut_for > 0) {
            const sgb_benchmark cut = {.threads = largest(axis), .cut_for = self->cut_for};
            SGB_TRY(add_point(self, self->strong.words[i], cut));
        }
    }
    for (size_t j = 0; j < self->weak.count; j++) {
        SGB_TRY(add_points(self, self->weak.words[j], axis->values[j]));
    }
    return SGB_OK;
}

static sgb_status count_idle(sgb_context *context, sgb_measurement *measurement,
                             const sgb_profile *profile)
{
    double idle = profile->idle[SGB_PHASE_NONE];
    for (sgb_phase phase = SGB_PHASE_PLAN; phase < SGB_PHASE_COUNT; phase++) {
        char name[32];
        snprintf(name, sizeof name, "idle_%s", sgb_phase_name(phase));
        SGB_TRY(sgb_measurement_count(context, measurement, name, profile->idle[phase], false));
        idle += profile->idle[phase];
    }
    return sgb_measurement_count(context, measurement, "idle", idle, false);
}

static double solve_seconds(const sgb_measurement *measurement)
{
    const sgb_counter *solve = sgb_run_counter(&measurement->run, "seconds_solve");
    return solve != NULL ? solve->value : 0;
}

/* What a projection needs, from this run and the earlier ones of its benchmark. */
static sgb_status count_least(plan *self, sgb_measurement *measurement, const json_t *trace,
                              sgb_least_times *least)
{
    sgb_context *context = self->context;
    sgb_profile profile;
    SGB_TRY(sgb_profile_least(context, &profile, trace, solve_seconds(measurement), least));
    if (self->bandwidth == 0) {
        SGB_TRY(sgb_measure_bandwidth(context, 0, &self->bandwidth));
    }
    const sgb_counter counters[] = {{"least_of", least->runs, false},
                                    {"least_work", profile.work, false},
                                    {"least_critical_path", profile.critical_path, false},
                                    {"traffic", profile.traffic, false},
                                    {"bandwidth", self->bandwidth, false}};
    for (const sgb_counter *c = counters; c < counters + SGB_COUNT_OF(counters); c++) {
        if (isfinite(c->value)) {
            SGB_TRY(sgb_measurement_count(context, measurement, c->name, c->value, false));
        }
    }
    for (size_t i = 0; i < profile.part_count; i++) {
        char name[sizeof measurement->names[0]];
        snprintf(name, sizeof name, SGB_PATH_PREFIX "%s", profile.parts[i].name);
        SGB_TRY(sgb_measurement_count(context, measurement, name, profile.parts[i].seconds, false));
    }
    return SGB_OK;
}

/* The trace of a run that was cut for more threads than it had says nothing of idle time. */
static sgb_status count_profile(sgb_context *context, sgb_measurement *measurement,
                                const json_t *trace, uint32_t cut_for)
{
    sgb_profile profile;
    SGB_TRY(sgb_profile_trace(context, &profile, trace, solve_seconds(measurement)));
    if (cut_for > 0) {
        SGB_TRY(sgb_measurement_count(context, measurement, "cut_for", cut_for, false));
    } else {
        SGB_TRY(count_idle(context, measurement, &profile));
    }
    if (isfinite(profile.pages_at_home)) {
        SGB_TRY(sgb_measurement_count(context, measurement, "pages_at_home", profile.pages_at_home,
                                      false));
    }
    SGB_TRY(
        sgb_measurement_count(context, measurement, "serial_share", profile.serial_share, false));
    SGB_TRY(sgb_measurement_count(context, measurement, "work", profile.work, false));
    return sgb_measurement_count(context, measurement, "critical_path", profile.critical_path,
                                 false);
}

static sgb_status count_trace(plan *self, const sgb_benchmark *benchmark, const char *path,
                              sgb_measurement *measurement)
{
    json_auto_t *trace = NULL;
    SGB_TRY(sgb_json_load(self->context, &trace, path));
    SGB_TRY(count_profile(self->context, measurement, trace, benchmark->cut_for));
    const size_t index = find_benchmark(self, benchmark);
    const bool is_projected =
        benchmark->threads > 1 && benchmark->threads == largest(&self->threads) &&
        benchmark->cut_for == self->cut_for && is_listed(&self->strong, benchmark->instance.system);
    if (is_projected && index < self->count) {
        return count_least(self, measurement, trace, &self->least[index]);
    }
    return SGB_OK;
}

/* How long the machine was watched for this run, and what other programs took of it meanwhile. */
static sgb_status count_usage(const plan *self, sgb_measurement *measurement)
{
    const sgb_usage now = sgb_usage_now();
    const double foreign = now.foreign - self->usage.foreign - measurement->run.cpu_seconds;
    if (!isfinite(foreign)) {
        return SGB_OK;
    }
    SGB_TRY(sgb_measurement_count(self->context, measurement, "watched",
                                  now.clock - self->usage.clock, false));
    return sgb_measurement_count(self->context, measurement, "foreign", foreign, false);
}

/* A run holds all that the curves need of it, so that shards and resumed sweeps give them too. */
static sgb_status annotate(void *observer, const sgb_benchmark *benchmark, const char *trace,
                           sgb_measurement *measurement)
{
    plan *self = observer;
    SGB_TRY(count_usage(self, measurement));
    if (is_listed(&self->strong, benchmark->instance.system)) {
        SGB_TRY(sgb_measurement_count(self->context, measurement, "strong_scaling", 1, false));
    }
    const uint32_t count = benchmark->ranks > 0 ? benchmark->ranks : benchmark->threads;
    for (size_t j = 0; j < self->weak.count && benchmark->cut_for == 0; j++) {
        if (self->axis->values[j] == count &&
            strcmp(self->weak.words[j], benchmark->instance.system) == 0) {
            SGB_TRY(sgb_measurement_count(self->context, measurement, "weak_scaling", 1, false));
        }
    }
    if (trace != NULL) {
        SGB_TRY(count_trace(self, benchmark, trace, measurement));
    }
    self->usage = sgb_usage_now();
    return SGB_OK;
}

sgb_status sgb_bench_scaling(sgb_context *context, const sgb_scaling_options *options)
{
    SGB_SCOPED(plan) self = {
        .context = context, .seed = options->bench.has_seed ? options->bench.seed : SGB_BENCH_SEED};
    SGB_TRY(read_options(&self, options));
    SGB_TRY(list_benchmarks(&self));
    SGB_TRY(SGB_NEW(context, &self.least, self.count));
    self.usage = sgb_usage_now();

    SGB_SCOPED(sgb_results) results = {0};
    const sgb_sweep sweep = {.name = "scaling",
                             .benchmarks = self.benchmarks,
                             .count = self.count,
                             .observer = &self,
                             .annotate = annotate};
    SGB_TRY(sgb_run_sweep(context, &results, &sweep, &options->bench));

    SGB_SCOPED(sgb_scaling_study) study = {0};
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_TRY(sgb_scaling_study_init(context, &study, &results));
    sgb_put_scaling_study(&text, &study);
    SGB_TRY(text.status);
    if (text.length > 0) {
        fputs(text.data, sgb_summary_stream(&options->bench));
    }
    return SGB_OK;
}
