#include "quotient/algebra/fglm.h"

#include "quotient/algebra/orbit.h"
#include "quotient/algebra/sieve.h"

sgb_status sgb_fglm(sgb_runtime *runtime, sgb_system *basis, const sgb_quotient *quotient)
{
    const size_t dimension = quotient->dimension;
    SGB_SCOPED(sgb_orbit) orbit = {0};
    SGB_SCOPED(sgb_matrix) corners = {0};
    SGB_TRY(sgb_orbit_init(runtime, &orbit, quotient));
    SGB_TRY(sgb_matrix_init(runtime, &corners, orbit.corners.count, dimension));
    for (size_t i = 0; i < corners.rows && dimension > 0; i++) {
        sgb_row_load(corners.field, sgb_matrix_at(&corners, i, 0),
                     orbit.corner_vectors + i * dimension, dimension);
    }
    return sgb_append_corners(runtime, basis, (sgb_monomial_vectors){&orbit.corners, NULL, corners},
                              (sgb_monomial_vectors){&orbit.staircase, NULL, orbit.vectors});
}
