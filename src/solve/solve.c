#include "solve/solve.h"

#include "groebner/matrix_f5/matrix_f5.h"
#include "solve/certify/classical.h"
#include "solve/plan/turns.h"
#include "solve/simplify/simplify.h"

/* What Matrix-F5 may spend on describing infinitely many solutions as families: about 10 ms. */
static const double work_for_families = 3e8;

static sgb_status advance_classical(void *solver, double work, bool *done)
{
    return sgb_classical_solver_advance(solver, work, done);
}

static void reset_classical(void *solver)
{
    sgb_classical_solver_clear(solver);
}

/* An sgb_solver. */
static sgb_status solve_in_turns(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                                 const sgb_system *part, const sgb_options *options)
{
    sgb_embedding_options placement = options->embedding;
    if (part != NULL) {
        placement.support = "simplex"; /* whose algebra also holds the other polynomials */
    }
    SGB_SCOPED(sgb_embedding) embedding = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_PLAN);
    SGB_TRY(
        sgb_embedding_init(runtime->context, &embedding, part != NULL ? part : system, &placement));
    sgb_search search = {0};
    sgb_certifier certifier = {runtime,         part != NULL ? system : embedding.system,
                               embedding.torus, options,
                               answer,          &search};
    const bool shares_semigroup = part != NULL || placement.support == NULL;
    SGB_SCOPED(sgb_classical_solver)
    classical = {{runtime, system, embedding.torus, options, .answer = answer},
                 shares_semigroup ? &embedding.semigroup : NULL,
                 .part = part};
    const sgb_stop_test stop = {sgb_certify, &certifier};
    search.stop = &stop;
    const sgb_turns_request task = {&embedding, SGB_GOAL_SOLUTIONS, options, &search,
                                    .classical = {advance_classical, reset_classical, &classical}};
    sgb_algorithm winner = SGB_AUTO;
    SGB_TRY(sgb_take_turns(runtime, &winner, &task));
    SGB_TRY(winner == SGB_CLASSICAL_F5 ? sgb_classical_solver_finish(&classical) : SGB_OK);
    if (answer->algorithm == SGB_AUTO) { /* or else a certificate has called on classical F5 */
        answer->algorithm = winner;
    }
    return SGB_OK;
}

typedef struct allowance {
    sgb_context *context;
    double left;
} allowance;

static sgb_status charge(void *state, const sgb_forecast *forecast)
{
    allowance *work = state;
    work->left -= forecast->cost;
    return work->left < 0 ? sgb_fail(work->context, SGB_LIMIT, "the next degree is too dear")
                          : SGB_OK;
}

/* Only the semigroup algebra shows that a system fixes its monomials and leaves families above
 * them. So that the answer does not depend on who won, a small system is always asked that. */
static sgb_status look_for_families(sgb_runtime *runtime, sgb_answer *answer,
                                    const sgb_system *system, const sgb_options *options)
{
    allowance work = {runtime->context, work_for_families};
    const double monomials = system->monomials.count;
    if (sgb_matrix_f5_cost(monomials) + SGB_MONOMIAL_COST * monomials * monomials > work.left) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_TRY(sgb_embedding_init(runtime->context, &embedding, system, &options->embedding));
    if (embedding.semigroup.is_polynomial_ring) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_answer) families = {0};
    sgb_certifier certifier = {runtime, embedding.system, embedding.torus, options,
                               .answer = &families};
    const sgb_stop_test stop = {sgb_certify, &certifier};
    const sgb_search search = {&stop, options->max_degree, options->no_shortcut, charge, &work};
    certifier.search = &search;
    sgb_note(runtime->context, "looking for families by matrix-f5");
    const sgb_status status = sgb_matrix_f5_solve(runtime, &embedding, &search);
    if (status == SGB_OK) {
        sgb_answer_clear(answer);
        *answer = families;
        answer->algorithm = SGB_MATRIX_F5;
        families = (sgb_answer){0};
    }
    return status == SGB_LIMIT ? SGB_OK : status;
}

sgb_status sgb_solve(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options)
{
    *answer = (sgb_answer){0};
    if (sgb_algorithm_is_classical(options->algorithm)) {
        SGB_TRY(sgb_solve_classically(runtime, answer, system, options));
    } else if (options->algorithm != SGB_AUTO) {
        SGB_TRY(solve_in_turns(runtime, answer, system, NULL, options));
    } else {
        SGB_TRY(sgb_solve_simplified(runtime, answer, system, options, solve_in_turns));
        if (answer->verdict == SGB_INFINITELY_MANY && answer->family_dimensions == NULL) {
            SGB_TRY(look_for_families(runtime, answer, system, options));
        }
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_NONE);
    return SGB_OK;
}
