/* The context of new results: the command, the build and the machine. */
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
    SGB_TRY(sgb_runtime_init(&runtime, context, 65521, &options));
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
