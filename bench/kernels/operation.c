#include "bench/kernels/operation.h"

#include <string.h>
#include <time.h>

#include "bench/kernels/flint.h"
#include "linalg/echelon.h"
#include "linalg/product.h"
#include "linalg/triangular.h"

enum {
    /* The peak is the best of these runs, each of one to three milliseconds. */
    PEAK_RUNS = 50,
    PEAK_ROUNDS = 500000,
};

const char *sgb_operation_name(sgb_operation operation)
{
    static const char *const names[SGB_OPERATION_COUNT] = {"product", "triangular", "echelon",
                                                           "vector"};
    return names[operation];
}

void sgb_matrix_to_flint(nmod_mat_t copy, sgb_matrix matrix)
{
    nmod_mat_init(copy, (slong)matrix.rows, (slong)matrix.columns, matrix.field->prime);
    for (size_t i = 0; i < matrix.rows; i++) {
        for (size_t j = 0; j < matrix.columns; j++) {
            nmod_mat_entry(copy, (slong)i, (slong)j) = sgb_matrix_get(&matrix, i, j);
        }
    }
}

void sgb_matrix_randomize(sgb_matrix matrix, sgb_random *random)
{
    for (size_t i = 0; i < matrix.rows; i++) {
        for (size_t j = 0; j < matrix.columns; j++) {
            sgb_matrix_set(&matrix, i, j, sgb_field_random(matrix.field, random));
        }
    }
}

sgb_status sgb_operands_init(sgb_runtime *runtime, sgb_operands *operands, sgb_operation operation,
                             size_t size)
{
    *operands = (sgb_operands){.runtime = runtime, .operation = operation};
    const size_t rows[SGB_OPERATION_COUNT] = {size, size, 0, 1};
    SGB_TRY(sgb_matrix_init(runtime, &operands->a, rows[operation], size));
    SGB_TRY(sgb_matrix_init(runtime, &operands->b, size, size));
    sgb_random random = {size};
    sgb_matrix_randomize(operands->a, &random);
    sgb_matrix_randomize(operands->b, &random);
    if (operation == SGB_OPERATION_ECHELON) {
        sgb_matrix_copy(sgb_matrix_row_range(operands->b, size - 1, 1),
                        sgb_matrix_row_range(operands->b, 0, 1));
    }
    for (size_t i = 0; i < size && operation == SGB_OPERATION_TRIANGULAR; i++) {
        memset(sgb_matrix_at(&operands->a, i, 0), 0, i * runtime->field.width);
        sgb_matrix_set(&operands->a, i, i, sgb_field_random_unit(&runtime->field, &random));
    }
    return SGB_OK;
}

void sgb_operands_clear(sgb_operands *operands)
{
    sgb_matrix_clear(&operands->a);
    sgb_matrix_clear(&operands->b);
}

double sgb_operands_work(const sgb_operands *operands)
{
    const double n = (double)operands->b.rows;
    const double rows[SGB_OPERATION_COUNT] = {n, n / 2, n / 3, 1};
    return rows[operands->operation] * n * n;
}

double sgb_measure_peak(const sgb_field *field)
{
    double peak = 0;
    for (int run = 0; run < PEAK_RUNS; run++) {
        const double start = sgb_clock();
        const double work = sgb_run_peak(field, PEAK_ROUNDS);
        const double rate = work / (sgb_clock() - start);
        peak = SGB_MAX(peak, rate);
    }
    return peak;
}

/* The processor's clock is a system call, so it is read outside the wall clock. */
void sgb_start_iteration(sgb_timing *timing)
{
    timing->cpu_seconds -= (double)clock() / CLOCKS_PER_SEC;
    timing->seconds -= sgb_clock();
}

void sgb_end_iteration(sgb_timing *timing)
{
    timing->seconds += sgb_clock();
    timing->cpu_seconds += (double)clock() / CLOCKS_PER_SEC;
    timing->iterations++;
}

/* The image gives vectors that the matrix must annihilate, and it has at least one. */
static sgb_status check_echelon(sgb_runtime *runtime, sgb_matrix matrix, const sgb_echelon *echelon)
{
    if (echelon->nullity == 0 && matrix.rows > 1) {
        return sgb_fail(runtime->context, SGB_FAILED, "a singular matrix was given full rank");
    }
    SGB_SCOPED(sgb_matrix) kernel = {0}, zero = {0};
    SGB_TRY(sgb_matrix_init(runtime, &kernel, matrix.columns, echelon->nullity));
    SGB_TRY(sgb_matrix_init(runtime, &zero, matrix.rows, echelon->nullity));
    sgb_matrix_copy(sgb_matrix_select_rows(kernel, echelon->pivot_columns, echelon->rank),
                    echelon->image);
    for (size_t j = 0; j < echelon->nullity; j++) {
        sgb_matrix_set(&kernel, echelon->free_columns[j], j, 1);
    }
    return sgb_check_product(runtime, matrix, kernel, zero);
}

sgb_status sgb_time_sparsegb(const sgb_operands *operands, sgb_timing *timing)
{
    sgb_runtime *runtime = operands->runtime;
    const sgb_operation operation = operands->operation;
    const sgb_matrix a = operands->a, b = operands->b;
    SGB_SCOPED(sgb_matrix) c = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(
        sgb_matrix_init(runtime, &c, operation == SGB_OPERATION_VECTOR ? 1 : b.rows, b.columns));
    while (timing->seconds < SGB_LEAST_SECONDS) {
        sgb_matrix_copy(c, sgb_matrix_row_range(b, 0, c.rows));
        sgb_start_iteration(timing);
        if (operation == SGB_OPERATION_ECHELON) {
            sgb_echelon_clear(&echelon);
            SGB_TRY(sgb_echelonize(runtime, &echelon, c, SGB_ECHELON_IMAGE));
        } else if (operation == SGB_OPERATION_TRIANGULAR) {
            SGB_TRY(sgb_solve_triangular(runtime, SGB_UPPER, a, c));
        } else {
            SGB_TRY(sgb_product(runtime, c, SGB_SET, a, b));
        }
        sgb_end_iteration(timing);
    }
    if (operation == SGB_OPERATION_ECHELON) {
        return check_echelon(runtime, b, &echelon);
    }
    return operation == SGB_OPERATION_TRIANGULAR ? sgb_check_product(runtime, a, c, b)
                                                 : sgb_check_product(runtime, a, b, c);
}
