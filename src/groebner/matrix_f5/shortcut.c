#include "groebner/matrix_f5/shortcut.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/matrix_f5/coincidences.h"
#include "groebner/walk/walk.h"
#include "linalg/product.h"

/* At this ratio of the support to the quotient, degree 2 has over ten times as many monomials as
 * there are quadratic monomials in the z_i. The paper's bilinear and bidegree rows stay below 2. */
static const double least_ratio = 3.2;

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

/* The monomials z_i z_j for i <= j, in the order of write_quadric. The last z is 1. */
static sgb_status list_monomials(sgb_context *context, sgb_monomials *set, uint32_t variables)
{
    for (uint32_t i = 0, number = 0; i <= variables; i++) {
        for (uint32_t j = i; j <= variables; j++) {
            const sgb_factor a = {i, 1};
            const sgb_factor b = {j, 1};
            SGB_TRY(sgb_monomials_insert_product(context, set, (sgb_monomial){&a, i < variables},
                                                 (sgb_monomial){&b, j < variables}, 1, &number));
        }
    }
    return SGB_OK;
}

/* Adds a b - c d, from the four linear forms. `square` has room for their outer product. */
static sgb_status write_quadric(sgb_runtime *runtime, sgb_system *quadrics, sgb_matrix square,
                                sgb_matrix forms, const sgb_coincidence *coincidence)
{
    const sgb_field *field = &runtime->field;
    const size_t k = forms.columns;
    const uint32_t *rows = coincidence->factors;
    sgb_matrix_zero(square);
    for (size_t i = 0; i < k; i++) {
        const uint32_t c = sgb_matrix_get(&forms, rows[2], i);
        void *line = sgb_matrix_at(&square, i, 0);
        sgb_row_add_multiple(field, line, sgb_matrix_at(&forms, rows[1], 0),
                             sgb_matrix_get(&forms, rows[0], i), k);
        sgb_row_add_multiple(field, line, sgb_matrix_at(&forms, rows[3], 0),
                             sgb_residue_negate(c, field->prime), k);
    }
    uint32_t monomial = 0;
    for (size_t i = 0; i < k; i++) {
        for (size_t j = i; j < k; j++, monomial++) {
            uint64_t sum = sgb_matrix_get(&square, i, j);
            sum += j > i ? sgb_matrix_get(&square, j, i) : 0;
            sum -= sum >= field->prime ? field->prime : 0;
            if (sum != 0) {
                SGB_TRY(sgb_system_push_term(runtime->context, quadrics,
                                             (sgb_term){monomial, (uint32_t)sum}));
            }
        }
    }
    return sgb_system_end_polynomial(runtime->context, quadrics);
}

static sgb_status list_quadrics(sgb_runtime *runtime, sgb_system *quadrics,
                                const sgb_graded_piece *piece)
{
    sgb_context *context = runtime->context;
    const size_t k = piece->dimension;
    SGB_SCRATCH sgb_coincidence *coincidences = NULL;
    size_t count = 0;
    /* Twice as many as could be independent. */
    SGB_TRY(sgb_find_coincidences(context, &coincidences, &count, &piece->monomials, k * (k + 1)));
    SGB_TRY(sgb_system_init(context, quadrics, runtime->field.prime, (uint32_t)k - 1, NULL));
    if (count + 1 < k) {
        return SGB_OK; /* too few to leave finitely many points */
    }
    SGB_SCOPED(sgb_matrix) square = {0};
    SGB_TRY(sgb_matrix_init(runtime, &square, k, k));
    SGB_TRY(list_monomials(context, &quadrics->monomials, quadrics->variables));
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_poll(context));
        SGB_TRY(write_quadric(runtime, quadrics, square, piece->normal_forms, &coincidences[i]));
    }
    return SGB_OK;
}

/* Stands between the walk, whose relaxations are in the z_i, and the real stopping test. */
typedef struct translator {
    sgb_runtime *runtime;
    const sgb_semigroup *semigroup;
    const sgb_search *search;
    double work_limit;
    sgb_matrix forms; /* 1 and each generator, in terms of 1 and the z_i */
    const sgb_quotient *relaxation;
} translator;

static void translator_clear(translator *state)
{
    sgb_matrix_clear(&state->forms);
}

static sgb_status translate_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                                const sgb_residue *form, sgb_matrix *map)
{
    const translator *state = quotient->state;
    const sgb_field *field = &runtime->field;
    const size_t k = state->forms.columns;
    SGB_SCOPED(sgb_matrix) sum = {0};
    SGB_SCRATCH uint32_t *weights = NULL;
    SGB_TRY(sgb_matrix_init(runtime, &sum, 1, k));
    SGB_TRY(SGB_NEW(runtime->context, &weights, k));
    for (size_t g = 1; g < state->forms.rows; g++) {
        sgb_row_add_multiple(field, sum.data, sgb_matrix_at(&state->forms, g, 0), form[g - 1], k);
    }
    sgb_row_store(field, weights, sum.data, k);
    SGB_TRY(state->relaxation->map(state->relaxation, runtime, weights + 1, map));
    for (size_t i = 0; i < map->rows; i++) {
        sgb_matrix_set(map, i, i,
                       sgb_residue_add(sgb_matrix_get(map, i, i), weights[0], field->prime));
    }
    return SGB_OK;
}

static sgb_status translate(void *argument, const sgb_quotient *relaxation, bool *accepted)
{
    translator *state = argument;
    state->relaxation = relaxation;
    SGB_SCOPED(sgb_quotient) quotient = {
        .semigroup = state->semigroup,
        .dimension = relaxation->dimension,
        .map = relaxation->map != NULL ? translate_map : NULL,
        .state = state,
    };
    SGB_TRY(sgb_matrix_init(state->runtime, &quotient.coordinates, state->forms.rows,
                            relaxation->dimension));
    SGB_TRY(sgb_product(state->runtime, quotient.coordinates, SGB_SET, state->forms,
                        relaxation->coordinates));
    return state->search->stop->decide(state->search->stop->state, &quotient, accepted);
}

static sgb_status pause_within_limit(void *argument, const sgb_forecast *forecast)
{
    const translator *state = argument;
    if (sgb_work_done(state->runtime) + forecast->cost > state->work_limit) {
        return sgb_fail(state->runtime->context, SGB_LIMIT, "the full matrices cost less");
    }
    return sgb_search_allows(state->runtime, state->search, *forecast);
}

static sgb_status write_forms(sgb_runtime *runtime, translator *state,
                              const sgb_graded_piece *piece)
{
    const sgb_monomials *generators = &state->semigroup->generators;
    const size_t k = piece->dimension;
    SGB_TRY(sgb_matrix_init(runtime, &state->forms, (size_t)generators->count + 1, k));
    sgb_matrix_set(&state->forms, 0, 0, 1);
    for (uint32_t g = 0; g < generators->count; g++) {
        const uint32_t row = sgb_monomials_find(&piece->monomials, sgb_monomials_at(generators, g));
        for (size_t i = 0; i < k; i++) {
            sgb_matrix_set(&state->forms, g + 1, (i + 1) % k,
                           sgb_matrix_get(&piece->normal_forms, row, i));
        }
    }
    return SGB_OK;
}

sgb_status sgb_take_shortcut(sgb_runtime *runtime, const sgb_embedding *embedding,
                             const sgb_graded_piece *piece, const sgb_search *search,
                             bool *accepted)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) quadrics = {0};
    SGB_SCOPED(sgb_grading) grading = {0};
    sgb_route route;
    sgb_enter_phase(context, SGB_PHASE_BUILD);
    SGB_TRY(list_quadrics(runtime, &quadrics, piece));
    SGB_TRY(sgb_grading_init(context, &grading, &quadrics, true));
    SGB_TRY(sgb_route_find(context, &route, &grading));

    /* It is a shortcut only while it costs less than the whole of degree 3. */
    const double support = piece->monomials.count;
    const double limit = sgb_work_done(runtime) + sgb_matrix_f5_cost(pow(support, 3) / 6);
    if (route.cost > limit || search->max_degree == 1) {
        return SGB_OK;
    }
    sgb_note(context, "shortcut: %zu quadrics in the %zu monomials that degree 1 leaves free",
             quadrics.count, piece->dimension - 1);

    SGB_SCOPED(translator) state = {runtime, &embedding->semigroup, search, limit, {0}, NULL};
    SGB_TRY(write_forms(runtime, &state, piece));
    const sgb_stop_test stop = {translate, &state};
    const sgb_search inner = {&stop, .pause = pause_within_limit, .state = &state};
    const sgb_status status = sgb_walk(runtime, &grading, &route, &inner, "staircase");
    *accepted = status == SGB_OK;
    if (status == SGB_LIMIT) {
        sgb_note(context, "the shortcut has stalled: %s", context->message);
        return SGB_OK;
    }
    return status;
}
