/* The staircase step: from one degree of a module to the next, without leaving the quotient. */
#ifndef SGB_GROEBNER_WALK_MODULE_STEP_H
#define SGB_GROEBNER_WALK_MODULE_STEP_H

#include "groebner/walk/module/guide.h"
#include "groebner/walk/module/module.h"

/* Adds a stage with so many generators, and divides it by the multiples of older relations until
 * the guide's target is met. If it returns with work `wanted`, the same call takes it up again. */
sgb_status sgb_staircase_step(sgb_runtime *runtime, sgb_module *module, size_t generators,
                              sgb_guide *guide);

/* Divides the top stage by new relations, and destroys them. `vectors` is as in
 * sgb_module_divide. */
sgb_status sgb_impose_inputs(sgb_runtime *runtime, sgb_module *module, sgb_guide *guide,
                             sgb_matrix rows, sgb_map *vectors);

/* A degree fall: if t h is zero then so is t in the affine quotient. Removes the top stage, and
 * divides the one before by the kernel of h. */
sgb_status sgb_descend(sgb_runtime *runtime, sgb_module *module);

#endif
