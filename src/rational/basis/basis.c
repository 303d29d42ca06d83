#include "rational/basis/basis.h"

#include "rational/basis/exact.h"
#include "rational/basis/modular.h"

sgb_status sgb_basis_over_rationals(sgb_runtime *runtime, sgb_basis *basis,
                                    const sgb_system *system, const sgb_options *options,
                                    const sgb_ideal_options *ideal, bool leading_only)
{
    const bool is_derived = sgb_ideal_is_derived(ideal);
    SGB_SCOPED(sgb_derivation) derivation = {0};
    if (is_derived) {
        SGB_TRY(sgb_derivation_read(runtime->context, &derivation, system, options, ideal));
    }
    if (options->exact) {
        return is_derived ? sgb_prove_derived_basis(runtime, basis, system, options, &derivation)
                          : sgb_prove_embedded_basis(runtime, basis, system, options);
    }
    const sgb_modular_task task = {system, options, ideal->eliminate,
                                   .divisor = derivation.saturates ? &derivation.divisor : NULL,
                                   .leading_only = leading_only};
    return sgb_lift_basis(runtime, basis, NULL, &task);
}

sgb_status sgb_normal_forms_over_rationals(sgb_runtime *runtime, sgb_normal_forms *forms,
                                           sgb_basis *basis, const sgb_system *system,
                                           const sgb_options *options, size_t count,
                                           const char *const *polynomials)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_normal_forms) dividends = {0};
    SGB_SCOPED(sgb_derivation) none = {0};
    SGB_TRY(sgb_read_dividends(context, &dividends, system, count, polynomials));
    SGB_TRY(sgb_derivation_read(context, &none, system, options, &(sgb_ideal_options){0}));
    if (options->exact) {
        return sgb_prove_normal_forms(runtime, forms, basis, system, options, &dividends);
    }
    return sgb_lift_basis(runtime, basis, forms,
                          &(sgb_modular_task){system, options, .dividends = &dividends});
}
