/* The functions of sparsegb.h. */
#include "api/problem.h"

#include <flint/flint.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/arrays.h"
#include "api/compute.h"
#include "api/shared_input.h"
#include "base/memory.h"

_Static_assert((int)SGB_CODE_OK == SGB_OK && (int)SGB_CODE_BAD_INPUT == SGB_BAD_INPUT &&
                   (int)SGB_CODE_OUT_OF_MEMORY == SGB_OUT_OF_MEMORY &&
                   (int)SGB_CODE_TIMED_OUT == SGB_TIMED_OUT &&
                   (int)SGB_CODE_CANCELLED == SGB_CANCELLED && (int)SGB_CODE_LIMIT == SGB_LIMIT &&
                   (int)SGB_CODE_FAILED == SGB_FAILED,
               "a status is its public code");

const char *sgb_version(void)
{
    return SGB_VERSION;
}

sgb_problem *sgb_problem_new(void)
{
    sgb_problem *problem = calloc(1, sizeof *problem);
    if (problem != NULL) {
        sgb_context_init(&problem->context);
        problem->context.cancel = &problem->cancelled;
        problem->part.context = problem->warnings.context = &problem->context;
        sgb_settings_init(&problem->settings);
    }
    return problem;
}

void sgb_problem_free(sgb_problem *problem)
{
    if (problem != NULL) {
        sgb_text_clear(&problem->part);
        sgb_text_clear(&problem->warnings);
        sgb_result_clear(&problem->result);
        sgb_statement_clear(&problem->statement);
        sgb_settings_clear(&problem->settings);
        sgb_context_clear(&problem->context);
        free(problem);
    }
}

const char *sgb_problem_error(const sgb_problem *problem)
{
    return problem != NULL ? problem->context.message : "out of memory";
}

void sgb_problem_watch(sgb_problem *problem, sgb_progress_callback *callback, void *data)
{
    problem->relay = (sgb_relay){callback, data};
    sgb_relay_attach(&problem->relay, &problem->context);
}

void sgb_problem_cancel(sgb_problem *problem)
{
    atomic_store(&problem->cancelled, true);
}

static sgb_code refuse_null(sgb_problem *problem)
{
    return sgb_fail(&problem->context, SGB_CODE_BAD_INPUT, "an argument is NULL");
}

sgb_code sgb_problem_set(sgb_problem *problem, const char *name, const char *value)
{
    if (name == NULL || value == NULL) {
        return refuse_null(problem);
    }
    return (sgb_code)sgb_settings_set(&problem->context, &problem->settings, name, value);
}

/* Starts a read or a computation: drops the result and its journal, and sets the limits.
 * The time limit is for reading a system and one computation on it together. */
static sgb_status begin(sgb_problem *problem)
{
    sgb_context *context = &problem->context;
    problem->selected = NULL;
    sgb_result_clear(&problem->result);
    sgb_context_clear(context);
    sgb_relay_attach(&problem->relay, context);
    context->journal.seconds[SGB_PHASE_READ] = problem->read_seconds;
    sgb_settings_apply_limits(&problem->settings, context, problem->read_seconds);
    return sgb_poll(context);
}

/* Ends it. The limits bind only such calls, so options can be set and results read at any time. */
static sgb_code end(sgb_problem *problem, sgb_status status)
{
    sgb_enter_phase(&problem->context, SGB_PHASE_NONE);
    problem->context.memory_limit = SIZE_MAX;
    problem->context.deadline = 0;
    if (status == SGB_CANCELLED) {
        atomic_store(&problem->cancelled, false);
    }
    return (sgb_code)status;
}

/* A program that has loaded another FLINT globally, as Sage does, takes over this library's calls
 * to FLINT, and versions differ in the layout of their types. */
static sgb_status check_flint(sgb_context *context)
{
    char release[16];
    snprintf(release, sizeof release, "%d.%d.", __FLINT_VERSION, __FLINT_VERSION_MINOR);
    if (strncmp(flint_version, release, strlen(release)) != 0) {
        return sgb_fail(context, SGB_FAILED,
                        "sparsegb was built for FLINT %s, but this process has bound it to FLINT "
                        "%s; build it against that one, or load it with RTLD_DEEPBIND",
                        FLINT_VERSION, flint_version);
    }
    return SGB_OK;
}

static sgb_status begin_reading(sgb_problem *problem)
{
    sgb_statement_clear(&problem->statement);
    sgb_text_clear(&problem->warnings);
    problem->read_seconds = 0;
    SGB_TRY(begin(problem));
    SGB_TRY(check_flint(&problem->context));
    atomic_store(&problem->context.memory_peak, atomic_load(&problem->context.memory_used));
    sgb_enter_phase(&problem->context, SGB_PHASE_READ);
    return SGB_OK;
}

static sgb_code end_reading(sgb_problem *problem, sgb_status status)
{
    const sgb_code code = end(problem, status);
    problem->read_seconds = problem->context.journal.seconds[SGB_PHASE_READ];
    if (status != SGB_OK) {
        sgb_statement_clear(&problem->statement);
    }
    sgb_statement_finish(&problem->statement);
    return code;
}

static sgb_code read_input(sgb_problem *problem, sgb_input input)
{
    input.field = problem->settings.field;
    input.conditions = &problem->statement.conditions;
    input.warnings = &problem->warnings;
    sgb_status status = begin_reading(problem);
    if (status == SGB_OK) {
        status = sgb_read_on_all_ranks(&problem->context, problem->settings.runtime.ranks,
                                       &problem->statement.system, input);
    }
    return end_reading(problem, status == SGB_OK ? problem->warnings.status : status);
}

sgb_code sgb_problem_read_file(sgb_problem *problem, const char *path)
{
    return path == NULL ? refuse_null(problem) : read_input(problem, (sgb_input){.name = path});
}

sgb_code sgb_problem_read_text(sgb_problem *problem, const char *text, size_t length)
{
    if (text == NULL) {
        return refuse_null(problem);
    }
    return read_input(problem, (sgb_input){.name = "text", .text = text, .length = length});
}

sgb_code sgb_problem_read_arrays(sgb_problem *problem, uint32_t prime, size_t variables,
                                 const char *const *names, size_t polynomials,
                                 const size_t *lengths, const int64_t *coefficients,
                                 const int32_t *exponents)
{
    if (polynomials > 0 && (lengths == NULL || coefficients == NULL || exponents == NULL)) {
        return refuse_null(problem);
    }
    const sgb_arrays arrays = {prime,   variables,    names,    polynomials,
                               lengths, coefficients, exponents};
    sgb_status status = begin_reading(problem);
    if (status == SGB_OK) {
        status = sgb_system_read_arrays(&problem->context, &problem->statement.system, &arrays);
    }
    return end_reading(problem, status);
}

static sgb_status refuse_without_system(sgb_problem *problem)
{
    if (problem->statement.shown.variables == 0) {
        return sgb_fail(&problem->context, SGB_BAD_INPUT, "the problem has no system yet");
    }
    return SGB_OK;
}

static sgb_status fill_result(sgb_problem *problem, const sgb_request *request)
{
    SGB_TRY(refuse_without_system(problem));
    SGB_TRY(begin(problem));
    SGB_TRY(sgb_compute(&problem->context, &problem->result, &problem->statement,
                        &problem->settings, request));
    problem->result.read_seconds = problem->read_seconds;
    return sgb_result_narrow_points(&problem->context, &problem->result);
}

static sgb_code compute(sgb_problem *problem, sgb_request request)
{
    const sgb_status status = fill_result(problem, &request);
    if (status != SGB_OK) {
        sgb_result_clear(&problem->result);
    }
    return end(problem, status);
}

sgb_code sgb_problem_solve(sgb_problem *problem)
{
    return compute(problem, (sgb_request){.kind = SGB_RESULT_ANSWER});
}

sgb_code sgb_problem_basis(sgb_problem *problem)
{
    return compute(problem, (sgb_request){.kind = SGB_RESULT_BASIS});
}

sgb_code sgb_problem_reduce(sgb_problem *problem, size_t count, const char *const *polynomials)
{
    for (size_t i = 0; i < count; i++) {
        if (polynomials == NULL || polynomials[i] == NULL) {
            return refuse_null(problem);
        }
    }
    return compute(problem,
                   (sgb_request){SGB_RESULT_NORMAL_FORMS, count, .polynomials = polynomials});
}

static sgb_code solve_many(sgb_problem *problem, sgb_coefficients coefficients)
{
    if (coefficients.integers == NULL && coefficients.texts == NULL && coefficients.systems > 0 &&
        coefficients.terms > 0) {
        return refuse_null(problem);
    }
    return compute(problem, (sgb_request){SGB_RESULT_MANY, .coefficients = coefficients});
}

sgb_code sgb_problem_solve_many(sgb_problem *problem, size_t systems, size_t terms,
                                const int64_t *coefficients)
{
    return solve_many(problem, (sgb_coefficients){systems, terms, .integers = coefficients});
}

sgb_code sgb_problem_solve_many_texts(sgb_problem *problem, size_t systems, size_t terms,
                                      const char *const *coefficients)
{
    return solve_many(problem, (sgb_coefficients){systems, terms, .texts = coefficients});
}

sgb_code sgb_problem_select(sgb_problem *problem, size_t index)
{
    problem->selected = NULL;
    if (index >= problem->result.fate_count) {
        return sgb_fail(&problem->context, SGB_CODE_BAD_INPUT,
                        "there is no system %zu among the %zu that were solved together", index,
                        problem->result.fate_count);
    }
    const sgb_fate *fate = &problem->result.fates[index];
    if (fate->status != SGB_OK) {
        return sgb_fail(&problem->context, (sgb_code)fate->status, "%s", fate->message.data);
    }
    problem->selected = &fate->result;
    return SGB_CODE_OK;
}

static const sgb_result *current(const sgb_problem *problem)
{
    return problem->selected != NULL ? problem->selected : &problem->result;
}

const uint64_t *sgb_problem_wide_points(const sgb_problem *problem, size_t *count,
                                        size_t *variables)
{
    if (count != NULL) {
        *count = current(problem)->answer.listed;
    }
    if (variables != NULL) {
        *variables = problem->statement.shown.variables;
    }
    return current(problem)->answer.points;
}

const uint32_t *sgb_problem_points(const sgb_problem *problem, size_t *count, size_t *variables)
{
    sgb_problem_wide_points(problem, count, variables);
    if (count != NULL && current(problem)->narrow_points == NULL) {
        *count = 0;
    }
    return current(problem)->narrow_points;
}

/* The two parts of a basis that are computed when they are asked for, within the limits. */
static sgb_status compute_part(sgb_problem *problem, const char *name)
{
    sgb_context *context = &problem->context;
    sgb_result *result = &problem->result;
    const bool is_dimension = strcmp(name, "dimension") == 0;
    if (result->kind != SGB_RESULT_BASIS ||
        (!is_dimension && strcmp(name, "hilbert-numerator") != 0)) {
        return SGB_OK;
    }
    sgb_settings_apply_limits(&problem->settings, context, 0);
    return (sgb_status)end(problem, is_dimension
                                        ? sgb_result_find_dimension(context, result)
                                        : sgb_result_find_numerator(context, result, INFINITY));
}

static sgb_status write_part(sgb_problem *problem, const char *name)
{
    sgb_text *text = &problem->part;
    const sgb_system *system = &problem->statement.shown;
    if (strcmp(name, "warnings") == 0) {
        sgb_text_put(text, problem->warnings.length > 0 ? problem->warnings.data : "");
    } else if (strcmp(name, "prime") == 0) {
        SGB_TRY(refuse_without_system(problem));
        sgb_text_put_number(text, system->field.prime);
    } else if (strcmp(name, "modulus") == 0) {
        SGB_TRY(refuse_without_system(problem));
        const sgb_field *field = &system->field;
        sgb_text_put(text, sgb_field_is_extension(field)
                               ? sgb_spell_residue(field, field->modulus).text
                               : "");
    } else if (strcmp(name, "variables") == 0 && system->variables > 0) {
        const bool of_basis = problem->result.kind == SGB_RESULT_BASIS;
        const sgb_system *ring = of_basis ? &problem->result.basis.polynomials : system;
        for (uint32_t i = 0; i < ring->variables; i++) {
            sgb_text_printf(text, "%s\n", ring->names[i]);
        }
    } else {
        SGB_TRY(compute_part(problem, name));
        return sgb_result_write_part(text, current(problem), name);
    }
    return text->status;
}

sgb_code sgb_problem_get(sgb_problem *problem, const char *name, const char **value)
{
    if (name == NULL || value == NULL) {
        return refuse_null(problem);
    }
    sgb_text_clear(&problem->part);
    const sgb_status status = write_part(problem, name);
    *value = status == SGB_OK ? problem->part.data : "";
    return (sgb_code)status;
}
