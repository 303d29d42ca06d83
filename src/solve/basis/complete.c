/* A zero-dimensional ideal's basis is read off its exact quotient, whichever algorithm found that.
 * Any other is found by classical F5 in k[H], where the toric ideal presents the semigroup. */
#include "solve/basis/complete.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/hilbert/dimension.h"
#include "quotient/algebra/exact.h"
#include "quotient/algebra/fglm.h"
#include "quotient/algebra/reorder.h"
#include "quotient/shape/shape.h"
#include "quotient/toric/induced.h"
#include "quotient/toric/toric.h"
#include "semigroup/lattice.h"
#include "solve/basis/saturate.h"
#include "solve/plan/contest.h"

/* The cheapest form, and a random one. */
enum {
    FORM_ATTEMPTS = 2
};

typedef struct basis_job {
    sgb_runtime *runtime;
    sgb_basis *result;
    sgb_system *basis; /* the result's polynomials */
    const sgb_embedding *embedding;
    bool lex;
    const sgb_options *options;

    /* Classical F5's way to a first basis of the preimage in k[H] of the ideal of `source`. */
    const sgb_system *source;
    sgb_toric toric;
    sgb_order order; /* of that basis: graded, and grevlex in the polynomial ring */
    bool is_wanted;  /* it is the ordering of the result */
    sgb_classical run;
    bool is_running;
} basis_job;

static void reset_classical(void *state)
{
    basis_job *job = state;
    sgb_classical_clear(&job->run);
    sgb_toric_clear(&job->toric);
    sgb_order_clear(&job->order);
    job->is_running = false;
}

static void basis_job_clear(basis_job *job)
{
    reset_classical(job);
}

/* Drops what an algorithm that gave up may have left. The polynomial ring keeps its names. */
static sgb_status start_basis(const basis_job *job)
{
    sgb_context *context = job->runtime->context;
    const sgb_embedding *embedding = job->embedding;
    sgb_system_clear(job->basis);
    return job->lex && !embedding->semigroup.is_polynomial_ring
               ? sgb_system_init_generators(context, job->basis, &embedding->semigroup,
                                            &embedding->system->field)
               : sgb_system_init_like(context, job->basis, embedding->system);
}

static sgb_status start_reading(const basis_job *job, size_t dimension)
{
    sgb_enter_phase(job->runtime->context, SGB_PHASE_MAPS);
    job->result->dimension = dimension > 0 ? 0 : -1;
    return start_basis(job);
}

/* Reads the basis off a relaxation, and sets `is_read`, unless that cannot be made exact. */
static sgb_status read_relaxation(const basis_job *job, const sgb_quotient *relaxation,
                                  bool *is_read)
{
    const sgb_embedding *embedding = job->embedding;
    *is_read = true;
    if (relaxation->exact && job->lex && !embedding->torus) {
        SGB_TRY(start_reading(job, relaxation->dimension));
        return sgb_fglm(job->runtime, job->basis, relaxation); /* which may need only one map */
    }
    SGB_SCOPED(sgb_algebra) algebra = {0};
    sgb_exactness exactness = SGB_UNREACHED;
    SGB_TRY(sgb_algebra_init_exact(job->runtime, &algebra, &exactness, relaxation,
                                   embedding->system, embedding->torus));
    *is_read = exactness != SGB_UNREACHED;
    if (!*is_read) {
        return SGB_OK;
    }
    if (exactness == SGB_LACKS_TORIC) {
        SGB_TRY(sgb_algebra_impose_toric(job->runtime, &algebra));
    }
    SGB_TRY(start_reading(job, algebra.dimension));
    if (job->lex) {
        const sgb_quotient view = sgb_algebra_view(&algebra);
        return sgb_fglm(job->runtime, job->basis, &view);
    }
    return sgb_reorder(job->runtime, job->basis, &algebra, &embedding->semigroup,
                       &embedding->order);
}

/* Where one form generates a relaxation of the polynomial ring, the system is imposed on
 * polynomials in that form, which costs far less than on a map for each variable. */
static sgb_status read_if_shape(const basis_job *job, const sgb_quotient *relaxation, bool *found)
{
    SGB_SCOPED(sgb_shape) shape = {0};
    SGB_SCOPED(sgb_quotient) exact = {0};
    SGB_TRY(sgb_shape_find(job->runtime, &shape, relaxation, FORM_ATTEMPTS));
    *found = shape.semigroup != NULL;
    if (!*found) {
        return SGB_OK;
    }
    SGB_TRY(sgb_shape_impose(job->runtime, &shape, job->embedding->system));
    SGB_TRY(sgb_shape_as_quotient(job->runtime, &exact, &shape));
    exact.exact = true;
    return read_relaxation(job, &exact, found);
}

/* An sgb_stop_test's `decide`. It declines a relaxation that cannot be made exact. */
static sgb_status accept_relaxation(void *state, const sgb_quotient *relaxation, double work,
                                    sgb_ruling *ruling)
{
    const basis_job *job = state;
    const sgb_semigroup *semigroup = relaxation->semigroup;
    if (relaxation->dimension > 1 && semigroup->is_polynomial_ring && !ruling->is_shapeless) {
        const double cost = sgb_least_exactness_cost(semigroup, (double)relaxation->dimension);
        if (sgb_ruling_postpones(ruling, cost, work)) {
            return SGB_OK;
        }
        SGB_TRY(read_if_shape(job, relaxation, &ruling->is_accepted));
        ruling->is_shapeless = !ruling->is_accepted;
    }
    if (ruling->is_accepted || sgb_ruling_postpones(ruling, sgb_exactness_cost(relaxation), work)) {
        return SGB_OK;
    }
    return read_relaxation(job, relaxation, &ruling->is_accepted);
}

/* Replaces `basis` by the reduced basis of `system`, which may be `basis` itself: it is then
 * a basis for the job's order. */
static sgb_status run_f5(const basis_job *job, sgb_system *basis, const sgb_system *system,
                         const sgb_order *order)
{
    SGB_SCOPED(sgb_system) result = {0};
    SGB_SCOPED(sgb_classical) run = {0};
    const bool is_few = job->embedding->semigroup.is_polynomial_ring && !job->embedding->torus &&
                        job->source->count < job->source->variables;
    const sgb_classical_options options = {
        .order = order,
        .is_grevlex_basis = system == basis && job->embedding->semigroup.is_polynomial_ring,
        .origin = is_few ? job->source : NULL,
        .allow_zero_reductions = true,
        .allow_random = sgb_engine_options(job->options).allow_random,
    };
    SGB_TRY(sgb_classical_start(job->runtime, &run, system, &options));
    SGB_TRY(sgb_classical_finish(&run, &result));
    job->result->certified &= run.proved;
    const sgb_system replaced = *basis;
    *basis = result;
    result = replaced;
    return SGB_OK;
}

/* The toric ideal is homogeneous for any weights that come from the semigroup, so the first basis
 * is graded by those: by the ordering's own if they are positive, which then needs no change. */
static sgb_status choose_order(basis_job *job)
{
    sgb_context *context = job->runtime->context;
    const sgb_embedding *embedding = job->embedding;
    const uint32_t generators = embedding->semigroup.generators.count;
    job->is_wanted = !job->lex;
    if (embedding->semigroup.is_polynomial_ring) {
        job->order = (sgb_order){.variables = generators};
        job->is_wanted &= sgb_order_is(&embedding->order, SGB_GREVLEX);
        return SGB_OK;
    }
    if (job->is_wanted) {
        SGB_TRY(
            sgb_order_init_induced(context, &job->order, &embedding->semigroup, &embedding->order));
    }
    for (uint32_t g = 0; job->is_wanted && g < generators; g++) {
        job->is_wanted = job->order.forms[g] > 0;
    }
    if (job->is_wanted) {
        return SGB_OK;
    }
    sgb_order_clear(&job->order);
    return sgb_order_init_weighted(context, &job->order, &embedding->semigroup);
}

static sgb_status advance_classical(void *state, double work, sgb_yield *yield)
{
    basis_job *job = state;
    sgb_runtime *runtime = job->runtime;
    const sgb_semigroup *semigroup = &job->embedding->semigroup;
    const double limit = sgb_work_done(runtime) + work;
    if (!job->is_running) {
        const sgb_system *preimage = job->source;
        if (!semigroup->is_polynomial_ring) {
            SGB_TRY(sgb_toric_advance(&job->toric, work));
            if (!job->toric.done) {
                return SGB_OK;
            }
            preimage = &job->toric.relations;
            SGB_TRY(sgb_append_in_generators(runtime->context, &job->toric.relations, semigroup,
                                             job->source));
        }
        sgb_classical_options options = sgb_engine_options(job->options);
        options.order = &job->order;
        SGB_TRY(choose_order(job));
        SGB_TRY(sgb_classical_start(runtime, &job->run, preimage, &options));
    }
    job->is_running = true;
    SGB_TRY(sgb_classical_advance(&job->run, fmax(limit - sgb_work_done(runtime), 0)));
    yield->is_done = job->run.done;
    return SGB_OK;
}

static sgb_forecast forecast_classical(const void *state)
{
    const basis_job *job = state;
    return sgb_classical_forecast(job->is_running ? 0 : job->source->term_count);
}

/* Initialises `first` to the basis of the run, which is done. */
static sgb_status collect(basis_job *job, sgb_system *first)
{
    SGB_TRY(sgb_classical_finish(&job->run, first));
    job->result->certified &= job->run.proved;
    sgb_classical_clear(&job->run);
    return SGB_OK;
}

static sgb_status read_if_finite(const basis_job *job, const sgb_system *first, bool *finite)
{
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_TRY(sgb_semigroup_init_polynomial_ring(job->runtime->context, &ring, first->variables));
    SGB_TRY(sgb_quotient_from_basis(job->runtime, &quotient, finite, first, &job->order, &ring));
    return *finite ? read_relaxation(job, &quotient, finite) : SGB_OK;
}

/* Saturates by one generator after another, until the quotient is finite, which sets `finite`. */
static sgb_status saturate(const basis_job *job, sgb_system *first, bool *finite)
{
    bool grows = true;
    for (uint32_t x = 0; x < first->variables; x++) {
        if (grows) {
            SGB_TRY(read_if_finite(job, first, finite));
        }
        if (*finite) {
            break;
        }
        SGB_SCOPED(sgb_system) larger = {0};
        SGB_TRY(sgb_saturate_by_variable(job->runtime, &larger, &grows, &job->result->certified,
                                         first, job->order.forms, x,
                                         sgb_engine_options(job->options).allow_random));
        if (grows) {
            SGB_TRY(run_f5(job, first, &larger, &job->order));
        }
    }
    return SGB_OK;
}

/* Without a finite quotient, another ordering needs another run of F5. */
static sgb_status change_ordering(const basis_job *job, sgb_system *first)
{
    const sgb_embedding *embedding = job->embedding;
    if (job->lex) {
        const sgb_order lex = {.variables = first->variables, .tie_break = SGB_LEX};
        return run_f5(job, first, first, &lex);
    }
    if (embedding->semigroup.is_polynomial_ring) {
        return run_f5(job, first, first, &embedding->order);
    }
    SGB_SCOPED(sgb_order) induced = {0};
    SGB_TRY(sgb_order_init_induced(job->runtime->context, &induced, &embedding->semigroup,
                                   &embedding->order));
    return run_f5(job, first, first, &induced);
}

static sgb_status finish_classically(basis_job *job)
{
    sgb_context *context = job->runtime->context;
    const sgb_semigroup *semigroup = &job->embedding->semigroup;
    SGB_SCOPED(sgb_system) lifted = {0};
    bool is_read = false;
    SGB_TRY(collect(job, &lifted));
    if (job->embedding->torus) {
        SGB_TRY(saturate(job, &lifted, &is_read));
    }
    if (!is_read && !job->is_wanted) {
        SGB_TRY(read_if_finite(job, &lifted, &is_read));
    }
    if (is_read) {
        return SGB_OK;
    }
    if (!semigroup->is_polynomial_ring) {
        SGB_TRY(sgb_basis_dimension(context, &lifted, &job->result->dimension));
    }
    if (!job->is_wanted) {
        SGB_TRY(change_ordering(job, &lifted));
    }
    if (!job->lex && !semigroup->is_polynomial_ring) {
        SGB_TRY(start_basis(job));
        return sgb_project_basis(context, job->basis, semigroup, &lifted);
    }
    sgb_system_clear(job->basis);
    *job->basis = lifted;
    lifted = (sgb_system){0};
    return SGB_OK;
}

/* Fewer polynomials than dimensions leave the unit ideal or an infinite quotient. */
static sgb_status test_underdetermined(sgb_context *context, const sgb_embedding *embedding,
                                       bool *underdetermined)
{
    const sgb_semigroup *semigroup = &embedding->semigroup;
    uint32_t rank = semigroup->variables;
    if (embedding->system->count < rank && !semigroup->is_polynomial_ring) {
        const sgb_status status =
            sgb_lattice_rank(context, semigroup->variables, &semigroup->generators, &rank);
        if (status != SGB_LIMIT) {
            SGB_TRY(status);
        }
    }
    *underdetermined = embedding->system->count < rank;
    return SGB_OK;
}

static basis_job make_job(sgb_runtime *runtime, sgb_basis *basis, const sgb_basis_request *request,
                          const sgb_system *source)
{
    const sgb_embedding *embedding = request->embedding;
    basis->certified = true;
    return (basis_job){runtime,
                       basis,
                       &basis->polynomials,
                       embedding,
                       request->lex,
                       &request->options,
                       .source = source,
                       .toric = {runtime, &embedding->semigroup, .field = &source->field}};
}

/* Either a sparse algorithm leaves the basis, or classical F5 is done. */
static sgb_status run_algorithms(basis_job *job, const sgb_embedding *embedding, bool *is_classical)
{
    sgb_context *context = job->runtime->context;
    const sgb_algorithm asked = job->options->algorithm;
    sgb_algorithm *winner = &job->result->algorithm;
    if (asked == SGB_WALK && !embedding->semigroup.is_polynomial_ring) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "the walk works in the polynomial ring, which is not this support's "
                        "algebra: add --support simplex, or choose another algorithm");
    }
    bool underdetermined = false;
    SGB_TRY(test_underdetermined(context, embedding, &underdetermined));
    *is_classical = sgb_algorithm_is_classical(asked) || underdetermined;
    if (*is_classical) {
        *winner = asked == SGB_PURE_F5 ? asked : SGB_CLASSICAL_F5;
        return advance_classical(job, INFINITY, &(sgb_yield){0});
    }
    const sgb_contest contest = {
        embedding,
        SGB_GOAL_BASIS,
        job->options,
        {accept_relaxation, job},
        .classical = {advance_classical, forecast_classical, reset_classical, job}};
    SGB_TRY(sgb_hold_contest(job->runtime, winner, &contest));
    *is_classical = *winner == SGB_CLASSICAL_F5;
    return SGB_OK;
}

sgb_status sgb_find_complete_basis(sgb_runtime *runtime, sgb_basis *basis,
                                   const sgb_basis_request *request)
{
    SGB_SCOPED(basis_job) job = make_job(runtime, basis, request, request->embedding->system);
    bool is_classical = false;
    SGB_TRY(run_algorithms(&job, request->embedding, &is_classical));
    return is_classical ? finish_classically(&job) : SGB_OK;
}

sgb_status sgb_find_basis_from_part(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                    const sgb_basis_request *request, const sgb_system *part)
{
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(basis_job) job = make_job(runtime, basis, request, part);
    bool is_classical = false;
    SGB_TRY(sgb_embedding_init(runtime->context, &embedding, part,
                               &(sgb_embedding_options){.simplex = true}));
    SGB_TRY(run_algorithms(&job, &embedding, &is_classical));
    *found = !is_classical;
    if (*found) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_system) grevlex = {0};
    SGB_SCOPED(sgb_quotient) relaxation = {0};
    bool finite = false;
    SGB_TRY(collect(&job, &grevlex));
    SGB_TRY(sgb_quotient_from_basis(runtime, &relaxation, &finite, &grevlex, NULL,
                                    &embedding.semigroup));
    relaxation.exact = false;
    basis->certified = true; /* since every polynomial is imposed */
    sgb_ruling ruling = {0};
    if (finite) {
        SGB_TRY(accept_relaxation(&job, &relaxation, INFINITY, &ruling));
    }
    *found = ruling.is_accepted;
    return SGB_OK;
}
