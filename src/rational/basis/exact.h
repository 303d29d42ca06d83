/* Every kind of complete basis over Q, proved: each is read off one in a polynomial ring. */
#ifndef SGB_RATIONAL_BASIS_EXACT_H
#define SGB_RATIONAL_BASIS_EXACT_H

#include "solve/ideal/normal_forms.h"

/* As sgb_compute_basis, without the witness degree. A truncated basis is SGB_LIMIT. */
sgb_status sgb_prove_embedded_basis(sgb_runtime *runtime, sgb_basis *basis,
                                    const sgb_system *system, const sgb_options *options);

/* As sgb_compute_ideal_basis. */
sgb_status sgb_prove_derived_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                                   const sgb_options *options, const sgb_derivation *derivation);

/* As sgb_find_normal_forms. */
sgb_status sgb_prove_normal_forms(sgb_runtime *runtime, sgb_normal_forms *forms, sgb_basis *basis,
                                  const sgb_system *system, const sgb_options *options,
                                  const sgb_normal_forms *dividends);

#endif
