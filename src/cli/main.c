#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "bench/run/build.h"
#include "cli/help.h"
#include "cli/job.h"
#include "cli/monitor.h"

/* Who keeps to --timeout and --max-memory. */
typedef enum limits {
    LIMITS_ON_CONTEXT,
    LIMITS_IN_LIBRARY, /* the problem has a budget of its own; the deadline covers its output too */
    LIMITS_PER_RUN,    /* each child process gets them */
} limits;

typedef struct action {
    sgb_status (*run)(cli_job *job);
    limits limits;
    bool reports; /* it shows its own progress and writes its own files */
} action;

static const action actions[COMMAND_COUNT] = {
    [COMMAND_SOLVE] = {cli_solve, LIMITS_IN_LIBRARY, false},
    [COMMAND_BASIS] = {cli_basis, LIMITS_IN_LIBRARY, false},
    [COMMAND_ANALYZE] = {cli_analyze, LIMITS_ON_CONTEXT, false},
    [COMMAND_GENERATE] = {cli_generate, LIMITS_ON_CONTEXT, false},
    [COMMAND_EXPORT] = {cli_export, LIMITS_ON_CONTEXT, false},
    [COMMAND_BENCH] = {cli_bench, LIMITS_PER_RUN, true},
    [COMMAND_BENCH_SCALING] = {cli_bench_scaling, LIMITS_PER_RUN, true},
    [COMMAND_BENCH_KERNELS] = {cli_bench_kernels, LIMITS_ON_CONTEXT, true},
    [COMMAND_BENCH_MERGE] = {cli_bench_merge, LIMITS_ON_CONTEXT, true},
    [COMMAND_COMPARE] = {cli_compare, LIMITS_ON_CONTEXT, true},
    [COMMAND_REPORT] = {cli_report, LIMITS_ON_CONTEXT, true},
    [COMMAND_TOPOLOGY] = {cli_topology, LIMITS_ON_CONTEXT, false},
};

static sgb_status print_help_or_version(cli_job *job)
{
    SGB_SCOPED(sgb_text) text = {.context = &job->context};
    if (cli_has(job, FLAG_HELP)) {
        cli_write_help(&text, job->request.command);
    } else {
        sgb_text_printf(&text, "%s\n", sgb_build_version);
    }
    job->request.values[FLAG_OUTPUT] = NULL;
    cli_monitor_start(&job->context, &(cli_monitor_options){0});
    return cli_write_text(job, FLAG_OUTPUT, &text);
}

static sgb_status run(cli_job *job)
{
    if (cli_has(job, FLAG_HELP) || cli_has(job, FLAG_VERSION)) {
        return print_help_or_version(job);
    }
    const cli_request *request = &job->request;
    const action *chosen = &actions[request->command - cli_commands];
    SGB_TRY(cli_read_settings(job));

    sgb_settings own = job->settings;
    own.timeout = chosen->limits == LIMITS_PER_RUN ? 0 : own.timeout;
    own.max_memory = chosen->limits == LIMITS_ON_CONTEXT ? own.max_memory
                     : chosen->limits == LIMITS_PER_RUN  ? 0
                                                         : SIZE_MAX;
    sgb_settings_apply_limits(&own, &job->context, 0);

    const bool piped = request->operand_count > 0 && strcmp(request->operands[0], "-") == 0;
    cli_monitor_start(&job->context,
                      &(cli_monitor_options){.verbose = cli_has(job, FLAG_VERBOSE),
                                             .progress = !cli_has(job, FLAG_QUIET),
                                             .typed = piped && isatty(STDIN_FILENO)});
    if (chosen->reports) {
        cli_monitor_settle(true);
    } else {
        SGB_TRY(cli_check_output(job, FLAG_OUTPUT));
        SGB_TRY(cli_check_output(job, FLAG_TRACE));
        SGB_TRY(cli_check_output(job, FLAG_PLANTED));
    }
    return chosen->run(job);
}

int main(int argc, char **argv)
{
    cli_job job = {0};
    sgb_context_init(&job.context);
    sgb_settings_init(&job.settings);

    const sgb_status parsed = cli_parse(&job.context, &job.request, argc, argv);
    const int code = cli_monitor_finish(parsed == SGB_OK ? run(&job) : parsed, job.context.message);
    if (parsed != SGB_OK) {
        const cli_command *command = job.request.command;
        fprintf(stderr, "See 'sparsegb %s%s--help'.\n", command != NULL ? command->name : "",
                command != NULL ? " " : "");
    }

    sgb_settings_clear(&job.settings);
    cli_request_clear(&job.request);
    sgb_context_clear(&job.context);
    return code == 0 && job.regression ? CLI_EXIT_REGRESSION : code;
}
