/* One run of the program, from its arguments to its exit code. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/results/build.h"
#include "cli/job.h"
#include "cli/monitor.h"
#include "cli/ranks.h"
#include "cli/usage/help.h"

typedef struct action {
    sgb_status (*run)(cli_job *job);
    bool standalone; /* it shows its own progress and writes its own files */
    bool sweeps;     /* --timeout and --max-memory are for each of its child processes */
} action;

static const action actions[COMMAND_COUNT] = {
    [COMMAND_SOLVE] = {.run = cli_compute},   [COMMAND_BASIS] = {.run = cli_compute},
    [COMMAND_ANALYZE] = {.run = cli_analyze}, [COMMAND_GENERATE] = {.run = cli_generate},
    [COMMAND_EXPORT] = {.run = cli_export},   [COMMAND_TOPOLOGY] = {.run = cli_topology},
    [COMMAND_REDUCE] = {.run = cli_compute},
#define COMMAND(id, function, runs_sweep, ...) [id] = {function, true, runs_sweep},
#include "cli/usage/benchmark_commands.h"
};

static sgb_status print_help_or_version(cli_job *job)
{
    SGB_SCOPED(sgb_text) text = {.context = &job->context};
    if (cli_has(job, FLAG_HELP)) {
        cli_write_help(&text, job->request.command);
    } else {
        sgb_text_printf(&text, "%s\n", sgb_build_version);
        if (cli_has(job, FLAG_VERBOSE) && sgb_build_commit_date[0] != '\0') {
            sgb_text_printf(&text, "committed %s\n", sgb_build_commit_date);
        }
    }
    job->request.values[FLAG_OUTPUT] = NULL;
    cli_monitor_start(&job->context, &(cli_monitor_options){0});
    return cli_write_text(job, FLAG_OUTPUT, &text);
}

static sgb_status run(cli_job *job)
{
    if (cli_has(job, FLAG_HELP) || cli_has(job, FLAG_VERSION)) {
        return cli_prints(job) ? print_help_or_version(job) : SGB_OK;
    }
    const cli_request *request = &job->request;
    const action *chosen = &actions[request->command - cli_commands];
    SGB_TRY(cli_read_settings(job));
    const sgb_settings defaults = {0};
    sgb_settings_apply_limits(chosen->sweeps ? &defaults : &job->settings, &job->context, 0);
    const bool computes = chosen->run == cli_compute || chosen->run == cli_bench_rate;
    if (job->ranks != NULL) {
        if (!computes) {
            return sgb_fail(
                &job->context, SGB_BAD_INPUT,
                "ranks share only solve, basis and reduce, and bench rate; run '%s' with sparsegb",
                request->command->name);
        }
        cli_prepare_rank(job);
    }
    /* hwloc's plug-ins find devices, which no job needs, and take milliseconds to load. */
    if (chosen->run == cli_compute && job->ranks == NULL) {
        setenv("HWLOC_PLUGINS_PATH", "", false);
    }

    const bool piped = request->operand_count > 0 && strcmp(request->operands[0], "-") == 0;
    cli_monitor_start(&job->context,
                      &(cli_monitor_options){.verbose = cli_has(job, FLAG_VERBOSE),
                                             .progress = !cli_has(job, FLAG_QUIET),
                                             .typed = piped && isatty(STDIN_FILENO)});
    if (job->ranks != NULL) {
        SGB_TRY(cli_join_ranks(job));
    }
    if (chosen->standalone && !computes) {
        cli_monitor_settle(chosen->sweeps);
        cli_monitor_allow_fork();
    } else {
        SGB_TRY(cli_check_output(job, FLAG_OUTPUT));
        SGB_TRY(cli_check_output(job, FLAG_TRACE));
        SGB_TRY(cli_check_output(job, FLAG_PLANTED));
    }
    return chosen->run(job);
}

int cli_run_program(int argc, char **argv, const cli_peers *peers)
{
    cli_job job = {0};
    if (peers != NULL) {
        job.ranks = peers->ranks;
        job.launched_cpus = peers->launched_cpus;
    }
    cli_monitor_join(peers);
    sgb_context_init(&job.context);
    sgb_settings_init(&job.settings);

    const sgb_status parsed = cli_parse(&job.context, &job.request, argc, argv);
    if (parsed != SGB_OK) {
        const cli_command *command = job.request.command;
        sgb_set_message(&job.context, "%.460s\nSee 'sparsegb %s%s--help'.", job.context.message,
                        command != NULL ? command->name : "", command != NULL ? " " : "");
    }
    const int code = cli_monitor_finish(parsed == SGB_OK ? run(&job) : parsed, job.context.message);

    sgb_settings_clear(&job.settings);
    cli_request_clear(&job.request);
    sgb_context_clear(&job.context);
    return code == 0 && job.regression ? CLI_EXIT_REGRESSION : code;
}
