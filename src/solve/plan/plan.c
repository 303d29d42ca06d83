#include "solve/plan/plan.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/matrix_f5/matrix_f5.h"
#include "quotient/algebra/exact.h"
#include "semigroup/layers.h"

/* Classical F5 takes about twice as long over a unit of work as the dense products of a sparse
 * algorithm do, so this share is even in time, and costs at most twice the winner's time. On
 * one-byte fields the products gain about a factor of 2 more than the rest of its work does. */
static const double even_share = 2;
static const double even_share_on_bytes = 4;

/* A favourite gets this many times the even share, and so loses about an eighth of its time to
 * classical F5. An outsider gets as many times less. Each piece of evidence is worth this factor.
 */
static const double bet = 8;

/* Costs are rough, so only work beyond this many times the prediction is evidence against it. */
static const double tolerated_overrun = 4;

/* Hilbert series speak for generic systems. One looks generic if its polynomials have this share of
 * the terms that random coefficients would give them, and is unmixed if they have half of that. */
static const double generic_density = 0.8;

/* Classical F5 profits from sparsity too, and on systems from applications has beaten walks that
 * were predicted to be thousands of times cheaper. One that gains more than this is out of reach.
 */
static const double out_of_reach = 1e6;

/* Planning starts at a millisecond and grows in steps, so that it never costs much more than its
 * last round. A report gets a second. Listing monomials ends sooner, since it takes memory too. */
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

bool sgb_system_is_unmixed(const sgb_system *system)
{
    return (double)system->term_count >=
           generic_density / 2 * (double)system->count * system->monomials.count;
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
    if (sgb_shortcut_applies(support, equations) && is_linear(embedding)) {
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
    if (!is_product) {
        SGB_TRY(sgb_layers_init(context, &layers, &embedding->support));
    }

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

/* Whether the polynomials fill their common support, apart from a field equation x^q - x for each
 * variable, which the series counts as any other equation of its degree. */
static bool is_full_but_for_field_equations(const sgb_system *system, double full)
{
    size_t binomials = 0;
    for (size_t i = 0; i < system->count; i++) {
        binomials += sgb_system_at(system, i).count == 2;
    }
    const double room =
        (double)(system->count - binomials) * ((double)system->monomials.count - (double)binomials);
    return binomials == system->variables &&
           (double)(system->term_count - 2 * binomials) >= full * room;
}

static bool looks_generic(const sgb_plan *plan, sgb_algorithm algorithm)
{
    const sgb_walk_plan *walk = &plan->walk;
    const sgb_system *system = walk->embedding->system;
    const double full = generic_density * (1 - 1 / (double)system->field.size);
    const double support = walk->embedding->support.count;
    if (algorithm == SGB_WALK) {
        return !walk->is_excessive &&
               (walk->density >= full ||
                (walk->solutions <= 1 && is_full_but_for_field_equations(system, full)));
    }
    return is_linear(walk->embedding) &&
           ((double)system->term_count >= full * (double)system->count * support ||
            (double)system->count + 1 >= support);
}

/* The odds of the cheaper sparse algorithm. */
static double find_odds(const sgb_plan *plan, sgb_algorithm algorithm)
{
    const sgb_walk_plan *walk = &plan->walk;
    const double even = plan->even;
    const double cost = plan->costs[algorithm];
    const double gain = plan->costs[SGB_CLASSICAL_F5] / cost;
    /* With equations to spare a walk by sparse degree ends after a few large steps, in the
     * monomials that degree 1 leaves free. Classical F5 may do better if those outnumber the
     * variables. */
    const bool is_wide = algorithm == SGB_WALK && walk->in_semigroup && walk->solutions <= 1 &&
                         walk->sparse.dimensions[1] > walk->embedding->system->variables + 1;
    if (isinf(cost) || is_wide) {
        return even;
    }
    /* With equations to spare, a walk by groups that misses its end mostly has it a step or two
     * later, and the syzygies that it has met delay classical F5 as much. */
    const bool may_miss = algorithm == SGB_WALK && !walk->in_semigroup && walk->solutions <= 1;
    /* In total degree classical F5 has the same prediction, and overruns it alike, as on minors. */
    const bool is_alike = gain <= 1 && gain * even >= 1 && looks_generic(plan, algorithm);
    if (may_miss && (gain > out_of_reach || is_alike)) {
        return even * bet * bet * bet;
    }
    if (looks_generic(plan, algorithm) && gain * even >= 1) {
        return may_miss ? even * bet * bet : even * bet;
    }
    /* In the same grading classical F5 does the same work, less what sparsity saves it. */
    return gain <= 1 && !sgb_system_is_unmixed(walk->embedding->system) ? even / bet : even;
}

double sgb_plan_share(const sgb_plan *plan, sgb_algorithm algorithm, double outlay, bool has_missed)
{
    const double tolerated =
        tolerated_overrun * plan->costs[algorithm] + sgb_classical_forecast(0).work;
    const double odds =
        plan->odds[algorithm] / (has_missed ? bet : 1) / fmax(outlay / tolerated, 1);
    return fmin(fmax(odds, plan->even / bet), plan->even * bet);
}

/* Where classical F5 needs a large toric ideal first, Matrix-F5 runs even without a prediction. */
static void set_odds(sgb_plan *plan, bool is_toric)
{
    const double *costs = plan->costs;
    const sgb_algorithm cheaper = costs[SGB_WALK] < costs[SGB_MATRIX_F5] ? SGB_WALK : SGB_MATRIX_F5;
    for (sgb_algorithm a = SGB_MATRIX_F5; a <= SGB_WALK; a++) {
        if (isfinite(costs[a]) || (is_toric && a == SGB_MATRIX_F5)) {
            plan->odds[a] = a == cheaper ? find_odds(plan, a) : plan->even / bet;
        }
    }
    /* An even race is not worth the name if it is over before classical F5's first turn. */
    const double turn = sgb_classical_forecast(plan->walk.embedding->system->term_count).work;
    plan->algorithm = SGB_CLASSICAL_F5;
    if (plan->odds[cheaper] > plan->even || costs[cheaper] < plan->odds[cheaper] * turn) {
        plan->algorithm = cheaper;
        plan->reason = "it is predicted to be the cheapest";
    } else if (isinf(costs[cheaper])) {
        plan->reason = "no Hilbert series predicts an end for the other algorithms";
    } else if (costs[cheaper] < costs[SGB_CLASSICAL_F5]) {
        plan->reason = "the Hilbert series cannot be trusted to show anything cheaper";
    } else {
        plan->reason = "it is predicted to be the cheapest";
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
    const bool is_byte = system->field.size <= UINT8_MAX + 1;
    *plan = (sgb_plan){.even = is_byte ? even_share_on_bytes : even_share, .effort = effort};
    SGB_TRY(sgb_walk_plan_init(context, &plan->walk, embedding, effort));
    plan->is_provisional = walk->is_provisional;
    costs[SGB_WALK] = needs_semigroup && !walk->in_semigroup ? INFINITY : walk->cost;

    /* Classical F5 has no series of its own. On a dense system it costs about what the walk does.
     */
    costs[SGB_CLASSICAL_F5] = is_toric ? INFINITY : fmax(walk->dense_cost, walk->cost);

    double rival = sgb_classical_forecast(system->term_count).work;
    if (is_toric) {
        rival = INFINITY;
    } else if (sgb_system_is_unmixed(system)) {
        rival = fmin(rival + costs[SGB_CLASSICAL_F5], costs[SGB_WALK]);
    }
    double solutions = walk->solutions;
    SGB_TRY(cost_matrix_f5(context, plan, &solutions, embedding, rival));
    if (goal == SGB_GOAL_BASIS) {
        costs[SGB_MATRIX_F5] += sgb_least_exactness_cost(semigroup, solutions);
        costs[SGB_WALK] += sgb_least_exactness_cost(semigroup, walk->solutions);
    }
    set_odds(plan, is_toric);
    return SGB_OK;
}

double sgb_next_effort(const sgb_plan *plan)
{
    return fmax(first_effort, effort_growth * plan->effort);
}

sgb_status sgb_make_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding)
{
    return plan_with_effort(context, plan, embedding, SGB_GOAL_SOLUTIONS, effort_of_a_report);
}

sgb_status sgb_refine_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding,
                           sgb_goal goal)
{
    const double effort = sgb_next_effort(plan);
    sgb_plan_clear(plan);
    return plan_with_effort(context, plan, embedding, goal, effort);
}
