/* Splitting the part in shape position off an algebra that no form at hand generates.
 *
 * A linear form fails only at a few points: those that it does not separate, as is likely once
 * there are sqrt(p) rational ones, and those that are not curvilinear. */
#ifndef SGB_QUOTIENT_SHAPE_DEFLATE_H
#define SGB_QUOTIENT_SHAPE_DEFLATE_H

#include "base/random.h"
#include "quotient/algebra/algebra.h"
#include "quotient/shape/shape.h"

/* Draws a form, and writes an exact algebra as the product of a shape and a rest, which replaces
 * it. If the shape would be too small a part to repay that, none is found. */
sgb_status sgb_algebra_deflate(sgb_runtime *runtime, sgb_algebra *algebra, sgb_shape *shape,
                               sgb_random *random);

#endif
