#include "bench/run/runner.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/competitors/tuning.h"
#include "bench/results/json.h"
#include "bench/results/shifts.h"
#include "bench/run/checkpoint.h"
#include "bench/run/summary.h"

typedef struct runner {
    sgb_context *context;
    const sgb_sweep *sweep;
    const sgb_bench_options *options;
    sgb_launcher *launcher;
    const sgb_selection *selection;
    sgb_checkpoint checkpoints[2]; /* the build under test, then the one it runs against */
    size_t builds;
    int name_width;
    bool terminal;
    bool counters_missed; /* and the user has been told */
} runner;

/* The benchmarks of one instance. */
typedef struct batch {
    const sgb_item *items;
    size_t count;
    sgb_workload workload; /* made when its first run is due */
} batch;

static void batch_clear(batch *self)
{
    sgb_workload_clear(&self->workload);
}

static bool batch_holds(const batch *self, const sgb_run *run)
{
    for (size_t i = 0; i < self->count; i++) {
        if (strcmp(self->items[i].name, run->name) == 0) {
            return true;
        }
    }
    return false;
}

/* Holds a new answer against every earlier one for the instance, from either build. */
static void cross_check(const runner *self, const batch *members, sgb_trial *trial)
{
    const sgb_run *run = &trial->measurement.run;
    bool confirmed = false;
    for (size_t build = 0; build < self->builds; build++) {
        const sgb_results *results = self->checkpoints[build].results;
        for (size_t i = 0; i < results->count; i++) {
            const sgb_run *other = &results->runs[i];
            bool shared = false;
            if (other->outcome != SGB_RUN_DONE || other->answer == NULL ||
                other->competitor == NULL || !batch_holds(members, other)) {
                continue;
            }
            if (sgb_answers_conflict(run->answer, other->answer, &shared)) {
                sgb_set_message(self->context, "it says \"%s\", but %s says \"%s\"", run->answer,
                                other->name, other->answer);
                sgb_trial_reject(trial, SGB_RUN_WRONG);
                return;
            }
            confirmed = confirmed || (shared && strcmp(other->competitor, run->competitor) != 0);
        }
    }
    if (confirmed) {
        sgb_findings_pass(&trial->findings, "agreement");
    }
}

static bool begins_family(const runner *self, const sgb_item *item)
{
    return item == self->selection->items ||
           strncmp(item[-1].name, item->name, strcspn(item->name, "/") + 1) != 0;
}

/* A terminal has one line that is rewritten. A log gets a line for each benchmark's first run. */
static void show_start(const runner *self, const sgb_item *item, uint32_t repetition)
{
    const size_t position = (size_t)(item - self->selection->items) + 1;
    const bool logged = repetition == 0 && !self->options->quiet &&
                        (!self->sweep->is_terse || begins_family(self, item));
    if (self->terminal || self->options->verbose || logged) {
        fprintf(stderr, "[%zu/%zu] %s", position, self->selection->count, item->name);
        if (repetition > 0) {
            fprintf(stderr, ", run %u", repetition + 1);
        } else if (item->benchmark.timeout > 0) {
            fprintf(stderr, " (at most %g s)", item->benchmark.timeout);
        }
        fputs(self->terminal ? "" : "\n", stderr);
    }
}

static void show_end(const runner *self, const sgb_run *run)
{
    fputs(self->terminal ? "\r\033[K" : "", stderr);
    if (run != NULL && (self->options->verbose || run->outcome >= SGB_RUN_FAILED)) {
        fprintf(stderr, "%s: ", run->name);
        sgb_print_run(stderr, run);
    }
}

/* A tuned peer keeps the settings that its first run found. */
static sgb_status measure(const sgb_item *item, const sgb_results *results, sgb_trial trials[2],
                          sgb_trial **trial)
{
    const sgb_competitor *competitor = sgb_competitor_of(trials->context, &item->benchmark);
    if (competitor != NULL && competitor->tuned) {
        const sgb_run *last = sgb_tally_runs(results, item->name).last;
        sgb_msolve_settings found[SGB_MAX_SETTINGS];
        if (last == NULL || last->settings == NULL ||
            sgb_read_msolve_settings(last->settings, found) == 0) {
            return sgb_run_fastest_trial(trials, trial);
        }
        trials->settings = found[0];
    }
    return sgb_run_trial(trials);
}

static void mention_counters(runner *self, int error)
{
    if (error != 0 && !self->counters_missed && !self->options->quiet) {
        self->counters_missed = true;
        fprintf(stderr, "Instructions, cycles and cache misses are not recorded: %s.\n",
                error == EACCES || error == EPERM ? "perf_event_open is not permitted here"
                : error == EBUSY                  ? "the hardware counters missed part of a run"
                                                  : "the kernel offers no hardware counters");
    }
}

static sgb_status run_once(runner *self, batch *members, const sgb_item *item,
                           const sgb_checkpoint *checkpoint, uint32_t repetition)
{
    const sgb_benchmark *benchmark = &item->benchmark;
    if (members->workload.instance == NULL) {
        SGB_TRY(sgb_workload_init(self->context, &members->workload, &benchmark->instance,
                                  self->launcher));
    }
    const char *peer = sgb_json_string(self->selection->paths, benchmark->competitor);
    sgb_trial trials[2] = {{self->context, self->launcher, benchmark, &members->workload,
                            peer != NULL ? peer : checkpoint->program, .isa = self->options->isa}};
    sgb_trial *trial = trials;
    show_start(self, item, repetition);
    const sgb_status status = measure(item, checkpoint->results, trials, &trial);
    sgb_run *run = &trial->measurement.run;
    run->name = item->name;
    run->repetition = repetition;
    if (status == SGB_OK && run->outcome == SGB_RUN_DONE) {
        cross_check(self, members, trial);
    }
    show_end(self, status == SGB_OK ? run : NULL);
    SGB_TRY(status);
    mention_counters(self, trial->counter_error);
    if (run->outcome == SGB_RUN_DONE && self->sweep->annotate != NULL) {
        const sgb_path trace = sgb_directory_file(&self->launcher->directory, "trace.json");
        SGB_TRY(self->sweep->annotate(self->sweep->observer, benchmark,
                                      benchmark->traced ? trace.text : NULL, &trial->measurement));
    }
    return sgb_checkpoint_add(self->context, checkpoint, run);
}

static sgb_status is_undecided(const runner *self, const sgb_item *item, bool *undecided)
{
    SGB_SCOPED(sgb_series_list) tested = {0};
    SGB_SCOPED(sgb_series_list) other = {0};
    SGB_TRY(sgb_series_list_init(self->context, &tested, self->checkpoints[0].results));
    SGB_TRY(sgb_series_list_init(self->context, &other, self->checkpoints[1].results));
    const sgb_shifts shifts = sgb_estimate_shifts(sgb_series_find(&other, item->name),
                                                  sgb_series_find(&tested, item->name), true);
    *undecided = !sgb_shifts_are_clear(&shifts);
    return SGB_OK;
}

/* Decided from the saved runs alone, so that a resumed sweep goes on as it would have. Two builds
 * stop together, which keeps their runs in pairs. */
static sgb_status is_due(const runner *self, const sgb_item *item, size_t build,
                         uint32_t repetition, bool *due)
{
    const sgb_benchmark *benchmark = &item->benchmark;
    const sgb_outcome_counts own = sgb_tally_runs(self->checkpoints[build].results, item->name);
    const sgb_outcome_counts other =
        sgb_tally_runs(self->checkpoints[self->builds - 1 - build].results, item->name);
    *due = own.runs == repetition && (own.last == NULL || own.last->outcome == SGB_RUN_DONE);
    if (!*due || other.runs > repetition) {
        return SGB_OK;
    }
    *due = benchmark->repeat_for == 0 || repetition < benchmark->min_repetitions ||
           SGB_MAX(own.seconds, other.seconds) < benchmark->repeat_for;
    if (!*due || repetition < benchmark->repetitions) {
        return SGB_OK;
    }
    *due = self->builds == 2 && repetition < benchmark->max_repetitions &&
           other.runs == repetition && other.last != NULL && other.last->outcome == SGB_RUN_DONE;
    return *due ? is_undecided(self, item, due) : SGB_OK;
}

/* Each round runs every benchmark once, so a drift in the machine's speed falls on all alike. Two
 * builds run back to back, and take turns to go first. The other build starts, so that where their
 * answers differ it is the build under test that fails. */
static sgb_status run_rounds(runner *self, batch *members, bool are_cut)
{
    bool reached = true;
    for (uint32_t repetition = 0; reached; repetition++) {
        reached = false;
        for (const sgb_item *item = members->items; item < members->items + members->count;
             item++) {
            if ((item->benchmark.cut_for > 0) != are_cut) {
                continue;
            }
            for (size_t turn = 0; turn < self->builds; turn++) {
                const size_t build = (turn + repetition + 1) % self->builds;
                const sgb_checkpoint *checkpoint = &self->checkpoints[build];
                bool due = false;
                SGB_TRY(is_due(self, item, build, repetition, &due));
                if (due) {
                    SGB_TRY(run_once(self, members, item, checkpoint, repetition));
                }
                reached =
                    reached || sgb_tally_runs(checkpoint->results, item->name).runs > repetition;
            }
        }
    }
    return SGB_OK;
}

/* Runs that are cut for more threads come last. Their traces take seconds to read, and after such a
 * pause a virtual machine's pages are slow to fault in. In every round that would slow the run on
 * one thread, and so flatter the speed-up. */
static sgb_status run_batch(runner *self, batch *members)
{
    SGB_TRY(run_rounds(self, members, false));
    return run_rounds(self, members, true);
}

static sgb_status print_batch(const runner *self, const batch *members)
{
    const sgb_results *results = self->checkpoints[0].results;
    if (self->sweep->is_terse) {
        return SGB_OK;
    }
    FILE *stream = sgb_summary_stream(self->options);
    SGB_SCOPED(sgb_series_list) list = {0};
    SGB_TRY(sgb_series_list_init(self->context, &list, results));
    for (size_t i = 0; i < members->count; i++) {
        const sgb_series *series = sgb_series_find(&list, members->items[i].name);
        if (series != NULL) {
            sgb_print_series(stream, series, self->name_width);
        }
    }
    fflush(stream);
    return SGB_OK;
}

/* Gives the two files a mark that only they share: their repetitions can be compared in pairs. */
static sgb_status pair_checkpoints(const runner *self)
{
    const sgb_checkpoint *checkpoints = self->checkpoints;
    if (json_equal(json_object_get(checkpoints[0].results->context, "pairing"),
                   json_object_get(checkpoints[1].results->context, "pairing"))) {
        return SGB_OK;
    }
    /* A kill after the very first run leaves only one file marked. */
    if (checkpoints[0].results->count + checkpoints[1].results->count > 1) {
        return sgb_fail(self->context, SGB_BAD_INPUT,
                        "%s and %s can be resumed only together; remove both to start again",
                        checkpoints[0].path, checkpoints[1].path);
    }
    json_auto_t *mark = json_sprintf("%s-%.6f", self->selection->id, sgb_clock());
    SGB_TRY(
        sgb_json_set(self->context, checkpoints[0].results->context, "pairing", json_incref(mark)));
    return sgb_json_set(self->context, checkpoints[1].results->context, "pairing",
                        json_incref(mark));
}

static sgb_status open_checkpoints(runner *self)
{
    for (size_t build = 0; build < self->builds; build++) {
        SGB_TRY(sgb_checkpoint_open(self->context, &self->checkpoints[build], self->sweep->name,
                                    self->selection, self->options, self->launcher));
    }
    return self->builds == 2 ? pair_checkpoints(self) : SGB_OK;
}

static sgb_status run_selection(runner *self)
{
    const sgb_selection *selection = self->selection;
    uint32_t threads = 0;
    for (size_t i = 0; i < selection->count; i++) {
        const sgb_benchmark *benchmark = &selection->items[i].benchmark;
        threads = SGB_MAX(threads, benchmark->threads * SGB_MAX(benchmark->ranks, 1));
        self->name_width = SGB_MAX(self->name_width, (int)strlen(selection->items[i].name));
    }
    SGB_TRY(open_checkpoints(self));
    const uint32_t cores = sgb_results_cores(self->checkpoints[0].results);
    if (cores > 0 && threads > cores && !self->options->quiet) {
        fprintf(stderr,
                "warning: %u threads outnumber the %u core%s here, so their times say nothing "
                "about scaling.\n",
                threads, cores, cores > 1 ? "s" : "");
    }
    for (size_t next = 0; next < selection->count;) {
        SGB_SCOPED(batch) members = {.items = &selection->items[next]};
        for (;
             next < selection->count && selection->items[next].instance == members.items->instance;
             next++) {
            members.count++;
        }
        SGB_TRY(run_batch(self, &members));
        SGB_TRY(print_batch(self, &members));
    }
    for (size_t build = 0; build < self->builds; build++) {
        SGB_TRY(sgb_checkpoint_complete(self->context, &self->checkpoints[build]));
    }
    /* A fault of the other build alone is no reason to refuse the one that mends it. */
    return sgb_check_outcomes(self->context, self->checkpoints[0].results);
}

static sgb_status resolve_program(sgb_context *context, const char *program, sgb_path *path)
{
    if (realpath(program, path->text) == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s: %s", program, strerror(errno));
    }
    return SGB_OK;
}

static sgb_status resolve_programs(sgb_context *context, sgb_bench_options *options,
                                   sgb_path paths[2])
{
    if ((options->against == NULL) != (options->against_output == NULL) ||
        (options->against != NULL &&
         (options->output == NULL || strcmp(options->output, options->against_output) == 0))) {
        return sgb_fail(
            context, SGB_BAD_INPUT,
            "two builds need --against PROGRAM, and two files: --against-output and -o");
    }
    SGB_TRY(resolve_program(context, options->program != NULL ? options->program : "/proc/self/exe",
                            &paths[0]));
    options->program = paths[0].text;
    if (options->against != NULL) {
        SGB_TRY(resolve_program(context, options->against, &paths[1]));
        options->against = paths[1].text;
    }
    return SGB_OK;
}

sgb_status sgb_run_sweep(sgb_context *context, sgb_results *results, const sgb_sweep *sweep,
                         const sgb_bench_options *options)
{
    sgb_bench_options resolved = *options;
    sgb_path programs[2];
    SGB_TRY(resolve_programs(context, &resolved, programs));
    SGB_SCOPED(sgb_launcher) launcher = {0};
    SGB_TRY(sgb_launcher_init(context, &launcher));
    SGB_SCOPED(sgb_selection) selection = {0};
    SGB_TRY(sgb_selection_init(context, &selection, sweep, &resolved, &launcher));
    if (options->list) {
        for (size_t i = 0; i < selection.count; i++) {
            puts(selection.items[i].name);
        }
        return SGB_OK;
    }
    SGB_SCOPED(sgb_results) other = {0};
    runner self = {
        .context = context,
        .sweep = sweep,
        .options = &resolved,
        .launcher = &launcher,
        .selection = &selection,
        .checkpoints = {{resolved.program, options->program, options->output, .results = results},
                        {resolved.against, options->against, options->against_output,
                         .results = &other}},
        .builds = options->against != NULL ? 2 : 1,
        .terminal = !options->quiet && isatty(STDERR_FILENO),
    };
    return run_selection(&self);
}
