/* The mixed volume of a square system's Newton polytopes: its number of solutions in the torus if
 * the coefficients are generic, and otherwise a bound on the isolated ones. */
#ifndef SGB_GROEBNER_WALK_GRADING_MIXED_VOLUME_H
#define SGB_GROEBNER_WALK_GRADING_MIXED_VOLUME_H

#include <flint/fmpz.h>

#include "system/system.h"

/* `with_origin` adds 1 to every support, which bounds the solutions in affine space instead. Fails
 * with SGB_LIMIT after about `effort` multiply-adds, or if a determinant is too large. */
sgb_status sgb_mixed_volume(sgb_context *context, fmpz_t volume, const sgb_system *system,
                            bool with_origin, double effort);

#endif
