#include "api/compute.h"

#include <string.h>

#include "api/many.h"
#include "api/solving.h"
#include "base/memory.h"
#include "groebner/hilbert/dimension.h"
#include "groebner/hilbert/series.h"
#include "rational/basis/basis.h"
#include "runtime/ranks.h"

/* The JSON of a basis goes without a Hilbert numerator that takes more visits to monomials: a
 * second or two, and some for each polynomial. Bases from applications take under a tenth of it. */
static const double NUMERATOR_WORK_FLOOR = 3e7;
static const double NUMERATOR_WORK_PER_POLYNOMIAL = 1e4;

void sgb_statement_finish(sgb_statement *statement)
{
    const sgb_system *system = &statement->system;
    statement->shown = (sgb_system){.field = system->field,
                                    .variables = system->variables - statement->conditions.inverses,
                                    .names = system->names};
}

void sgb_statement_clear(sgb_statement *statement)
{
    sgb_system_clear(&statement->system);
    sgb_conditions_clear(&statement->conditions);
    *statement = (sgb_statement){0};
}

static bool has_hilbert_series(const sgb_result *result)
{
    return result->kind == SGB_RESULT_BASIS && result->basis.complete &&
           result->basis.ring == SGB_RING_POLYNOMIAL;
}

sgb_status sgb_result_find_dimension(sgb_context *context, sgb_result *result)
{
    sgb_basis *basis = &result->basis;
    if (has_hilbert_series(result) && !basis->has_dimension) {
        SGB_TRY(sgb_basis_dimension(context, &basis->polynomials, &basis->dimension));
        basis->has_dimension = true;
    }
    return SGB_OK;
}

sgb_status sgb_result_find_numerator(sgb_context *context, sgb_result *result, double work_limit)
{
    if (has_hilbert_series(result) && result->numerator.length == 0) {
        SGB_SCOPED(sgb_text) numerator = {.context = context};
        SGB_TRY(sgb_write_hilbert_numerator(&numerator, &result->basis.polynomials, work_limit));
        result->numerator = numerator;
        numerator = (sgb_text){0};
    }
    return SGB_OK;
}

static sgb_status find_json_members(sgb_context *context, sgb_result *result)
{
    SGB_TRY(sgb_result_find_dimension(context, result));
    const double count = (double)result->basis.polynomials.count;
    const sgb_status status = sgb_result_find_numerator(
        context, result, NUMERATOR_WORK_FLOOR + NUMERATOR_WORK_PER_POLYNOMIAL * count);
    if (status == SGB_LIMIT || (status == SGB_OUT_OF_MEMORY && !context->memory_refused)) {
        sgb_note(context, "the Hilbert numerator is left out: %s", context->message);
        return SGB_OK;
    }
    return status;
}

/* Whether the basis will lie in the algebra of the system's own monomials, and that is not the
 * polynomial ring. */
static bool defaults_to_semigroup(const sgb_system *system, const sgb_options *options)
{
    if (options->embedding.simplex || options->embedding.support_file != NULL ||
        options->embedding.torus || sgb_algorithm_is_classical(options->algorithm) ||
        sgb_system_is_laurent(system)) {
        return false;
    }
    uint32_t linear = 0;
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        linear += sgb_monomial_degree(sgb_monomials_at(&system->monomials, i)) == 1;
    }
    return linear < system->variables;
}

/* msolve's format means the polynomial ring. */
static sgb_status find_basis(sgb_runtime *runtime, sgb_result *result, const sgb_system *system,
                             sgb_options options, const sgb_derivation *derivation,
                             bool leading_only)
{
    const bool is_derived = derivation != NULL;
    if (result->format == SGB_OUTPUT_MSOLVE && !is_derived) {
        if (options.embedding.support_file != NULL) {
            return sgb_fail(runtime->context, SGB_BAD_INPUT,
                            "a basis in msolve's format lies in the polynomial ring, so its "
                            "support can only be the simplex");
        }
        options.embedding.simplex = true;
        options.skip_witness = true;
    }
    if (!is_derived && defaults_to_semigroup(system, &options)) {
        sgb_note(runtime->context,
                 "hint: this basis lies in the semigroup algebra of the system's monomials; "
                 "--support simplex gives the ordinary basis, often far sooner");
    }
    if (sgb_field_is_rational(&result->system->field)) {
        return sgb_basis_over_rationals(runtime, &result->basis, system, &options, derivation,
                                        leading_only);
    }
    if (is_derived) {
        return sgb_compute_ideal_basis(runtime, &result->basis, system, &options, derivation);
    }
    return sgb_compute_basis(runtime, &result->basis, system, &options);
}

static sgb_status find_normal_forms(sgb_runtime *runtime, sgb_result *result,
                                    const sgb_system *system, const sgb_options *options,
                                    const sgb_request *request)
{
    SGB_SCOPED(sgb_normal_forms) dividends = {0};
    SGB_TRY(sgb_read_dividends(runtime->context, &dividends, system, request->count,
                               request->polynomials));
    SGB_TRY(sgb_require_polynomial_ring(runtime->context, system, options));
    if (sgb_field_is_rational(&system->field)) {
        return sgb_normal_forms_over_rationals(runtime, &result->forms, &result->basis, system,
                                               options, &dividends);
    }
    return sgb_find_normal_forms(runtime, &result->forms, &result->basis, system, options,
                                 &dividends);
}

/* Eliminating the conditions' inverses saturates by the polynomials that they invert. */
static sgb_status read_derivation(sgb_context *context, sgb_derivation *derivation,
                                  const sgb_statement *statement, const sgb_settings *settings)
{
    const sgb_system *system = &statement->system;
    SGB_TRY(sgb_require_polynomial_ring(context, system, &settings->options));
    SGB_TRY(sgb_derivation_read(context, derivation, system, &settings->ideal));
    for (uint32_t v = statement->shown.variables; v < system->variables; v++) {
        derivation->remaining -= !derivation->eliminated[v];
        derivation->eliminated[v] = true;
    }
    if (derivation->remaining == 0) {
        return sgb_fail(context, SGB_BAD_INPUT, "eliminate: one variable at least must remain");
    }
    return SGB_OK;
}

/* The settings that are text are read here, where the variables are known. */
static sgb_status run(sgb_runtime *runtime, sgb_result *result, const sgb_statement *statement,
                      const sgb_settings *settings, const sgb_request *request)
{
    sgb_context *context = runtime->context;
    const sgb_system *system = &statement->system;
    const bool solves = request->kind == SGB_RESULT_ANSWER || request->kind == SGB_RESULT_MANY;
    const bool is_derived =
        !solves && (sgb_ideal_is_derived(&settings->ideal) || statement->conditions.inverses > 0);
    if (result->has_signs && !solves) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "an ideal has no signs: only solving takes <, <=, > and >=");
    }
    if (is_derived && request->kind == SGB_RESULT_NORMAL_FORMS) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "eliminate, saturate, '!=' and sums as denominators apply only to a basis "
                        "or to solving; for normal forms, reduce by that basis");
    }
    SGB_SCOPED(sgb_derivation) derivation = {.remaining = statement->shown.variables};
    SGB_SCOPED(sgb_order) order = {0};
    if (is_derived) {
        SGB_TRY(read_derivation(context, &derivation, statement, settings));
    }
    /* The classical engine solves in an ordering of its own. */
    if (!solves || !sgb_algorithm_is_classical(settings->options.algorithm)) {
        SGB_TRY(sgb_order_parse(context, &order, derivation.remaining, settings->order));
    }
    sgb_options options = settings->options;
    options.embedding.order = order;

    if (request->kind == SGB_RESULT_ANSWER) {
        return sgb_answer_question(runtime, result, statement, options, &settings->ideal, NULL);
    }
    if (request->kind == SGB_RESULT_MANY) {
        return sgb_solve_many(runtime, result, statement, &request->coefficients, options,
                              &settings->ideal);
    }
    if (request->kind == SGB_RESULT_NORMAL_FORMS) {
        return find_normal_forms(runtime, result, system, &options, request);
    }
    SGB_TRY(find_basis(runtime, result, system, options, is_derived ? &derivation : NULL,
                       settings->leading_only));
    return result->format == SGB_OUTPUT_JSON ? find_json_members(context, result) : SGB_OK;
}

sgb_status sgb_compute(sgb_context *context, sgb_result *result, const sgb_statement *statement,
                       const sgb_settings *settings, const sgb_request *request)
{
    const sgb_system *system = &statement->shown;
    *result = (sgb_result){.kind = request->kind,
                           .system = system,
                           .format = settings->format,
                           .parametrize = settings->options.parametrize,
                           .wants_complex = settings->complex_points,
                           .wants_multiplicities = settings->multiplicities,
                           .has_signs = sgb_conditions_have_signs(&statement->conditions),
                           .precision = settings->options.precision,
                           .order.context = context,
                           .journal = &context->journal,
                           .trace.context = context};
    sgb_text_put(&result->order, settings->order != NULL ? settings->order : "grevlex");
    SGB_TRY(result->order.status);
    if (settings->format == SGB_OUTPUT_MSOLVE && sgb_field_is_extension(&system->field)) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "msolve's format has only Q and prime fields; use text or JSON for %s",
                        sgb_name_field(&system->field).text);
    }

    const double start = sgb_clock();
    SGB_SCOPED(sgb_runtime) runtime = {0};
    /* Over Q each image sets its own field. */
    const sgb_field field =
        sgb_field_is_rational(&system->field) ? sgb_prime_field(2) : system->field;
    SGB_TRY(sgb_runtime_init(&runtime, context, &field, &settings->runtime));
    SGB_TRY(run(&runtime, result, statement, settings, request));
    uint64_t peak = atomic_load(&context->memory_peak);
    SGB_TRY(sgb_maximum(&runtime, &peak)); /* which also shows that every rank has succeeded */
    sgb_enter_phase(context, SGB_PHASE_NONE);
    result->seconds = sgb_clock() - start;
    result->threads = runtime.threads;
    result->isa = runtime.field.isa;
    result->multiply_adds = atomic_load(&runtime.multiply_adds);
    result->peak_memory = peak;
    if (runtime.ranks != NULL) {
        result->ranks = runtime.ranks->count;
        result->bytes_sent = runtime.ranks->bytes_sent;
    }
    return settings->runtime.trace ? sgb_write_trace(&runtime, &result->trace) : SGB_OK;
}
