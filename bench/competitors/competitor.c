#include "bench/competitors/competitor.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "runtime/runtime.h"

static const sgb_competitor competitors[] = {
    {"auto", .prepare = sgb_own_prepare, .read = sgb_own_read},
    {"matrix-f5", .prepare = sgb_own_prepare, .read = sgb_own_read},
    {"no-shortcut", .prepare = sgb_own_prepare, .read = sgb_own_read},
    {"walk", .prepare = sgb_own_prepare, .read = sgb_own_read},
    {"classical-f5", .prepare = sgb_own_prepare, .read = sgb_own_read},
    {"pure-f5", .prepare = sgb_own_prepare, .read = sgb_own_read},
    {"simplex", .prepare = sgb_own_prepare, .read = sgb_own_read},
    {"msolve", "msolve", "--version", .tuned = true, .prepare = sgb_msolve_prepare,
     .read = sgb_msolve_read},
    {"singular", "Singular", "--dump-versiontuple", .serial = true, .prepare = sgb_singular_prepare,
     .read = sgb_singular_read},
};

/* The exit code with which sparsegb reports a limit. */
enum {
    EXIT_LIMIT = 3
};

const sgb_competitor *sgb_find_competitor(sgb_context *context, const char *name)
{
    for (size_t i = 0; i < SGB_COUNT_OF(competitors); i++) {
        if (strcmp(competitors[i].name, name) == 0) {
            return &competitors[i];
        }
    }
    sgb_set_message(context, "unknown competitor \"%.80s\"; choose from", name);
    for (size_t i = 0; i < SGB_COUNT_OF(competitors); i++) {
        sgb_set_message(context, "%s%s %s", context->message, i > 0 ? "," : "",
                        competitors[i].name);
    }
    return NULL;
}

const sgb_competitor *sgb_competitor_of(sgb_context *context, const sgb_benchmark *benchmark)
{
    static const sgb_competitor users = {"command", .prepare = sgb_user_prepare};
    return benchmark->command != NULL ? &users
                                      : sgb_find_competitor(context, benchmark->competitor);
}

sgb_status sgb_measurement_count(sgb_context *context, sgb_measurement *measurement,
                                 const char *name, double value, bool exact)
{
    const size_t index = measurement->run.counter_count;
    if (index == SGB_MAX_COUNTERS || strlen(name) >= sizeof measurement->names[0]) {
        return sgb_fail(context, SGB_LIMIT, "a run has no room for the counter \"%s\"", name);
    }
    memcpy(measurement->names[index], name, strlen(name) + 1);
    measurement->counters[index] = (sgb_counter){measurement->names[index], value, exact};
    measurement->run.counters = measurement->counters;
    measurement->run.counter_count++;
    return SGB_OK;
}

void sgb_trial_reject(sgb_trial *trial, sgb_outcome outcome)
{
    snprintf(trial->message, sizeof trial->message, "%s", trial->context->message);
    trial->measurement.run.outcome = outcome;
    trial->measurement.run.message = trial->message;
    trial->findings.verified[0] = '\0';
}

/* Our own error message, which hints may follow, or else the last line. It ends before any control
 * character, since those would reach the terminal. */
static const char *find_cause(sgb_text *errors)
{
    static const char prefix[] = "sparsegb: ";
    const char *cause = "";
    const char *own = NULL;
    for (size_t at = 0; at < errors->length; at++) {
        char *line = errors->data + at;
        while ((unsigned char)errors->data[at] >= ' ') {
            at++;
        }
        errors->data[at] = '\0';
        cause = line[0] != '\0' ? line : cause;
        own = strncmp(line, prefix, sizeof prefix - 1) == 0 ? line + sizeof prefix - 1 : own;
    }
    return own != NULL ? own : cause;
}

static sgb_status explain_exit(sgb_trial *trial, const sgb_competitor *competitor, int code)
{
    SGB_SCOPED(sgb_text) errors = {.context = trial->context};
    SGB_TRY(sgb_text_read_file(&errors,
                               sgb_directory_file(&trial->launcher->directory, "stderr").text));
    const char *cause = find_cause(&errors);
    sgb_set_message(trial->context, "%s (exit code %d)", cause, code);
    if (competitor->read != sgb_own_read || code != EXIT_LIMIT) {
        sgb_trial_reject(trial, SGB_RUN_FAILED);
    } else if (strstr(cause, "memory") != NULL) {
        sgb_trial_reject(trial, SGB_RUN_OUT_OF_MEMORY);
    } else {
        sgb_trial_reject(trial, SGB_RUN_DECLINED);
    }
    return SGB_OK;
}

static sgb_status read_output(sgb_trial *trial, const sgb_competitor *competitor)
{
    if (competitor->read == NULL) {
        sgb_findings_pass(&trial->findings, SGB_UNCHECKED);
        return SGB_OK;
    }
    sgb_context *context = trial->context;
    SGB_SCOPED(sgb_text) output = {.context = context};
    SGB_TRY(sgb_text_read_file(&output,
                               sgb_directory_file(&trial->launcher->directory, "stdout").text));
    const sgb_status status = competitor->read(trial, &output);
    if (status == SGB_BAD_INPUT) {
        sgb_set_message(context, "unreadable output: %s", context->message);
        sgb_trial_reject(trial, SGB_RUN_FAILED);
    } else if (status == SGB_FAILED) {
        sgb_trial_reject(trial, SGB_RUN_WRONG);
    } else {
        return status;
    }
    return SGB_OK;
}

static sgb_status read_ending(sgb_trial *trial, const sgb_competitor *competitor,
                              const sgb_exit *ending)
{
    sgb_context *context = trial->context;
    switch (ending->how) {
    case SGB_EXITED:
        return ending->code == 0 ? read_output(trial, competitor)
                                 : explain_exit(trial, competitor, ending->code);
    case SGB_SIGNALLED:
        /* Short of its own limits, SIGKILL comes from the kernel or the cgroup, out of memory. */
        sgb_set_message(context, "ended by signal %d (%s)", ending->code, strsignal(ending->code));
        sgb_trial_reject(trial, ending->code == SIGKILL ? SGB_RUN_OUT_OF_MEMORY : SGB_RUN_FAILED);
        return SGB_OK;
    case SGB_OVER_TIME:
        sgb_set_message(context, "stopped after %g s", trial->command.timeout);
        sgb_trial_reject(trial, SGB_RUN_TIMED_OUT);
        trial->measurement.run.lower_bound = trial->command.timeout;
        return SGB_OK;
    case SGB_OVER_MEMORY:
        sgb_set_message(context, "needs more than %s of memory",
                        sgb_format_size((double)trial->command.max_memory).text);
        sgb_trial_reject(trial, SGB_RUN_OUT_OF_MEMORY);
        return SGB_OK;
    default:
        return sgb_fail(context, SGB_FAILED, "cannot run %s: %s", trial->command.words,
                        strerror(ending->code));
    }
}

sgb_status sgb_run_trial(sgb_trial *trial)
{
    const sgb_benchmark *benchmark = trial->benchmark;
    const sgb_instance *instance = &benchmark->instance;
    const sgb_competitor *competitor = sgb_competitor_of(trial->context, benchmark);
    if (competitor == NULL) {
        return SGB_BAD_INPUT;
    }
    sgb_run *run = &trial->measurement.run;
    *run = (sgb_run){
        .repetitions = benchmark->repetitions,
        .threads = benchmark->threads,
        .system = instance->system,
        .competitor = benchmark->competitor,
        .task = sgb_task_name(instance->task),
        .placement = benchmark->placement,
        .settings = competitor->tuned ? trial->settings.text : NULL,
        .answer = trial->findings.answer,
        .verified = trial->findings.verified,
        .prime = trial->workload->system.field.prime,
        .modulus = trial->workload->system.field.modulus,
        .seed = instance->file == NULL ? instance->seed : 0,
    };
    trial->command.timeout = benchmark->timeout;
    trial->command.max_memory = benchmark->max_memory;
    if (benchmark->max_memory == 0) {
        trial->command.max_memory = sgb_available_memory();
    }
    const sgb_status prepared = competitor->prepare(trial);
    if (prepared == SGB_LIMIT) {
        sgb_trial_reject(trial, SGB_RUN_DECLINED);
        return SGB_OK;
    }
    SGB_TRY(prepared);

    sgb_exit ending;
    SGB_TRY(sgb_launch(trial->context, trial->launcher, &trial->command, &ending));
    run->seconds = ending.seconds;
    run->cpu_seconds = ending.cpu_seconds;
    SGB_TRY(sgb_measurement_count(trial->context, &trial->measurement, "peak_memory",
                                  (double)ending.peak_memory, false));
    for (sgb_perf_event event = 0; event < SGB_PERF_COUNT; event++) {
        if (ending.events.errors[event] == 0) {
            SGB_TRY(sgb_measurement_count(trial->context, &trial->measurement,
                                          sgb_perf_event_name(event), ending.events.counts[event],
                                          false));
        }
    }
    trial->counter_error = ending.events.errors[SGB_PERF_INSTRUCTIONS];
    return read_ending(trial, competitor, &ending);
}
