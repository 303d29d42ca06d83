#include "groebner/walk/plan.h"

#include <math.h>

#include "groebner/walk/walk.h"

void sgb_walk_plan_clear(sgb_walk_plan *plan)
{
    sgb_grading_clear(&plan->grading);
}

sgb_status sgb_walk_plan_init(sgb_context *context, sgb_walk_plan *plan,
                              const sgb_embedding *embedding, double effort)
{
    (void)effort;
    const sgb_grading *grading = &plan->grading;
    *plan = (sgb_walk_plan){0};
    SGB_TRY(sgb_grading_init(context, &plan->grading, embedding->system, false));
    SGB_TRY(sgb_route_find(context, &plan->route, grading));
    plan->obstacle = grading->obstacle;
    plan->cost = plan->dense_cost = plan->route.cost;
    plan->solutions = plan->route.goal;
    double monomials = 0;
    for (size_t c = 0; plan->obstacle == NULL && c < grading->class_count; c++) {
        const sgb_degree_class *kind = &grading->classes[c];
        monomials += (double)kind->count * sgb_grading_monomials(grading, &kind->degree);
    }
    plan->density = monomials > 0 ? (double)embedding->system->term_count / monomials : 0;
    if (grading->groups.count > 1) {
        SGB_SCOPED(sgb_grading) dense = {0};
        sgb_route route;
        SGB_TRY(sgb_grading_init(context, &dense, embedding->system, true));
        SGB_TRY(sgb_route_find(context, &route, &dense));
        plan->dense_cost = route.cost;
    }
    return SGB_OK;
}

void sgb_walk_plan_describe(char *text, size_t size, const sgb_walk_plan *plan)
{
    text[0] = '\0';
    if (isfinite(plan->cost)) {
        sgb_route_describe(text, size, &plan->route, &plan->grading);
    }
}

sgb_status sgb_walk_run(sgb_runtime *runtime, const sgb_walk_plan *plan, const sgb_search *search)
{
    return sgb_walk(runtime, &plan->grading, &plan->route, search, "walk");
}
