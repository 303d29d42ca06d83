/* A zero-dimensional ideal's basis is read off its exact quotient, whichever algorithm found that.
 * Any other is found by classical F5 in k[H], where the toric ideal presents the semigroup. */
#include "solve/basis/complete.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/algebra/exact.h"
#include "groebner/algebra/reorder.h"
#include "groebner/fglm/fglm.h"
#include "groebner/hilbert/dimension.h"
#include "groebner/toric/induced.h"
#include "groebner/toric/toric.h"
#include "semigroup/lattice.h"
#include "solve/plan/turns.h"

typedef struct basis_job {
    sgb_runtime *runtime;
    sgb_basis *result;
    sgb_system *basis; /* the result's polynomials */
    const sgb_embedding *embedding;
    bool lex;
    const sgb_options *options;

    /* Classical F5's way to the grevlex basis of the preimage in k[H] of the ideal of `source`. */
    const sgb_system *source;
    sgb_toric toric;
    sgb_classical run;
    bool is_running;
} basis_job;

static void basis_job_clear(basis_job *job)
{
    sgb_classical_clear(&job->run);
    sgb_toric_clear(&job->toric);
    job->is_running = false;
}

/* Drops what an algorithm that gave up may have left. The polynomial ring keeps its names. */
static sgb_status start_basis(const basis_job *job)
{
    sgb_context *context = job->runtime->context;
    const sgb_embedding *embedding = job->embedding;
    sgb_system_clear(job->basis);
    return job->lex && !embedding->semigroup.is_polynomial_ring
               ? sgb_system_init_generators(context, job->basis, &embedding->semigroup,
                                            embedding->system->prime)
               : sgb_system_init_like(context, job->basis, embedding->system);
}

static sgb_status read_quotient(const basis_job *job, const sgb_quotient *exact)
{
    const sgb_embedding *embedding = job->embedding;
    sgb_enter_phase(job->runtime->context, SGB_PHASE_MAPS);
    SGB_TRY(start_basis(job));
    job->result->dimension = exact->dimension > 0 ? 0 : -1;
    if (job->lex && !embedding->torus) {
        return sgb_fglm(job->runtime, job->basis, exact); /* which may need only one map */
    }
    SGB_SCOPED(sgb_algebra) algebra = {0};
    bool unused = false;
    SGB_TRY(sgb_algebra_init(job->runtime, &algebra, &unused, exact));
    if (embedding->torus) {
        SGB_TRY(sgb_algebra_invert(job->runtime, &algebra, true, &unused));
        job->result->dimension = algebra.dimension > 0 ? 0 : -1;
    }
    if (job->lex) {
        const sgb_quotient view = sgb_algebra_view(&algebra);
        return sgb_fglm(job->runtime, job->basis, &view);
    }
    return sgb_reorder(job->runtime, job->basis, &algebra, &embedding->semigroup,
                       &embedding->order);
}

/* An sgb_stop_test's `decide`. It declines a relaxation that cannot be made exact. */
static sgb_status accept_relaxation(void *state, const sgb_quotient *relaxation, bool *accepted)
{
    const basis_job *job = state;
    SGB_SCOPED(sgb_quotient) exact = {0};
    const sgb_status status =
        sgb_quotient_make_exact(job->runtime, &exact, relaxation, job->embedding->system);
    *accepted = status == SGB_OK;
    if (status != SGB_OK) {
        return status == SGB_LIMIT ? SGB_OK : status;
    }
    return read_quotient(job, &exact);
}

/* Replaces `basis` by the reduced basis of `system`, which may be `basis` itself. */
static sgb_status run_f5(const basis_job *job, sgb_system *basis, const sgb_system *system,
                         const sgb_order *order)
{
    SGB_SCOPED(sgb_system) result = {0};
    SGB_SCOPED(sgb_classical) run = {0};
    const sgb_classical_options options = {
        .order = order,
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

/* Appends the polynomials whose leading monomials have only the variables of `target`. */
static sgb_status append_within(sgb_context *context, sgb_system *target, const sgb_system *source)
{
    for (size_t i = 0; i < source->count; i++) {
        const uint32_t leader = sgb_system_at(source, i).terms[0].monomial;
        const sgb_monomial monomial = sgb_monomials_at(&source->monomials, leader);
        if (monomial.count == 0 ||
            monomial.factors[monomial.count - 1].variable < target->variables) {
            SGB_TRY(sgb_append_quotient(context, target, source, i, (sgb_monomial){0}, 1));
        }
    }
    return SGB_OK;
}

/* Replaces a grevlex basis by that of its saturation by x: adds t x - 1, and eliminates t. */
static sgb_status saturate(const basis_job *job, sgb_system *basis, uint32_t x)
{
    sgb_context *context = job->runtime->context;
    const uint32_t t = basis->variables;
    const sgb_factor product[] = {{x, 1}, {t, 1}};
    SGB_SCOPED(sgb_system) extended = {0};
    SGB_TRY(sgb_system_init(context, &extended, basis->prime, t + 1, NULL));
    SGB_TRY(append_within(context, &extended, basis));
    SGB_TRY(sgb_system_add_term(context, &extended, (sgb_monomial){product, 2}, 1));
    SGB_TRY(sgb_system_add_term(context, &extended, (sgb_monomial){0}, basis->prime - 1));
    SGB_TRY(sgb_system_end_polynomial(context, &extended));

    SGB_SCOPED(sgb_order) elimination = {.variables = t + 1, .form_count = 1};
    SGB_TRY(SGB_NEW(context, &elimination.forms, (size_t)t + 1));
    elimination.forms[t] = 1;
    SGB_TRY(run_f5(job, &extended, &extended, &elimination));

    SGB_SCOPED(sgb_system) unsaturated = *basis;
    *basis = (sgb_system){0};
    SGB_TRY(sgb_system_init_like(context, basis, &unsaturated));
    return append_within(context, basis, &extended);
}

/* An sgb_resumable's `advance`. */
static sgb_status advance_classical(void *state, double work, bool *done)
{
    basis_job *job = state;
    sgb_runtime *runtime = job->runtime;
    const sgb_semigroup *semigroup = &job->embedding->semigroup;
    const double limit = sgb_work_done(runtime) + work;
    const sgb_classical_options options = sgb_engine_options(job->options);
    if (!job->is_running && semigroup->is_polynomial_ring) {
        SGB_TRY(sgb_classical_start(runtime, &job->run, job->source, &options));
    } else if (!job->is_running) {
        SGB_TRY(sgb_toric_advance(&job->toric, work));
        if (!job->toric.done) {
            return SGB_OK;
        }
        sgb_system *preimage = &job->toric.relations;
        SGB_TRY(sgb_append_in_generators(runtime->context, preimage, semigroup, job->source));
        SGB_TRY(sgb_classical_start(runtime, &job->run, preimage, &options));
    }
    job->is_running = true;
    SGB_TRY(sgb_classical_advance(&job->run, fmax(limit - sgb_work_done(runtime), 0)));
    *done = job->run.done;
    return SGB_OK;
}

static void reset_classical(void *job)
{
    basis_job_clear(job);
}

/* Initialises `grevlex` to the basis of the run, which is done. */
static sgb_status collect(basis_job *job, sgb_system *grevlex)
{
    SGB_TRY(sgb_classical_finish(&job->run, grevlex));
    job->result->certified &= job->run.proved;
    basis_job_clear(job);
    return SGB_OK;
}

static bool wants_grevlex(const basis_job *job)
{
    const sgb_embedding *embedding = job->embedding;
    return !job->lex && embedding->semigroup.is_polynomial_ring &&
           embedding->order.form_count == 0 && embedding->order.tie_break == SGB_GREVLEX;
}

static sgb_status read_if_finite(const basis_job *job, const sgb_system *grevlex, bool *finite)
{
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_TRY(sgb_semigroup_init_polynomial_ring(job->runtime->context, &ring, grevlex->variables));
    SGB_TRY(sgb_quotient_from_basis(job->runtime, &quotient, finite, grevlex, NULL, &ring));
    return *finite ? read_quotient(job, &quotient) : SGB_OK;
}

/* Without a finite quotient, another ordering needs another run of F5. */
static sgb_status change_ordering(const basis_job *job, const sgb_system *grevlex)
{
    const sgb_embedding *embedding = job->embedding;
    if (job->lex) {
        const sgb_order lex = {.variables = grevlex->variables, .tie_break = SGB_LEX};
        return run_f5(job, job->basis, grevlex, &lex);
    }
    if (embedding->semigroup.is_polynomial_ring) {
        return run_f5(job, job->basis, grevlex, &embedding->order);
    }
    sgb_context *context = job->runtime->context;
    SGB_SCOPED(sgb_order) induced = {0};
    SGB_SCOPED(sgb_system) lifted = {0};
    SGB_TRY(sgb_order_init_induced(context, &induced, &embedding->semigroup, &embedding->order));
    SGB_TRY(run_f5(job, &lifted, grevlex, &induced));
    SGB_TRY(start_basis(job));
    return sgb_project_basis(context, job->basis, &embedding->semigroup, &lifted);
}

static sgb_status finish_classically(basis_job *job)
{
    SGB_SCOPED(sgb_system) grevlex = {0};
    SGB_TRY(collect(job, &grevlex));
    const uint32_t saturations = job->embedding->torus ? grevlex.variables : 0;
    for (uint32_t x = 0; x <= saturations; x++) {
        if (x == saturations && wants_grevlex(job)) {
            sgb_system_clear(job->basis);
            *job->basis = grevlex;
            grevlex = (sgb_system){0};
            return SGB_OK;
        }
        bool finite = false;
        SGB_TRY(read_if_finite(job, &grevlex, &finite));
        if (finite) {
            return SGB_OK;
        }
        if (x < saturations) {
            SGB_TRY(saturate(job, &grevlex, x));
        }
    }
    if (!job->embedding->semigroup.is_polynomial_ring) {
        SGB_TRY(sgb_basis_dimension(job->runtime->context, &grevlex, &job->result->dimension));
    }
    return change_ordering(job, &grevlex);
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
        SGB_TRY(status == SGB_LIMIT ? SGB_OK : status);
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
                       source,
                       .toric = {runtime, &embedding->semigroup, .prime = source->prime}};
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
        return advance_classical(job, INFINITY, &(bool){false});
    }
    const sgb_stop_test stop = {accept_relaxation, job};
    const sgb_task task = {embedding, SGB_GOAL_BASIS, job->options, &stop,
                           .classical = {advance_classical, reset_classical, job}};
    SGB_TRY(sgb_take_turns(job->runtime, winner, &task));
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
                               &(sgb_embedding_options){.support = "simplex"}));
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
    return finite ? accept_relaxation(&job, &relaxation, found) : SGB_OK;
}
