#include "bench/results/entry.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/results/json.h"

/* Doubles hold every integer up to here. */
static const double exact_limit = 0x1p53;

/* The time of a run that gave no answer: 32 years, in milliseconds. Google Benchmark's compare.py
 * ignores "error_occurred" and stops at an entry without times, so this is how it comes to see a
 * failure as a slowdown. */
static const double never = 1e12;

static const struct {
    const char *key;
    size_t offset;
} strings[] = {
    {"system", offsetof(sgb_run, system)},
    {"competitor", offsetof(sgb_run, competitor)},
    {"task", offsetof(sgb_run, task)},
    {"placement", offsetof(sgb_run, placement)},
    {"settings", offsetof(sgb_run, settings)},
    {"settings_tried", offsetof(sgb_run, settings_tried)},
    {"answer", offsetof(sgb_run, answer)},
    {"verified", offsetof(sgb_run, verified)},
    {"error_message", offsetof(sgb_run, message)},
};

/* As in Google Benchmark, every other number of an entry is a counter. */
static bool is_field(const char *key)
{
    static const char *const numbers[] = {"family_index",
                                          "per_family_instance_index",
                                          "repetitions",
                                          "repetition_index",
                                          "threads",
                                          "iterations",
                                          "real_time",
                                          "cpu_time",
                                          "lower_bound_seconds",
                                          "prime",
                                          "modulus_bits",
                                          "seed"};
    for (size_t i = 0; i < SGB_COUNT_OF(numbers); i++) {
        if (strcmp(key, numbers[i]) == 0) {
            return true;
        }
    }
    return false;
}

const char *sgb_outcome_name(sgb_outcome outcome)
{
    static const char *const names[SGB_OUTCOME_COUNT] = {"done",     "timed-out", "out-of-memory",
                                                         "declined", "failed",    "wrong"};
    return names[outcome];
}

const char *sgb_task_name(sgb_bench_task task)
{
    static const char *const names[SGB_TASK_COUNT] = {"solve", "basis", "reduced-basis"};
    return names[task];
}

sgb_bench_task sgb_find_task(const char *name)
{
    sgb_bench_task task = SGB_TASK_SOLVE;
    while (task < SGB_TASK_COUNT && (name == NULL || strcmp(name, sgb_task_name(task)) != 0)) {
        task++;
    }
    return task;
}

static sgb_status write_number(sgb_context *context, json_t *object, const char *key, double value)
{
    if (!isfinite(value)) {
        return sgb_fail(context, SGB_FAILED, "the measurement \"%s\" is not finite", key);
    }
    const bool whole = fabs(value) <= exact_limit && value == floor(value);
    return sgb_json_set(context, object, key,
                        whole ? json_integer((json_int_t)value) : json_real(value));
}

static sgb_status write_counters(sgb_context *context, json_t *entry, const sgb_run *run)
{
    for (size_t i = 0; i < run->counter_count; i++) {
        const sgb_counter *counter = &run->counters[i];
        if (counter->exact && json_object_get(entry, "counts") == NULL) {
            SGB_TRY(sgb_json_set(context, entry, "counts", json_object()));
        }
        json_t *home = counter->exact ? json_object_get(entry, "counts") : entry;
        if (is_field(counter->name) || json_object_get(home, counter->name) != NULL) {
            return sgb_fail(context, SGB_FAILED, "the counter's name \"%s\" is taken",
                            counter->name);
        }
        SGB_TRY(write_number(context, home, counter->name, counter->value));
    }
    return SGB_OK;
}

static sgb_status write_timing(sgb_context *context, json_t *entry, const sgb_run *run)
{
    const bool done = run->outcome == SGB_RUN_DONE;
    SGB_TRY(write_number(context, entry, "repetitions",
                         SGB_MAX(run->repetitions, run->repetition + 1.0)));
    SGB_TRY(write_number(context, entry, "repetition_index", run->repetition));
    SGB_TRY(write_number(context, entry, "threads", SGB_MAX(run->threads, 1)));
    SGB_TRY(write_number(context, entry, "iterations", (double)SGB_MAX(run->iterations, 1)));
    SGB_TRY(write_number(context, entry, "real_time", done ? 1e3 * run->seconds : never));
    SGB_TRY(write_number(context, entry, "cpu_time", done ? 1e3 * run->cpu_seconds : never));
    SGB_TRY(sgb_json_set(context, entry, "time_unit", json_string("ms")));
    SGB_TRY(sgb_json_set(context, entry, "outcome", json_string(sgb_outcome_name(run->outcome))));
    if (run->outcome == SGB_RUN_TIMED_OUT) {
        SGB_TRY(write_number(context, entry, "lower_bound_seconds", run->lower_bound));
    }
    return done ? SGB_OK : sgb_json_set(context, entry, "error_occurred", json_true());
}

static sgb_status write_field(sgb_context *context, json_t *entry, const sgb_run *run)
{
    if (run->prime >= SGB_JSON_EXACT_LIMIT) {
        return sgb_json_set(context, entry, "prime", json_sprintf("%" PRIu64, run->prime));
    }
    if (run->prime != 0) {
        SGB_TRY(write_number(context, entry, "prime", (double)run->prime));
    }
    return run->modulus != 0 ? write_number(context, entry, "modulus_bits", run->modulus) : SGB_OK;
}

sgb_status sgb_entry_write(sgb_context *context, json_t *entry, const sgb_run *run)
{
    SGB_TRY(sgb_json_set(context, entry, "name", sgb_json_text(run->name)));
    SGB_TRY(sgb_json_set(context, entry, "run_name", sgb_json_text(run->name)));
    SGB_TRY(sgb_json_set(context, entry, "run_type", json_string("iteration")));
    SGB_TRY(write_timing(context, entry, run));
    for (size_t i = 0; i < SGB_COUNT_OF(strings); i++) {
        const char *string = *(const char *const *)((const char *)run + strings[i].offset);
        if (string != NULL) {
            SGB_TRY(sgb_json_set(context, entry, strings[i].key, sgb_json_text(string)));
        }
    }
    SGB_TRY(write_field(context, entry, run));
    if (run->seed != 0) {
        SGB_TRY(write_number(context, entry, "seed", (double)run->seed));
    }
    if (run->shortcut) {
        SGB_TRY(sgb_json_set(context, entry, "shortcut", json_true()));
    }
    return write_counters(context, entry, run);
}

bool sgb_entry_is_aggregate(const json_t *entry)
{
    const char *type = sgb_json_string(entry, "run_type");
    if (type != NULL) {
        return strcmp(type, "aggregate") == 0;
    }
    /* Early versions of Google Benchmark mark them by name alone. */
    static const char *const endings[] = {"_mean", "_median", "_stddev", "_BigO", "_RMS"};
    const char *name = sgb_json_string(entry, "name");
    const char *ending = name != NULL ? strrchr(name, '_') : NULL;
    for (size_t i = 0; ending != NULL && i < SGB_COUNT_OF(endings); i++) {
        if (strcmp(ending, endings[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* Leaves *value alone if the key is absent. */
static sgb_status read_whole(sgb_context *context, const json_t *entry, const char *key,
                             double limit, uint64_t *value)
{
    const json_t *field = json_object_get(entry, key);
    if (field == NULL) {
        return SGB_OK;
    }
    const double number = json_number_value(field);
    if (!json_is_number(field) || number < 0 || number > limit || number != floor(number)) {
        return sgb_fail(context, SGB_BAD_INPUT, "\"%s\" must be a whole number from 0 to %.0f", key,
                        limit);
    }
    *value = (uint64_t)number;
    return SGB_OK;
}

static sgb_status read_uint32(sgb_context *context, const json_t *entry, const char *key,
                              uint32_t *value)
{
    uint64_t wide = *value;
    SGB_TRY(read_whole(context, entry, key, UINT32_MAX, &wide));
    *value = (uint32_t)wide;
    return SGB_OK;
}

static sgb_status read_time(sgb_context *context, const json_t *entry, const char *key, double unit,
                            double *seconds)
{
    const json_t *field = json_object_get(entry, key);
    if (!json_is_number(field) || json_number_value(field) < 0) {
        return sgb_fail(context, SGB_BAD_INPUT, "\"%s\" must be a number that is not negative",
                        key);
    }
    *seconds = json_number_value(field) * unit;
    return SGB_OK;
}

static sgb_status read_times(sgb_context *context, sgb_run *run, const json_t *entry)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
    const char *unit =
        json_object_get(entry, "time_unit") != NULL ? sgb_json_string(entry, "time_unit") : "ns";
    for (size_t i = 0; unit != NULL && i < SGB_COUNT_OF(units); i++) {
        if (strcmp(unit, units[i].name) == 0) {
            SGB_TRY(read_time(context, entry, "real_time", units[i].seconds, &run->seconds));
            return json_object_get(entry, "cpu_time") == NULL
                       ? SGB_OK
                       : read_time(context, entry, "cpu_time", units[i].seconds, &run->cpu_seconds);
        }
    }
    return sgb_fail(context, SGB_BAD_INPUT, "\"time_unit\" must be ns, us, ms or s");
}

/* Google Benchmark's own flags decide whether a run has a time, and "outcome" says why not. So an
 * outcome from a later version reads as a failure. */
static void read_outcome(sgb_run *run, const json_t *entry)
{
    if (json_is_true(json_object_get(entry, "error_occurred"))) {
        run->outcome = SGB_RUN_FAILED;
    } else if (json_is_true(json_object_get(entry, "skipped"))) {
        run->outcome = SGB_RUN_DECLINED;
        run->message = sgb_json_string(entry, "skip_message");
    }
    const char *name = sgb_json_string(entry, "outcome");
    for (sgb_outcome known = SGB_RUN_TIMED_OUT; name != NULL && known < SGB_OUTCOME_COUNT;
         known++) {
        if (strcmp(name, sgb_outcome_name(known)) == 0) {
            run->outcome = known;
        }
    }
}

static sgb_status read_counters(sgb_context *context, sgb_run *run, json_t *entry)
{
    json_t *counts = json_object_get(entry, "counts");
    if (!json_is_object(counts) && counts != NULL && !json_is_number(counts)) {
        return sgb_fail(context, SGB_BAD_INPUT, "\"counts\" must be an object");
    }
    sgb_counter *counters = NULL;
    SGB_TRY(SGB_NEW(context, &counters, json_object_size(entry) + json_object_size(counts)));
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (entry, key, value) {
        if (json_is_number(value) && !is_field(key)) {
            counters[run->counter_count++] = (sgb_counter){key, json_number_value(value), false};
        }
    }
    json_object_foreach (counts, key, value) {
        if (!json_is_number(value)) {
            sgb_free(counters);
            return sgb_fail(context, SGB_BAD_INPUT, "the count \"%s\" must be a number", key);
        }
        counters[run->counter_count++] = (sgb_counter){key, json_number_value(value), true};
    }
    run->counters = counters;
    return SGB_OK;
}

static sgb_status read_field(sgb_context *context, sgb_run *run, json_t *entry)
{
    const char *digits = sgb_json_string(entry, "prime");
    if (digits != NULL && digits[0] != '\0' && digits[strspn(digits, "0123456789")] == '\0') {
        run->prime = strtoull(digits, NULL, 10);
    } else {
        SGB_TRY(read_whole(context, entry, "prime", exact_limit, &run->prime));
    }
    return read_uint32(context, entry, "modulus_bits", &run->modulus);
}

sgb_status sgb_entry_read(sgb_context *context, sgb_run *run, json_t *entry)
{
    *run = (sgb_run){.name = sgb_json_string(entry, "name"), .threads = 1, .iterations = 1};
    if (run->name == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "it must be an object with a \"name\"");
    }
    for (size_t i = 0; i < SGB_COUNT_OF(strings); i++) {
        *(const char **)((char *)run + strings[i].offset) = sgb_json_string(entry, strings[i].key);
    }
    SGB_TRY(read_uint32(context, entry, "repetition_index", &run->repetition));
    SGB_TRY(read_uint32(context, entry, "repetitions", &run->repetitions));
    SGB_TRY(read_uint32(context, entry, "threads", &run->threads));
    SGB_TRY(read_field(context, run, entry));
    SGB_TRY(read_whole(context, entry, "seed", exact_limit, &run->seed));
    SGB_TRY(read_whole(context, entry, "iterations", 0x1p63, &run->iterations));
    run->shortcut = json_is_true(json_object_get(entry, "shortcut"));
    read_outcome(run, entry);
    if (run->outcome == SGB_RUN_DONE) {
        SGB_TRY(read_times(context, run, entry));
    } else if (run->outcome == SGB_RUN_TIMED_OUT) {
        SGB_TRY(read_time(context, entry, "lower_bound_seconds", 1, &run->lower_bound));
    }
    return read_counters(context, run, entry);
}
