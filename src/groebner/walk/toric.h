/* The relations of a semigroup, as rows of a module in which its support is linear forms. */
#ifndef SGB_GROEBNER_WALK_TORIC_H
#define SGB_GROEBNER_WALK_TORIC_H

#include "groebner/walk/grading/coincidences.h"
#include "groebner/walk/module/module.h"

/* `forms` has a row for each monomial of the support. `rows` is zero and has a row in
 * the top stage for each relation. */

/* In degree 2. */
sgb_status sgb_write_quadrics(sgb_runtime *runtime, sgb_matrix rows, const sgb_module *module,
                              sgb_matrix forms, const sgb_coincidence *quadrics);

/* In any degree d above 1. A relation is two words of d letters each. */
sgb_status sgb_write_binomials(sgb_runtime *runtime, sgb_matrix rows, sgb_module *module,
                               sgb_matrix forms, const uint32_t *words);

/* Imposes all those of degree 2 on a top stage that has no relations yet, through the Macaulay
 * matrix of that degree, whose sizes it records. */
sgb_status sgb_impose_macaulay(sgb_runtime *runtime, sgb_module *module, sgb_matrix forms,
                               const sgb_monomials *support, sgb_step *record);

#endif
