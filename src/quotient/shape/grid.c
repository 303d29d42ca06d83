#include "quotient/shape/grid.h"

#include <math.h>
#include <string.h>

#include "linalg/product.h"
#include "quotient/shape/univariate.h"

enum {
    LEAST_LENGTH = 256, /* shorter factors do not repay the grid's matrices */
    ROW_WORK = 16,      /* of one entry of a row operation, in units of work */
};

sgb_status sgb_grid_init(sgb_runtime *runtime, sgb_grid *grid, size_t length)
{
    const size_t side = (size_t)ceil(sqrt((double)length)), count = 2 * side - 1;
    if (length < LEAST_LENGTH || count > runtime->field.size) {
        *grid = (sgb_grid){length, 2 * length, .multiply_work = sgb_poly_product_work(length)};
        return SGB_OK;
    }
    const size_t size = count * count;
    *grid = (sgb_grid){length, size, side, .multiply_work = ROW_WORK * (double)size,
                       .back_work = 2.0 * (double)(size * count)};
    SGB_TRY(sgb_points_init(runtime, &grid->points, count));
    SGB_TRY(sgb_matrix_init(runtime, &grid->inverse_transposed, count, count));
    sgb_matrix_transpose(grid->inverse_transposed, grid->points.inverse);
    return SGB_OK;
}

void sgb_grid_clear(sgb_grid *grid)
{
    sgb_points_clear(&grid->points);
    sgb_matrix_clear(&grid->inverse_transposed);
}

/* One row, read as a square. */
static sgb_matrix as_square(sgb_matrix row, size_t side)
{
    return (sgb_matrix){row.field, sgb_matrix_at(&row, 0, 0), side, side,
                        .stride = side * row.field->width};
}

static void copy_start(sgb_matrix target, sgb_matrix source, size_t count)
{
    memmove(sgb_matrix_at(&target, 0, 0), sgb_matrix_at(&source, 0, 0),
            count * target.field->width);
}

sgb_status sgb_grid_forward(sgb_worker *worker, const sgb_grid *grid, sgb_matrix values,
                            sgb_matrix factor)
{
    const size_t side = grid->side, count = grid->points.inverse.rows;
    sgb_matrix_zero(values);
    copy_start(values, factor, factor.columns);
    if (side == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_matrix) half_way = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &half_way, side, count));
    SGB_TRY(sgb_product_serial(worker, half_way, SGB_SET, as_square(values, side),
                               sgb_matrix_row_range(grid->points.by_power, 0, side)));
    return sgb_product_serial(worker, as_square(values, count), SGB_SET,
                              sgb_matrix_column_range(grid->points.by_point, 0, side), half_way);
}

void sgb_grid_multiply(const sgb_grid *grid, sgb_matrix product, sgb_matrix a, sgb_matrix b)
{
    if (grid->side == 0) {
        SGB_SCOPED(sgb_poly) f = sgb_poly_zero(product.field);
        SGB_SCOPED(sgb_poly) g = sgb_poly_zero(product.field);
        sgb_poly_from_row(&f, a);
        sgb_poly_from_row(&g, b);
        sgb_poly_multiply(&f, &f, &g);
        sgb_matrix_zero(product);
        sgb_poly_to_row(product, &f);
        return;
    }
    sgb_row_multiply(product.field, sgb_matrix_at(&product, 0, 0), sgb_matrix_at(&a, 0, 0),
                     sgb_matrix_at(&b, 0, 0), product.columns);
}

sgb_status sgb_grid_back(sgb_worker *worker, const sgb_grid *grid, sgb_matrix coefficients,
                         sgb_matrix values)
{
    const size_t side = grid->side, count = grid->points.inverse.rows;
    if (side == 0) {
        copy_start(coefficients, values, coefficients.columns);
        return SGB_OK;
    }
    /* Row i of the result is the coefficient of (T^s)^i. */
    const size_t rows = SGB_MIN(count, sgb_divide_up(coefficients.columns, side));
    SGB_SCOPED(sgb_matrix) half_way = {0};
    SGB_SCOPED(sgb_matrix) result = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &half_way, rows, count));
    SGB_TRY(sgb_matrix_init(worker->runtime, &result, rows, count));
    SGB_TRY(sgb_product_serial(worker, half_way, SGB_SET,
                               sgb_matrix_row_range(grid->inverse_transposed, 0, rows),
                               as_square(values, count)));
    SGB_TRY(sgb_product_serial(worker, result, SGB_SET, half_way, grid->points.inverse));
    sgb_matrix_zero(coefficients);
    for (size_t i = 0; i < rows; i++) {
        sgb_row_add_multiple(values.field, sgb_matrix_at(&coefficients, 0, i * side),
                             sgb_matrix_at(&result, i, 0), 1,
                             SGB_MIN(count, coefficients.columns - i * side));
    }
    return SGB_OK;
}

sgb_status sgb_grid_product(sgb_worker *worker, const sgb_grid *grid, sgb_matrix coefficients,
                            sgb_matrix factor, sgb_matrix values)
{
    SGB_SCOPED(sgb_matrix) own = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &own, 1, grid->size));
    SGB_TRY(sgb_grid_forward(worker, grid, own, factor));
    sgb_grid_multiply(grid, own, own, values);
    return sgb_grid_back(worker, grid, coefficients, own);
}
