#include "quotient/algebra/exact.h"

#include "base/memory.h"
#include "quotient/algebra/orbit.h"
#include "quotient/toric/relations.h"
#include "quotient/toric/toric.h"

sgb_status sgb_algebra_cut(sgb_runtime *runtime, sgb_algebra *algebra, const sgb_system *system,
                           bool localize, bool *complete)
{
    SGB_SCOPED(sgb_system) relations = {0};
    SGB_TRY(sgb_torus_relations(runtime, &relations, algebra->semigroup, system));
    SGB_TRY(sgb_algebra_impose(runtime, algebra, &relations));
    *complete = relations.count == system->count;
    return *complete && !localize ? SGB_OK
                                  : sgb_algebra_invert(runtime, algebra, localize, complete);
}

double sgb_least_exactness_cost(const sgb_semigroup *semigroup, double dimension)
{
    return 2.0 * semigroup->generators.count * dimension * dimension * dimension;
}

double sgb_exactness_cost(const sgb_quotient *relaxation)
{
    const double dimension = (double)relaxation->dimension;
    double acting = 0;
    for (uint32_t g = 0; g < relaxation->semigroup->generators.count; g++) {
        acting += sgb_generator_acts(relaxation, g);
    }
    return (8.0 * relaxation->semigroup->generators.count + acting * acting) * dimension *
           dimension * dimension;
}

static void release_algebra(void *algebra)
{
    sgb_algebra_clear(algebra);
    sgb_free(algebra);
}

sgb_status sgb_quotient_make_exact(sgb_runtime *runtime, sgb_quotient *exact,
                                   const sgb_quotient *relaxation, const sgb_system *system)
{
    sgb_algebra *algebra = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &algebra, 1));
    *exact = (sgb_quotient){.state = algebra, .release = release_algebra};
    bool reached = false;
    SGB_TRY(sgb_algebra_init(runtime, algebra, &reached, relaxation));
    if (!reached) {
        return sgb_fail(runtime->context, SGB_LIMIT, "some generators have no multiplication map");
    }
    bool complete = relaxation->exact;
    if (!complete) {
        SGB_TRY(sgb_algebra_cut(runtime, algebra, system, false, &complete));
    }
    if (!complete) {
        SGB_SCOPED(sgb_system) relations = {0};
        SGB_TRY(sgb_toric_ideal(runtime, &relations, relaxation->semigroup, &system->field));
        SGB_TRY(sgb_algebra_impose(runtime, algebra, &relations));
    }
    *exact = sgb_algebra_view(algebra);
    exact->exact = true;
    exact->release = release_algebra;
    return SGB_OK;
}
