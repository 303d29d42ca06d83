/* The commands on one system, and topology. */
#include <stdio.h>
#include <string.h>

#include "api/result.h"
#include "api/values.h"
#include "base/json.h"
#include "base/memory.h"
#include "bench/generate/generate.h"
#include "cli/job.h"
#include "cli/monitor.h"
#include "solve/analyze/analysis.h"
#include "system/read.h"
#include "system/write.h"

/* The public codes are the statuses. */
static sgb_status checked(cli_job *job, const sgb_problem *problem, sgb_code code)
{
    if (code != SGB_CODE_OK) {
        return sgb_fail(&job->context, (sgb_status)code, "%s", sgb_problem_error(problem));
    }
    return SGB_OK;
}

static sgb_status write_part(cli_job *job, sgb_problem *problem, const char *part, cli_flag_id flag)
{
    const char *text = NULL;
    SGB_TRY(checked(job, problem, sgb_problem_get(problem, part, &text)));
    return cli_write(job, flag, text, strlen(text));
}

static sgb_status drive(cli_job *job, sgb_problem *problem, sgb_code (*compute)(sgb_problem *))
{
    /* The budget is known already, and looking up what is free takes as long as a small solve. */
    char budget[24];
    snprintf(budget, sizeof budget, "%zu", SGB_MAX(job->context.memory_limit, 1));
    SGB_TRY(checked(job, problem, sgb_problem_set(problem, "max-memory", budget)));
    for (cli_flag_id flag = 0; flag < FLAG_COUNT; flag++) {
        const char *value = job->request.values[flag];
        if (cli_flags[flag].is_setting && value != NULL) {
            SGB_TRY(checked(job, problem, sgb_problem_set(problem, cli_flags[flag].name, value)));
        }
    }
    if (cli_has(job, FLAG_TRACE)) {
        SGB_TRY(checked(job, problem, sgb_problem_set(problem, "trace", "true")));
    }
    SGB_TRY(checked(job, problem, sgb_problem_read_file(problem, job->request.operands[0])));
    SGB_TRY(checked(job, problem, compute(problem)));
    SGB_TRY(write_part(job, problem, "output", FLAG_OUTPUT));
    return cli_has(job, FLAG_TRACE) ? write_part(job, problem, "trace", FLAG_TRACE) : SGB_OK;
}

/* solve and basis use the engine through sparsegb.h alone, as any other client would. */
static sgb_status run_problem(cli_job *job, sgb_code (*compute)(sgb_problem *))
{
    sgb_problem *problem = sgb_problem_new();
    if (problem == NULL) {
        return sgb_fail(&job->context, SGB_OUT_OF_MEMORY, "out of memory");
    }
    cli_monitor_problem(problem);
    const sgb_status status = drive(job, problem, compute);
    cli_monitor_problem(NULL);
    sgb_problem_free(problem);
    return status;
}

sgb_status cli_solve(cli_job *job)
{
    return run_problem(job, sgb_problem_solve);
}

sgb_status cli_basis(cli_job *job)
{
    return run_problem(job, sgb_problem_basis);
}

static sgb_status read_system(cli_job *job, sgb_system *system)
{
    sgb_enter_phase(&job->context, SGB_PHASE_READ);
    return sgb_system_read_file(&job->context, system, job->request.operands[0]);
}

sgb_status cli_analyze(cli_job *job)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) report = {.context = &job->context};
    SGB_TRY(read_system(job, &system));
    sgb_enter_phase(&job->context, SGB_PHASE_PLAN);
    SGB_TRY(sgb_analyze(&report, &system, &job->settings.options, cli_has(job, FLAG_JSON)));
    return cli_write_text(job, FLAG_OUTPUT, &report);
}

sgb_status cli_export(cli_job *job)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) script = {.context = &job->context};
    SGB_TRY(read_system(job, &system));
    SGB_TRY(sgb_export_system(&script, &system, job->request.values[FLAG_TO]));
    return cli_write_text(job, FLAG_OUTPUT, &script);
}

static sgb_status generate(cli_job *job, sgb_system *system, sgb_residue **planted)
{
    const cli_request *request = &job->request;
    sgb_generate_options options = {
        .family = request->operands[0], .parameter_count = request->operand_count - 1, .seed = 1};
    SGB_SCRATCH uint32_t *parameters = NULL;
    SGB_TRY(SGB_NEW(&job->context, &parameters, options.parameter_count));
    for (size_t i = 0; i < options.parameter_count; i++) {
        uint64_t number = 0;
        SGB_TRY(sgb_value_integer(&job->context, options.family, request->operands[i + 1], 0,
                                  UINT32_MAX, &number));
        parameters[i] = (uint32_t)number;
    }
    options.parameters = parameters;
    SGB_TRY(cli_integer(job, FLAG_SEED, 0, UINT64_MAX, &options.seed));
    SGB_TRY(cli_count(job, FLAG_PRIME, &options.prime));
    sgb_enter_phase(&job->context, SGB_PHASE_BUILD);
    return sgb_generate(&job->context, system, planted, &options);
}

sgb_status cli_generate(cli_job *job)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCRATCH sgb_residue *planted = NULL;
    SGB_TRY(generate(job, &system, &planted));
    if (cli_has(job, FLAG_PLANTED) && planted == NULL) {
        return sgb_fail(&job->context, SGB_BAD_INPUT, "--planted: %s has no planted solution",
                        job->request.operands[0]);
    }
    SGB_SCOPED(sgb_text) text = {.context = &job->context};
    sgb_write_system(&text, &system);
    SGB_TRY(cli_write_text(job, FLAG_OUTPUT, &text));
    if (!cli_has(job, FLAG_PLANTED)) {
        return SGB_OK;
    }
    sgb_text_clear(&text);
    sgb_json_residues(&text, NULL, planted, system.variables);
    sgb_text_put(&text, "\n");
    return cli_write_text(job, FLAG_PLANTED, &text);
}

sgb_status cli_topology(cli_job *job)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_text) text = {.context = &job->context};
    SGB_TRY(sgb_runtime_init(&runtime, &job->context, SGB_DEFAULT_PRIME, &job->settings.runtime));
    SGB_TRY(sgb_describe_topology(&runtime, cli_has(job, FLAG_JSON), &text));
    return cli_write_text(job, FLAG_OUTPUT, &text);
}
