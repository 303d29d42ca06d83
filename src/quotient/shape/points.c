#include "quotient/shape/points.h"

#include "linalg/echelon.h"
#include "quotient/shape/univariate.h"

sgb_status sgb_points_init(sgb_runtime *runtime, sgb_points *points, size_t count)
{
    SGB_SCOPED(sgb_matrix) identity = {0};
    *points = (sgb_points){0};
    SGB_TRY(sgb_matrix_init(runtime, &points->by_point, count, count));
    SGB_TRY(sgb_matrix_init(runtime, &points->by_power, count, count));
    SGB_TRY(sgb_matrix_init(runtime, &identity, count, count));
    for (size_t z = 0; z < count; z++) {
        sgb_write_progression(sgb_matrix_row_range(points->by_point, z, 1), 1, z);
        sgb_matrix_set(&identity, z, z, 1);
    }
    sgb_matrix_transpose(points->by_power, points->by_point);
    bool solvable = false; /* always, since the points are distinct */
    return sgb_solve_left(runtime, &points->inverse, &solvable, points->by_power, identity);
}

void sgb_points_clear(sgb_points *points)
{
    sgb_matrix_clear(&points->by_power);
    sgb_matrix_clear(&points->by_point);
    sgb_matrix_clear(&points->inverse);
}
