/* A zero-dimensional ideal's basis is read off its exact quotient, whichever algorithm found that.
 * Any other is found by classical F5 in k[H], where the toric ideal presents the semigroup. */
#include "solve/basis/complete.h"

#include "base/memory.h"
#include "groebner/algebra/exact.h"
#include "groebner/algebra/reorder.h"
#include "groebner/classical/f5.h"
#include "groebner/fglm/fglm.h"
#include "groebner/toric/induced.h"
#include "groebner/toric/toric.h"
#include "semigroup/lattice.h"
#include "solve/solve.h"

/* With more generators than this the toric ideal takes longer than Matrix-F5 needs to succeed or
 * give up, so Matrix-F5 goes first whatever the plan says. */
enum {
    MAX_PRESENTED_GENERATORS = 16
};

typedef struct basis_job {
    sgb_runtime *runtime;
    sgb_system *basis;
    const sgb_embedding *embedding;
    bool lex;
    sgb_algorithm asked;
} basis_job;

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
    if (job->lex && !embedding->torus) {
        return sgb_fglm(job->runtime, job->basis, exact); /* which may need only one map */
    }
    SGB_SCOPED(sgb_algebra) algebra = {0};
    bool unused = false;
    SGB_TRY(sgb_algebra_init(job->runtime, &algebra, &unused, exact));
    if (embedding->torus) {
        SGB_TRY(sgb_algebra_invert(job->runtime, &algebra, true, &unused));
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
    sgb_classical_outcome outcome = SGB_BASIS_COMPLETE;
    const sgb_classical_options options = {
        .order = order,
        .allow_zero_reductions =
            !sgb_algorithm_is_classical(job->asked) || system != job->embedding->system,
    };
    SGB_TRY(sgb_classical_f5(job->runtime, &result, &outcome, system, &options));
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

/* Initialises `basis` to the grevlex basis of the ideal's preimage in k[H]. */
static sgb_status present(const basis_job *job, sgb_system *basis)
{
    sgb_runtime *runtime = job->runtime;
    const sgb_embedding *embedding = job->embedding;
    const sgb_semigroup *semigroup = &embedding->semigroup;
    if (semigroup->is_polynomial_ring) {
        return run_f5(job, basis, embedding->system, NULL);
    }
    SGB_TRY(sgb_toric_ideal(runtime, basis, semigroup, embedding->system->prime));
    SGB_TRY(sgb_append_in_generators(runtime->context, basis, semigroup, embedding->system));
    return run_f5(job, basis, basis, NULL);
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

static sgb_status compute_classically(const basis_job *job)
{
    SGB_SCOPED(sgb_system) grevlex = {0};
    SGB_TRY(present(job, &grevlex));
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

static sgb_status compute_sparsely(basis_job *job, sgb_algorithm *algorithm)
{
    sgb_context *context = job->runtime->context;
    const sgb_semigroup *semigroup = &job->embedding->semigroup;
    sgb_options options = {.algorithm = *algorithm};
    if (options.algorithm == SGB_WALK && !semigroup->is_polynomial_ring) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "the walk works in the polynomial ring, which is not this support's "
                        "algebra: add --support simplex, or choose another algorithm");
    }
    bool underdetermined = false;
    SGB_TRY(test_underdetermined(context, job->embedding, &underdetermined));
    if (underdetermined && options.algorithm != SGB_WALK) {
        *algorithm = SGB_CLASSICAL_F5;
        return SGB_OK;
    }
    if (options.algorithm == SGB_AUTO && !semigroup->is_polynomial_ring &&
        semigroup->generators.count > MAX_PRESENTED_GENERATORS) {
        options.algorithm = SGB_MATRIX_F5;
    }
    const sgb_stop_test stop = {accept_relaxation, job};
    const sgb_status status =
        sgb_find_quotient(job->runtime, algorithm, job->embedding, &options, true, &stop);
    if (status != SGB_LIMIT || options.algorithm != SGB_MATRIX_F5) {
        return status;
    }
    sgb_note(context, "handing over to classical-f5: %s", context->message);
    *algorithm = SGB_CLASSICAL_F5;
    return SGB_OK;
}

sgb_status sgb_find_complete_basis(sgb_runtime *runtime, sgb_system *basis,
                                   sgb_basis_request *request)
{
    basis_job job = {runtime, basis, request->embedding, request->lex, request->algorithm};
    if (!sgb_algorithm_is_classical(request->algorithm)) {
        SGB_TRY(compute_sparsely(&job, &request->algorithm));
    }
    return sgb_algorithm_is_classical(request->algorithm) ? compute_classically(&job) : SGB_OK;
}
