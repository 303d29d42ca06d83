/* One run of the program, and the commands that it may be. */
#ifndef SGB_CLI_JOB_H
#define SGB_CLI_JOB_H

#include "api/settings.h"
#include "cli/monitor.h"
#include "cli/usage/parse.h"
#include "sparsegb.h"

typedef struct cli_job {
    sgb_context context;
    cli_request request;
    sgb_settings settings;
    bool regression;        /* set by compare */
    sgb_ranks *ranks;       /* NULL unless the program is sparsegb-mpi */
    uint32_t launched_cpus; /* the processors that the launcher gave this rank */
} cli_job;

/* The whole program, which returns its exit code. `peers` is NULL for a process on its own. */
int cli_run_program(int argc, char **argv, const cli_peers *peers);

static inline bool cli_prints(const cli_job *job)
{
    return job->ranks == NULL || job->ranks->rank == 0;
}

/* Takes over the failure of a call to the library. */
sgb_status cli_checked(sgb_context *context, const sgb_problem *problem, sgb_code code);

/* Fills the settings from the flags. */
sgb_status cli_read_settings(cli_job *job);

static inline bool cli_has(const cli_job *job, cli_flag_id flag)
{
    return job->request.values[flag] != NULL;
}

/* These leave *value as it is if the flag was not given. */
sgb_status cli_integer(cli_job *job, cli_flag_id flag, uint64_t least, uint64_t most,
                       uint64_t *value);
sgb_status cli_count(cli_job *job, cli_flag_id flag, uint32_t *value);

/* Fails now, rather than after hours of work, if the flag names a file that cannot be written. */
sgb_status cli_check_output(cli_job *job, cli_flag_id flag);

/* Writes to the file that the flag names, or else to standard output. */
sgb_status cli_write(cli_job *job, cli_flag_id flag, const char *bytes, size_t length);

/* The same, for a text that may have failed. */
sgb_status cli_write_text(cli_job *job, cli_flag_id flag, const sgb_text *text);

/* Ends the display of progress before the path is written. */
sgb_status cli_prepare_output(sgb_context *context, const char *path);

/* Writes the problem's "output" as it is produced, since a basis's text is several times the size
 * of the basis. A NULL path is standard output. */
sgb_status cli_write_result(sgb_context *context, const char *path, const sgb_problem *problem);

/* many.c: both steps of solve --coefficients, before and after the answers are written. */
sgb_status cli_solve_many(cli_job *job, sgb_problem *problem);
sgb_status cli_report_failed_systems(cli_job *job, const sgb_problem *problem);

/* systems.c */
sgb_status cli_compute(cli_job *job); /* solve, basis or reduce */
sgb_status cli_analyze(cli_job *job);
sgb_status cli_generate(cli_job *job);
sgb_status cli_export(cli_job *job);
sgb_status cli_topology(cli_job *job);

/* benchmarks.c */
#define COMMAND(id, function, ...) sgb_status function(cli_job *job);
#include "cli/usage/benchmark_commands.h"

#endif
