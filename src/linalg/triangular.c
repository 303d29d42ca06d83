/* Block substitution: each diagonal block is inverted, and the rest is products. */
#include "linalg/triangular.h"

#include <string.h>

#include "linalg/internal.h"

enum {
    /* Columns of b that one task multiplies by an inverse: about 100 microseconds of work. */
    TASK_COLUMNS = 256,
};

typedef struct diagonal_step {
    sgb_matrix inverse, rows;
} diagonal_step;

static sgb_status apply_inverse(void *argument, size_t index, sgb_worker *worker)
{
    const diagonal_step *step = argument;
    const size_t first = index * TASK_COLUMNS;
    const sgb_matrix part = sgb_matrix_column_range(
        step->rows, first, SGB_MIN(TASK_COLUMNS, step->rows.columns - first));
    return sgb_transform_rows(worker, part, step->inverse, part);
}

static sgb_status solve_diagonal(sgb_runtime *runtime, sgb_triangle triangle, sgb_matrix t,
                                 sgb_matrix b)
{
    const size_t n = t.rows;
    SGB_SCOPED(sgb_matrix) clean = {0};
    SGB_TRY(sgb_matrix_init(runtime, &clean, n, n));
    for (size_t i = 0; i < n; i++) {
        const size_t first = triangle == SGB_LOWER ? 0 : i, end = triangle == SGB_LOWER ? i + 1 : n;
        memcpy(sgb_matrix_at(&clean, i, first), sgb_matrix_at(&t, i, first),
               (end - first) * t.field->width);
    }
    /* Row i has its pivot in column i, so the rows of the inverse come in order. */
    uint32_t rows[SGB_MAX_DEPTH], columns[SGB_MAX_DEPTH];
    sgb_pivots pivots = {.rows = rows, .columns = columns};
    SGB_SCOPED(sgb_matrix) augmented = {0};
    SGB_TRY(sgb_eliminate_augmented(sgb_main_worker(runtime), &augmented, &pivots, clean));
    diagonal_step step = {sgb_matrix_column_range(augmented, n, n), b};
    return sgb_parallel_for(runtime, "diagonal block", sgb_divide_up(b.columns, TASK_COLUMNS),
                            (double)(n * n) * (double)b.columns, apply_inverse, &step);
}

/* A multiple of the strip's width for which the inverses are a small share of the work. */
static size_t diagonal_width(size_t size)
{
    size_t width = SGB_STRIP_WIDTH;
    while (width < SGB_MAX_DEPTH && 16 * width <= size) {
        width *= 2;
    }
    return width;
}

sgb_status sgb_solve_triangular(sgb_runtime *runtime, sgb_triangle triangle, sgb_matrix t,
                                sgb_matrix b)
{
    const size_t n = t.rows, width = diagonal_width(SGB_MIN(n, b.columns));
    for (size_t i = 0; i < n; i++) {
        if (sgb_matrix_get(&t, i, i) == 0) {
            return sgb_fail(runtime->context, SGB_BAD_INPUT,
                            "a triangular matrix is singular at row %zu", i);
        }
    }
    sgb_count(runtime, (uint64_t)n * (n + 1) / 2 * b.columns);
    for (size_t done = 0; done < n && b.columns > 0; done += width) {
        const size_t count = SGB_MIN(width, n - done), left = n - done - count;
        const size_t first = triangle == SGB_LOWER ? done : left;
        const size_t rest = triangle == SGB_LOWER ? done + count : 0;
        const sgb_matrix columns = sgb_matrix_column_range(t, first, count);
        const sgb_matrix solved = sgb_matrix_row_range(b, first, count);
        SGB_TRY(
            solve_diagonal(runtime, triangle, sgb_matrix_row_range(columns, first, count), solved));
        SGB_TRY(sgb_multiply_parallel(runtime, sgb_matrix_row_range(b, rest, left), SGB_SUBTRACT,
                                      sgb_matrix_row_range(columns, rest, left), solved));
    }
    return SGB_OK;
}
