#include "bench/run/selection.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/random.h"
#include "bench/competitors/competitor.h"
#include "bench/filter.h"
#include "bench/generate/generate.h"
#include "bench/results/json.h"
#include "runtime/runtime.h"

/* Ample for a program to load from a cold network file system. */
static const double version_timeout = 60;

sgb_status sgb_ask_program(sgb_launcher *launcher, const char *program, const char *flag,
                           const char *second_flag, sgb_text *output)
{
    sgb_command command = {.timeout = version_timeout};
    sgb_command_add(&command, "%s", program);
    sgb_command_add(&command, "%s", flag);
    if (second_flag != NULL) {
        sgb_command_add(&command, "%s", second_flag);
    }
    sgb_exit ending;
    SGB_TRY(sgb_launch(output->context, launcher, &command, &ending));
    output->length = 0;
    SGB_TRY(sgb_text_read_file(output, sgb_directory_file(&launcher->directory, "stdout").text));
    sgb_text_put(output, output->length == 0 && ending.how != SGB_NOT_STARTED ? "unknown" : "");
    return output->status;
}

/* Leaves `path` empty if the peer is not installed. Our own stand-in for msolve names sparsegb in
 * its help, and is passed over: it would have us compete with ourselves. */
static sgb_status search_path(sgb_launcher *launcher, const char *name, bool quiet, sgb_text *path)
{
    SGB_SCOPED(sgb_text) help = {.context = path->context};
    const char *folders = getenv("PATH");
    for (const char *at = folders; at != NULL;
         at = strchr(at, ':') != NULL ? strchr(at, ':') + 1 : NULL) {
        const int length = (int)strcspn(at, ":");
        path->length = 0;
        sgb_text_printf(path, "%.*s/%s", SGB_MAX(length, 1), length > 0 ? at : ".", name);
        SGB_TRY(path->status);
        if (access(path->data, X_OK) != 0) {
            continue;
        }
        SGB_TRY(sgb_ask_program(launcher, path->data, "-h", NULL, &help));
        const bool is_stand_in = strstr(help.data, "sparsegb") != NULL;
        if (!is_stand_in && help.length > 0) {
            return SGB_OK;
        }
        if (is_stand_in && !quiet) {
            fprintf(stderr, "%s is sparsegb's stand-in, and is passed over.\n", path->data);
        }
    }
    path->length = 0;
    return SGB_OK;
}

static sgb_status find_peer(sgb_context *context, sgb_selection *selection, sgb_launcher *launcher,
                            const sgb_competitor *competitor, bool quiet)
{
    if (json_object_get(selection->peers, competitor->name) != NULL) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_text) path = {.context = context};
    SGB_TRY(search_path(launcher, competitor->peer, quiet, &path));
    if (path.length == 0) {
        if (!quiet) {
            fprintf(stderr, "%s is not on PATH, and is left out.\n", competitor->peer);
        }
        return sgb_json_set(context, selection->peers, competitor->name, json_null());
    }
    SGB_SCOPED(sgb_text) version = {.context = context};
    SGB_TRY(sgb_ask_program(launcher, path.data, competitor->version_flag, NULL, &version));
    version.data[strcspn(version.data, "\n")] = '\0';
    SGB_TRY(
        sgb_json_set(context, selection->paths, competitor->name, json_string_nocheck(path.data)));
    return sgb_json_set(context, selection->peers, competitor->name, sgb_json_text(version.data));
}

static sgb_status apply_options(sgb_context *context, sgb_benchmark *benchmark,
                                const sgb_bench_options *options)
{
    if (benchmark->threads == 0) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_TRY(sgb_runtime_init(&runtime, context, SGB_GF(SGB_BENCH_PRIME),
                                 &(sgb_runtime_options){0}));
        benchmark->threads = runtime.threads;
    }
    if (options->repetitions > 0) {
        benchmark->repetitions = options->repetitions;
        benchmark->max_repetitions = 0;
        benchmark->repeat_for = 0;
    }
    benchmark->repetitions = SGB_MAX(benchmark->repetitions, 1);
    benchmark->timeout = options->timeout > 0 ? options->timeout : benchmark->timeout;
    benchmark->max_memory = options->max_memory > 0 ? options->max_memory : benchmark->max_memory;
    return SGB_OK;
}

static sgb_status name_item(sgb_context *context, sgb_item *item)
{
    const sgb_benchmark *benchmark = &item->benchmark;
    const sgb_instance *instance = &benchmark->instance;
    SGB_SCOPED(sgb_text) name = {.context = context};
    sgb_text_printf(&name, "%s/%s/threads:%" PRIu32, instance->system, benchmark->competitor,
                    benchmark->threads);
    if (instance->task != SGB_TASK_SOLVE) {
        sgb_text_printf(&name, "/task:%s", sgb_task_name(instance->task));
    }
    const sgb_field field = sgb_instance_field(instance);
    if (instance->file == NULL && field.prime != SGB_BENCH_PRIME) {
        sgb_text_printf(&name, "/prime:%" PRIu64, field.prime);
    }
    if (sgb_field_is_extension(&field)) {
        sgb_text_printf(&name, "/modulus:%#" PRIx32, field.modulus);
    }
    if (instance->file == NULL && instance->seed != SGB_BENCH_SEED) {
        sgb_text_printf(&name, "/seed:%" PRIu64, instance->seed);
    }
    if (benchmark->placement != NULL) {
        sgb_text_printf(&name, "/placement:%s", benchmark->placement);
    }
    if (benchmark->ranks > 0) {
        sgb_text_printf(&name, "/ranks:%" PRIu32, benchmark->ranks);
    }
    if (benchmark->cut_for > 0) {
        sgb_text_printf(&name, "/cut:%" PRIu32, benchmark->cut_for);
    }
    sgb_text_put(&name, benchmark->traced ? "/traced" : "");
    SGB_TRY(name.status);
    if (name.length >= sizeof item->name) {
        return sgb_fail(context, SGB_BAD_INPUT, "the name %.60s... is longer than %zu bytes",
                        name.data, sizeof item->name - 1);
    }
    memcpy(item->name, name.data, name.length + 1);
    return SGB_OK;
}

static bool same_instance(const sgb_instance *a, const sgb_instance *b)
{
    const bool same_file =
        a->file == NULL || b->file == NULL ? a->file == b->file : strcmp(a->file, b->file) == 0;
    const sgb_field of_a = sgb_instance_field(a), of_b = sgb_instance_field(b);
    return same_file && strcmp(a->system, b->system) == 0 && sgb_fields_agree(&of_a, &of_b) &&
           a->seed == b->seed && a->task == b->task;
}

/* The fewnomial rows of the tables were released under the other family's name, and a filter that
 * was written for that still picks them. */
static bool is_picked(const sgb_filter *filter, const sgb_sweep *sweep, const sgb_item *item)
{
    static const char family[] = "fewnomial-draws/";
    if (sgb_filter_accepts(filter, item->name)) {
        return true;
    }
    if (strcmp(sweep->name, "tables") != 0 || strncmp(item->name, family, strlen(family)) != 0) {
        return false;
    }
    char former[sizeof item->name];
    snprintf(former, sizeof former, "fewnomial/%s", item->name + strlen(family));
    return sgb_filter_accepts(filter, former);
}

static sgb_status list_items(sgb_context *context, sgb_selection *selection, const sgb_sweep *sweep,
                             const sgb_bench_options *options, sgb_launcher *launcher)
{
    SGB_SCOPED(sgb_filter) filter = {0};
    SGB_TRY(sgb_filter_init(context, &filter, "--filter", options->filter));
    json_auto_t *names = json_object();
    for (size_t i = 0; i < sweep->count; i++) {
        sgb_item *item = &selection->items[selection->count];
        *item = (sgb_item){.benchmark = sweep->benchmarks[i],
                           .default_threads = sweep->benchmarks[i].threads == 0};
        const sgb_competitor *competitor = sgb_competitor_of(context, &item->benchmark);
        if (competitor == NULL) {
            return SGB_BAD_INPUT;
        }
        SGB_TRY(apply_options(context, &item->benchmark, options));
        if (competitor->peer != NULL && options->peer_timeout > 0) {
            item->benchmark.timeout = options->peer_timeout;
        }
        SGB_TRY(name_item(context, item));
        if (json_object_get(names, item->name) != NULL) {
            return sgb_fail(context, SGB_BAD_INPUT, "%s: %s is listed twice", sweep->name,
                            item->name);
        }
        SGB_TRY(sgb_json_set(context, names, item->name, json_true()));
        if (!is_picked(&filter, sweep, item) ||
            (competitor->peer != NULL && options->against != NULL)) {
            continue;
        }
        if (competitor->peer != NULL) {
            SGB_TRY(find_peer(context, selection, launcher, competitor, options->quiet));
        }
        if (selection->count > 0) {
            item->instance = item[-1].instance + !same_instance(&item[-1].benchmark.instance,
                                                                &item->benchmark.instance);
        }
        selection->count += !json_is_null(json_object_get(selection->peers, competitor->name));
    }
    return SGB_OK;
}

static uint64_t digest_text(uint64_t digest, const sgb_text *text)
{
    for (size_t at = 0; at < text->length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, text->data + at, SGB_MIN(sizeof word, text->length - at));
        digest = sgb_mix(digest + word + 1);
    }
    return sgb_mix(digest + text->length);
}

static sgb_status digest_file(sgb_context *context, uint64_t *digest, const char *path)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    if (path != NULL) {
        SGB_TRY(sgb_text_read_file(&text, path));
    }
    *digest = digest_text(*digest, &text);
    return SGB_OK;
}

/* This also finds a missing file before anything has run. */
static sgb_status identify(sgb_context *context, sgb_selection *selection,
                           const sgb_bench_options *options)
{
    uint64_t digest = 0;
    SGB_TRY(digest_file(context, &digest, options->program));
    SGB_TRY(digest_file(context, &digest, options->against));
    SGB_SCOPED(sgb_text) settings = {.context = context};
    sgb_text_put(&settings, options->isa != NULL ? options->isa : "best");
    sgb_json_value(&settings, "peers", selection->peers, 0);
    for (size_t i = 0; i < selection->count; i++) {
        const sgb_item *item = &selection->items[i];
        const sgb_benchmark *benchmark = &item->benchmark;
        sgb_item portable = *item;
        portable.benchmark.threads = item->default_threads ? 0 : benchmark->threads;
        SGB_TRY(name_item(context, &portable));
        sgb_text_printf(&settings, "\n%s %" PRIu32 " %" PRIu32 " %" PRIu32 " %a %a %zu %d %s",
                        portable.name, benchmark->repetitions, benchmark->min_repetitions,
                        benchmark->max_repetitions, benchmark->repeat_for, benchmark->timeout,
                        benchmark->max_memory, benchmark->instance.peers_basis,
                        benchmark->settings != NULL ? benchmark->settings : "");
        if (benchmark->max_degree > 0) {
            sgb_text_printf(&settings, " degree %" PRIu32, benchmark->max_degree);
        }
        if (benchmark->command != NULL) {
            sgb_json_value(&settings, "command", (json_t *)benchmark->command, 0);
        }
        if (benchmark->instance.dataset == NULL &&
            (i == 0 || item[-1].instance != item->instance)) {
            SGB_TRY(digest_file(context, &digest, benchmark->instance.file));
        }
    }
    snprintf(selection->id, sizeof selection->id, "%016" PRIx64, digest_text(digest, &settings));
    return settings.status;
}

static void keep_shard(sgb_selection *selection, uint32_t shard, uint32_t shards)
{
    size_t kept = 0;
    for (size_t i = 0; i < selection->count; i++) {
        if (selection->items[i].instance % shards == shard - 1) {
            selection->items[kept++] = selection->items[i];
        }
    }
    selection->count = kept;
}

sgb_status sgb_selection_init(sgb_context *context, sgb_selection *selection,
                              const sgb_sweep *sweep, const sgb_bench_options *options,
                              sgb_launcher *launcher)
{
    *selection = (sgb_selection){.peers = json_object(), .paths = json_object()};
    if (options->shard > options->shards || (options->shard == 0 && options->shards > 0)) {
        return sgb_fail(context, SGB_BAD_INPUT, "--shard I/N needs I from 1 to N");
    }
    SGB_TRY(SGB_NEW(context, &selection->items, sweep->count));
    SGB_TRY(list_items(context, selection, sweep, options, launcher));
    if (selection->count == 0) {
        return sgb_fail(context, SGB_BAD_INPUT, "no benchmark of %s %s", sweep->name,
                        options->filter != NULL ? "matches the filter; --list shows their names"
                                                : "can run here");
    }
    SGB_TRY(identify(context, selection, options));
    if (options->shards > 0) {
        keep_shard(selection, options->shard, options->shards);
    }
    return SGB_OK;
}

void sgb_selection_clear(sgb_selection *selection)
{
    sgb_free(selection->items);
    json_decref(selection->peers);
    json_decref(selection->paths);
    *selection = (sgb_selection){0};
}
