#include "bench/run/settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "bench/competitors/tuning.h"
#include "bench/results/json.h"
#include "system/read.h"

const char *sgb_competitor_name(const json_t *competitor)
{
    return json_is_object(competitor) ? sgb_json_string(competitor, "name")
                                      : json_string_value(competitor);
}

size_t sgb_size_setting(const json_t *value)
{
    double bytes = json_number_value(value);
    if (json_is_string(value)) {
        char *end = NULL;
        bytes = strtod(json_string_value(value), &end);
        static const char units[] = "KMGT";
        const char *unit = *end != '\0' ? strchr(units, toupper((unsigned char)*end)) : NULL;
        bytes *= unit != NULL ? (double)(UINT64_C(1024) << 10 * (unit - units)) : 1;
        bytes = end[unit != NULL] == '\0' ? bytes : 0;
    }
    return bytes >= 1 && bytes < 0x1p62 ? (size_t)bytes : 0;
}

static bool is_within(const json_t *value, json_int_t low, json_int_t high)
{
    return json_is_integer(value) && json_integer_value(value) >= low &&
           json_integer_value(value) <= high;
}

static bool is_count(const json_t *value)
{
    return is_within(value, 1, 1000000);
}

static bool is_seed(const json_t *value)
{
    return is_within(value, 0, INT64_C(1) << 53);
}

sgb_status sgb_field_setting(sgb_context *context, sgb_field *field, const json_t *value)
{
    if (json_is_string(value)) {
        return sgb_field_read_text(context, field, "\"primes\"", json_string_value(value));
    }
    *field = sgb_prime_field((uint64_t)json_integer_value(value));
    return SGB_OK;
}

/* A string is checked when it is read. */
static bool is_characteristic(const json_t *value)
{
    return json_is_string(value) || is_within(value, 0, 0) ||
           (is_within(value, 2, INT64_MAX) && sgb_is_prime((uint64_t)json_integer_value(value)));
}

static bool is_seconds(const json_t *value)
{
    return json_number_value(value) > 0;
}

static bool is_limit(const json_t *value)
{
    return json_is_null(value) || is_seconds(value);
}

static bool is_boolean(const json_t *value)
{
    return json_is_boolean(value);
}

static bool is_size(const json_t *value)
{
    return sgb_size_setting(value) > 0;
}

/* It will be printed, so it has no control characters. */
static bool is_line(const json_t *value)
{
    const char *text = json_string_value(value);
    for (size_t i = 0; i < json_string_length(value); i++) {
        if (iscntrl((unsigned char)text[i])) {
            return false;
        }
    }
    return json_string_length(value) > 0;
}

static bool is_task(const json_t *value)
{
    return sgb_find_task(json_string_value(value)) != SGB_TASK_COUNT;
}

static bool is_peer_task(const json_t *value)
{
    return sgb_find_task(json_string_value(value)) <= SGB_TASK_BASIS;
}

static bool is_msolve_settings(const json_t *value)
{
    sgb_msolve_settings read[SGB_MAX_SETTINGS];
    return json_is_string(value) && sgb_read_msolve_settings(json_string_value(value), read) > 0;
}

static bool is_competitor(const json_t *value)
{
    return sgb_competitor_name(value) != NULL;
}

static bool is_word(const json_t *value)
{
    return json_is_string(value);
}

static bool is_system(const json_t *value)
{
    return is_line(value) || json_is_object(value);
}

enum {
    OUTER = SGB_LEVEL_SUITE | SGB_LEVEL_SYSTEM,
    ANYWHERE = OUTER | SGB_LEVEL_COMPETITOR,
};

static const struct setting {
    const char *key;
    unsigned levels;
    bool list; /* of at least one valid element */
    bool (*is_valid)(const json_t *value);
    const char *expected;
} settings[] = {
    {"format_version", SGB_LEVEL_SUITE, false, is_count, "a positive integer"},
    {"description", OUTER, false, is_line, "a line of text"},
    {"systems", SGB_LEVEL_SUITE, true, is_system, "objects, or text such as \"katsura 8\""},
    {"generate", SGB_LEVEL_SYSTEM, false, is_line, "text such as \"katsura 8\""},
    {"file", SGB_LEVEL_SYSTEM, false, is_line, "a path"},
    {"files", SGB_LEVEL_SYSTEM, false, is_line, "a pattern such as \"systems/*.ms\""},
    {"name", SGB_LEVEL_SYSTEM | SGB_LEVEL_COMPETITOR, false, is_line, "a line of text"},
    {"competitors", OUTER, true, is_competitor, "names, or objects with a \"name\""},
    {"command", SGB_LEVEL_COMPETITOR, true, is_word, "words, such as [\"./solver\", \"{input}\"]"},
    {"task", OUTER, false, is_task, "\"solve\", \"basis\" or \"reduced-basis\""},
    {"peer_task", OUTER, false, is_peer_task, "\"solve\" or \"basis\""},
    {"msolve_settings", OUTER, false, is_msolve_settings, "text such as \"-l 44, -l 44 -m 1000\""},
    {"primes", OUTER, true, is_characteristic, "primes, 0 for Q, or fields in strings"},
    {"seeds", OUTER, true, is_seed, "integers from 0 to 2^53"},
    {"instances", OUTER, false, is_count, "an integer from 1 to 1000000"},
    {"optional", SGB_LEVEL_COMPETITOR, false, is_boolean, "true or false"},
    {"max_degree", SGB_LEVEL_COMPETITOR, false, is_count, "an integer from 1 to 1000000"},
    {"threads", ANYWHERE, true, is_count, "positive integers"},
    {"repetitions", ANYWHERE, false, is_count, "an integer from 1 to 1000000"},
    {"max_repetitions", ANYWHERE, false, is_count, "an integer from 1 to 1000000"},
    {"repeat_for", ANYWHERE, false, is_seconds, "a positive number of seconds"},
    {"timeout", ANYWHERE, false, is_limit, "a positive number of seconds, or null for none"},
    {"quick_timeout", ANYWHERE, false, is_seconds, "a positive number of seconds"},
    {"full_timeout", ANYWHERE, false, is_seconds, "a positive number of seconds"},
    {"max_memory", ANYWHERE, false, is_size, "a size such as \"512M\""},
};

static sgb_status check_value(sgb_context *context, const struct setting *setting,
                              const json_t *value)
{
    bool valid = setting->list ? json_array_size(value) > 0 : setting->is_valid(value);
    for (size_t i = 0; valid && i < json_array_size(value); i++) {
        valid = setting->is_valid(json_array_get(value, i));
    }
    return valid ? SGB_OK
                 : sgb_fail(context, SGB_BAD_INPUT, "\"%s\" must be %s%s", setting->key,
                            setting->list ? "a list of " : "", setting->expected);
}

static sgb_status check_field(sgb_context *context, const char *key, const json_t *value,
                              sgb_level level)
{
    for (size_t i = 0; i < SGB_COUNT_OF(settings); i++) {
        if ((settings[i].levels & level) != 0 && strcmp(settings[i].key, key) == 0) {
            return check_value(context, &settings[i], value);
        }
    }
    sgb_set_message(context, "unknown key \"%.80s\"; the keys here are", key);
    for (size_t i = 0; i < SGB_COUNT_OF(settings); i++) {
        if ((settings[i].levels & level) != 0) {
            sgb_set_message(context, "%s %s", context->message, settings[i].key);
        }
    }
    return SGB_BAD_INPUT;
}

/* A result under one of our names is taken for that competitor's, so a command cannot have one. */
static sgb_status check_competitor(sgb_context *context, json_t *competitor)
{
    const char *name = sgb_competitor_name(competitor);
    const bool is_known = sgb_find_competitor(context, name) != NULL;
    const bool has_command = json_object_get(competitor, "command") != NULL;
    if (!is_known && !has_command) {
        return SGB_BAD_INPUT;
    }
    if (is_known && has_command) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "\"%s\" is a built-in competitor; give the command another name", name);
    }
    return sgb_check_settings(context, competitor, SGB_LEVEL_COMPETITOR);
}

sgb_status sgb_check_settings(sgb_context *context, json_t *object, sgb_level level)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (object, key, value) {
        SGB_TRY(check_field(context, key, value, level));
    }
    const json_t *competitors = json_object_get(object, "competitors");
    for (size_t i = 0; i < json_array_size(competitors); i++) {
        SGB_TRY(check_competitor(context, json_array_get(competitors, i)));
    }
    return SGB_OK;
}
