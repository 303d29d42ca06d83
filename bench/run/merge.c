/* bench merge: the shards of one sweep, put back together. */
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "bench/results/json.h"
#include "bench/run/checkpoint.h"

typedef struct shard_set {
    sgb_results *files;
    size_t count;
} shard_set;

static void shard_set_clear(shard_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        sgb_results_clear(&set->files[i]);
    }
    sgb_free(set->files);
}

static json_t *sweep_field(const sgb_results *results, const char *key)
{
    return json_object_get(json_object_get(results->context, "sweep"), key);
}

static json_int_t sweep_number(const sgb_results *results, const char *key)
{
    return json_integer_value(sweep_field(results, key));
}

static sgb_status load_shard(sgb_context *context, shard_set *set, const char *const *paths)
{
    const char *path = paths[set->count];
    sgb_results *file = &set->files[set->count++];
    SGB_TRY(sgb_results_load(context, file, path));
    const json_int_t shard = sweep_number(file, "shard");
    const json_int_t shards = sweep_number(file, "shards");
    if (shard < 1 || shard > shards || shards > UINT32_MAX) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s was not made with --shard", path);
    }
    if (!json_equal(sweep_field(file, "id"), sweep_field(set->files, "id")) ||
        shards != sweep_number(set->files, "shards")) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "%s and %s are shards of different sweeps: their benchmarks, limits, "
                        "programs or numbers of shards differ",
                        paths[0], path);
    }
    for (const sgb_results *other = set->files; other < file; other++) {
        const json_int_t threads[] = {sweep_number(other, "default_threads"),
                                      sweep_number(file, "default_threads")};
        if (threads[0] > 0 && threads[1] > 0 && threads[0] != threads[1]) {
            return sgb_fail(context, SGB_BAD_INPUT,
                            "%s ran on %lld threads and %s on %lld; on unlike nodes, give every "
                            "shard the same --threads",
                            paths[other - set->files], threads[0], path, threads[1]);
        }
        if (sweep_number(other, "shard") == shard) {
            return sgb_fail(context, SGB_BAD_INPUT, "%s and %s are both shard %lld",
                            paths[other - set->files], path, (long long)shard);
        }
    }
    return SGB_OK;
}

static int compare_shards(const void *a, const void *b)
{
    const json_int_t difference = sweep_number(a, "shard") - sweep_number(b, "shard");
    return (difference > 0) - (difference < 0);
}

/* Appends to a list in the form that `sbatch --array` takes. */
static void put_range(sgb_text *list, json_int_t first, json_int_t last)
{
    if (first <= last) {
        sgb_text_printf(list, "%s%lld", list->length > 0 ? "," : "", (long long)first);
    }
    if (first < last) {
        sgb_text_printf(list, "-%lld", (long long)last);
    }
}

static sgb_status check_whole(sgb_context *context, const shard_set *set)
{
    SGB_SCOPED(sgb_text) missing = {.context = context};
    SGB_SCOPED(sgb_text) unfinished = {.context = context};
    const json_int_t shards = sweep_number(set->files, "shards");
    json_int_t next = 1;
    for (size_t i = 0; i < set->count; i++) {
        const json_int_t shard = sweep_number(&set->files[i], "shard");
        put_range(&missing, next, shard - 1);
        if (!json_is_true(sweep_field(&set->files[i], "complete"))) {
            put_range(&unfinished, shard, shard);
        }
        next = shard + 1;
    }
    put_range(&missing, next, shards);
    SGB_TRY(missing.status);
    SGB_TRY(unfinished.status);
    if (missing.length == 0 && unfinished.length == 0) {
        return SGB_OK;
    }
    return sgb_fail(context, SGB_BAD_INPUT, "of %lld shards, missing: %s; unfinished: %s",
                    (long long)shards, missing.length > 0 ? missing.data : "none",
                    unfinished.length > 0 ? unfinished.data : "none");
}

/* The first shard's context, and where each shard ran. */
static sgb_status merge_contexts(sgb_context *context, const shard_set *set, bool quiet,
                                 sgb_results *merged)
{
    merged->context = json_deep_copy(set->files->context);
    json_t *sweep = json_object_get(merged->context, "sweep");
    json_object_del(sweep, "shard");
    json_object_del(sweep, "shards");
    SGB_TRY(sgb_json_set(context, sweep, "merged", json_array()));
    bool mixed = false;
    for (size_t i = 0; i < set->count; i++) {
        const json_t *described = set->files[i].context;
        json_t *model = json_object_get(described, "cpu_model");
        mixed = mixed || !json_equal(model, json_object_get(merged->context, "cpu_model"));
        json_t *origin =
            json_pack("{sO? sO? sO? sO?}", "date", json_object_get(described, "date"), "host_name",
                      json_object_get(described, "host_name"), "cpu_model", model, "num_cpus",
                      json_object_get(described, "num_cpus"));
        if (json_array_append_new(json_object_get(sweep, "merged"), origin) != 0) {
            return sgb_fail(context, SGB_OUT_OF_MEMORY, "out of memory merging shards");
        }
    }
    if (mixed && !quiet) {
        fputs("warning: the shards ran on different processors; compare times only within one "
              "system.\n",
              stderr);
    }
    return SGB_OK;
}

sgb_status sgb_bench_merge(sgb_context *context, const sgb_merge_options *options)
{
    if (options->input_count == 0 || options->output == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "bench merge needs the shards' files, and -o FILE");
    }
    SGB_SCOPED(shard_set) set = {0};
    SGB_TRY(SGB_NEW(context, &set.files, options->input_count));
    while (set.count < options->input_count) {
        SGB_TRY(load_shard(context, &set, options->inputs));
    }
    qsort(set.files, set.count, sizeof *set.files, compare_shards);
    SGB_TRY(check_whole(context, &set));
    SGB_SCOPED(sgb_results) merged = {0};
    SGB_TRY(merge_contexts(context, &set, options->quiet, &merged));
    for (const sgb_results *file = set.files; file < set.files + set.count; file++) {
        for (size_t i = 0; i < file->count; i++) {
            SGB_TRY(sgb_results_add(context, &merged, &file->runs[i]));
        }
    }
    SGB_TRY(sgb_results_save(context, &merged, options->output));
    return sgb_check_outcomes(context, &merged);
}
