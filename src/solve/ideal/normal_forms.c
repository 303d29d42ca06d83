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
                                 const sgb_system *system, const sgb_options *options,
                                 const sgb_normal_forms *dividends)
{
    sgb_options ordinary = *options;
    ordinary.embedding.simplex = true;
    ordinary.skip_witness = true;
    SGB_TRY(sgb_compute_basis(runtime, basis, system, &ordinary));

    SGB_SCRATCH bool *vanishes = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &vanishes, dividends->nonzero.count));
    SGB_TRY(SGB_NEW(runtime->context, &forms->is_zero, dividends->count));
    SGB_TRY(sgb_classical_reduce(runtime, &forms->nonzero, vanishes, &dividends->nonzero,
                                 &basis->polynomials, &options->embedding.order));
    forms->count = dividends->count;
    for (size_t i = 0, next = 0; i < forms->count; i++) {
        forms->is_zero[i] = dividends->is_zero[i] || vanishes[next++];
    }
    return SGB_OK;
}
