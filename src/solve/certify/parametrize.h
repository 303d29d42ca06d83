/* The parametrisation of a finite set of solutions, in the input's variables. */
#ifndef SGB_SOLVE_CERTIFY_PARAMETRIZE_H
#define SGB_SOLVE_CERTIFY_PARAMETRIZE_H

#include "quotient/shape/shape.h"
#include "solve/answer.h"

/* Each takes the last variable as the form if it separates the solutions. This one needs a shape in
 * the polynomial ring, and makes it radical. */
sgb_status sgb_parametrize_shape(sgb_runtime *runtime, sgb_parametrization *parametrization,
                                 sgb_shape *shape);

/* Needs an exact, radical quotient of the polynomial ring. It fails with SGB_LIMIT if it finds no
 * separating form. */
sgb_status sgb_parametrize_quotient(sgb_runtime *runtime, sgb_parametrization *parametrization,
                                    const sgb_quotient *radical);

/* The same, for an answer that lists all its solutions over the algebraic closure. */
sgb_status sgb_parametrize_points(sgb_runtime *runtime, sgb_answer *answer, uint32_t variables);

#endif
