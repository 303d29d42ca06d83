/* One run of the program, from its arguments to its exit code. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/results/build.h"
#include "cli/job.h"
#include "cli/monitor.h"
#include "cli/usage/help.h"
#include "runtime/machine/limits.h"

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

/* Ranks on one machine share what it has free. Only rank 0 shows or writes anything. */
static sgb_status prepare_rank(cli_job *job, const action *chosen)
{
    if (chosen->run != cli_compute) {
        return sgb_fail(&job->context, SGB_BAD_INPUT,
                        "ranks share only solve, basis and reduce; run '%s' with sparsegb",
                        job->request.command->name);
    }
    if (job->settings.max_memory == 0) {
        const size_t share = sgb_free_memory("") / job->ranks->on_machine;
        job->context.memory_limit = SGB_MIN(job->context.memory_limit, share);
    }
    if (!cli_prints(job)) {
        const char **values = job->request.values;
        values[FLAG_VERBOSE] = values[FLAG_OUTPUT] = values[FLAG_TRACE] = NULL;
        values[FLAG_QUIET] = "true";
    }
    return SGB_OK;
}

/* Every rank takes the least of their budgets. They need about the same, and in work that all of
 * them repeat none should have to wait for the others to meet a limit too. */
static sgb_status join_ranks(cli_job *job)
{
    uint64_t withheld = SIZE_MAX - job->context.memory_limit;
    SGB_TRY(sgb_maximum(&(sgb_runtime){&job->context, .ranks = job->ranks}, &withheld));
    job->context.memory_limit = SIZE_MAX - withheld;
    job->request.values[FLAG_MAX_MEMORY] = NULL;

    /* A launcher may have bound each rank to fewer processors than the user expects. */
    sgb_cpus cpus;
    sgb_note(&job->context, "ranks: %u, of which %u on this machine; processors of rank 0: %u",
             job->ranks->count, job->ranks->on_machine, sgb_allowed_cpus(&cpus));
    return SGB_OK;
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
    SGB_TRY(job->ranks != NULL ? prepare_rank(job, chosen) : SGB_OK);
    /* hwloc's plug-ins find devices, which no job needs, and take milliseconds to load. */
    if (chosen->run == cli_compute && job->ranks == NULL) {
        setenv("HWLOC_PLUGINS_PATH", "", false);
    }

    const bool piped = request->operand_count > 0 && strcmp(request->operands[0], "-") == 0;
    cli_monitor_start(&job->context,
                      &(cli_monitor_options){.verbose = cli_has(job, FLAG_VERBOSE),
                                             .progress = !cli_has(job, FLAG_QUIET),
                                             .typed = piped && isatty(STDIN_FILENO)});
    SGB_TRY(job->ranks != NULL ? join_ranks(job) : SGB_OK);
    if (chosen->standalone) {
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
    cli_job job = {.ranks = peers != NULL ? peers->ranks : NULL};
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
