#include "solve/solve.h"

#include <math.h>

#include "groebner/matrix_f5/matrix_f5.h"
#include "groebner/walk/walk.h"
#include "solve/certify/certify.h"
#include "solve/plan.h"

/* A planned algorithm hands over once it expects to spend this many times its prediction, plus a
 * margin for a few more solutions or one walk more. The margin is a small share of what classical
 * F5 should cost, from some tens of milliseconds to half a second. */
static const double overrun_factor = 8;
static const double margin_share = 0.01;
static const double least_margin = 2e9;
static const double most_margin = 5e10;

static double allowance(const sgb_plan *plan)
{
    const double margin = margin_share * plan->costs[SGB_CLASSICAL_F5];
    return overrun_factor * plan->costs[plan->algorithm] +
           fmin(fmax(margin, least_margin), most_margin);
}

typedef struct work_limit {
    sgb_runtime *runtime;
    double work;
} work_limit;

static sgb_status pause_within_limit(void *state, const sgb_forecast *forecast)
{
    const work_limit *limit = state;
    return sgb_work_done(limit->runtime) + forecast->cost > limit->work
               ? sgb_fail(limit->runtime->context, SGB_LIMIT,
                          "the dimensions have left the prediction")
               : SGB_OK;
}

static void announce(sgb_context *context, sgb_plan *plan, sgb_algorithm requested)
{
    if (context->journal.observe == NULL) {
        return;
    }
    if (requested == SGB_AUTO) {
        sgb_note(context, "plan: %s, because %s", sgb_algorithm_name(plan->algorithm),
                 plan->reason);
        sgb_note(context, "predicted multiply-adds: walk %.2g, matrix-f5 %.2g, classical-f5 %.2g",
                 plan->costs[SGB_WALK], plan->costs[SGB_MATRIX_F5], plan->costs[SGB_CLASSICAL_F5]);
    }
    if (plan->algorithm == SGB_WALK && isfinite(plan->route.cost)) {
        sgb_describe_plan(plan);
        sgb_note(context, "path: %s", plan->path);
    }
}

static sgb_status prepare(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding,
                          sgb_algorithm requested, bool same_ring)
{
    plan->algorithm = requested;
    if (requested == SGB_WALK) {
        SGB_TRY(sgb_grading_init(context, &plan->grading, embedding->system, false));
        SGB_TRY(sgb_route_find(context, &plan->route, &plan->grading));
    } else if (requested == SGB_AUTO) {
        SGB_TRY(sgb_make_plan(context, plan, embedding));
        if (plan->algorithm == SGB_WALK && same_ring && !embedding->semigroup.is_polynomial_ring) {
            plan->algorithm =
                isfinite(plan->costs[SGB_MATRIX_F5]) ? SGB_MATRIX_F5 : SGB_CLASSICAL_F5;
            plan->reason = "the walk would leave the semigroup algebra";
        }
    }
    announce(context, plan, requested);
    return SGB_OK;
}

sgb_status sgb_find_quotient(sgb_runtime *runtime, sgb_algorithm *algorithm,
                             const sgb_embedding *embedding, const sgb_options *options,
                             bool same_ring, const sgb_stop_test *stop)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_plan) plan = {0};
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    SGB_TRY(prepare(context, &plan, embedding, options->algorithm, same_ring));
    *algorithm = plan.algorithm;
    if (plan.algorithm == SGB_CLASSICAL_F5) {
        return SGB_OK;
    }

    const bool can_hand_over = options->algorithm == SGB_AUTO;
    work_limit limit = {runtime, sgb_work_done(runtime) + allowance(&plan)};
    const sgb_search search = {stop, options->max_degree, options->no_shortcut,
                               can_hand_over ? pause_within_limit : NULL, &limit};
    const sgb_status status = plan.algorithm == SGB_WALK
                                  ? sgb_walk(runtime, &plan.grading, &plan.route, &search, "walk")
                                  : sgb_matrix_f5_solve(runtime, embedding, &search);

    /* A step that was refused for the budget may fit classical F5. One that the system refused
     * leaves nothing to rely on. */
    if (can_hand_over &&
        (status == SGB_LIMIT || (status == SGB_OUT_OF_MEMORY && !context->memory_refused))) {
        sgb_note(context, "handing over to classical-f5: %s", context->message);
        *algorithm = SGB_CLASSICAL_F5;
        return SGB_OK;
    }
    return status;
}

static sgb_status solve_sparsely(sgb_runtime *runtime, sgb_answer *answer, sgb_algorithm *algorithm,
                                 const sgb_system *system, const sgb_options *options)
{
    sgb_embedding_options wanted = options->embedding;
    if (options->algorithm == SGB_WALK) {
        wanted.support = "simplex"; /* its ring, in which denominators are cleared */
    }
    SGB_SCOPED(sgb_embedding) embedding = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_PLAN);
    SGB_TRY(sgb_embedding_init(runtime->context, &embedding, system, &wanted));
    sgb_certifier certifier = {runtime, embedding.system, embedding.torus, options, answer};
    const sgb_stop_test stop = {sgb_certify, &certifier};
    return sgb_find_quotient(runtime, algorithm, &embedding, options, false, &stop);
}

sgb_status sgb_solve(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options)
{
    sgb_algorithm algorithm = options->algorithm;
    if (!sgb_algorithm_is_classical(algorithm)) {
        SGB_TRY(solve_sparsely(runtime, answer, &algorithm, system, options));
    }
    if (sgb_algorithm_is_classical(algorithm)) {
        sgb_answer_clear(answer);
        SGB_TRY(sgb_solve_classically(runtime, answer, system, options));
    }
    if (answer->algorithm != SGB_CLASSICAL_F5 ||
        algorithm == SGB_PURE_F5) { /* a certificate may have had to call on it */
        answer->algorithm = algorithm;
    }
    answer->certified = true;
    sgb_enter_phase(runtime->context, SGB_PHASE_NONE);
    return SGB_OK;
}
