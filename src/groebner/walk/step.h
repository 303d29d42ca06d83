/* The staircase step: from one degree of the quotient to the next, without leaving it. */
#ifndef SGB_GROEBNER_WALK_STEP_H
#define SGB_GROEBNER_WALK_STEP_H

#include "groebner/walk/stage.h"

/* Replaces *stage by the next one in the same group, and fills the sizes in `record`. The result is
 * the exact quotient, unless its dimension is 1: the step ends there, as that relaxation is enough.
 */
sgb_status sgb_staircase_step(sgb_runtime *runtime, sgb_stage **stage, sgb_step *record);

#endif
