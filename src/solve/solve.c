#include "solve/solve.h"

#include "groebner/matrix_f5/matrix_f5.h"
#include "groebner/run/allowance.h"
#include "solve/certify/classical.h"
#include "solve/plan/contest.h"
#include "solve/simplify/simplify.h"

/* What Matrix-F5 may spend on describing infinitely many solutions as families: about 10 ms. */
static const double work_for_families = 3e8;

/* An sgb_solver. */
static sgb_status solve_by_contest(sgb_runtime *runtime, sgb_answer *answer,
                                   const sgb_system *system, const sgb_system *part,
                                   const sgb_options *options)
{
    sgb_embedding_options placement = options->embedding;
    if (part != NULL) {
        placement.simplex = true; /* whose algebra also holds the other polynomials */
    }
    SGB_SCOPED(sgb_embedding) embedding = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_PLAN);
    SGB_TRY(
        sgb_embedding_init(runtime->context, &embedding, part != NULL ? part : system, &placement));
    sgb_certifier certifier = {runtime, part != NULL ? system : embedding.system, embedding.torus,
                               options, answer};
    const bool shares_semigroup =
        part != NULL || (!placement.simplex && placement.support_file == NULL);
    SGB_SCOPED(sgb_classical_solver)
    classical = {{runtime, system, embedding.torus, options, .answer = answer},
                 shares_semigroup ? &embedding.semigroup : NULL,
                 .part = part};
    const sgb_contest contest = {&embedding,
                                 SGB_GOAL_SOLUTIONS,
                                 options,
                                 {sgb_certify, &certifier},
                                 sgb_classical_solver_runner(&classical),
                                 sgb_classical_solver_test(&classical)};
    sgb_algorithm winner = SGB_AUTO;
    SGB_TRY(sgb_hold_contest(runtime, &winner, &contest));
    if (winner == SGB_CLASSICAL_F5) {
        SGB_TRY(sgb_classical_solver_finish(&classical));
    }
    answer->algorithm = winner;
    return SGB_OK;
}

/* A task for sgb_try_within. Its certifier's system is the input, which it embeds. */
static sgb_status find_families(void *argument)
{
    sgb_certifier certifier = *(sgb_certifier *)argument;
    sgb_runtime *runtime = certifier.runtime;
    const sgb_options *options = certifier.options;
    const double monomials = certifier.system->monomials.count;
    SGB_TRY(sgb_require_work(runtime, sgb_matrix_f5_cost(monomials) +
                                          SGB_MONOMIAL_COST * monomials * monomials));
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_TRY(
        sgb_embedding_init(runtime->context, &embedding, certifier.system, &options->embedding));
    if (embedding.semigroup.is_polynomial_ring) {
        return sgb_fail(runtime->context, SGB_LIMIT, "the polynomial ring has no families");
    }
    certifier.system = embedding.system;
    certifier.torus = embedding.torus;
    sgb_note(runtime->context, "looking for families by matrix-f5");
    SGB_SCOPED(sgb_runner) run = {0};
    SGB_TRY(
        sgb_matrix_f5_start(runtime, &run, &embedding, options->max_degree, options->no_shortcut));
    return sgb_run_alone(runtime, &run, (sgb_stop_test){sgb_certify, &certifier});
}

/* Only the semigroup algebra shows that a system fixes its monomials and leaves families above
 * them. So that the answer does not depend on who won, a small system is always asked that. */
static sgb_status look_for_families(sgb_runtime *runtime, sgb_answer *answer,
                                    const sgb_system *system, const sgb_options *options)
{
    SGB_SCOPED(sgb_answer) families = {0};
    sgb_certifier certifier = {runtime, system, .options = options, .answer = &families};
    bool found = false;
    SGB_TRY(sgb_try_within(runtime, (sgb_allowance){.work = work_for_families}, &found,
                           find_families, &certifier));
    if (found) {
        sgb_answer_clear(answer);
        *answer = families;
        answer->algorithm = SGB_MATRIX_F5;
        families = (sgb_answer){0};
    }
    return SGB_OK;
}

sgb_status sgb_solve(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options)
{
    *answer = (sgb_answer){0};
    if (sgb_algorithm_is_classical(options->algorithm)) {
        SGB_TRY(sgb_solve_classically(runtime, answer, system, options));
    } else if (options->algorithm != SGB_AUTO) {
        SGB_TRY(solve_by_contest(runtime, answer, system, NULL, options));
    } else {
        SGB_TRY(sgb_solve_simplified(runtime, answer, system, options, solve_by_contest));
        if (answer->verdict == SGB_INFINITELY_MANY && answer->family_dimensions == NULL) {
            SGB_TRY(look_for_families(runtime, answer, system, options));
        }
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_NONE);
    return SGB_OK;
}
