#include "rational/images/method.h"

#include "base/memory.h"
#include "groebner/classical/replay/replay.h"
#include "groebner/matrix_f5/matrix_f5.h"
#include "groebner/run/allowance.h"
#include "groebner/run/race.h"

/* A method may take this many times the work of the whole solver, and a few milliseconds more. The
 * solver may have worked on a simplified system, and then the method is not worth having. */
static const double METHOD_OVERRUN = 4;
static const double METHOD_FLOOR = 1e8;

/* A recorded run has neither signatures nor random combinations, and reduces every row. It took up
 * to 12 times the work of a plain one. */
static const double RECORDING_OVERHEAD = 16;

/* A unit of a recording's work takes about this many times as long as one of the walk's. */
static const double REPLAY_SLOWNESS = 2;

/* As the planner's first effort. */
static const double LEAST_PLANNING = 3e7;

static void method_clear(sgb_method *method)
{
    sgb_recording_clear(&method->recording);
    sgb_walk_plan_clear(&method->walk);
    sgb_embedding_clear(&method->embedding);
    sgb_system_clear(&method->system);
    *method = (sgb_method){0};
}

static sgb_status decide(void *radical, const sgb_quotient *relaxation, double work,
                         sgb_ruling *ruling)
{
    (void)work;
    return sgb_find_radical(radical, relaxation, &ruling->is_accepted);
}

typedef struct sparse_replay {
    const sgb_method *method;
    sgb_radical *radical;
} sparse_replay;

/* In the torus the embedding's system is a translate, with the same terms in the same order. */
static sgb_status replay_sparse(void *argument)
{
    const sgb_method *method = ((sparse_replay *)argument)->method;
    sgb_radical *radical = ((sparse_replay *)argument)->radical;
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

    const sgb_options *options = method->options;
    SGB_SCOPED(sgb_runner) run = {0};
    if (method->algorithm == SGB_WALK) {
        SGB_TRY(sgb_walk_start(runtime, &run, &method->walk, &embedding, options->max_degree));
    } else {
        SGB_TRY(sgb_matrix_f5_start(runtime, &run, &embedding, options->max_degree,
                                    options->no_shortcut));
    }
    return sgb_run_alone(runtime, &run, (sgb_stop_test){decide, radical});
}

/* Whether or not the replay gives a basis again, its staircase is a relaxation. */
static sgb_status replay_classical(const sgb_method *method, sgb_radical *radical, bool *found)
{
    sgb_runtime *runtime = radical->runtime;
    SGB_SCOPED(sgb_system) basis = {0};
    SGB_SCOPED(sgb_quotient) staircase = {0};
    SGB_TRY(sgb_replay_classical(runtime, &basis, found, &method->recording, radical->system));
    if (*found) {
        SGB_TRY(sgb_quotient_from_basis(runtime, &staircase, found, &basis, NULL, radical->ring));
    }
    staircase.exact = false;
    return *found ? sgb_find_radical(radical, &staircase, found) : SGB_OK;
}

static sgb_status replay(const sgb_method *method, sgb_radical *radical, bool *found)
{
    if (method->algorithm == SGB_CLASSICAL_F5) {
        return replay_classical(method, radical, found);
    }
    return sgb_try_within(radical->runtime, (sgb_allowance){.work = method->allowance}, found,
                          replay_sparse, &(sparse_replay){method, radical});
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
    if (method->algorithm == SGB_CLASSICAL_F5) {
        SGB_TRY(sgb_record_classical(runtime, &method->recording, found, radical->system,
                                     RECORDING_OVERHEAD * method->allowance));
    } else {
        SGB_TRY(plan_sparse(runtime->context, method, radical, found));
    }
    const double before = sgb_work_done(runtime);
    if (*found) {
        SGB_TRY(replay(method, radical, found));
    }
    method->work = sgb_work_done(runtime) - before;
    return SGB_OK;
}

static sgb_status try_algorithm(sgb_method *method, sgb_radical *radical, bool *found,
                                sgb_algorithm algorithm, const sgb_options *options, double work)
{
    sgb_runtime *runtime = radical->runtime;
    method_clear(method);
    *method = (sgb_method){algorithm, .allowance = work, .options = options};
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
    const sgb_status status = sgb_attempt_end(runtime, &attempt, learn(method, radical, found));
    *found = *found && status == SGB_OK;
    if (!*found) {
        method_clear(method);
    }
    return sgb_is_limit(runtime->context, status) ? SGB_OK : status;
}

void sgb_methods_clear(sgb_methods *methods)
{
    method_clear(&methods->at[0]);
    method_clear(&methods->at[1]);
    methods->chosen = 0;
}

sgb_options sgb_options_for_degree(const sgb_options *options)
{
    sgb_options result = *options;
    result.max_solutions = 0;
    result.skip_count = true;
    result.parametrize = result.exact = false;
    return result;
}

/* The solver may have skipped the shape, which a method has to find. */
double sgb_method_allowance(double work, size_t degree)
{
    const double shape = (double)degree * (double)degree * (double)degree;
    return METHOD_OVERRUN * work + shape + METHOD_FLOOR;
}

sgb_status sgb_methods_learn(sgb_methods *methods, sgb_radical *radical, bool *found,
                             sgb_algorithm winner, const sgb_options *options, double work)
{
    const bool is_sparse = !sgb_algorithm_is_classical(winner);
    sgb_methods_clear(methods);
    *found = false;
    if (is_sparse) {
        SGB_TRY(try_algorithm(methods->at, radical, found, winner, options, work));
    }
    if (!*found && (!is_sparse || options->algorithm == SGB_AUTO)) {
        SGB_TRY(try_algorithm(methods->at, radical, found, SGB_CLASSICAL_F5, options, work));
    }
    return SGB_OK;
}

/* A recording spares the classical engine much of its work, and the walk may have lost only to a
 * head start. */
sgb_status sgb_methods_try_rival(sgb_methods *methods, sgb_radical *radical, double replays)
{
    if (replays == 0) {
        return SGB_OK;
    }
    sgb_method *first = &methods->at[0], *second = &methods->at[1];
    const bool is_classical = first->algorithm == SGB_CLASSICAL_F5;
    sgb_radical other = *radical; /* a view, but for its shape */
    other.shape = (sgb_shape){0};
    bool found = false;
    const sgb_status status =
        try_algorithm(second, &other, &found, is_classical ? SGB_WALK : SGB_CLASSICAL_F5,
                      first->options, replays * first->work);
    const double cost = second->work * (is_classical ? 1 : REPLAY_SLOWNESS);
    if (found && cost < first->work && other.degree == radical->degree) {
        const sgb_shape old = radical->shape;
        radical->shape = other.shape;
        other.shape = old;
        second->allowance = first->allowance;
        methods->chosen = 1;
    }
    sgb_shape_clear(&other.shape);
    method_clear(&methods->at[1 - methods->chosen]);
    return status;
}
