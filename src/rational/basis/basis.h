/* Bases and normal forms over Q. They are proved, and so `certified`, only with options->exact.
 * The runtime may have any field, which is changed. */
#ifndef SGB_RATIONAL_BASIS_BASIS_H
#define SGB_RATIONAL_BASIS_BASIS_H

#include "solve/ideal/normal_forms.h"

/* As sgb_compute_basis, or as sgb_compute_ideal_basis if there is a derivation. A caller that needs
 * only the leading monomials may say so, and may then get no other terms. */
sgb_status sgb_basis_over_rationals(sgb_runtime *runtime, sgb_basis *basis,
                                    const sgb_system *system, const sgb_options *options,
                                    const sgb_derivation *derivation, bool leading_only);

/* As sgb_find_normal_forms, except that the basis may be left without its polynomials. */
sgb_status sgb_normal_forms_over_rationals(sgb_runtime *runtime, sgb_normal_forms *forms,
                                           sgb_basis *basis, const sgb_system *system,
                                           const sgb_options *options,
                                           const sgb_normal_forms *dividends);

#endif
