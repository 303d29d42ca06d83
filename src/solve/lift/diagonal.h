/* A small dense system y^a = c over the units of a field, brought to the form z_i^d_i = c_i. */
#ifndef SGB_SOLVE_LIFT_DIAGONAL_H
#define SGB_SOLVE_LIFT_DIAGONAL_H

#include "solve/lift/integers.h"

typedef struct sgb_diagonal {
    const sgb_field *field;
    slong unknowns;
    bool consistent; /* over the algebraic closure; nothing else holds once it is false */

    /* Row i and values[i] are an equation. The first `rank` are in Hermite form, and the others,
     * up to `count`, wait their turn. The rest say 1 = 1. */
    sgb_integer_matrix exponents;
    sgb_residue *values;
    slong rank, count;
} sgb_diagonal;

sgb_status sgb_diagonal_init(sgb_context *context, sgb_diagonal *system, const sgb_field *field,
                             slong unknowns);
void sgb_diagonal_clear(sgb_diagonal *system);

/* Adds the equation y^exponents = value, and destroys `exponents`. */
sgb_status sgb_diagonal_add(sgb_context *context, sgb_diagonal *system, fmpz *exponents,
                            sgb_residue value);

/* Changes the unknowns so that the exponents are diagonal, and positive in the first `rank` rows.
 * The rows of `monomials` are exponents of the unknowns, and are rewritten in the new ones. */
sgb_status sgb_diagonal_finish(sgb_context *context, sgb_diagonal *system,
                               sgb_integer_matrix *monomials);

#endif
