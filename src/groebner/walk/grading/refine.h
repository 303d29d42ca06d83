/* Finding weights and shifts from the support alone. */
#ifndef SGB_GROEBNER_WALK_GRADING_REFINE_H
#define SGB_GROEBNER_WALK_GRADING_REFINE_H

#include "groebner/walk/grading/grading.h"

/* Refines a plain grading in one group, so that the polynomials fill their multidegrees as well as
 * it can find. The grading has an obstacle if no refinement is tighter than it was. */
sgb_status sgb_grading_refine(sgb_context *context, sgb_grading *grading, uint32_t group);

/* About what that costs, in multiply-adds. */
double sgb_refinement_cost(const sgb_system *system);

#endif
