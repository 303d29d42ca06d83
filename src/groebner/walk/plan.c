#include "groebner/walk/plan.h"

#include <math.h>

#include "groebner/walk/grading/mixed_volume.h"
#include "groebner/walk/grading/refine.h"
#include "groebner/walk/sparse_walk.h"
#include "groebner/walk/walk.h"

/* A grading that the polynomials fill this well leaves a finer one nothing to gain. In a square
 * system, though, each missing vertex puts solutions at infinity. */
static const double full_density = 0.9;
static const double full_square_density = 0.98;

/* Removing those takes every map, and every row: about this many times the predicted cost. */
static const double excess_factor = 6;

/* Polynomials that hold this share of the whole support, on average, are likely to be generic on
 * some polytope. Planning for them may take a share of the best cost so far, up to a multiple of
 * the effort. */
static const double promising_fill = 0.3;
static const double planning_share = 0.04;
static const double promising_effort = 8;

/* Any other square system has far fewer solutions than the volume of its support. So a longer
 * triangulation is asked for only while the effort is under this share of the best cost. */
static const double unpromising_share = 2.5e-4;

/* No effort is taken to be more than this: some hundredths of a second. */
static const double most_effort = 2e9;

/* If the equations leave under this share of the support free, as in a fewnomial system, no other
 * grading comes near the sparse degree. */
static const double small_remainder = 0.3;

/* Comparing one product of two monomials with the others, in multiply-adds. */
static const double pair_cost = 150;

enum {
    /* Each of so many plain groups is tried as the one to refine. */
    MOST_REFINED_GROUPS = 4
};

static void sgb_grouped_walk_clear(sgb_grouped_walk *walk)
{
    sgb_grading_clear(&walk->grading);
}

void sgb_walk_plan_clear(sgb_walk_plan *plan)
{
    for (size_t kind = 0; kind < SGB_WALK_SPARSE; kind++) {
        sgb_grouped_walk_clear(&plan->grouped[kind]);
    }
    sgb_sparse_grading_clear(&plan->sparse);
}

/* Of two gradings that predict different numbers of solutions, the higher has some at infinity. */
static void choose_if_cheaper(sgb_walk_plan *plan, sgb_walk_kind kind, double cost,
                              double solutions, double room)
{
    const bool both_end = isfinite(cost) && isfinite(plan->cost);
    const bool is_excessive = both_end && solutions > plan->solutions + 0.5;
    if (both_end && solutions < plan->solutions - 0.5 && !plan->is_excessive) {
        plan->cost *= excess_factor;
        plan->is_excessive = true;
    }
    cost *= is_excessive ? excess_factor : 1;
    if (cost < plan->cost || plan->obstacle != NULL) {
        plan->is_excessive = is_excessive;
        plan->obstacle = NULL;
        plan->kind = kind;
        plan->cost = cost;
        plan->solutions = solutions;
        plan->density = room > 0 ? (double)plan->embedding->system->term_count / room : 0;
        plan->in_semigroup = kind == SGB_WALK_SPARSE;
    }
}

/* Plans a walk in the groups of a partition, refined in one of them unless that is SGB_ABSENT, and
 * keeps it if it is the best of its kind. */
static sgb_status try_groups(sgb_context *context, sgb_walk_plan *plan, sgb_walk_kind kind,
                             sgb_partition partition, uint32_t refined)
{
    SGB_SCOPED(sgb_grouped_walk) walk = {0};
    sgb_grouped_walk *best = &plan->grouped[kind];
    SGB_TRY(sgb_grading_init(context, &walk.grading, plan->embedding->system, partition));
    if (refined != SGB_ABSENT && walk.grading.obstacle == NULL) {
        SGB_TRY(sgb_grading_refine(context, &walk.grading, refined));
    }
    SGB_TRY(sgb_route_find(context, &walk.route, &walk.grading));
    if (walk.route.cost < best->route.cost || best->grading.obstacle != NULL) {
        sgb_grouped_walk_clear(best);
        *best = walk;
        walk.grading = (sgb_grading){0};
    }
    if (best->grading.obstacle == NULL) {
        choose_if_cheaper(plan, kind, best->route.cost, best->route.goal,
                          sgb_grading_room(&best->grading));
    }
    return SGB_OK;
}

static bool is_promising(const sgb_embedding *embedding)
{
    const double room = (double)embedding->system->count * embedding->support.count;
    return (double)embedding->system->term_count >= promising_fill * room;
}

/* What may be spent on one more grading. */
static double allowance(const sgb_walk_plan *plan, double effort)
{
    const double feared = plan->cost * (plan->is_excessive ? 1 : excess_factor);
    return fmax(effort, is_promising(plan->embedding)
                            ? fmin(planning_share * feared, promising_effort * effort)
                            : 0);
}

static bool is_tight(const sgb_walk_plan *plan)
{
    return isfinite(plan->cost) &&
           plan->density >= (plan->solutions > 1 ? full_square_density : full_density);
}

static sgb_status try_refinements(sgb_context *context, sgb_walk_plan *plan, double effort)
{
    const sgb_system *system = plan->embedding->system;
    const uint32_t groups = plan->grouped[SGB_WALK_PLAIN].grading.groups.count;
    if (groups == 0 || system->count < system->variables || system->monomials.count == 0) {
        return SGB_OK;
    }
    const uint32_t tried = groups > 1 && groups <= MOST_REFINED_GROUPS ? groups : 0;
    if ((tried + 2) * sgb_refinement_cost(system) > allowance(plan, effort)) {
        plan->is_provisional = true;
        return SGB_OK;
    }
    SGB_TRY(try_groups(context, plan, SGB_WALK_WEIGHTED, SGB_ONE_GROUP, 0));
    SGB_TRY(try_groups(context, plan, SGB_WALK_SHIFTED, SGB_LINEAR_GROUP, 0));
    for (uint32_t b = 0; b < tried; b++) {
        SGB_TRY(try_groups(context, plan, SGB_WALK_SHIFTED, SGB_SMALLEST_PRODUCT, b));
    }
    return SGB_OK;
}

static sgb_status try_sparse_degree(sgb_context *context, sgb_walk_plan *plan, double effort)
{
    const sgb_embedding *embedding = plan->embedding;
    const sgb_system *system = embedding->system;
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        if (sgb_monomials_find(&embedding->support, sgb_monomials_at(&system->monomials, i)) ==
            SGB_ABSENT) {
            return SGB_OK; /* a given support, in which some polynomial is not linear */
        }
    }
    const double size = embedding->support.count;
    effort = allowance(plan, effort);
    if (size * size / 2 * pair_cost > effort) {
        plan->is_provisional = true;
        return SGB_OK;
    }
    sgb_sparse_grading *grading = &plan->sparse;
    SGB_TRY(sgb_sparse_grading_init(context, grading, &embedding->support, system->variables,
                                    system->count, effort, excess_factor * plan->cost));
    const bool is_worth_more = system->count != system->variables || is_promising(embedding) ||
                               effort < unpromising_share * plan->cost;
    plan->is_provisional |= grading->is_provisional && is_worth_more;
    choose_if_cheaper(plan, SGB_WALK_SPARSE, grading->cost, grading->dimensions[grading->last],
                      size * (double)system->count);
    return SGB_OK;
}

/* A square system with fewer solutions than its grading predicts has the others at infinity. */
static sgb_status compare_mixed_volume(sgb_context *context, sgb_walk_plan *plan, double effort)
{
    const sgb_embedding *embedding = plan->embedding;
    if (embedding->system->count != embedding->system->variables || !isfinite(plan->cost) ||
        plan->is_excessive || plan->density < promising_fill || plan->density >= 1) {
        return SGB_OK;
    }
    fmpz_t volume;
    fmpz_init(volume);
    const sgb_status status =
        sgb_mixed_volume(context, volume, embedding->system, !embedding->torus,
                         fmin(allowance(plan, effort), planning_share * plan->cost));
    if (status == SGB_OK && fmpz_get_d(volume) < plan->solutions - 0.5) {
        plan->is_excessive = true;
        plan->cost *= excess_factor;
    }
    fmpz_clear(volume);
    return status == SGB_LIMIT ? SGB_OK : status;
}

sgb_status sgb_walk_plan_init(sgb_context *context, sgb_walk_plan *plan,
                              const sgb_embedding *embedding, double effort)
{
    *plan = (sgb_walk_plan){"no grading was found", INFINITY, 1, .embedding = embedding};
    for (size_t kind = 0; kind < SGB_WALK_SPARSE; kind++) {
        plan->grouped[kind] = (sgb_grouped_walk){{.obstacle = plan->obstacle}, {.cost = INFINITY}};
    }
    const sgb_grouped_walk *plain = &plan->grouped[SGB_WALK_PLAIN];
    SGB_TRY(try_groups(context, plan, SGB_WALK_PLAIN, SGB_SMALLEST_PRODUCT, SGB_ABSENT));
    plan->obstacle = plain->grading.obstacle;
    plan->dense_cost = plain->route.cost;
    if (plain->grading.groups.count > 1) {
        SGB_TRY(try_groups(context, plan, SGB_WALK_DENSE, SGB_ONE_GROUP, SGB_ABSENT));
        plan->dense_cost = plan->grouped[SGB_WALK_DENSE].route.cost;
    }
    const double bounded = fmin(effort, most_effort);
    const bool is_few = (double)embedding->system->count >
                        (1 - small_remainder) * embedding->system->monomials.count;
    if (!is_tight(plan) && !is_few) {
        SGB_TRY(try_refinements(context, plan, bounded));
    }
    if (!is_tight(plan)) {
        SGB_TRY(try_sparse_degree(context, plan, bounded));
    }
    plan->is_provisional &= effort < most_effort;
    return compare_mixed_volume(context, plan, bounded);
}

void sgb_walk_plan_describe(char *text, size_t size, const sgb_walk_plan *plan)
{
    text[0] = '\0';
    if (!isfinite(plan->cost)) {
        return;
    }
    if (plan->kind == SGB_WALK_SPARSE) {
        sgb_sparse_grading_describe(text, size, &plan->sparse);
    } else {
        const sgb_grouped_walk *walk = &plan->grouped[plan->kind];
        sgb_route_describe(text, size, &walk->route, &walk->grading);
    }
}

sgb_status sgb_walk_start(sgb_runtime *runtime, sgb_runner *run, const sgb_walk_plan *plan,
                          const sgb_embedding *embedding, uint32_t max_degree)
{
    if (plan->obstacle != NULL) {
        return sgb_fail(runtime->context, SGB_LIMIT, "the walk does not apply: %s", plan->obstacle);
    }
    if (plan->kind == SGB_WALK_SPARSE) {
        return sgb_sparse_walk_start(runtime, run, embedding, &plan->sparse, max_degree);
    }
    const sgb_grouped_walk *walk = &plan->grouped[plan->kind];
    sgb_grading grading = walk->grading;
    grading.system = embedding->system;
    return sgb_grouped_walk_start(runtime, run, &grading, &walk->route, max_degree);
}
