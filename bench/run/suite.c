#include "bench/run/suite.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "bench/competitors/competitor.h"
#include "bench/generate/generate.h"
#include "bench/results/json.h"
#include "bench/results/statistics.h"
#include "bench/run/settings.h"

/* What a suite leaves out. Five repetitions are the fewest from which a test can tell anything. */
static const char defaults[] =
    "{\"competitors\": [\"auto\"], \"task\": \"solve\","
    " \"peer_task\": \"solve\", \"primes\": [65521], \"seeds\": [1],"
    " \"instances\": 1, \"threads\": [0], \"repetitions\": 5, \"timeout\": 300}";

/* A mistake in a cross product should not fill the memory. */
static const size_t max_benchmarks = 1000000;

/* Between the seeds of a system's instances, so that sweeps from nearby seeds share none. */
static const uint64_t seed_step = 1000;

typedef struct loader {
    sgb_context *context;
    sgb_suite *suite;
    const sgb_bench_options *options;
    bool built_in;
    json_t *chosen; /* the names given to --competitors, or NULL */
    /* The defaults; the suite, system and competitor that are being expanded; and the flags. */
    json_t *scopes[5];
} loader;

static json_t *setting(const loader *self, const char *key)
{
    json_t *value = NULL;
    for (size_t i = SGB_COUNT_OF(self->scopes); value == NULL && i-- > 0;) {
        value = json_object_get(self->scopes[i], key);
    }
    return value;
}

static sgb_bench_task task_setting(const loader *self, const char *key)
{
    return sgb_find_task(json_string_value(setting(self, key)));
}

/* Hands the text over to the suite. */
static sgb_status keep(const loader *self, const sgb_text *text, const char **string)
{
    SGB_TRY(text->status);
    json_t *copy = json_string_nocheck(text->data);
    if (json_array_append_new(self->suite->strings, copy) != 0) {
        return sgb_fail(self->context, SGB_OUT_OF_MEMORY, "out of memory reading a suite");
    }
    *string = json_string_value(copy);
    return SGB_OK;
}

/* A relative path starts from the suite's directory, whose name a pattern must take literally. */
static void put_path(sgb_text *path, const loader *self, const char *file, bool is_pattern)
{
    const char *suite = self->options->suite;
    const char *slash = strrchr(suite, '/');
    if (file[0] != '/' && !self->built_in) {
        sgb_text_put(path, slash == NULL ? "./" : "");
        for (const char *c = suite; slash != NULL && c <= slash; c++) {
            sgb_text_put(path, is_pattern && strchr("*?[\\", *c) != NULL ? "\\" : "");
            sgb_text_append(path, c, 1);
        }
    }
    sgb_text_put(path, file);
}

/* A program that is named by a path is looked for beside the suite, like its files, and then in the
 * working directory. */
static sgb_status locate_command(const loader *self, const json_t **command)
{
    const char *program = json_string_value(json_array_get(*command, 0));
    SGB_SCOPED(sgb_text) path = {.context = self->context};
    put_path(&path, self, program, false);
    SGB_TRY(path.status);
    if (strchr(program, '/') == NULL || access(path.data, X_OK) != 0) {
        return SGB_OK;
    }
    json_t *located = json_deep_copy(*command);
    if (json_array_append_new(self->suite->strings, located) != 0 ||
        json_array_set_new(located, 0, json_string_nocheck(path.data)) != 0) {
        return sgb_fail(self->context, SGB_OUT_OF_MEMORY, "out of memory reading a suite");
    }
    *command = located;
    return SGB_OK;
}

static sgb_status add_competitor(const loader *self, const sgb_instance *instance)
{
    sgb_benchmark benchmark = {
        .instance = *instance,
        .competitor = sgb_competitor_name(self->scopes[3]),
        .command = setting(self, "command"),
        .repetitions = (uint32_t)json_integer_value(setting(self, "repetitions")),
        .max_repetitions = (uint32_t)json_integer_value(setting(self, "max_repetitions")),
        .settings = json_string_value(setting(self, "msolve_settings")),
        .repeat_for = json_number_value(setting(self, "repeat_for")),
        .timeout = json_number_value(setting(self, "timeout")),
        .max_memory = sgb_size_setting(setting(self, "max_memory")),
    };
    const sgb_competitor *competitor = sgb_competitor_of(self->context, &benchmark);
    if (competitor == NULL) {
        return SGB_OK; /* --competitors names a command that only other systems have */
    }
    if (benchmark.command != NULL) {
        SGB_TRY(locate_command(self, &benchmark.command));
    } else {
        benchmark.competitor = competitor->name; /* which outlives the defaults and the flags */
    }
    if (instance->task == SGB_TASK_SOLVE) {
        benchmark.max_degree = (uint32_t)json_integer_value(setting(self, "max_degree"));
    }
    if (self->options->full) {
        benchmark.min_repetitions = SGB_LEAST_SAMPLE;
    }
    if (self->options->full && benchmark.timeout > 0) {
        benchmark.timeout =
            SGB_MAX(benchmark.timeout, json_number_value(setting(self, "full_timeout")));
    }
    if (self->options->quick && setting(self, "quick_timeout") != NULL) {
        benchmark.timeout = json_number_value(setting(self, "quick_timeout"));
    }
    const json_t *threads = setting(self, "threads");
    const uint32_t fixed = competitor->serial ? 1 : self->options->threads;
    sgb_suite *suite = self->suite;
    for (size_t i = 0; i < (fixed > 0 ? 1 : json_array_size(threads)); i++) {
        if (suite->count == max_benchmarks) {
            return sgb_fail(self->context, SGB_BAD_INPUT, "more than %zu benchmarks",
                            max_benchmarks);
        }
        SGB_TRY(SGB_GROW(self->context, &suite->benchmarks, &suite->capacity, suite->count + 1));
        benchmark.threads =
            fixed > 0 ? fixed : (uint32_t)json_integer_value(json_array_get(threads, i));
        suite->benchmarks[suite->count++] = benchmark;
    }
    return SGB_OK;
}

/* An optional competitor runs only if a flag asks for it. */
static bool is_wanted(const loader *self, const char *name)
{
    const sgb_bench_options *options = self->options;
    return !json_is_true(setting(self, "optional")) || self->chosen != NULL || options->full ||
           options->peer_timeout > 0 || options->msolve_settings != NULL ||
           (options->filter != NULL && strstr(options->filter, name) != NULL);
}

/* A competitor chosen on the command line keeps whatever settings the suite has for it. */
static sgb_status add_instance(loader *self, const sgb_instance *instance)
{
    const json_t *listed = setting(self, "competitors");
    const json_t *wanted = self->chosen != NULL ? self->chosen : listed;
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        self->scopes[3] = json_array_get(wanted, i);
        const char *name = sgb_competitor_name(self->scopes[3]);
        for (size_t j = 0; self->chosen != NULL && j < json_array_size(listed); j++) {
            if (strcmp(sgb_competitor_name(json_array_get(listed, j)), name) == 0) {
                self->scopes[3] = json_array_get(listed, j);
            }
        }
        if (is_wanted(self, name)) {
            SGB_TRY(add_competitor(self, instance));
        }
    }
    self->scopes[3] = NULL;
    return SGB_OK;
}

static sgb_status keep_field(const loader *self, const json_t *value, const sgb_field **field)
{
    struct sgb_suite_field *kept = NULL;
    SGB_TRY(SGB_NEW(self->context, &kept, 1));
    kept->next = self->suite->fields;
    self->suite->fields = kept;
    *field = &kept->field;
    return sgb_field_setting(self->context, &kept->field, value);
}

static sgb_status add_generated(loader *self, sgb_instance instance, const char *words)
{
    SGB_SCOPED(sgb_text) name = {.context = self->context};
    sgb_text_put(&name, "");
    for (words += strspn(words, " "); *words != '\0'; words += strspn(words, " ")) {
        const size_t length = strcspn(words, " ");
        sgb_text_put(&name, name.length > 0 ? "/" : "");
        sgb_text_append(&name, words, length);
        words += length;
    }
    SGB_TRY(keep(self, &name, &instance.system));
    SGB_TRY(sgb_check_family(self->context, instance.system));
    const json_t *primes = setting(self, "primes");
    const json_t *seeds = setting(self, "seeds");
    const size_t instances =
        self->options->quick ? 1 : (size_t)json_integer_value(setting(self, "instances"));
    for (size_t i = 0; i < json_array_size(primes); i++) {
        SGB_TRY(keep_field(self, json_array_get(primes, i), &instance.field));
        for (size_t j = 0; j < json_array_size(seeds) * instances; j++) {
            instance.seed = (uint64_t)json_integer_value(json_array_get(seeds, j / instances)) +
                            j % instances * seed_step;
            SGB_TRY(add_instance(self, &instance));
        }
    }
    return SGB_OK;
}

static sgb_status add_file(loader *self, sgb_instance instance, const char *file, const char *name)
{
    SGB_SCOPED(sgb_text) path = {.context = self->context};
    put_path(&path, self, file, false);
    SGB_TRY(keep(self, &path, &instance.file));
    instance.system = name != NULL ? name : file;
    instance.dataset = self->built_in ? sgb_find_dataset(file) : NULL;
    return add_instance(self, &instance);
}

/* Each is named by the last part of its path. */
static sgb_status add_files(loader *self, sgb_instance instance, const char *pattern)
{
    SGB_SCOPED(sgb_text) path = {.context = self->context};
    put_path(&path, self, pattern, true);
    SGB_TRY(path.status);
    __attribute__((cleanup(globfree))) glob_t found = {0};
    if (glob(path.data, 0, NULL, &found) != 0) {
        return sgb_fail(self->context, SGB_BAD_INPUT, "no file matches %s", path.data);
    }
    for (size_t i = 0; i < found.gl_pathc; i++) {
        path.length = 0;
        sgb_text_put(&path, found.gl_pathv[i]);
        SGB_TRY(keep(self, &path, &instance.file));
        const char *slash = strrchr(instance.file, '/');
        instance.system = slash != NULL ? slash + 1 : instance.file;
        SGB_TRY(add_instance(self, &instance));
    }
    return SGB_OK;
}

static sgb_status add_system(loader *self, json_t *system)
{
    SGB_TRY(sgb_check_settings(self->context, system, SGB_LEVEL_SYSTEM));
    self->scopes[2] = system;
    const sgb_instance instance = {.task = task_setting(self, "task"),
                                   .peers_basis =
                                       task_setting(self, "peer_task") == SGB_TASK_BASIS};
    const char *words =
        json_is_string(system) ? json_string_value(system) : sgb_json_string(system, "generate");
    const char *file = sgb_json_string(system, "file");
    const char *name = sgb_json_string(system, "name");
    const char *pattern = sgb_json_string(system, "files");
    if ((words != NULL) + (file != NULL) + (pattern != NULL) != 1) {
        return sgb_fail(self->context, SGB_BAD_INPUT,
                        "it needs either \"generate\" or \"file\" or \"files\"");
    }
    if ((file == NULL && name != NULL) || (words == NULL && (json_object_get(system, "primes") ||
                                                             json_object_get(system, "seeds")))) {
        return sgb_fail(self->context, SGB_BAD_INPUT,
                        "\"name\" is for a file, and \"primes\" and \"seeds\" are for a family");
    }
    if (words != NULL) {
        return add_generated(self, instance, words);
    }
    return file != NULL ? add_file(self, instance, file, name) : add_files(self, instance, pattern);
}

static sgb_status expand(loader *self, json_t *root)
{
    sgb_context *context = self->context;
    const json_int_t version = json_integer_value(json_object_get(root, "format_version"));
    if (version > SGB_SUITE_VERSION) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "it has format version %lld, and this sparsegb reads up to %d",
                        (long long)version, SGB_SUITE_VERSION);
    }
    const json_t *systems = json_object_get(root, "systems");
    if (systems == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "not a suite: no \"systems\" list");
    }
    SGB_TRY(sgb_check_settings(context, root, SGB_LEVEL_SUITE));
    self->scopes[1] = root;
    for (size_t i = 0; i < json_array_size(systems); i++) {
        const sgb_status status = add_system(self, json_array_get(systems, i));
        if (status != SGB_OK) {
            return sgb_fail(context, status, "system %zu: %s", i + 1, context->message);
        }
    }
    return SGB_OK;
}

static sgb_status choose_competitors(sgb_context *context, const char *list, json_t *chosen)
{
    do {
        const size_t length = strcspn(list, ",");
        json_t *name = json_stringn_nocheck(list, length);
        if (json_array_append_new(chosen, name) != 0) {
            return sgb_fail(context, SGB_OUT_OF_MEMORY, "out of memory reading a suite");
        }
        list += length;
    } while (*list++ == ',');
    return SGB_OK;
}

/* Each name given to --competitors is built in, or is a command of the suite. */
static sgb_status check_chosen(const loader *self)
{
    for (size_t i = 0; i < json_array_size(self->chosen); i++) {
        const char *name = json_string_value(json_array_get(self->chosen, i));
        bool is_listed = false;
        for (size_t j = 0; !is_listed && j < self->suite->count; j++) {
            is_listed = strcmp(self->suite->benchmarks[j].competitor, name) == 0;
        }
        if (!is_listed && sgb_find_competitor(self->context, name) == NULL) {
            return SGB_BAD_INPUT;
        }
    }
    return SGB_OK;
}

static sgb_status read_suite(loader *self, json_t **root)
{
    sgb_context *context = self->context;
    const char *name = self->options->suite;
    char path[64];
    snprintf(path, sizeof path, "%s.json", name);
    const sgb_dataset *dataset = strchr(name, '/') == NULL ? sgb_find_dataset(path) : NULL;
    self->built_in = dataset != NULL;
    if (dataset != NULL) {
        return sgb_json_parse(context, root, name, dataset->bytes, dataset->length);
    }
    if (access(name, F_OK) == 0) {
        return sgb_json_load(context, root, name);
    }
    sgb_set_message(context, "%s: no such file; the built-in suites are", name);
    for (dataset = sgb_datasets; dataset->path != NULL; dataset++) {
        if (strchr(dataset->path, '/') == NULL) {
            sgb_set_message(context, "%s %.*s", context->message, (int)strcspn(dataset->path, "."),
                            dataset->path);
        }
    }
    return SGB_BAD_INPUT;
}

/* The flags that stand for settings, and override the suite's. */
static sgb_status read_flags(loader *self)
{
    const sgb_bench_options *options = self->options;
    if (options->quick && options->full) {
        return sgb_fail(self->context, SGB_BAD_INPUT, "give --quick or --full, not both");
    }
    json_t *flags = json_object();
    if (json_array_append_new(self->suite->strings, flags) != 0) {
        return sgb_fail(self->context, SGB_OUT_OF_MEMORY, "out of memory reading a suite");
    }
    if (options->task != NULL) {
        SGB_TRY(sgb_json_set(self->context, flags, "task", sgb_json_text(options->task)));
    }
    if (options->msolve_settings != NULL) {
        SGB_TRY(sgb_json_set(self->context, flags, "msolve_settings",
                             sgb_json_text(options->msolve_settings)));
    }
    if (options->has_seed) {
        SGB_TRY(sgb_json_set(self->context, flags, "seeds",
                             json_pack("[I]", (json_int_t)options->seed)));
    }
    self->scopes[4] = flags;
    return sgb_check_settings(self->context, flags, SGB_LEVEL_SUITE);
}

sgb_status sgb_suite_load(sgb_context *context, sgb_suite *suite, const sgb_bench_options *options)
{
    *suite = (sgb_suite){.strings = json_array()};
    json_auto_t *chosen = NULL;
    if (options->competitors != NULL) {
        chosen = json_array();
        SGB_TRY(choose_competitors(context, options->competitors, chosen));
    }
    json_auto_t *outermost = NULL;
    SGB_TRY(sgb_json_parse(context, &outermost, "the defaults", defaults, sizeof defaults - 1));
    loader self = {context, suite, options, .chosen = chosen, .scopes = {outermost}};
    SGB_TRY(read_flags(&self));
    json_t *root = NULL;
    SGB_TRY(read_suite(&self, &root));
    if (json_array_append_new(suite->strings, root) != 0) {
        return sgb_fail(context, SGB_OUT_OF_MEMORY, "out of memory reading a suite");
    }
    const sgb_status status = expand(&self, root);
    return status == SGB_OK ? check_chosen(&self)
                            : sgb_fail(context, status, "%s: %s", options->suite, context->message);
}

void sgb_suite_clear(sgb_suite *suite)
{
    sgb_free(suite->benchmarks);
    json_decref(suite->strings);
    while (suite->fields != NULL) {
        struct sgb_suite_field *first = suite->fields;
        suite->fields = first->next;
        sgb_free(first);
    }
    *suite = (sgb_suite){0};
}
