#include "solve/plan/plan.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/matrix_f5/shortcut.h"
#include "quotient/algebra/exact.h"
#include "semigroup/layers.h"

/* Hilbert series speak for generic systems, so they are trusted only if the polynomials have this
 * share of the terms that random coefficients would give them. Distrust costs under a factor of 2,
 * and misplaced trust can cost more, so the bar is high. */
static const double trusted_density = 0.8;
static const double unmixed_density = 0.4; /* what GF(2) leaves of it */

/* Classical F5 first gets a share of what a sparse algorithm is predicted to need. The least is
 * small beside the noise of a timing. The most is about even in time, since predictions run a
 * little high, and one that is going to fail mostly does so before it has cost in full. */
static const double least_share = 0.03;
static const double most_share = 0.45;

/* A square system that is not generic has solutions at infinity, which a sparse algorithm pays for
 * with about twice its prediction. */
static const double share_if_degenerate = 1.2;

/* Classical F5 exploits sparse supports too, and by how much cannot be predicted. On generic
 * systems with d solutions it has rarely cost less than this many times d^3, and on those with
 * equations to spare, than this part of its fit. */
static const double hopeful_cubes = 15;
static const double hopeful_part = 0.3;

/* A turn is at least 2 ms, and several times what it takes to read the terms in. */
static const double least_turn = 6e7;
static const double least_turn_per_term = 3e3;

/* Classical F5 has no series of its own. On eighteen generic multihomogeneous shapes it took about
 * half the walk's cost for a dense system of the same degrees, and from 10 d^3 to 30 n d^3 for
 * d solutions. It never takes much under a millisecond. */
static const double classical_share = 0.5;
static const double classical_least_cubes = 10;
static const double classical_cubes = 30;
static const double classical_least = 3e7;

/* Planning starts at a millisecond, and goes up in steps. Listing monomials ends sooner, since it
 * takes memory too. */
static const double first_effort = 3e7;
static const double effort_growth = 4;
static const double effort_of_a_report = 3e10;
static const double most_listing = 1e9;

enum {
    MOST_DEGREES = 256,
    /* With more generators than this a toric ideal is too dear to predict anything for. */
    MOST_PRESENTED_GENERATORS = 16,
};

void sgb_plan_clear(sgb_plan *plan)
{
    sgb_walk_plan_clear(&plan->walk);
    *plan = (sgb_plan){0};
}

void sgb_describe_plan(sgb_plan *plan)
{
    sgb_walk_plan_describe(plan->path, sizeof plan->path, &plan->walk);
}

double sgb_least_turn(const sgb_system *system)
{
    return least_turn + least_turn_per_term * (double)system->term_count;
}

bool sgb_system_is_unmixed(const sgb_system *system)
{
    return (double)system->term_count >=
           unmixed_density * (double)system->count * system->monomials.count;
}

/* Whether every polynomial has sparse degree 1. */
static bool is_linear(const sgb_embedding *embedding)
{
    const sgb_monomials *monomials = &embedding->system->monomials;
    for (uint32_t i = 0; i < monomials->count; i++) {
        if (sgb_monomials_find(&embedding->support, sgb_monomials_at(monomials, i)) == SGB_ABSENT) {
            return false;
        }
    }
    return true;
}

/* Multiplies the series by 1 - t^d for the sparse degree d of each polynomial. */
static sgb_status expand_numerator(sgb_context *context, double *series,
                                   const sgb_embedding *embedding)
{
    const sgb_system *system = embedding->system;
    SGB_SCRATCH uint32_t *degrees = NULL;
    SGB_TRY(SGB_NEW(context, &degrees, system->monomials.count));
    const bool linear = is_linear(embedding);
    if (!linear) {
        SGB_TRY(sgb_sparse_degrees(context, degrees, &embedding->support, &system->monomials));
    }
    series[0] = 1;
    for (size_t i = 0, top = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        uint32_t degree = 1;
        for (size_t j = 0; !linear && j < f.count; j++) {
            degree = SGB_MAX(degree, degrees[f.terms[j].monomial]);
        }
        top = SGB_MIN(top + degree, MOST_DEGREES - 1);
        for (size_t d = top; d >= degree; d--) {
            series[d] -= series[d - degree];
        }
    }
    return SGB_OK;
}

/* Sums the degrees up to the one where the sparse Froberg series falls to 1 or stops changing,
 * which is then the number of solutions. Monomials are listed for as long as the plan's effort
 * lasts and the sum stays below `rival`, unless they are those of a product of simplices. */
static sgb_status cost_matrix_f5(sgb_context *context, sgb_plan *plan, double *solutions,
                                 const sgb_embedding *embedding, double rival)
{
    double *cost = &plan->costs[SGB_MATRIX_F5];
    const size_t support = embedding->support.count;
    const size_t equations = embedding->system->count;
    if (sgb_shortcut_applies(support, support - SGB_MIN(equations, support)) &&
        is_linear(embedding)) {
        *cost = sgb_shortcut_cost(support, equations);
        return SGB_OK;
    }
    const sgb_grading *plain = &plan->walk.grouped[SGB_WALK_PLAIN].grading;
    const sgb_groups *groups = &plain->groups;
    const bool is_product =
        plain->obstacle == NULL && fabs(sgb_groups_point_count(groups) - (double)support) < 1;
    double budget = fmin(plan->effort, effort_growth * most_listing);
    double numerator[MOST_DEGREES] = {0};
    double columns[MOST_DEGREES] = {1};
    SGB_SCOPED(sgb_layers) layers = {0};
    SGB_TRY(expand_numerator(context, numerator, embedding));
    SGB_TRY(is_product ? SGB_OK : sgb_layers_init(context, &layers, &embedding->support));

    *cost = INFINITY;
    double sum = 0;
    double before = 0;
    for (uint32_t degree = 1; degree < MOST_DEGREES; degree++) {
        columns[degree] = 1;
        for (uint32_t b = 0; is_product && b < groups->count; b++) {
            columns[degree] *=
                sgb_simplex_point_count(groups->sizes[b], (uint64_t)degree * groups->degrees[b]);
        }
        if (!is_product) {
            budget -= sgb_layers_next_cost(&layers) * SGB_MONOMIAL_COST;
            plan->is_provisional |= budget < 0 && sum <= rival && plan->effort < most_listing &&
                                    equations >= embedding->system->variables;
            const sgb_status status =
                budget < 0 || sum > rival ? SGB_LIMIT : sgb_layers_advance(context, &layers);
            if (status == SGB_LIMIT) {
                break; /* a degree that cannot be listed cannot be solved in either */
            }
            SGB_TRY(status);
            columns[degree] = layers.monomials.count;
        }
        double dimension = 0;
        for (uint32_t d = 0; d <= degree; d++) {
            dimension += numerator[d] * columns[degree - d];
        }
        sum += sgb_matrix_f5_cost(columns[degree]);
        if (columns[degree] > INT32_MAX) {
            break;
        }
        if (dimension <= 1 || fabs(dimension - before) < 0.5) {
            *cost = sum;
            *solutions = dimension;
            break;
        }
        before = dimension;
    }
    return SGB_OK;
}

static double cost_classical(const sgb_plan *plan, const sgb_system *system, double solutions)
{
    const double cubes = classical_cubes * system->variables * pow(solutions, 3);
    const double cost = classical_share * plan->walk.dense_cost;
    return classical_least +
           (solutions > 1 ? fmin(fmax(cost, classical_least_cubes * pow(solutions, 3)), cubes)
                          : cost);
}

/* The least that classical F5 can be hoped to cost. Its fit knows groups of variables, but says
 * nothing of a support whose own degree is the best grading. */
static double hope_for_classical(const sgb_plan *plan, sgb_algorithm algorithm, double solutions)
{
    if (solutions > 1) {
        return hopeful_cubes * pow(solutions, 3);
    }
    const bool is_grouped = algorithm == SGB_WALK && !plan->walk.in_semigroup;
    return is_grouped ? hopeful_part * plan->costs[SGB_CLASSICAL_F5] : 0;
}

static void choose_first(sgb_plan *plan, const sgb_system *system)
{
    const double *costs = plan->costs;
    const bool any_ends = isfinite(costs[SGB_WALK]) || isfinite(costs[SGB_MATRIX_F5]);
    plan->algorithm = SGB_CLASSICAL_F5;
    plan->reason = any_ends ? "it is predicted to be the cheapest"
                            : "no Hilbert series predicts an end for the other algorithms";
    for (sgb_algorithm a = SGB_MATRIX_F5; a <= SGB_WALK; a++) {
        if (costs[a] >= costs[plan->algorithm]) {
            continue;
        }
        if (plan->is_trusted[a] || plan->shares[a] * costs[a] < sgb_least_turn(system)) {
            plan->algorithm = a;
            plan->reason = "it is predicted to be the cheapest";
        } else if (plan->algorithm == SGB_CLASSICAL_F5) {
            plan->reason = "the Hilbert series cannot be trusted to show anything cheaper";
        }
    }
    plan->costs[SGB_AUTO] = costs[plan->algorithm];
}

static sgb_status plan_with_effort(sgb_context *context, sgb_plan *plan,
                                   const sgb_embedding *embedding, sgb_goal goal, double effort)
{
    const sgb_system *system = embedding->system;
    const sgb_semigroup *semigroup = &embedding->semigroup;
    const sgb_walk_plan *walk = &plan->walk;
    const bool needs_semigroup = goal == SGB_GOAL_BASIS && !semigroup->is_polynomial_ring;
    const bool is_toric =
        needs_semigroup && semigroup->generators.count > MOST_PRESENTED_GENERATORS;
    double *costs = plan->costs;
    *plan = (sgb_plan){.effort = effort};
    SGB_TRY(sgb_walk_plan_init(context, &plan->walk, embedding, effort));
    plan->is_provisional = walk->is_provisional;
    costs[SGB_WALK] = needs_semigroup && !walk->in_semigroup ? INFINITY : walk->cost;

    const double full = trusted_density * (1 - 1 / (double)system->field.size);
    const double support = embedding->support.count;
    const bool generic[SGB_ALGORITHM_COUNT] = {
        [SGB_WALK] = walk->density >= full && !walk->is_excessive,
        [SGB_MATRIX_F5] = is_linear(embedding) &&
                          ((double)system->term_count >= full * (double)system->count * support ||
                           (double)system->count + 1 >= support),
    };
    double rival = sgb_least_turn(system);
    if (is_toric) {
        rival = INFINITY;
    } else if (sgb_system_is_unmixed(system)) {
        rival = fmin(cost_classical(plan, system, walk->solutions), costs[SGB_WALK]);
    }
    double solutions = walk->solutions;
    SGB_TRY(cost_matrix_f5(context, plan, &solutions, embedding, rival));
    costs[SGB_CLASSICAL_F5] = is_toric ? INFINITY : cost_classical(plan, system, solutions);
    const double ends[] = {[SGB_MATRIX_F5] = solutions, [SGB_WALK] = walk->solutions};
    for (sgb_algorithm a = SGB_MATRIX_F5; a <= SGB_WALK; a++) {
        costs[a] += goal == SGB_GOAL_BASIS ? sgb_least_exactness_cost(semigroup, ends[a]) : 0;
        plan->is_candidate[a] = isfinite(costs[a]) || (is_toric && a == SGB_MATRIX_F5);
        const double hope = is_toric ? INFINITY : hope_for_classical(plan, a, ends[a]);
        plan->is_trusted[a] = generic[a] && costs[a] < costs[SGB_CLASSICAL_F5];
        plan->shares[a] = !generic[a] && ends[a] > 1 ? share_if_degenerate : most_share;
        if (plan->is_trusted[a]) {
            plan->shares[a] = fmin(fmax(costs[a] / hope, least_share), most_share);
        }
    }
    choose_first(plan, system);
    return SGB_OK;
}

sgb_status sgb_make_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding)
{
    return plan_with_effort(context, plan, embedding, SGB_GOAL_SOLUTIONS, effort_of_a_report);
}

sgb_status sgb_refine_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding,
                           sgb_goal goal)
{
    const double effort = fmax(first_effort, effort_growth * plan->effort);
    sgb_plan_clear(plan);
    return plan_with_effort(context, plan, embedding, goal, effort);
}
