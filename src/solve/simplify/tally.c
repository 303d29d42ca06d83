/* Putting an answer together from smaller ones. */
#include "solve/simplify/rules.h"

sgb_answer sgb_empty_answer(const sgb_subproblem *problem)
{
    return (sgb_answer){
        .verdict = SGB_NO_SOLUTION,
        .algorithm = SGB_CLASSICAL_F5,
        .ring = problem->options.embedding.torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL,
        .has_degree = true,
        .dimension = -1,
        .certified = true,
    };
}

void sgb_answer_add(sgb_answer *answer, const sgb_answer *smaller, double sheets)
{
    if (smaller->verdict != SGB_NO_SOLUTION) {
        sgb_answer_set_degree(answer,
                              sgb_answer_degree(answer) + sheets * sgb_answer_degree(smaller));
    }
    answer->verdict = SGB_MAX(answer->verdict, smaller->verdict);
    answer->dimension = SGB_MAX(answer->dimension, smaller->dimension);
    answer->certified = answer->certified && smaller->certified;
    answer->algorithm = smaller->algorithm;
}

sgb_status sgb_tally_init(const sgb_subproblem *problem, sgb_tally *tally,
                          const sgb_variable_image *images)
{
    sgb_context *context = problem->runtime->context;
    const uint32_t variables = problem->system->variables;
    tally->lifts =
        (sgb_lifts){context, problem->system, &tally->semigroup, problem->options.embedding.torus,
                    .limit = problem->options.max_solutions};
    if (images == NULL) {
        return sgb_semigroup_init_polynomial_ring(context, &tally->semigroup, variables);
    }
    if (tally->lifts.torus) {
        SGB_TRY(sgb_clear_denominators(context, &tally->cleared, problem->system));
        tally->lifts.system = &tally->cleared;
    }
    SGB_SCOPED(sgb_monomials) powers = {0};
    for (uint32_t v = 0, number; v < variables; v++) {
        const sgb_factor power = {v, images[v].power};
        SGB_TRY(sgb_monomials_insert(context, &powers, (sgb_monomial){&power, 1}, &number));
    }
    return sgb_semigroup_init(context, &tally->semigroup, variables, &powers,
                              &(sgb_order){.variables = variables});
}

void sgb_tally_clear(sgb_tally *tally)
{
    sgb_lifts_clear(&tally->lifts);
    sgb_system_clear(&tally->cleared);
    sgb_semigroup_clear(&tally->semigroup);
}

sgb_status sgb_tally_finish(sgb_tally *tally, sgb_answer *answer)
{
    if (answer->verdict == SGB_INFINITELY_MANY) {
        return SGB_OK;
    }
    tally->lifts.verdict = answer->verdict; /* the rational points alone do not tell it */
    return sgb_lifts_finish(&tally->lifts, answer);
}
