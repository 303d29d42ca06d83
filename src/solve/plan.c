#include "solve/plan.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/matrix_f5/shortcut.h"
#include "semigroup/layers.h"

/* Hilbert series speak for generic systems. One whose polynomials have under a fifth of their
 * monomials, or miss a tenth of their variables, is rarely generic, so a sparse algorithm is tried
 * on it only if failing would waste no more than a few milliseconds. */
static const double least_density = 0.2;
static const double least_coverage = 0.9;
static const double harmless_cost = 3e8;

/* Classical F5 has no series of its own. On eighteen generic multihomogeneous shapes it took about
 * a tenth of the walk's cost for a dense system of the same degrees, and well under 30 n d^3 for
 * d solutions, unless the walk was cheaper still. It never takes much under a millisecond. */
static const double classical_share = 0.1;
static const double classical_cubes = 30;
static const double classical_least = 3e7;

/* Listing monomials to plan may take this share of the best cost so far, within these bounds. */
static const double planning_share = 0.05;
static const double least_planning = 3e7;
static const double most_planning = 1e9;

enum {
    MOST_DEGREES = 256
};

void sgb_plan_clear(sgb_plan *plan)
{
    sgb_grading_clear(&plan->grading);
}

void sgb_describe_plan(sgb_plan *plan)
{
    if (isfinite(plan->route.cost)) {
        sgb_route_describe(plan->path, sizeof plan->path, &plan->route, &plan->grading);
    }
}

/* Whether the polynomials fill the products of simplices of their multidegrees. */
static sgb_status fills_grading(sgb_context *context, const sgb_grading *grading, bool *fills)
{
    const sgb_system *system = grading->system;
    double monomials = 0;
    double variables = 0;
    for (size_t c = 0; c < grading->class_count; c++) {
        const sgb_degree_class *kind = &grading->classes[c];
        monomials += (double)kind->count * sgb_grading_monomials(grading, &kind->degree);
        for (uint32_t b = 0; b < grading->groups.count; b++) {
            variables +=
                kind->degree.in[b] > 0 ? (double)kind->count * grading->groups.sizes[b] : 0;
        }
    }
    const double density = (double)system->term_count / monomials;
    *fills = density >= least_coverage;
    if (*fills || density < least_density) {
        return SGB_OK;
    }
    SGB_SCRATCH size_t *last_seen = NULL; /* in which polynomial, plus 1 */
    SGB_TRY(SGB_NEW(context, &last_seen, system->variables));
    double met = 0;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
            for (size_t k = 0; k < monomial.count; k++) {
                met += last_seen[monomial.factors[k].variable] != i + 1;
                last_seen[monomial.factors[k].variable] = i + 1;
            }
        }
    }
    *fills = met >= least_coverage * variables;
    return SGB_OK;
}

/* Multiplies the series by 1 - t^d for the sparse degree d of each polynomial. */
static sgb_status expand_numerator(sgb_context *context, double *series,
                                   const sgb_embedding *embedding)
{
    const sgb_system *system = embedding->system;
    SGB_SCRATCH uint32_t *degrees = NULL;
    SGB_TRY(SGB_NEW(context, &degrees, system->monomials.count));
    bool linear = true;
    for (uint32_t i = 0; linear && i < system->monomials.count; i++) {
        linear = sgb_monomials_find(&embedding->support, sgb_monomials_at(&system->monomials, i)) !=
                 SGB_ABSENT;
    }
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

/* Sums the degrees up to the one where the sparse Froberg series falls to 1 or stops changing.
 * A product of simplices has a formula for its monomials. Any other support is multiplied out, for
 * as long as `budget` lasts and the sum stays below `rival`. The series may also give the number
 * of solutions. */
static sgb_status cost_matrix_f5(sgb_context *context, sgb_plan *plan, double *solutions,
                                 const sgb_embedding *embedding, double rival)
{
    const sgb_grading *grading = &plan->grading;
    double *cost = &plan->costs[SGB_MATRIX_F5];
    const size_t support = embedding->support.count;
    const size_t equations = embedding->system->count;
    if (sgb_shortcut_applies(support, support - SGB_MIN(equations, support))) {
        *cost = sgb_shortcut_cost(support, equations);
        return SGB_OK;
    }
    const bool is_product = grading->obstacle == NULL &&
                            fabs(sgb_groups_point_count(&grading->groups) - (double)support) < 1;
    double budget = least_planning;
    if (equations >= embedding->system->variables) {
        budget = fmin(fmax(planning_share * rival, least_planning), most_planning);
    }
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
        for (uint32_t b = 0; is_product && b < grading->groups.count; b++) {
            columns[degree] *= sgb_simplex_point_count(
                grading->groups.sizes[b], (uint64_t)degree * grading->groups.degrees[b]);
        }
        if (!is_product) {
            budget -= sgb_layers_next_cost(&layers) * SGB_MONOMIAL_COST;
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

/* Classical F5 sees a dense system of the same degrees. */
static sgb_status cost_classical(sgb_context *context, double *cost, const sgb_plan *plan,
                                 const sgb_system *system)
{
    SGB_SCOPED(sgb_grading) dense = {0};
    sgb_route route = plan->route;
    if (plan->grading.groups.count > 1) {
        SGB_TRY(sgb_grading_init(context, &dense, system, true));
        SGB_TRY(sgb_route_find(context, &route, &dense));
    }
    *cost = classical_least + classical_share * route.cost;
    return SGB_OK;
}

sgb_status sgb_make_plan(sgb_context *context, sgb_plan *plan, const sgb_embedding *embedding)
{
    const sgb_system *system = embedding->system;
    double *costs = plan->costs;
    SGB_TRY(sgb_grading_init(context, &plan->grading, system, false));
    SGB_TRY(sgb_route_find(context, &plan->route, &plan->grading));
    costs[SGB_WALK] = plan->route.cost;
    SGB_TRY(cost_classical(context, &costs[SGB_CLASSICAL_F5], plan, system));

    bool generic[SGB_ALGORITHM_COUNT] = {0};
    SGB_TRY(isfinite(costs[SGB_WALK]) ? fills_grading(context, &plan->grading, &generic[SGB_WALK])
                                      : SGB_OK);
    generic[SGB_MATRIX_F5] = (double)system->term_count >=
                             2 * least_density * (double)system->count * embedding->support.count;
    const double rival = !generic[SGB_MATRIX_F5] ? harmless_cost
                         : generic[SGB_WALK]     ? costs[SGB_WALK]
                                                 : costs[SGB_CLASSICAL_F5];
    double solutions = plan->route.goal;
    SGB_TRY(cost_matrix_f5(context, plan, &solutions, embedding, rival));
    if (solutions > 1) {
        const double cubes = classical_cubes * system->variables * pow(solutions, 3);
        costs[SGB_CLASSICAL_F5] = fmin(costs[SGB_CLASSICAL_F5], classical_least + cubes);
    }

    plan->algorithm = SGB_CLASSICAL_F5;
    plan->reason = isfinite(costs[SGB_WALK]) || isfinite(costs[SGB_MATRIX_F5])
                       ? "it is predicted to be the cheapest"
                       : "no Hilbert series predicts an end for the other algorithms";
    for (sgb_algorithm a = SGB_MATRIX_F5; a <= SGB_WALK; a++) {
        if (costs[a] >= costs[plan->algorithm]) {
            continue;
        }
        if (generic[a] || costs[a] < harmless_cost) {
            plan->algorithm = a;
            plan->reason = "it is predicted to be the cheapest";
        } else if (plan->algorithm == SGB_CLASSICAL_F5) {
            plan->reason = "the polynomials are too sparse for the Hilbert series to be trusted";
        }
    }
    costs[SGB_AUTO] = costs[plan->algorithm];
    return SGB_OK;
}
