#include "bench/run/checkpoint.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "bench/results/json.h"

/* The context must describe the build that is measured, which may not be this one. Asking it also
 * brings it into the page cache before its first timed run. */
static sgb_status describe_program(sgb_context *context, const sgb_checkpoint *checkpoint,
                                   sgb_launcher *launcher)
{
    SGB_SCOPED(sgb_text) line = {.context = context};
    SGB_TRY(sgb_ask_program(launcher, checkpoint->program, "--version", "--verbose", &line));
    char version[32];
    char commit[64];
    char compiler[64];
    if (sscanf(line.data, "sparsegb %31s (commit %63[^,], %63[^)]", version, commit, compiler) !=
        3) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s does not run, or is no build of sparsegb",
                        checkpoint->program);
    }
    json_t *described = checkpoint->results->context;
    if (checkpoint->invoked != NULL) {
        SGB_TRY(sgb_json_set(context, described, "executable", sgb_json_text(checkpoint->invoked)));
    }
    char date[40];
    const char *second_line = strchr(line.data, '\n');
    if (second_line != NULL && sscanf(second_line, " committed %39s", date) == 1) {
        SGB_TRY(sgb_json_set(context, described, "commit_date", sgb_json_text(date)));
    } else if (strcmp(commit, sgb_build_commit) != 0) {
        json_object_del(described, "commit_date");
    }
    SGB_TRY(sgb_json_set(context, described, "version", sgb_json_text(version)));
    SGB_TRY(sgb_json_set(context, described, "commit", sgb_json_text(commit)));
    return sgb_json_set(context, described, "compiler", sgb_json_text(compiler));
}

static sgb_status describe_sweep(sgb_context *context, json_t *described, const char *name,
                                 const sgb_selection *selection, const sgb_bench_options *options)
{
    SGB_TRY(sgb_json_set(context, described, "peers", json_incref(selection->peers)));
    SGB_TRY(sgb_json_set(context, described, "sweep",
                         json_pack("{so ss sb}", "name", sgb_json_text(name), "id", selection->id,
                                   "complete", false)));
    json_t *sweep = json_object_get(described, "sweep");
    for (const sgb_item *item = selection->items; item < selection->items + selection->count;
         item++) {
        if (item->default_threads) {
            SGB_TRY(sgb_json_set(context, sweep, "default_threads",
                                 json_integer(item->benchmark.threads)));
        }
    }
    if (options->shards > 0) {
        SGB_TRY(sgb_json_set(context, sweep, "shard", json_integer(options->shard)));
        SGB_TRY(sgb_json_set(context, sweep, "shards", json_integer(options->shards)));
    }
    return SGB_OK;
}

static sgb_status take_up(sgb_context *context, const sgb_checkpoint *checkpoint,
                          const sgb_bench_options *options)
{
    SGB_SCOPED(sgb_results) found = {0};
    const sgb_status status = sgb_results_load(context, &found, checkpoint->path);
    if (status != SGB_OK) {
        return sgb_fail(context, status,
                        "%s\nIt was left alone: remove it, or choose another file.",
                        context->message);
    }
    const json_t *before = json_object_get(found.context, "sweep");
    const json_t *now = json_object_get(checkpoint->results->context, "sweep");
    const bool unfinished = json_is_false(json_object_get(before, "complete"));
    if (found.count == 0 || !(unfinished || options->resume)) {
        return SGB_OK;
    }
    const bool same_sweep =
        sgb_json_same(before, now, "id") && sgb_json_same(before, now, "shard") &&
        sgb_json_same(before, now, "shards") && sgb_json_same(before, now, "default_threads");
    if (!same_sweep || !sgb_json_same(found.context, checkpoint->results->context, "cpu_model")) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "%s holds %s sweep %s.\nIt was left alone: finish it with its own command, "
                        "remove it, or choose another file.",
                        checkpoint->path, unfinished ? "an unfinished" : "a",
                        same_sweep ? "from another processor"
                                   : "of other benchmarks, limits, thread counts or programs");
    }
    if (!options->quiet) {
        fprintf(stderr, "Resuming %s, which holds %zu runs.\n", checkpoint->path, found.count);
    }
    sgb_results_clear(checkpoint->results);
    *checkpoint->results = found;
    found = (sgb_results){0};
    return SGB_OK;
}

sgb_status sgb_checkpoint_open(sgb_context *context, sgb_checkpoint *checkpoint, const char *name,
                               const sgb_selection *selection, const sgb_bench_options *options,
                               sgb_launcher *launcher)
{
    SGB_TRY(sgb_results_init(context, checkpoint->results, options->isa));
    SGB_TRY(describe_program(context, checkpoint, launcher));
    SGB_TRY(describe_sweep(context, checkpoint->results->context, name, selection, options));
    if (checkpoint->path == NULL) {
        return SGB_OK;
    }
    struct stat file;
    const bool exists = stat(checkpoint->path, &file) == 0;
    checkpoint->streamed = strcmp(checkpoint->path, "-") == 0 ||
                           (exists && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode));
    if (checkpoint->streamed) {
        return SGB_OK;
    }
    if (exists && file.st_size > 0) {
        SGB_TRY(take_up(context, checkpoint, options));
    }
    return sgb_results_save(context, checkpoint->results, checkpoint->path);
}

sgb_status sgb_checkpoint_add(sgb_context *context, const sgb_checkpoint *checkpoint,
                              const sgb_run *run)
{
    SGB_TRY(sgb_results_add(context, checkpoint->results, run));
    return checkpoint->path == NULL || checkpoint->streamed
               ? SGB_OK
               : sgb_results_save(context, checkpoint->results, checkpoint->path);
}

sgb_status sgb_checkpoint_complete(sgb_context *context, const sgb_checkpoint *checkpoint)
{
    json_t *sweep = json_object_get(checkpoint->results->context, "sweep");
    SGB_TRY(sgb_json_set(context, sweep, "complete", json_true()));
    return checkpoint->path == NULL
               ? SGB_OK
               : sgb_results_save(context, checkpoint->results, checkpoint->path);
}

sgb_status sgb_check_outcomes(sgb_context *context, const sgb_results *results)
{
    const sgb_run *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < results->count; i++) {
        const sgb_run *run = &results->runs[i];
        if (run->outcome == SGB_RUN_FAILED || run->outcome == SGB_RUN_WRONG) {
            first = count++ == 0 ? run : first;
        }
    }
    if (first == NULL) {
        return SGB_OK;
    }
    return sgb_fail(context, SGB_FAILED, "%zu of %zu runs failed or were wrong; first %s (%s): %s",
                    count, results->count, first->name, sgb_outcome_name(first->outcome),
                    first->message != NULL ? first->message : "");
}
