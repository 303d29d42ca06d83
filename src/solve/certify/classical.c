#include "solve/certify/classical.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "groebner/classical/chart.h"
#include "groebner/hilbert/dimension.h"

void sgb_classical_solver_clear(sgb_classical_solver *solver)
{
    sgb_system_clear(&solver->basis);
    sgb_classical_clear(&solver->run);
    sgb_semigroup_clear(&solver->own_semigroup);
    sgb_system_clear(&solver->cleared);
    *solver = (sgb_classical_solver){solver->certifier, solver->semigroup, .part = solver->part};
}

static sgb_status map_without_inverse(const sgb_quotient *quotient, sgb_runtime *runtime,
                                      const sgb_residue *form, sgb_multiplication *map)
{
    const sgb_quotient *extended = quotient->state;
    const size_t variables = quotient->semigroup->variables;
    SGB_SCRATCH sgb_residue *padded = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &padded, variables + 1));
    memcpy(padded, form, variables * sizeof *form);
    return extended->map(extended, runtime, padded, map);
}

/* In a finite algebra the inverse t is a polynomial in the x_i, so forgetting it leaves the exact
 * quotient by the saturated ideal. */
static sgb_status forget_inverse(sgb_runtime *runtime, sgb_quotient *quotient,
                                 sgb_quotient *extended, const sgb_semigroup *ring)
{
    *quotient = (sgb_quotient){ring,
                               extended->dimension,
                               .exact = extended->exact,
                               .presumed = extended->presumed,
                               .map = map_without_inverse,
                               .state = extended};
    if (quotient->dimension == 0) {
        return SGB_OK;
    }
    return sgb_matrix_duplicate(
        runtime, &quotient->coordinates,
        sgb_matrix_row_range(extended->coordinates, 0, 1 + (size_t)ring->variables));
}

static const sgb_system *generators(const sgb_classical_solver *solver)
{
    return solver->part != NULL ? solver->part : solver->checker.system;
}

static sgb_status start(sgb_classical_solver *solver)
{
    sgb_runtime *runtime = solver->certifier.runtime;
    sgb_context *context = runtime->context;
    const sgb_system *system = solver->certifier.system;
    const sgb_semigroup *semigroup = solver->semigroup;
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    if (solver->certifier.torus && solver->part == NULL) {
        SGB_TRY(sgb_clear_denominators(context, &solver->cleared, system));
        system = &solver->cleared;
        semigroup = NULL;
    }
    if (semigroup == NULL) {
        semigroup = &solver->own_semigroup;
        SGB_TRY(sgb_semigroup_init(context, &solver->own_semigroup, system->variables,
                                   &system->monomials,
                                   &(sgb_order){.variables = system->variables}));
    }
    solver->checker = solver->certifier;
    solver->checker.system = system;
    solver->is_proved = true;
    sgb_classical_options options = sgb_engine_options(solver->certifier.options);
    options.semigroup = semigroup;
    return sgb_classical_start(runtime, &solver->run, generators(solver), &options);
}

/* The curves of an ideal of positive dimension may all lie outside the torus. */
static sgb_status start_saturating(sgb_classical_solver *solver)
{
    sgb_runtime *runtime = solver->certifier.runtime;
    sgb_note(runtime->context, "the ideal has positive dimension: saturating by the variables");
    SGB_SCOPED(sgb_system) extended = {0};
    SGB_TRY(sgb_adjoin_inverse(runtime->context, &extended, generators(solver), NULL));
    sgb_classical_options options = sgb_engine_options(solver->certifier.options);
    options.allow_zero_reductions = true;
    solver->is_saturating = true;
    sgb_system_clear(&solver->basis);
    sgb_classical_clear(&solver->run);
    return sgb_classical_start(runtime, &solver->run, &extended, &options);
}

/* Takes the basis of a run that is done. */
static sgb_status collect(sgb_classical_solver *solver)
{
    sgb_context *context = solver->certifier.runtime->context;
    if (solver->run.outcome == SGB_BASIS_TRUNCATED) {
        return sgb_fail(context, SGB_LIMIT, "classical F5 has not finished by degree %" PRIu32,
                        solver->certifier.options->max_degree);
    }
    solver->run_has_quotient = sgb_classical_has_quotient(&solver->run);
    if (solver->run_has_quotient) {
        solver->is_proved = solver->run.proved;
        solver->dimension = 0;
        return SGB_OK;
    }
    SGB_TRY(sgb_classical_finish(&solver->run, &solver->basis));
    solver->is_proved = solver->run.proved;
    return sgb_basis_dimension(context, &solver->basis, &solver->dimension);
}

static sgb_status advance(void *state, double work, sgb_yield *yield)
{
    sgb_classical_solver *solver = state;
    sgb_runtime *runtime = solver->certifier.runtime;
    const double end = sgb_work_done(runtime) + work;
    if (solver->checker.runtime == NULL) {
        SGB_TRY(start(solver));
    }
    const sgb_runner engine = sgb_classical_runner(&solver->run);
    SGB_TRY(engine.advance(engine.state, work, yield));
    if (!yield->is_done) {
        return SGB_OK;
    }
    SGB_TRY(collect(solver));
    solver->is_done = solver->dimension <= 0 || !solver->certifier.torus || solver->is_saturating;
    yield->is_done = solver->is_done;
    if (solver->is_done) {
        return SGB_OK;
    }
    SGB_TRY(start_saturating(solver));
    return advance(solver, fmax(end - sgb_work_done(runtime), 0), yield);
}

static sgb_forecast forecast(const void *state)
{
    const sgb_classical_solver *solver = state;
    const bool has_started = solver->checker.runtime != NULL;
    return sgb_classical_forecast(has_started ? 0 : solver->certifier.system->term_count);
}

static void release(void *solver)
{
    sgb_classical_solver_clear(solver);
}

sgb_runner sgb_classical_solver_runner(sgb_classical_solver *solver)
{
    return (sgb_runner){advance, forecast, release, solver};
}

sgb_stop_test sgb_classical_solver_test(sgb_classical_solver *solver)
{
    return (sgb_stop_test){sgb_certify_values, &solver->checker};
}

static sgb_status certify_quotient(sgb_classical_solver *solver)
{
    sgb_runtime *runtime = solver->certifier.runtime;
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    SGB_TRY(sgb_semigroup_init_polynomial_ring(
        runtime->context, &ring, generators(solver)->variables + solver->is_saturating));
    if (solver->run_has_quotient) {
        SGB_TRY(sgb_quotient_from_run(&quotient, &solver->run, &ring));
    } else {
        SGB_TRY(sgb_quotient_from_basis(runtime, &quotient, &(bool){false}, &solver->basis, NULL,
                                        &ring));
    }
    quotient.exact = solver->part == NULL;
    quotient.presumed = !solver->is_proved;
    if (!solver->is_saturating) {
        return sgb_certify(&solver->checker, &quotient, INFINITY, &(sgb_ruling){0});
    }
    SGB_SCOPED(sgb_semigroup) own_ring = {0};
    SGB_SCOPED(sgb_quotient) saturated = {0};
    SGB_TRY(sgb_semigroup_init_polynomial_ring(runtime->context, &own_ring, ring.variables - 1));
    SGB_TRY(forget_inverse(runtime, &saturated, &quotient, &own_ring));
    return sgb_certify(&solver->checker, &saturated, INFINITY, &(sgb_ruling){0});
}

sgb_status sgb_classical_solver_finish(sgb_classical_solver *solver)
{
    const sgb_certifier *certifier = &solver->certifier;
    if (!solver->is_done) {
        return SGB_OK;
    }
    if (solver->dimension <= 0) {
        return certify_quotient(solver);
    }
    *certifier->answer = (sgb_answer){
        .verdict = SGB_INFINITELY_MANY,
        .ring = certifier->torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL,
        .dimension = solver->dimension,
        .certified = solver->is_proved,
    };
    return SGB_OK;
}

sgb_status sgb_solve_classically(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                                 const sgb_options *options)
{
    const bool torus = options->embedding.torus || sgb_system_is_laurent(system);
    SGB_SCOPED(sgb_classical_solver)
    solver = {.certifier = {runtime, system, torus, options, .answer = answer}};
    SGB_SCOPED(sgb_race) race = {.runtime = runtime};
    *answer = (sgb_answer){0};
    sgb_race_enter(&race, 0,
                   (sgb_entrant){.run = sgb_classical_solver_runner(&solver),
                                 .stop = sgb_classical_solver_test(&solver),
                                 .share = 1});
    SGB_TRY(sgb_race_finish(&race));
    SGB_TRY(sgb_classical_solver_finish(&solver));
    answer->algorithm = options->algorithm == SGB_PURE_F5 ? SGB_PURE_F5 : SGB_CLASSICAL_F5;
    return SGB_OK;
}
