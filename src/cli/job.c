#include "cli/job.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/problem.h"
#include "api/values.h"
#include "bench/output.h"
#include "cli/monitor.h"

/* A bad value's message starts with the option's name, which here is a flag. */
static sgb_status as_flag(sgb_context *context, sgb_status status)
{
    return status == SGB_BAD_INPUT ? sgb_fail(context, status, "--%s", context->message) : status;
}

sgb_status cli_checked(sgb_context *context, const sgb_problem *problem, sgb_code code)
{
    if (code != SGB_CODE_OK) { /* the public codes are the statuses */
        return sgb_fail(context, (sgb_status)code, "%s", sgb_problem_error(problem));
    }
    return SGB_OK;
}

sgb_status cli_read_settings(cli_job *job)
{
    const char **values = job->request.values;
    if (cli_has(job, FLAG_JSON)) {
        if (cli_has(job, FLAG_FORMAT) && strcmp(values[FLAG_FORMAT], "json") != 0) {
            return sgb_fail(&job->context, SGB_BAD_INPUT, "--json contradicts --format %s",
                            values[FLAG_FORMAT]);
        }
        values[FLAG_FORMAT] = "json";
    }
    for (cli_flag_id flag = 0; flag < FLAG_COUNT; flag++) {
        /* There it may also be 0, and is no option of the library. */
        const bool is_generated =
            flag == FLAG_PRIME && job->request.command == &cli_commands[COMMAND_GENERATE];
        if (cli_flags[flag].is_setting && cli_has(job, flag) && !is_generated) {
            SGB_TRY(as_flag(&job->context, sgb_settings_set(&job->context, &job->settings,
                                                            cli_flags[flag].name, values[flag])));
        }
    }
    return SGB_OK;
}

sgb_status cli_integer(cli_job *job, cli_flag_id flag, uint64_t least, uint64_t most,
                       uint64_t *value)
{
    if (!cli_has(job, flag)) {
        return SGB_OK;
    }
    return as_flag(&job->context, sgb_value_integer(&job->context, cli_flags[flag].name,
                                                    job->request.values[flag], least, most, value));
}

sgb_status cli_count(cli_job *job, cli_flag_id flag, uint32_t *value)
{
    uint64_t number = *value;
    SGB_TRY(cli_integer(job, flag, 1, UINT32_MAX, &number));
    *value = (uint32_t)number;
    return SGB_OK;
}

/* 0, or the errno value that writing would end in. */
static int foresee_error(const char *path)
{
    struct stat file;
    if (stat(path, &file) == 0) {
        return S_ISDIR(file.st_mode) ? EISDIR : access(path, W_OK) == 0 ? 0 : errno;
    }
    if (errno != ENOENT) {
        return errno;
    }
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return access(dirname(copy), W_OK | X_OK) == 0 ? 0 : errno;
}

sgb_status cli_check_output(cli_job *job, cli_flag_id flag)
{
    const char *path = job->request.values[flag];
    const int error = path == NULL || strcmp(path, "-") == 0 ? 0 : foresee_error(path);
    if (error != 0) {
        return sgb_fail(&job->context, SGB_FAILED, "cannot write %s: %s", path, strerror(error));
    }
    return SGB_OK;
}

static const char *output_path(const cli_job *job, cli_flag_id flag)
{
    return cli_has(job, flag) ? job->request.values[flag] : "-";
}

sgb_status cli_prepare_output(sgb_context *context, const char *path)
{
    struct stat file;
    /* Only a regular file has a temporary copy to remove; a pipe may stall for ever. */
    cli_monitor_settle(strcmp(path, "-") != 0 && (stat(path, &file) != 0 || S_ISREG(file.st_mode)));
    /* Ctrl-C may have cut the input short, by killing the program that was writing it. */
    return sgb_poll(context);
}

sgb_status cli_write(cli_job *job, cli_flag_id flag, const char *bytes, size_t length)
{
    SGB_TRY(cli_prepare_output(&job->context, output_path(job, flag)));
    return sgb_write_file(&job->context, output_path(job, flag), bytes, length);
}

static void produce_result(sgb_text *text, const void *problem)
{
    sgb_result_write(text, &((const sgb_problem *)problem)->result);
}

sgb_status cli_write_result(sgb_context *context, const char *path, const sgb_problem *problem)
{
    path = path != NULL ? path : "-";
    SGB_TRY(cli_prepare_output(context, path));
    return sgb_write_produced(context, path, produce_result, problem);
}

sgb_status cli_write_text(cli_job *job, cli_flag_id flag, const sgb_text *text)
{
    SGB_TRY(text->status);
    return cli_write(job, flag, text->data, text->length);
}
