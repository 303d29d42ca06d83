#include "bench/results/results.h"

#include <string.h>

#include "base/memory.h"
#include "bench/output.h"
#include "bench/results/entry.h"
#include "bench/results/json.h"

static const char version_key[] = "sparsegb_format_version";

void sgb_results_clear(sgb_results *results)
{
    for (size_t i = 0; i < results->count; i++) {
        sgb_free((void *)results->runs[i].counters);
    }
    sgb_free(results->runs);
    json_decref(results->context);
    json_decref(results->entries);
    sgb_text_clear(&results->text);
    *results = (sgb_results){0};
}

static sgb_status append_entry(sgb_context *context, sgb_results *results, json_t *entry)
{
    if (results->entries == NULL) {
        results->entries = json_array();
        results->text.context = context;
    }
    if (json_array_append(results->entries, entry) != 0) {
        return sgb_fail(context, SGB_OUT_OF_MEMORY, "out of memory storing a run");
    }
    SGB_TRY(SGB_GROW(context, &results->runs, &results->capacity, results->count + 1));
    SGB_TRY(sgb_entry_read(context, &results->runs[results->count], entry));
    sgb_text_put(&results->text, results->count++ > 0 ? ",\n" : "\n");
    sgb_json_value(&results->text, NULL, entry, 0);
    return results->text.status;
}

sgb_status sgb_results_add(sgb_context *context, sgb_results *results, const sgb_run *run)
{
    json_auto_t *entry = json_object();
    SGB_TRY(sgb_entry_write(context, entry, run));
    return append_entry(context, results, entry);
}

/* Google Benchmark prints NaN and Infinity, which JSON lacks. Outside strings they become [], which
 * is no number either, padded so that errors keep their columns. */
static void blank_non_finite(char *text, size_t length)
{
    static const char *const words[] = {"NaN", "-NaN", "Infinity", "-Infinity"};
    bool quoted = false;
    for (size_t at = 0; at < length; at++) {
        if (quoted && text[at] == '\\') {
            at++;
        } else if (text[at] == '"') {
            quoted = !quoted;
        }
        for (size_t i = 0; !quoted && i < SGB_COUNT_OF(words); i++) {
            if (text[at] == words[i][0] && strncmp(text + at, words[i], strlen(words[i])) == 0) {
                memset(text + at, ' ', strlen(words[i]));
                text[at] = '[';
                text[at + 1] = ']';
            }
        }
    }
}

static sgb_status read_context(sgb_context *context, sgb_results *results, json_t *root)
{
    json_t *described = json_object_get(root, "context");
    if (described != NULL && !json_is_object(described)) {
        return sgb_fail(context, SGB_BAD_INPUT, "\"context\" must be an object");
    }
    results->context = json_incref(described);
    const json_t *version = json_object_get(described, version_key);
    if (version != NULL && json_integer_value(version) < 1) {
        return sgb_fail(context, SGB_BAD_INPUT, "\"%s\" must be a positive integer", version_key);
    }
    if (json_integer_value(version) > SGB_RESULTS_VERSION) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "it has format version %lld, and this sparsegb reads up to %d",
                        (long long)json_integer_value(version), SGB_RESULTS_VERSION);
    }
    results->version = (int)json_integer_value(version);
    return SGB_OK;
}

static sgb_status read_root(sgb_context *context, sgb_results *results, json_t *root)
{
    SGB_TRY(read_context(context, results, root));
    const json_t *entries = json_object_get(root, "benchmarks");
    if (!json_is_array(entries)) {
        return sgb_fail(context, SGB_BAD_INPUT, "not a results file: no \"benchmarks\" list");
    }
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *entry = json_array_get(entries, i);
        const sgb_status status =
            sgb_entry_is_aggregate(entry) ? SGB_OK : append_entry(context, results, entry);
        if (status != SGB_OK) {
            return sgb_fail(context, status, "entry %zu of \"benchmarks\": %s", i + 1,
                            context->message);
        }
    }
    if (results->count == 0 && json_array_size(entries) > 0) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "it has only aggregates; record it again without "
                        "--benchmark_report_aggregates_only");
    }
    return SGB_OK;
}

sgb_status sgb_results_load(sgb_context *context, sgb_results *results, const char *path)
{
    *results = (sgb_results){0};
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_TRY(sgb_text_read_file(&text, path));
    blank_non_finite(text.data, text.length);
    json_auto_t *root = NULL;
    SGB_TRY(sgb_json_parse(context, &root, path, text.data, text.length));
    const sgb_status status = read_root(context, results, root);
    return status == SGB_OK ? SGB_OK : sgb_fail(context, status, "%s: %s", path, context->message);
}

sgb_status sgb_results_save(sgb_context *context, const sgb_results *results, const char *path)
{
    json_auto_t *described = results->context != NULL ? json_copy(results->context) : json_object();
    SGB_TRY(sgb_json_set(context, described, version_key, json_integer(SGB_RESULTS_VERSION)));
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_text_put(&text, "{\n\"context\": ");
    sgb_json_value(&text, NULL, described, 2);
    sgb_text_put(&text, ",\n\"benchmarks\": [");
    sgb_text_put(&text, results->count > 0 ? results->text.data : "");
    sgb_text_put(&text, "\n]\n}\n");
    SGB_TRY(text.status);
    return sgb_write_file(context, path, text.data, text.length);
}

const char *sgb_results_describe(const sgb_results *results, const char *key)
{
    return sgb_json_string(results->context, key);
}

const sgb_counter *sgb_run_counter(const sgb_run *run, const char *name)
{
    for (size_t i = 0; i < run->counter_count; i++) {
        if (strcmp(run->counters[i].name, name) == 0) {
            return &run->counters[i];
        }
    }
    return NULL;
}
