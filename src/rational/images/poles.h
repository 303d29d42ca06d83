/* The points of an algebra that no form generates, from the poles of a few series. It costs one
 * Krylov sequence, where dividing by the nilpotent elements costs products of whole maps. */
#ifndef SGB_RATIONAL_IMAGES_POLES_H
#define SGB_RATIONAL_IMAGES_POLES_H

#include "quotient/shape/shape.h"

/* Initialises a shape of the radical of the system's own quotient, in which every variable acts.
 * It is not found, or lacks one of the d points, with a probability of about d^2 / 2p over a form
 * that is drawn from the system's seed. */
sgb_status sgb_shape_from_poles(sgb_runtime *runtime, sgb_shape *shape,
                                const sgb_quotient *quotient, const sgb_system *system);

/* A guess that costs less than a failed search for a shape: whether the last variable of such a
 * quotient has a short minimal polynomial with a repeated factor. */
sgb_status sgb_test_for_fat(sgb_runtime *runtime, bool *is_fat, const sgb_quotient *quotient);

#endif
