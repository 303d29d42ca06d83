/* The linear form T of a parametrisation, which is the same modulo every prime. */
#ifndef SGB_RATIONAL_IMAGES_FORM_H
#define SGB_RATIONAL_IMAGES_FORM_H

#include "quotient/shape/shape.h"

/* Allocates the residues of a form's weights. */
sgb_status sgb_form_residues(sgb_runtime *runtime, sgb_residue **residues, const int64_t *form,
                             uint32_t variables);

/* Both need a radical shape in the polynomial ring. This one rewrites it in the given form if that
 * `separates` its points. */
sgb_status sgb_shape_change_form(sgb_runtime *runtime, sgb_shape *shape, const int64_t *form,
                                 bool *separates);

/* Sets `form` to one in the first `variables`, with small weights, that does, and rewrites the
 * shape in it. It tries the shape's own if that is a variable, then the last variable; or if the
 * caller `wants_last`, every variable from the last. */
sgb_status sgb_shape_choose_form(sgb_runtime *runtime, sgb_shape *shape, int64_t *form,
                                 uint32_t variables, bool wants_last);

/* Writes the coefficients of Q below its lead, and then those of x_i Q' mod Q for each variable.
 * Over Q these are about as small as Q's, where those of x_i are the degree times as long. */
sgb_status sgb_shape_write_numerators(sgb_runtime *runtime, uint32_t *values,
                                      const sgb_shape *shape);

#endif
