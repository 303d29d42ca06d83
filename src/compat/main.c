/* A program named msolve that takes msolve's flags, and writes what msolve writes. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/formats/formats.h"
#include "api/problem.h"
#include "bench/output.h"
#include "cli/job.h"
#include "cli/monitor.h"
#include "compat/flags.h"
#include "compat/input.h"

typedef struct compat_job {
    sgb_context context;
    compat_flags flags;
    sgb_problem *problem;
} compat_job;

static sgb_status checked(compat_job *job, sgb_code code)
{
    return cli_checked(&job->context, job->problem, code);
}

static sgb_status set(compat_job *job, const char *name, const char *value)
{
    return checked(job, sgb_problem_set(job->problem, name, value));
}

static sgb_status write_output(compat_job *job, const char *text)
{
    SGB_TRY(cli_prepare_output(&job->context, job->flags.output));
    return sgb_write_file(&job->context, job->flags.output, text, strlen(text));
}

static sgb_status set_number(compat_job *job, const char *name, uint32_t number)
{
    char text[16];
    snprintf(text, sizeof text, "%" PRIu32, number);
    return set(job, name, text);
}

static bool is_rational(const compat_job *job)
{
    return sgb_field_is_rational(&job->problem->statement.system.field);
}

static sgb_status set_eliminated(compat_job *job)
{
    SGB_SCOPED(sgb_text) names = {.context = &job->context};
    for (uint32_t v = 0; v < job->flags.eliminated; v++) {
        sgb_text_printf(&names, "%s%s", v > 0 ? "," : "", job->problem->statement.system.names[v]);
    }
    SGB_TRY(names.status);
    return set(job, "eliminate", names.data);
}

/* Grevlex in the first k variables is their degree, then -x_k, ..., -x_2. Grevlex in all the
 * variables then breaks ties as grevlex in the others does. */
static sgb_status set_elimination_order(compat_job *job)
{
    const uint32_t k = job->flags.eliminated;
    const uint32_t variables = job->problem->statement.system.variables;
    SGB_SCOPED(sgb_text) forms = {.context = &job->context};
    for (uint32_t form = 0; form < k; form++) {
        for (uint32_t v = 0; v < variables; v++) {
            sgb_text_put(&forms, v > 0 ? "," : form > 0 ? ";" : "");
            sgb_text_put(&forms, form == 0 && v < k ? "1" : form > 0 && v == k - form ? "-1" : "0");
        }
    }
    SGB_TRY(forms.status);
    return set(job, "order", forms.data);
}

/* Over Q msolve prints the basis of the elimination ideal, and modulo p the whole basis. */
static sgb_status set_elimination(compat_job *job)
{
    const uint32_t variables = job->problem->statement.system.variables;
    if (job->flags.eliminated >= variables) {
        return sgb_fail(&job->context, SGB_BAD_INPUT,
                        "-e: expected fewer than the %" PRIu32 " variables, not %" PRIu32,
                        variables, job->flags.eliminated);
    }
    const bool reduces = job->flags.normal_forms > 0 && !job->flags.saturate;
    return is_rational(job) && !reduces ? set_eliminated(job) : set_elimination_order(job);
}

static void produce_basis(sgb_text *text, const void *argument)
{
    const compat_job *job = argument;
    const uint32_t k = job->flags.eliminated;
    char order[96] = "grevlex";
    if (k > 0 && !is_rational(job)) {
        char count[24];
        snprintf(count, sizeof count, "%" PRIu32 " variables", k);
        snprintf(order, sizeof order,
                 "eliminating first %s, blocks: graded reverse lexicographical",
                 k == 1 ? "variable" : count);
    }
    const sgb_msolve_listing style = {order, job->flags.basis == 1,
                                      is_rational(job) ? job->flags.most : 0};
    sgb_write_msolve_basis(text, &job->problem->result.basis.polynomials, style);
}

static sgb_status print_basis(compat_job *job)
{
    job->problem->settings.leading_only = job->flags.basis == 1;
    SGB_TRY(checked(job, sgb_problem_basis(job->problem)));
    SGB_TRY(cli_prepare_output(&job->context, job->flags.output));
    return sgb_write_produced(&job->context, job->flags.output, produce_basis, job);
}

/* Whether the powers of the last variable span the quotient, whose dimension is `degree`. */
static sgb_status test_shape_position(compat_job *job, size_t degree, bool *holds)
{
    SGB_TRY(set(job, "order", "lex"));
    job->problem->settings.leading_only = true;
    SGB_TRY(checked(job, sgb_problem_basis(job->problem)));
    const sgb_system *basis = &job->problem->result.basis.polynomials;
    const sgb_monomial least = sgb_monomials_at(&basis->monomials, basis->terms[0].monomial);
    *holds = (size_t)sgb_monomial_degree(least) == degree;
    return SGB_OK;
}

/* Whether -c allows the parameter that was chosen. With -c 0 msolve also gives up on a multiple
 * point that its last variable does not resolve. It may replace the problem's result. */
static sgb_status test_genericity(compat_job *job, bool *allowed)
{
    const sgb_result *result = &job->problem->result;
    const sgb_answer *answer = &result->answer;
    *allowed = true;
    if (job->flags.genericity == 2 || answer->verdict != SGB_FINITELY_MANY) {
        return SGB_OK;
    }
    const uint32_t last = job->problem->statement.system.variables - 1;
    const uint32_t parameter = sgb_find_parameter(result);
    const size_t points =
        is_rational(job) ? result->rational.parametrization.degree : answer->parametrization.degree;
    *allowed = job->flags.genericity == 1 ? parameter <= last : parameter == last;
    if (*allowed && job->flags.genericity == 0 && answer->degree > points) {
        return test_shape_position(job, answer->degree, allowed);
    }
    return SGB_OK;
}

static sgb_status print_solutions(compat_job *job)
{
    const sgb_msolve_parts parts = job->flags.parts;
    const bool has_boxes = is_rational(job) && parts != SGB_MSOLVE_PARAMETRIZATION;
    SGB_TRY(set_number(job, "max-solutions", has_boxes ? INT32_MAX : 0));
    const bool shows_parameter = parts != SGB_MSOLVE_BOXES || job->flags.genericity < 2;
    SGB_TRY(set(job, "parametrize", shows_parameter ? "true" : "false"));
    SGB_TRY(set_number(job, "precision", job->flags.precision));
    SGB_TRY(checked(job, sgb_problem_solve(job->problem)));
    SGB_SCOPED(sgb_text) text = {.context = &job->context};
    sgb_write_msolve_answer(&text, &job->problem->result, parts);
    SGB_TRY(text.status);
    bool allowed = false;
    SGB_TRY(test_genericity(job, &allowed));
    if (!allowed) { /* msolve then writes nothing, and succeeds */
        cli_monitor_warn(
            "sparsegb: the system is not generic enough for this -c; -c 2 solves it\n");
    }
    return write_output(job, allowed ? text.data : "");
}

static sgb_status read_system(compat_job *job, compat_input *input, size_t operands)
{
    if (operands == 0) {
        SGB_TRY(checked(job, sgb_problem_read_file(job->problem, job->flags.input)));
    } else {
        SGB_TRY(compat_input_read(&job->context, input, job->flags.input, operands));
        SGB_TRY(checked(
            job, sgb_problem_read_text(job->problem, input->system.data, input->system.length)));
        SGB_TRY(set(job, "saturate", job->flags.saturate ? input->operands[0] : ""));
    }
    const sgb_conditions *conditions = &job->problem->statement.conditions;
    if (conditions->inverses > 0 || sgb_conditions_have_signs(conditions)) {
        return sgb_fail(
            &job->context, SGB_BAD_INPUT,
            "msolve has no conditions, and no sum as a denominator; use sparsegb solve");
    }
    const char *warnings = NULL;
    SGB_TRY(checked(job, sgb_problem_get(job->problem, "warnings", &warnings)));
    cli_monitor_warn(warnings);
    return SGB_OK;
}

/* As in msolve, -S comes before -n, and that before -g and -e. */
static sgb_status drive(compat_job *job)
{
    const compat_flags *flags = &job->flags;
    SGB_TRY(set_number(job, "threads", flags->threads));
    SGB_TRY(set(job, "format", "msolve"));
    SGB_SCOPED(compat_input) input = {0};
    SGB_TRY(read_system(job, &input, flags->saturate ? 1 : flags->normal_forms));
    if (flags->eliminated > 0) {
        SGB_TRY(set_elimination(job));
    }
    if (flags->saturate) {
        return print_basis(job);
    }
    if (flags->normal_forms > 0) {
        SGB_TRY(
            checked(job, sgb_problem_reduce(job->problem, flags->normal_forms, input.operands)));
        return cli_write_result(&job->context, flags->output, job->problem);
    }
    return flags->basis > 0 || flags->eliminated > 0 ? print_basis(job) : print_solutions(job);
}

static sgb_status run(compat_job *job)
{
    const compat_flags *flags = &job->flags;
    cli_monitor_start(&job->context, &(cli_monitor_options){.verbose = flags->verbosity > 0});
    if (flags->help || flags->version) {
        job->flags.output = "-";
        return write_output(job, flags->help ? compat_help : compat_version);
    }
    /* A caller that ignores the exit code must not find an earlier result in the file. */
    SGB_TRY(sgb_write_file(&job->context, flags->output, "", 0));
    job->problem = sgb_problem_new();
    if (job->problem == NULL) {
        return sgb_fail(&job->context, SGB_OUT_OF_MEMORY, "out of memory");
    }
    cli_monitor_problem(job->problem);
    const sgb_status status = drive(job);
    cli_monitor_problem(NULL);
    sgb_problem_free(job->problem);
    return status;
}

int main(int argc, char **argv)
{
    compat_job job = {0};
    sgb_context_init(&job.context);
    const sgb_status parsed = compat_parse(&job.context, &job.flags, argc, argv);
    const int code = cli_monitor_finish(parsed == SGB_OK ? run(&job) : parsed, job.context.message);
    sgb_context_clear(&job.context);
    return code == 0 ? EXIT_SUCCESS : EXIT_FAILURE; /* msolve has no other codes */
}
