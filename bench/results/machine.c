/* The context of results: the command, the build and the machine. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "bench/results/build.h"
#include "bench/results/json.h"
#include "bench/results/results.h"
#include "runtime/runtime.h"

static sgb_status put(sgb_context *context, json_t *object, const char *key, const char *string)
{
    return sgb_json_set(context, object, key, sgb_json_text(string));
}

/* So that a shell reads it back as one word. */
static void put_word(sgb_text *text, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/";
    if (word[0] != '\0' && word[strspn(word, plain)] == '\0') {
        sgb_text_put(text, word);
        return;
    }
    sgb_text_put(text, "'");
    for (; *word != '\0'; word++) {
        sgb_text_append(text, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    }
    sgb_text_put(text, "'");
}

/* What /proc cannot tell is left out. */
static sgb_status read_optional(sgb_text *text, const char *path)
{
    const sgb_status status = sgb_text_read_file(text, path);
    return status == SGB_BAD_INPUT ? SGB_OK : status;
}

static sgb_status describe_command(sgb_context *context, json_t *object)
{
    SGB_SCOPED(sgb_text) words = {.context = context};
    SGB_TRY(read_optional(&words, "/proc/self/cmdline"));
    if (words.length == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_text) command = {.context = context};
    for (size_t at = 0; at < words.length; at += strlen(words.data + at) + 1) {
        sgb_text_put(&command, at > 0 ? " " : "");
        put_word(&command, words.data + at);
    }
    SGB_TRY(command.status);
    SGB_TRY(put(context, object, "executable", words.data));
    return put(context, object, "command", command.data);
}

static sgb_status describe_build(sgb_context *context, json_t *object)
{
#ifdef NDEBUG
    SGB_TRY(put(context, object, "library_build_type", "release"));
#else
    SGB_TRY(put(context, object, "library_build_type", "debug"));
#endif
    SGB_TRY(put(context, object, "version", SGB_VERSION));
    SGB_TRY(put(context, object, "commit", sgb_build_commit));
    if (sgb_build_commit_date[0] != '\0') {
        SGB_TRY(put(context, object, "commit_date", sgb_build_commit_date));
    }
    return put(context, object, "compiler", sgb_build_compiler);
}

/* The rest of the line of /proc/cpuinfo that starts with `label`, or "". */
static void cpu_field(const sgb_text *info, const char *label, char field[static 128])
{
    const char *line = info->data != NULL ? strstr(info->data, label) : NULL;
    if (line == NULL || sscanf(line, " %*[^:\n]: %127[^\n]", field) != 1) {
        field[0] = '\0';
    }
}

static sgb_status describe_host(sgb_context *context, json_t *object)
{
    struct utsname host = {0};
    uname(&host);
    SGB_SCOPED(sgb_text) info = {.context = context};
    SGB_TRY(read_optional(&info, "/proc/cpuinfo"));
    char model[128];
    char megahertz[128];
    cpu_field(&info, "\nmodel name", model);
    cpu_field(&info, "\ncpu MHz", megahertz);
    double load[3] = {0};
    getloadavg(load, 3);

    SGB_TRY(put(context, object, "host_name", host.nodename));
    SGB_TRY(put(context, object, "cpu_model", model[0] != '\0' ? model : host.machine));
    SGB_TRY(sgb_json_set(context, object, "num_cpus", json_integer(sysconf(_SC_NPROCESSORS_ONLN))));
    SGB_TRY(
        sgb_json_set(context, object, "mhz_per_cpu", json_integer(strtol(megahertz, NULL, 10))));
    return sgb_json_set(context, object, "load_avg", json_pack("[fff]", load[0], load[1], load[2]));
}

static sgb_status find_isa(sgb_context *context, const char *name, sgb_isa *isa)
{
    for (*isa = SGB_ISA_BEST; *isa < SGB_ISA_COUNT; (*isa)++) {
        if (name == NULL || strcmp(name, sgb_isa_name(*isa)) == 0) {
            return SGB_OK;
        }
    }
    return sgb_fail(context, SGB_BAD_INPUT, "unknown instruction set \"%s\"", name);
}

static sgb_status describe_runtime(sgb_context *context, json_t *object, const char *isa)
{
    sgb_runtime_options options = {0};
    SGB_TRY(find_isa(context, isa, &options.isa));
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, SGB_GF(65521), &options));
    SGB_TRY(put(context, object, "isa", sgb_isa_name(runtime.field.isa)));
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_TRY(sgb_describe_topology(&runtime, true, &text));
    json_t *topology = NULL;
    SGB_TRY(sgb_json_parse(context, &topology, "the topology", text.data, text.length));
    return sgb_json_set(context, object, "topology", topology);
}

sgb_status sgb_results_init(sgb_context *context, sgb_results *results, const char *isa)
{
    *results = (sgb_results){.version = SGB_RESULTS_VERSION, .context = json_object()};
    const time_t now = time(NULL);
    struct tm parts;
    char date[32];
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S+00:00", gmtime_r(&now, &parts));
    SGB_TRY(put(context, results->context, "date", date));
    SGB_TRY(describe_command(context, results->context));
    SGB_TRY(describe_build(context, results->context));
    SGB_TRY(describe_host(context, results->context));
    return describe_runtime(context, results->context, isa);
}

static const char *identifying_key(const json_t *context)
{
    return json_object_get(context, "cpu_model") != NULL ? "cpu_model" : "host_name";
}

bool sgb_same_machine(const json_t *context, const json_t *other)
{
    return sgb_json_same(context, other, "cpu_model") &&
           sgb_json_same(context, other, identifying_key(context)) &&
           sgb_json_same(context, other, "num_cpus") && sgb_json_same(context, other, "isa");
}

void sgb_write_machine(sgb_text *text, const json_t *context)
{
    const char *name = sgb_json_string(context, identifying_key(context));
    const char *isa = sgb_json_string(context, "isa");
    const json_int_t cpus = json_integer_value(json_object_get(context, "num_cpus"));
    sgb_text_put(text, name != NULL ? name : "an unnamed machine");
    if (cpus > 0) {
        sgb_text_printf(text, ", %lld CPU%s", cpus, cpus > 1 ? "s" : "");
    }
    if (isa != NULL) {
        sgb_text_printf(text, ", %s", isa);
    }
}

uint32_t sgb_results_cores(const sgb_results *results)
{
    static const char *const limits[] = {"cores", "cpus", "cpu_quota"};
    const json_t *topology = json_object_get(results->context, "topology");
    json_int_t least = 0;
    for (size_t i = 0; i < SGB_COUNT_OF(limits); i++) {
        const json_int_t limit = json_integer_value(json_object_get(topology, limits[i]));
        least = limit > 0 && (least == 0 || limit < least) ? limit : least;
    }
    return (uint32_t)SGB_MIN(least, UINT32_MAX);
}
