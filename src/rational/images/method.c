#include "rational/images/method.h"

#include "base/memory.h"
#include "groebner/classical/replay/replay.h"
#include "groebner/matrix_f5/matrix_f5.h"
#include "runtime/ranks.h"

/* A recorded run has neither signatures nor random combinations, and reduces every row. It took up
 * to 12 times the work of a plain one. */
static const double RECORDING_OVERHEAD = 16;

/* As the planner's first effort. */
static const double LEAST_PLANNING = 3e7;

void sgb_method_clear(sgb_method *method)
{
    sgb_recording_clear(&method->recording);
    sgb_walk_plan_clear(&method->walk);
    sgb_embedding_clear(&method->embedding);
    sgb_system_clear(&method->system);
    *method = (sgb_method){0};
}

typedef struct allowance {
    sgb_runtime *runtime;
    double end;
} allowance;

/* An sgb_search's `pause`. */
static sgb_status hold_to_allowance(void *state, const sgb_forecast *forecast)
{
    allowance *self = state;
    if (sgb_work_done(self->runtime) + forecast->cost > self->end) {
        self->end = -1;
        return sgb_fail(self->runtime->context, SGB_LIMIT, "it has left its plan");
    }
    return SGB_OK;
}

/* In the torus the embedding's system is a translate, with the same terms in the same order. */
static sgb_status replay_sparse(const sgb_method *method, sgb_radical *radical, bool *found)
{
    sgb_runtime *runtime = radical->runtime;
    sgb_system system = *method->embedding.system;
    SGB_SCRATCH sgb_term *terms = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &terms, system.term_count));
    for (size_t i = 0; i < system.term_count; i++) {
        terms[i] = (sgb_term){system.terms[i].monomial, radical->input->terms[i].coefficient};
    }
    system.terms = terms;
    system.field = runtime->field;
    sgb_embedding embedding = method->embedding;
    embedding.system = &system;

    const sgb_stop_test stop = {sgb_find_radical, radical};
    allowance work = {runtime, sgb_work_done(runtime) + method->allowance};
    const sgb_search search = {&stop, method->options->max_degree, method->options->no_shortcut,
                               hold_to_allowance, &work};
    SGB_TRY(method->algorithm == SGB_WALK
                ? sgb_walk_replay(runtime, &method->walk, &embedding, &search)
                : sgb_matrix_f5_solve(runtime, &embedding, &search));
    *found = true;
    return SGB_OK;
}

/* Whether or not the replay gives a basis again, its staircase is a relaxation. */
static sgb_status replay_classical(const sgb_method *method, sgb_radical *radical, bool *found)
{
    sgb_runtime *runtime = radical->runtime;
    SGB_SCOPED(sgb_system) basis = {0};
    SGB_SCOPED(sgb_quotient) staircase = {0};
    SGB_TRY(sgb_replay_classical(runtime, &basis, found, &method->recording, radical->system));
    SGB_TRY(*found
                ? sgb_quotient_from_basis(runtime, &staircase, found, &basis, NULL, radical->ring)
                : SGB_OK);
    staircase.exact = false;
    return *found ? sgb_find_radical(radical, &staircase, found) : SGB_OK;
}

static sgb_status replay(const sgb_method *method, sgb_radical *radical, bool *found)
{
    return method->algorithm == SGB_CLASSICAL_F5 ? replay_classical(method, radical, found)
                                                 : replay_sparse(method, radical, found);
}

sgb_status sgb_method_replay(const sgb_method *method, sgb_radical *radical, bool *found)
{
    *found = false;
    const sgb_status status =
        method->algorithm != SGB_AUTO ? replay(method, radical, found) : SGB_OK;
    *found = *found && status == SGB_OK;
    return status == SGB_LIMIT ? SGB_OK : status;
}

static sgb_status plan_sparse(sgb_context *context, sgb_method *method, const sgb_radical *radical,
                              bool *applies)
{
    const sgb_system *system = radical->input;
    SGB_TRY(sgb_system_init_like(context, &method->system, system));
    SGB_TRY(sgb_append_system(context, &method->system, system));
    sgb_embedding_options placement = method->options->embedding;
    placement.torus = radical->torus;
    const sgb_embedding *embedding = &method->embedding;
    SGB_TRY(sgb_embedding_init(context, &method->embedding, &method->system, &placement));
    *applies = embedding->system->term_count == system->term_count;
    for (size_t i = 0; i < system->term_count && *applies; i++) {
        *applies = embedding->system->terms[i].coefficient == system->terms[i].coefficient;
    }
    if (method->algorithm == SGB_WALK) {
        SGB_TRY(sgb_walk_plan_init(context, &method->walk, embedding,
                                   SGB_MAX(method->allowance, LEAST_PLANNING)));
    }
    const bool in_ring = embedding->semigroup.is_polynomial_ring ||
                         (method->algorithm == SGB_WALK && !method->walk.in_semigroup);
    *applies = *applies && (in_ring || radical->torus);
    return *applies && !in_ring ? sgb_variables_are_ratios(context, &embedding->semigroup, applies)
                                : SGB_OK;
}

static sgb_status learn(sgb_method *method, sgb_radical *radical, bool *found)
{
    sgb_runtime *runtime = radical->runtime;
    SGB_TRY(method->algorithm == SGB_CLASSICAL_F5
                ? sgb_record_classical(runtime, &method->recording, found, radical->system,
                                       RECORDING_OVERHEAD * method->allowance)
                : plan_sparse(runtime->context, method, radical, found));
    const double before = sgb_work_done(runtime);
    SGB_TRY(*found ? replay(method, radical, found) : SGB_OK);
    method->work = sgb_work_done(runtime) - before;
    return SGB_OK;
}

sgb_status sgb_method_learn(sgb_method *method, sgb_radical *radical, bool *found,
                            sgb_algorithm algorithm, const sgb_options *options, double work)
{
    sgb_runtime *runtime = radical->runtime;
    sgb_method_clear(method);
    *method = (sgb_method){algorithm, .allowance = work, .options = options};
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
    const sgb_status status = sgb_attempt_end(runtime, &attempt, learn(method, radical, found));
    *found = *found && status == SGB_OK;
    if (!*found) {
        sgb_method_clear(method);
    }
    return sgb_is_limit(runtime->context, status) ? SGB_OK : status;
}
