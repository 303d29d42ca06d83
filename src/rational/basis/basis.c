#include "rational/basis/basis.h"

#include "rational/basis/exact.h"
#include "rational/basis/modular.h"

sgb_status sgb_basis_over_rationals(sgb_runtime *runtime, sgb_basis *basis,
                                    const sgb_system *system, const sgb_options *options,
                                    const sgb_derivation *derivation, bool leading_only)
{
    if (options->exact) {
        return derivation != NULL
                   ? sgb_prove_derived_basis(runtime, basis, system, options, derivation)
                   : sgb_prove_embedded_basis(runtime, basis, system, options);
    }
    const sgb_modular_task task = {system, options, derivation, .leading_only = leading_only};
    return sgb_lift_basis(runtime, basis, NULL, &task);
}

sgb_status sgb_normal_forms_over_rationals(sgb_runtime *runtime, sgb_normal_forms *forms,
                                           sgb_basis *basis, const sgb_system *system,
                                           const sgb_options *options,
                                           const sgb_normal_forms *dividends)
{
    if (options->exact) {
        return sgb_prove_normal_forms(runtime, forms, basis, system, options, dividends);
    }
    return sgb_lift_basis(runtime, basis, forms,
                          &(sgb_modular_task){system, options, .dividends = dividends});
}
