#include "groebner/matrix_f5/shortcut.h"

#include <math.h>

#include "groebner/walk/sparse_walk.h"

/* At this ratio of the support to the quotient, degree 2 has over ten times as many monomials as
 * there are quadratic monomials in the z_i. The paper's bilinear and bidegree rows stay below 2. */
static const double least_ratio = 3.2;

/* For predicting the walk's dimensions, in multiply-adds: ten milliseconds. */
static const double planning_effort = 3e8;

bool sgb_shortcut_applies(size_t support, size_t dimension)
{
    return (double)support > least_ratio * (double)dimension;
}

double sgb_shortcut_cost(size_t support, size_t equations)
{
    const double size = (double)support;
    const double dimension = fmax(size - (double)equations, 1);
    const double quadratic = dimension * dimension / 2;
    return size * size * (size / 3 + SGB_MONOMIAL_COST / 8.0) + 8 * pow(quadratic, 3);
}

typedef struct allowance {
    sgb_runtime *runtime;
    const sgb_search *search;
    double work_limit;
} allowance;

static sgb_status pause_within_limit(void *argument, const sgb_forecast *forecast)
{
    const allowance *state = argument;
    if (sgb_work_done(state->runtime) + forecast->cost > state->work_limit) {
        return sgb_fail(state->runtime->context, SGB_LIMIT, "the full matrices cost less");
    }
    return sgb_search_allows(state->runtime, state->search, *forecast);
}

sgb_status sgb_take_shortcut(sgb_runtime *runtime, const sgb_embedding *embedding,
                             const sgb_graded_piece *piece, const sgb_search *search,
                             bool *accepted)
{
    sgb_context *context = runtime->context;
    const size_t support = piece->monomials.count;

    /* It is a shortcut only while it costs less than the whole of degree 3. */
    const double rival = sgb_matrix_f5_cost(pow((double)support, 3) / 6);
    SGB_SCOPED(sgb_sparse_grading) grading = {0};
    sgb_enter_phase(context, SGB_PHASE_BUILD);
    SGB_TRY(sgb_sparse_grading_init(context, &grading, &piece->monomials,
                                    embedding->system->variables, support - piece->dimension,
                                    planning_effort, rival));
    if (grading.cost > rival || search->max_degree == 1) {
        return SGB_OK;
    }
    sgb_note(context, "shortcut: %zu quadrics in the %zu monomials that degree 1 leaves free",
             grading.quadric_count, piece->dimension - 1);
    allowance state = {runtime, search, sgb_work_done(runtime) + rival};
    const sgb_search inner = {search->stop, .pause = pause_within_limit, .state = &state};
    const sgb_status status = sgb_sparse_walk_from(runtime, &embedding->semigroup, &grading,
                                                   piece->normal_forms, &inner, "staircase");
    *accepted = status == SGB_OK;
    if (status == SGB_LIMIT) {
        sgb_note(context, "the shortcut has stalled: %s", context->message);
        return SGB_OK;
    }
    return status;
}
