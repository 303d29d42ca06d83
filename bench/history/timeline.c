#include "bench/history/timeline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "bench/results/json.h"

enum {
    /* Hosts that recur this often on average are machines of their own. Rarer ones are a pool of
     * like machines, as in most CI services, where each run has a new name. */
    FILES_PER_HOST = 4
};

typedef struct source {
    const char *path;
    const json_t *context;
    size_t input; /* its position among the paths */
    bool dated_by_commit;
    double date, run_date; /* in seconds */
    size_t machine, commit;
    bool follows_commit; /* only our code changes its times, and not a user's, or the machine */
} source;

typedef struct observation {
    size_t input, machine, benchmark;
    bool is_peer;
    sgb_sample sample;
} observation;

typedef struct loader {
    sgb_context *context;
    sgb_history *history;
    source *sources;
    size_t source_count;
    observation *observations;
    size_t count, capacity;
    bool has_ours;
    json_t *numbers; /* of the benchmarks, by name */
} loader;

static void loader_clear(loader *self)
{
    sgb_free(self->sources);
    sgb_free(self->observations);
    json_decref(self->numbers);
}

void sgb_history_clear(sgb_history *history)
{
    sgb_free(history->commits);
    sgb_free(history->tracks);
    sgb_free(history->samples);
    json_decref(history->benchmarks);
    json_decref(history->machines);
    json_decref(history->contexts);
    *history = (sgb_history){0};
}

/* ISO 8601, or the forms of early Google Benchmark. Without a zone it is UTC. NAN if it is none. */
static double read_date(const char *text)
{
    static const char *const forms[] = {"%Y-%m-%dT%T", "%Y-%m-%d %T", "%Y/%m/%d-%T", "%Y-%m-%d"};
    for (size_t i = 0; text != NULL && i < SGB_COUNT_OF(forms); i++) {
        struct tm parts = {0};
        struct tm zone = {0};
        const char *rest = strptime(text, forms[i], &parts);
        if (rest != NULL) {
            const double fraction = *rest == '.' ? strtod(rest, NULL) : 0;
            rest += strspn(rest, ".0123456789 ");
            rest = *rest != '\0' ? strptime(rest, "%z", &zone) : rest;
            return rest != NULL ? (double)(timegm(&parts) - zone.tm_gmtoff) + fraction : NAN;
        }
    }
    return NAN;
}

static sgb_status append(sgb_context *context, json_t *list, json_t *value)
{
    if (json_array_append_new(list, value) != 0) {
        return sgb_fail(context, SGB_OUT_OF_MEMORY, "out of memory reading a history");
    }
    return SGB_OK;
}

static sgb_status observe(loader *self, size_t input, const sgb_series *series)
{
    json_t *names = self->history->benchmarks;
    if (json_object_get(self->numbers, series->name) == NULL) {
        SGB_TRY(sgb_json_set(self->context, self->numbers, series->name,
                             json_integer((json_int_t)json_array_size(names))));
        SGB_TRY(append(self->context, names, json_string(series->name)));
    }
    SGB_TRY(SGB_GROW(self->context, &self->observations, &self->capacity, self->count + 1));
    self->observations[self->count++] = (observation){
        .input = input,
        .is_peer = sgb_series_is_peer(series),
        .benchmark = (size_t)json_integer_value(json_object_get(self->numbers, series->name)),
        .sample = {.runs = series->count,
                   .time = sgb_estimate_logarithm(series, NULL),
                   .phases = sgb_series_phase_times(series)}};
    self->has_ours |= sgb_series_is_ours(series);
    return SGB_OK;
}

/* Keeps only the context and a few numbers, so that thousands of files fit. */
static sgb_status read_source(loader *self, const char *path, const sgb_filter *filter)
{
    SGB_SCOPED(sgb_results) results = {0};
    SGB_SCOPED(sgb_series_list) list = {0};
    SGB_TRY(sgb_results_load(self->context, &results, path));
    SGB_TRY(sgb_series_list_init(self->context, &list, &results));
    const double committed = read_date(sgb_results_describe(&results, "commit_date"));
    const double run = read_date(sgb_results_describe(&results, "date"));
    if (isnan(committed) && isnan(run)) {
        return sgb_fail(
            self->context, SGB_BAD_INPUT,
            "%s: its context has no \"commit_date\" or \"date\" such as 2024-01-31T12:00:00Z",
            path);
    }
    SGB_TRY(append(self->context, self->history->contexts, json_incref(results.context)));
    const size_t input = self->source_count++;
    self->sources[input] = (source){path,
                                    results.context,
                                    input,
                                    !isnan(committed),
                                    isnan(committed) ? run : committed,
                                    .run_date = isnan(run) ? committed : run};
    bool has_ours = false;
    bool has_others = false;
    for (const sgb_series *series = list.series; series < list.series + list.count; series++) {
        has_ours |= sgb_series_is_ours(series);
        has_others |=
            sgb_series_is_unchecked(series) || sgb_run_counter(series->worst, "rating") != NULL;
        if (series->worst->outcome == SGB_RUN_DONE && sgb_filter_accepts(filter, series->name)) {
            SGB_TRY(observe(self, input, series));
        }
    }
    self->sources[input].follows_commit = has_ours && !has_others;
    return sgb_poll(self->context);
}

/* A peer's changes say nothing of our commits, so peers count only without any of ours. */
static void drop_peers(loader *self)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (!self->observations[i].is_peer || !self->has_ours) {
            self->observations[kept++] = self->observations[i];
        }
    }
    self->count = kept;
}

static int by_date(const void *a, const void *b)
{
    const source *first = a;
    const source *second = b;
    const double later = first->date != second->date ? first->date - second->date
                                                     : first->run_date - second->run_date;
    return later != 0 ? (later > 0) - (later < 0) : strcmp(first->path, second->path);
}

static bool same_commit(const source *a, const source *b)
{
    const char *name = sgb_json_string(a->context, "commit");
    return name != NULL && strcmp(name, "unknown") != 0 && strstr(name, "-dirty") == NULL &&
           sgb_json_same(a->context, b->context, "commit");
}

static bool are_pooled(const source *a, const source *b)
{
    return a->follows_commit && b->follows_commit && same_commit(a, b);
}

/* A file goes by its commit, unless that would not tell it from another point of the history. */
static sgb_commit name_commit(const loader *self, const source *file)
{
    const char *name = sgb_json_string(file->context, "commit");
    const sgb_commit by_path = {file->path, sgb_json_string(file->context, "date")};
    for (const source *other = self->sources; other < self->sources + self->source_count; other++) {
        if (!file->follows_commit && other != file && by_path.date != NULL &&
            sgb_json_same(file->context, other->context, "commit")) {
            return by_path;
        }
    }
    return (sgb_commit){
        name != NULL && strcmp(name, "unknown") != 0 ? name : file->path,
        sgb_json_string(file->context, file->dated_by_commit ? "commit_date" : "date")};
}

static sgb_status order_commits(loader *self)
{
    source *const end = self->sources + self->source_count;
    for (source *file = self->sources; file < end; file++) {
        for (const source *other = self->sources; !file->dated_by_commit && other < end; other++) {
            file->date =
                other->dated_by_commit && same_commit(file, other) ? other->date : file->date;
        }
    }
    qsort(self->sources, self->source_count, sizeof *self->sources, by_date);
    sgb_history *history = self->history;
    SGB_TRY(SGB_NEW(self->context, &history->commits, self->source_count));
    for (source *file = self->sources; file < end; file++) {
        const source *first = self->sources;
        while (first < file && !are_pooled(file, first)) {
            first++;
        }
        file->commit = first < file ? first->commit : history->commit_count++;
        if (first == file || file->dated_by_commit) {
            history->commits[file->commit] = name_commit(self, file);
        }
    }
    return SGB_OK;
}

/* Whether, among the files from this one's processor, the host tells machines apart. */
static sgb_status hosts_matter(const loader *self, const source *file, bool *matter)
{
    json_auto_t *hosts = json_object();
    size_t files = 0;
    for (const source *other = self->sources; other < self->sources + self->source_count; other++) {
        const char *host = sgb_json_string(other->context, "host_name");
        if (sgb_same_machine(file->context, other->context)) {
            SGB_TRY(sgb_json_set(self->context, hosts, host != NULL ? host : "", json_true()));
            files++;
        }
    }
    *matter = json_object_size(hosts) > 1 && files >= FILES_PER_HOST * json_object_size(hosts);
    return SGB_OK;
}

static sgb_status add_machine(const loader *self, source *file)
{
    bool by_host = false;
    SGB_TRY(hosts_matter(self, file, &by_host));
    SGB_SCOPED(sgb_text) name = {.context = self->context};
    sgb_write_machine(&name, file->context);
    if (by_host && sgb_json_string(file->context, "host_name") != NULL) {
        sgb_text_printf(&name, ", host %s", sgb_json_string(file->context, "host_name"));
    }
    SGB_TRY(name.status);
    SGB_TRY(append(self->context, self->history->machines, json_string(name.data)));
    for (source *other = file; other < self->sources + self->source_count; other++) {
        if (sgb_same_machine(file->context, other->context) &&
            (!by_host || sgb_json_same(file->context, other->context, "host_name"))) {
            other->machine = json_array_size(self->history->machines) - 1;
        }
    }
    return SGB_OK;
}

static sgb_status place_observations(loader *self)
{
    SGB_SCRATCH const source **by_input = NULL;
    SGB_TRY(SGB_NEW(self->context, &by_input, self->source_count));
    for (size_t i = 0; i < self->source_count; i++) {
        self->sources[i].machine = SIZE_MAX;
        by_input[self->sources[i].input] = &self->sources[i];
    }
    for (size_t i = 0; i < self->source_count; i++) {
        if (self->sources[i].machine == SIZE_MAX) {
            SGB_TRY(add_machine(self, &self->sources[i]));
        }
    }
    for (observation *seen = self->observations; seen < self->observations + self->count; seen++) {
        seen->machine = by_input[seen->input]->machine;
        seen->sample.commit = by_input[seen->input]->commit;
    }
    return SGB_OK;
}

static int by_track(const void *a, const void *b, void *names)
{
    const observation *first = a;
    const observation *second = b;
    if (first->machine != second->machine) {
        return first->machine < second->machine ? -1 : 1;
    }
    if (first->benchmark != second->benchmark) {
        return strverscmp(json_string_value(json_array_get(names, first->benchmark)),
                          json_string_value(json_array_get(names, second->benchmark)));
    }
    return (first->sample.commit > second->sample.commit) -
           (first->sample.commit < second->sample.commit);
}

static void pool(sgb_sample *sum, const sgb_sample *more)
{
    const double share = (double)more->runs / (double)(sum->runs + more->runs);
    sum->time.value += share * (more->time.value - sum->time.value);
    sum->time.variance =
        pow(1 - share, 2) * sum->time.variance + pow(share, 2) * more->time.variance;
    sum->time.freedom += more->time.freedom;
    for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
        double *seconds = &sum->phases.seconds[timer];
        *seconds += share * (more->phases.seconds[timer] - *seconds);
    }
    sum->runs += more->runs;
}

static sgb_status make_tracks(const loader *self)
{
    sgb_history *history = self->history;
    qsort_r(self->observations, self->count, sizeof *self->observations, by_track,
            history->benchmarks);
    SGB_TRY(SGB_NEW(self->context, &history->samples, self->count));
    size_t capacity = 0;
    for (size_t i = 0; i < self->count; i++) {
        const observation *seen = &self->observations[i];
        if (i == 0 || seen->machine != seen[-1].machine || seen->benchmark != seen[-1].benchmark) {
            SGB_TRY(SGB_GROW(self->context, &history->tracks, &capacity, history->track_count + 1));
            history->tracks[history->track_count++] =
                (sgb_track){seen->benchmark, seen->machine, .samples = &history->samples[i]};
        }
        sgb_track *track = &history->tracks[history->track_count - 1];
        if (track->count > 0 && seen->sample.commit == seen[-1].sample.commit) {
            pool(&track->samples[track->count - 1], &seen->sample);
        } else {
            track->samples[track->count++] = seen->sample;
        }
    }
    return SGB_OK;
}

sgb_status sgb_history_load(sgb_context *context, sgb_history *history, const char *const *paths,
                            size_t count, const sgb_filter *filter)
{
    *history = (sgb_history){
        .benchmarks = json_array(), .machines = json_array(), .contexts = json_array()};
    SGB_SCOPED(loader) self = {context, history, .numbers = json_object()};
    SGB_TRY(SGB_NEW(context, &self.sources, count));
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(read_source(&self, paths[i], filter));
    }
    drop_peers(&self);
    if (self.count == 0) {
        return sgb_fail(context, SGB_BAD_INPUT, "the files hold no finished benchmark%s",
                        filter->compiled ? " that --filter matches" : "");
    }
    SGB_TRY(order_commits(&self));
    SGB_TRY(place_observations(&self));
    return make_tracks(&self);
}
