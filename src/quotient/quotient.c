#include "quotient/quotient.h"

#include "base/memory.h"

void sgb_quotient_clear(sgb_quotient *quotient)
{
    if (quotient->release != NULL) {
        quotient->release(quotient->state);
    }
    sgb_matrix_clear(&quotient->coordinates);
    *quotient = (sgb_quotient){0};
}

sgb_status sgb_generator_multiplication(sgb_runtime *runtime, sgb_multiplication *map,
                                        const sgb_quotient *quotient, uint32_t generator)
{
    SGB_SCRATCH sgb_residue *form = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &form, quotient->semigroup->generators.count));
    form[generator] = 1;
    return quotient->map(quotient, runtime, form, map);
}

sgb_status sgb_generator_map(sgb_runtime *runtime, sgb_matrix *map, const sgb_quotient *quotient,
                             uint32_t generator)
{
    SGB_SCOPED(sgb_multiplication) own = {0};
    SGB_TRY(sgb_generator_multiplication(runtime, &own, quotient, generator));
    return sgb_multiplication_expand(runtime, map, &own);
}
