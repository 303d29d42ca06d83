/* The functions of sparsegb.h. */
#include "api/problem.h"

#include <stdlib.h>
#include <string.h>

#include "api/arrays.h"
#include "solve/solve.h"
#include "system/read.h"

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
        problem->part.context = &problem->context;
        sgb_settings_init(&problem->settings);
    }
    return problem;
}

void sgb_problem_free(sgb_problem *problem)
{
    if (problem != NULL) {
        sgb_text_clear(&problem->part);
        sgb_result_clear(&problem->result);
        sgb_system_clear(&problem->system);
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

static sgb_status begin_reading(sgb_problem *problem)
{
    sgb_system_clear(&problem->system);
    problem->read_seconds = 0;
    SGB_TRY(begin(problem));
    atomic_store(&problem->context.memory_peak, atomic_load(&problem->context.memory_used));
    sgb_enter_phase(&problem->context, SGB_PHASE_READ);
    return SGB_OK;
}

static sgb_code end_reading(sgb_problem *problem, sgb_status status)
{
    const sgb_code code = end(problem, status);
    problem->read_seconds = problem->context.journal.seconds[SGB_PHASE_READ];
    if (status != SGB_OK) {
        sgb_system_clear(&problem->system);
    }
    return code;
}

sgb_code sgb_problem_read_file(sgb_problem *problem, const char *path)
{
    if (path == NULL) {
        return refuse_null(problem);
    }
    sgb_status status = begin_reading(problem);
    if (status == SGB_OK) {
        status = sgb_system_read_file(&problem->context, &problem->system, path);
    }
    return end_reading(problem, status);
}

sgb_code sgb_problem_read_text(sgb_problem *problem, const char *text, size_t length)
{
    if (text == NULL) {
        return refuse_null(problem);
    }
    sgb_status status = begin_reading(problem);
    if (status == SGB_OK) {
        status = sgb_system_read_text(&problem->context, &problem->system, "text", text, length);
    }
    return end_reading(problem, status);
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
        status = sgb_system_read_arrays(&problem->context, &problem->system, &arrays);
    }
    return end_reading(problem, status);
}

/* Fills the result's answer or basis. msolve's format means a parametrisation, or a basis in the
 * polynomial ring. */
static sgb_status run(sgb_runtime *runtime, sgb_result *result, sgb_options options)
{
    const bool as_msolve = result->format == SGB_OUTPUT_MSOLVE;
    if (result->kind == SGB_RESULT_ANSWER) {
        options.parametrize = options.parametrize || as_msolve;
        return sgb_solve(runtime, &result->answer, result->system, &options);
    }
    const char *support = options.embedding.support;
    if (as_msolve && support != NULL && strcmp(support, "simplex") != 0) {
        return sgb_fail(runtime->context, SGB_BAD_INPUT,
                        "a basis in msolve's format lies in the polynomial ring, so its support "
                        "can only be the simplex");
    }
    options.skip_witness = as_msolve;
    options.embedding.support = as_msolve ? "simplex" : support;
    return sgb_compute_basis(runtime, &result->basis, result->system, &options);
}

static sgb_status fill_result(sgb_problem *problem, sgb_result_kind kind)
{
    sgb_context *context = &problem->context;
    const sgb_settings *settings = &problem->settings;
    if (problem->system.prime == 0) {
        return sgb_fail(context, SGB_BAD_INPUT, "the problem has no system yet");
    }
    SGB_TRY(begin(problem));
    sgb_result *result = &problem->result;
    *result = (sgb_result){.kind = kind,
                           .system = &problem->system,
                           .format = settings->format,
                           .parametrize = settings->options.parametrize,
                           .order.context = context,
                           .journal = &context->journal,
                           .read_seconds = problem->read_seconds,
                           .trace.context = context};
    sgb_text_put(&result->order, settings->order != NULL ? settings->order : "grevlex");
    SGB_TRY(result->order.status);

    const double start = sgb_clock();
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, problem->system.prime, &settings->runtime));
    SGB_TRY(run(&runtime, result, settings->options));
    sgb_enter_phase(context, SGB_PHASE_NONE);
    result->seconds = sgb_clock() - start;
    result->threads = runtime.threads;
    result->isa = runtime.field.isa;
    result->multiply_adds = atomic_load(&runtime.multiply_adds);
    result->peak_memory = atomic_load(&context->memory_peak);
    return settings->runtime.trace ? sgb_write_trace(&runtime, &result->trace) : SGB_OK;
}

static sgb_code compute(sgb_problem *problem, sgb_result_kind kind)
{
    const sgb_status status = fill_result(problem, kind);
    if (status != SGB_OK) {
        sgb_result_clear(&problem->result);
    }
    return end(problem, status);
}

sgb_code sgb_problem_solve(sgb_problem *problem)
{
    return compute(problem, SGB_RESULT_ANSWER);
}

sgb_code sgb_problem_basis(sgb_problem *problem)
{
    return compute(problem, SGB_RESULT_BASIS);
}

const uint32_t *sgb_problem_points(const sgb_problem *problem, size_t *count, size_t *variables)
{
    if (count != NULL) {
        *count = problem->result.answer.listed;
    }
    if (variables != NULL) {
        *variables = problem->system.variables;
    }
    return problem->result.answer.points;
}

sgb_code sgb_problem_get(sgb_problem *problem, const char *name, const char **value)
{
    if (name == NULL || value == NULL) {
        return refuse_null(problem);
    }
    sgb_text_clear(&problem->part);
    const sgb_status status = sgb_result_write_part(&problem->part, &problem->result, name);
    *value = status == SGB_OK ? problem->part.data : "";
    return (sgb_code)status;
}
