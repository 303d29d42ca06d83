#include "quotient/algebra/fglm.h"

#include "linalg/echelon.h"
#include "quotient/algebra/orbit.h"

/* Initialises row i of `tails` to corner i in the coordinates of the staircase. */
static sgb_status express_corners(sgb_runtime *runtime, sgb_matrix *tails, const sgb_orbit *orbit)
{
    const size_t dimension = orbit->vectors.columns;
    SGB_SCOPED(sgb_matrix) corners = {0};
    SGB_TRY(sgb_matrix_init(runtime, &corners, orbit->corners.count, dimension));
    for (size_t i = 0; i < corners.rows; i++) {
        sgb_row_load(corners.field, sgb_matrix_at(&corners, i, 0),
                     orbit->corner_vectors + i * dimension, dimension);
    }
    bool solvable = false;
    SGB_TRY(sgb_solve_left(runtime, tails, &solvable, orbit->vectors, corners));
    return solvable ? SGB_OK
                    : sgb_fail(runtime->context, SGB_FAILED, "FGLM lost a linear dependency");
}

sgb_status sgb_fglm(sgb_runtime *runtime, sgb_system *basis, const sgb_quotient *quotient)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_orbit) orbit = {0};
    SGB_SCOPED(sgb_matrix) tails = {0};
    SGB_TRY(sgb_orbit_init(runtime, &orbit, quotient));
    if (orbit.staircase.count > 0) {
        SGB_TRY(express_corners(runtime, &tails, &orbit));
    }
    for (uint32_t i = 0; i < orbit.corners.count; i++) {
        SGB_TRY(sgb_system_add_term(context, basis, sgb_monomials_at(&orbit.corners, i), 1));
        for (uint32_t j = orbit.staircase.count; j-- > 0;) {
            const sgb_residue negated =
                sgb_field_negate(&basis->field, sgb_matrix_get(&tails, i, j));
            SGB_TRY(sgb_system_add_term(context, basis, sgb_monomials_at(&orbit.staircase, j),
                                        negated));
        }
        SGB_TRY(sgb_system_end_polynomial(context, basis));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}
