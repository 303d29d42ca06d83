#include "solve/ideal/normal_forms.h"

#include <stdio.h>

#include "base/memory.h"
#include "groebner/classical/f5.h"

void sgb_normal_forms_clear(sgb_normal_forms *forms)
{
    sgb_free(forms->is_zero);
    sgb_system_clear(&forms->nonzero);
    *forms = (sgb_normal_forms){0};
}

sgb_status sgb_read_dividends(sgb_context *context, sgb_normal_forms *dividends,
                              const sgb_system *system, size_t count,
                              const char *const *polynomials)
{
    dividends->count = count;
    SGB_TRY(SGB_NEW(context, &dividends->is_zero, count));
    SGB_TRY(sgb_system_init_like(context, &dividends->nonzero, system));
    for (size_t i = 0; i < count; i++) {
        char source[48];
        snprintf(source, sizeof source, "polynomial %zu to reduce", i + 1);
        const size_t before = dividends->nonzero.count;
        SGB_TRY(sgb_append_ordinary(context, &dividends->nonzero, source, polynomials[i]));
        dividends->is_zero[i] = dividends->nonzero.count == before;
    }
    return SGB_OK;
}

sgb_status sgb_find_normal_forms(sgb_runtime *runtime, sgb_normal_forms *forms, sgb_basis *basis,
                                 const sgb_system *system, const sgb_options *options, size_t count,
                                 const char *const *polynomials)
{
    sgb_context *context = runtime->context;
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    SGB_TRY(sgb_read_dividends(context, forms, system, count, polynomials));
    SGB_SCOPED(sgb_system) dividends = forms->nonzero;
    forms->nonzero = (sgb_system){0};
    SGB_TRY(sgb_compute_ideal_basis(runtime, basis, system, options, &(sgb_ideal_options){0}));

    SGB_SCOPED(sgb_order) order = {0};
    SGB_SCRATCH bool *vanishes = NULL;
    SGB_TRY(sgb_order_parse(context, &order, system->variables, options->embedding.order));
    SGB_TRY(SGB_NEW(context, &vanishes, dividends.count));
    SGB_TRY(sgb_classical_reduce(runtime, &forms->nonzero, vanishes, &dividends,
                                 &basis->polynomials, &order));
    for (size_t i = 0, next = 0; i < count; i++) {
        forms->is_zero[i] = forms->is_zero[i] || vanishes[next++];
    }
    return SGB_OK;
}
