#include "quotient/algebra/exact.h"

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

sgb_status sgb_algebra_init_exact(sgb_runtime *runtime, sgb_algebra *algebra,
                                  sgb_exactness *exactness, const sgb_quotient *relaxation,
                                  const sgb_system *system, bool localize)
{
    bool reached = false, complete = true;
    *exactness = SGB_UNREACHED;
    SGB_TRY(sgb_algebra_init(runtime, algebra, &reached, relaxation));
    if (!reached) {
        return SGB_OK;
    }
    if (!relaxation->exact) {
        SGB_TRY(sgb_algebra_cut(runtime, algebra, system, localize, &complete));
    } else if (localize) {
        SGB_TRY(sgb_algebra_invert(runtime, algebra, true, &complete));
    }
    *exactness = complete ? SGB_EXACT : SGB_LACKS_TORIC;
    return SGB_OK;
}

sgb_status sgb_algebra_impose_toric(sgb_runtime *runtime, sgb_algebra *algebra)
{
    SGB_SCOPED(sgb_system) relations = {0};
    SGB_TRY(sgb_toric_ideal(runtime, &relations, algebra->semigroup, &runtime->field));
    return sgb_algebra_impose(runtime, algebra, &relations);
}
