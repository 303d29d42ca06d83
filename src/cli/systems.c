/* The commands on one system, and topology. */
#include <stdio.h>
#include <string.h>

#include "api/problem.h"
#include "api/values.h"
#include "base/json.h"
#include "base/memory.h"
#include "bench/generate/generate.h"
#include "cli/job.h"
#include "cli/monitor.h"
#include "solve/analyze/analysis.h"
#include "system/read.h"
#include "system/write.h"

static sgb_status checked(cli_job *job, const sgb_problem *problem, sgb_code code)
{
    return cli_checked(&job->context, problem, code);
}

static sgb_status write_trace(cli_job *job, sgb_problem *problem)
{
    const char *text = NULL;
    SGB_TRY(checked(job, problem, sgb_problem_get(problem, "trace", &text)));
    return cli_write(job, FLAG_TRACE, text, strlen(text));
}

static sgb_code compute(const cli_request *request, sgb_problem *problem)
{
    switch (request->command - cli_commands) {
    case COMMAND_SOLVE:
        return sgb_problem_solve(problem);
    case COMMAND_BASIS:
        return sgb_problem_basis(problem);
    default:
        return sgb_problem_reduce(problem, request->operand_count - 1, request->operands + 1);
    }
}

/* The JSON has `certified` for this. */
static void own_up_to_chance(const cli_job *job, const sgb_result *result)
{
    if (!sgb_result_is_certified(result) && result->format != SGB_OUTPUT_JSON &&
        !cli_has(job, FLAG_QUIET)) {
        cli_monitor_warn("sparsegb: this result rests on random choices and is not proved; "
                         "--exact asks for a proof\n");
    }
}

static sgb_status drive(cli_job *job, sgb_problem *problem)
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
    const char *warnings = NULL;
    SGB_TRY(checked(job, problem, sgb_problem_get(problem, "warnings", &warnings)));
    cli_monitor_warn(cli_has(job, FLAG_QUIET) ? "" : warnings);
    if (cli_has(job, FLAG_COEFFICIENTS)) {
        SGB_TRY(cli_solve_many(job, problem));
    } else {
        SGB_TRY(checked(job, problem, compute(&job->request, problem)));
    }
    if (!cli_prints(job)) {
        return SGB_OK;
    }
    SGB_TRY(cli_write_result(&job->context, job->request.values[FLAG_OUTPUT], problem));
    own_up_to_chance(job, &problem->result);
    if (cli_has(job, FLAG_TRACE)) {
        SGB_TRY(write_trace(job, problem));
    }
    return cli_report_failed_systems(job, problem);
}

/* These commands compute through sparsegb.h, as any other client would, but for their ranks. */
sgb_status cli_compute(cli_job *job)
{
    sgb_problem *problem = sgb_problem_new();
    if (problem == NULL) {
        return sgb_fail(&job->context, SGB_OUT_OF_MEMORY, "out of memory");
    }
    problem->settings.runtime.ranks = job->ranks;
    cli_monitor_problem(problem);
    const sgb_status status = drive(job, problem);
    cli_monitor_problem(NULL);
    sgb_problem_free(problem);
    return status;
}

static sgb_status read_system(cli_job *job, sgb_system *system, sgb_conditions *conditions)
{
    sgb_enter_phase(&job->context, SGB_PHASE_READ);
    SGB_SCOPED(sgb_text) warnings = {.context = &job->context};
    const sgb_input input = {.name = job->request.operands[0],
                             .field = job->settings.field,
                             .warnings = &warnings,
                             .conditions = conditions};
    SGB_TRY(sgb_system_read(&job->context, system, &input));
    cli_monitor_warn(warnings.length > 0 && !cli_has(job, FLAG_QUIET) ? warnings.data : "");
    return warnings.status;
}

sgb_status cli_analyze(cli_job *job)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) report = {.context = &job->context};
    SGB_SCOPED(sgb_conditions) conditions = {0};
    SGB_TRY(read_system(job, &system, &conditions));
    sgb_enter_phase(&job->context, SGB_PHASE_PLAN);
    SGB_SCOPED(sgb_order) order = {0};
    SGB_TRY(sgb_order_parse(&job->context, &order, system.variables, job->settings.order));
    sgb_options options = job->settings.options;
    options.embedding.order = order;
    SGB_TRY(
        sgb_analyze(&report, &system, &options, &job->settings.runtime, cli_has(job, FLAG_JSON)));
    return cli_write_text(job, FLAG_OUTPUT, &report);
}

sgb_status cli_export(cli_job *job)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) script = {.context = &job->context};
    SGB_SCOPED(sgb_conditions) conditions = {0};
    SGB_TRY(read_system(job, &system, &conditions));
    if (sgb_conditions_have_signs(&conditions)) {
        return sgb_fail(&job->context, SGB_BAD_INPUT,
                        "an ideal has no signs, so <, <=, > and >= cannot be exported");
    }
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
    sgb_field field = {0};
    if (cli_has(job, FLAG_PRIME)) {
        SGB_TRY(sgb_field_read_text(&job->context, &field, "--prime", request->values[FLAG_PRIME]));
        options.field = &field;
    }
    sgb_enter_phase(&job->context, SGB_PHASE_BUILD);
    return sgb_generate(&job->context, system, planted, &options);
}

sgb_status cli_generate(cli_job *job)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCRATCH sgb_residue *planted = NULL;
    SGB_TRY(generate(job, &system, &planted));
    if (cli_has(job, FLAG_PLANTED) && planted == NULL) {
        return sgb_fail(&job->context, SGB_BAD_INPUT, "--planted: %s has no planted solution%s",
                        job->request.operands[0],
                        sgb_field_is_rational(&system.field) ? " over Q" : "");
    }
    SGB_SCOPED(sgb_text) text = {.context = &job->context};
    sgb_write_system(&text, &system);
    SGB_TRY(cli_write_text(job, FLAG_OUTPUT, &text));
    if (!cli_has(job, FLAG_PLANTED)) {
        return SGB_OK;
    }
    sgb_text_clear(&text);
    sgb_json_residues(&text, NULL, &system.field, planted, system.variables);
    sgb_text_put(&text, "\n");
    return cli_write_text(job, FLAG_PLANTED, &text);
}

sgb_status cli_topology(cli_job *job)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_text) text = {.context = &job->context};
    SGB_TRY(sgb_runtime_init(&runtime, &job->context, SGB_GF(SGB_DEFAULT_PRIME),
                             &job->settings.runtime));
    SGB_TRY(sgb_describe_topology(&runtime, cli_has(job, FLAG_JSON), &text));
    return cli_write_text(job, FLAG_OUTPUT, &text);
}
