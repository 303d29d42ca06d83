#include "api/solving.h"

#include <string.h>

#include "base/memory.h"
#include "groebner/classical/chart.h"
#include "rational/images/form.h"
#include "rational/images/radical.h"
#include "rational/solve.h"
#include "solve/ideal/slice.h"
#include "solve/multiplicity.h"
#include "solve/solve.h"

static sgb_status find_multiplicities(sgb_runtime *runtime, sgb_result *result,
                                      const sgb_system *system, const sgb_options *options)
{
    sgb_answer *answer = &result->answer;
    SGB_SCOPED(sgb_system) cleared = {0};
    if (answer->ring == SGB_RING_TORUS) {
        SGB_TRY(sgb_clear_denominators(runtime->context, &cleared, system));
        system = &cleared;
    }
    SGB_TRY(SGB_NEW(runtime->context, &result->multiplicities, answer->listed));
    for (size_t i = 0; i < answer->listed; i++) {
        SGB_TRY(sgb_find_multiplicity(runtime, &result->multiplicities[i], &answer->certified,
                                      system, answer->points + i * system->variables, options));
    }
    return SGB_OK;
}

/* Rewrites the parametrisation in a form that only the first `kept` variables take part in. */
static sgb_status change_form(sgb_runtime *runtime, sgb_answer *answer, uint32_t variables,
                              uint32_t kept)
{
    sgb_parametrization *parametrization = &answer->parametrization;
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_radical) radical = {runtime, .ring = &ring};
    SGB_SCRATCH int64_t *form = NULL;
    SGB_TRY(sgb_semigroup_init_polynomial_ring(runtime->context, &ring, variables));
    SGB_TRY(SGB_NEW(runtime->context, &form, variables));
    SGB_TRY(sgb_radical_of_answer(&radical, answer));
    SGB_TRY(sgb_shape_choose_form(runtime, &radical.shape, form, kept, true));
    const size_t degree = parametrization->degree;
    memcpy(parametrization->form, radical.shape.form, kept * sizeof *parametrization->form);
    for (size_t j = 0; j <= degree; j++) {
        parametrization->eliminant[j] = sgb_poly_get(&radical.shape.eliminant, j);
    }
    for (size_t i = 0; i < kept * degree; i++) {
        parametrization->coordinates[i] =
            sgb_poly_get(&radical.shape.coordinates[i / degree], i % degree);
    }
    return SGB_OK;
}

/* The inverses are functions of the other coordinates, so the points stay distinct and sorted.
 * Families are described by monomials that may hold inverses, and are left out. */
static sgb_status hide_inverses(sgb_runtime *runtime, sgb_answer *answer, uint32_t variables,
                                uint32_t kept)
{
    for (size_t i = 1; i < answer->listed; i++) {
        memmove(answer->points + i * kept, answer->points + i * variables,
                kept * sizeof *answer->points);
    }
    sgb_free(answer->family_dimensions);
    answer->family_dimensions = NULL;
    for (uint32_t v = kept; v < variables && answer->parametrization.degree > 0; v++) {
        if (answer->parametrization.form[v] != 0) {
            return change_form(runtime, answer, variables, kept);
        }
    }
    return SGB_OK;
}

/* msolve's format means a parametrisation, and has no room for points of a curve. */
static sgb_status solve_in_finite_field(sgb_runtime *runtime, sgb_result *result,
                                        const sgb_system *system, sgb_options options,
                                        const sgb_routine *routine)
{
    sgb_answer *answer = &result->answer;
    const uint32_t kept = result->system->variables;
    const bool as_msolve = result->format == SGB_OUTPUT_MSOLVE;
    options.parametrize = options.parametrize || as_msolve;
    bool is_solved = false;
    if (routine != NULL) {
        SGB_TRY(sgb_routine_solve(runtime, answer, &is_solved, routine, system));
    }
    if (!is_solved) {
        SGB_TRY(sgb_solve(runtime, answer, system, &options));
    }
    /* A semigroup algebra's degree is no sum of multiplicities, and depends on the inverses. */
    if (answer->ring == SGB_RING_SEMIGROUP && answer->verdict == SGB_FINITELY_MANY &&
        (result->wants_multiplicities || kept < system->variables)) {
        options.embedding.simplex = true;
        options.embedding.support_file = NULL;
        sgb_answer_clear(answer);
        SGB_TRY(sgb_solve(runtime, answer, system, &options));
    }
    if (!as_msolve) {
        SGB_TRY(sgb_slice(runtime, answer, system, &options));
    }
    if (result->wants_multiplicities && answer->verdict == SGB_FINITELY_MANY) {
        SGB_TRY(find_multiplicities(runtime, result, system, &options));
    }
    if (kept < system->variables) {
        SGB_TRY(hide_inverses(runtime, answer, system->variables, kept));
    }
    return SGB_OK;
}

static sgb_status solve_over_rationals(sgb_runtime *runtime, sgb_result *result,
                                       const sgb_system *system, const sgb_options *options,
                                       const sgb_conditions *conditions, const sgb_routine *routine)
{
    const sgb_question question = {conditions, result->wants_complex, result->wants_multiplicities,
                                   routine != NULL ? sgb_chosen_method(&routine->methods) : NULL};
    SGB_TRY(sgb_solve_over_rationals(runtime, &result->rational, system, options, &question));
    result->answer = result->rational.summary;
    result->rational.summary = (sgb_answer){0};
    result->multiplicities = result->rational.real.multiplicities;
    result->rational.real.multiplicities = NULL;
    return SGB_OK;
}

sgb_status sgb_check_question(sgb_context *context, const sgb_result *result,
                              const sgb_ideal_options *ideal)
{
    const sgb_field *field = &result->system->field;
    if (ideal->eliminate != NULL && ideal->eliminate[0] != '\0') {
        return sgb_fail(context, SGB_BAD_INPUT, "the option eliminate applies only to a basis");
    }
    if (result->wants_complex && !sgb_field_is_rational(field)) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "complex points need a system over Q; over %s, the option parametrize "
                        "gives the points of the closure",
                        sgb_name_field(field).text);
    }
    if ((result->wants_complex || result->wants_multiplicities) &&
        result->format == SGB_OUTPUT_MSOLVE) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "msolve's format has no place for complex points or multiplicities");
    }
    return SGB_OK;
}

/* An ordering or a support knows only the input's variables. An answer depends on no ordering. */
static sgb_status make_room_for_inverses(sgb_context *context, sgb_embedding_options *embedding)
{
    embedding->order = (sgb_order){0};
    if (embedding->support_file != NULL) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "with '!=', a saturation or a sum as a denominator, the support can only "
                        "be the simplex");
    }
    return SGB_OK;
}

sgb_status sgb_answer_question(sgb_runtime *runtime, sgb_result *result,
                               const sgb_statement *statement, sgb_options options,
                               const sgb_ideal_options *ideal, const sgb_routine *routine)
{
    sgb_context *context = runtime->context;
    SGB_TRY(sgb_check_question(context, result, ideal));
    const sgb_system *system = &statement->system;
    sgb_conditions all = statement->conditions; /* a view */
    SGB_SCOPED(sgb_system) saturated = {0};
    if (ideal->saturate != NULL && ideal->saturate[0] != '\0') {
        SGB_SCOPED(sgb_system) divisor = {0};
        SGB_TRY(sgb_system_init_like(context, &divisor, result->system));
        SGB_TRY(sgb_append_ordinary(context, &divisor, "saturate", ideal->saturate));
        SGB_TRY(sgb_adjoin_inverse(context, &saturated, system, &divisor));
        system = &saturated;
        all.inverses++;
    }
    if (all.inverses > 0) {
        SGB_TRY(make_room_for_inverses(context, &options.embedding));
    }
    if (sgb_field_is_rational(&system->field)) {
        return solve_over_rationals(runtime, result, system, &options, &all, routine);
    }
    return solve_in_finite_field(runtime, result, system, options, routine);
}
