/* Strassen's product in Winograd's form: seven products of quarters for eight. It is exact, so it
 * changes nothing but the time. */
#include <string.h>

#include "linalg/internal.h"

enum {
    /* The least side that is halved. There it gains 6% with VNNI, and more with AVX2. */
    LEAST_SIDE = 1024,
    /* Halvings at most, which is enough for a side of 2^17. */
    MAX_LEVELS = 8,
    /* Rows of a sum that make one task. */
    SUM_ROWS = 32,
};

/* clang-format off */
typedef enum operand {
    A11, A12, A21, A22,
    B11, B12, B21, B22,
    C11, C12, C21, C22,
    X, /* temporaries, with the shapes of a quarter of a, */
    Y, /* of b */
    Z, /* and of c */
    OPERAND_COUNT,
} operand;
/* clang-format on */

/* A sum is target = left + right or left - right, and a product updates the target. */
typedef struct step {
    enum {
        SUM,
        PRODUCT
    } kind;
    operand target;
    sgb_update update;
    operand left, right;
} step;

/* c += a b. For c -= a b, the steps that change c have their signs reversed. */
static const step schedule[] = {
    /* (A21 + A22) (B12 - B11) */
    {SUM, X, SGB_ADD, A21, A22},
    {SUM, Y, SGB_SUBTRACT, B12, B11},
    {PRODUCT, Z, SGB_SET, X, Y},
    {SUM, C12, SGB_ADD, C12, Z},
    {SUM, C22, SGB_ADD, C22, Z},
    /* A11 B11, and A12 B21 */
    {PRODUCT, Z, SGB_SET, A11, B11},
    {SUM, C11, SGB_ADD, C11, Z},
    {PRODUCT, C11, SGB_ADD, A12, B21},
    /* (A21 + A22 - A11) (B11 + B22 - B12), on top of A11 B11 */
    {SUM, X, SGB_SUBTRACT, X, A11},
    {SUM, Y, SGB_SUBTRACT, Y, B22},
    {PRODUCT, Z, SGB_SUBTRACT, X, Y},
    {SUM, C12, SGB_ADD, C12, Z},
    /* The two products with a sum of four quarters */
    {SUM, X, SGB_SUBTRACT, X, A12},
    {PRODUCT, C12, SGB_SUBTRACT, X, B22},
    {SUM, Y, SGB_ADD, Y, B21},
    {PRODUCT, C21, SGB_ADD, A22, Y},
    /* (A11 - A21) (B22 - B12), on top of the last Z */
    {SUM, X, SGB_SUBTRACT, A11, A21},
    {SUM, Y, SGB_SUBTRACT, B22, B12},
    {PRODUCT, Z, SGB_ADD, X, Y},
    {SUM, C21, SGB_ADD, C21, Z},
    {SUM, C22, SGB_ADD, C22, Z},
};

/* The products of one level all have one shape, so they share its X, Y and Z. */
typedef struct halving {
    sgb_runtime *runtime;
    size_t level, levels;
    sgb_matrix temporaries[MAX_LEVELS][3];
} halving;

static void halving_clear(halving *h)
{
    for (size_t i = 0; i < 3 * h->levels; i++) {
        sgb_matrix_clear(&h->temporaries[i / 3][i % 3]);
    }
}

static sgb_status multiply(halving *h, sgb_matrix c, sgb_update update, sgb_matrix a, sgb_matrix b);

typedef struct sum_job {
    const sgb_matrix *target, *left, *right;
    sgb_residue sign;
} sum_job;

static sgb_status sum_rows(void *argument, size_t index, sgb_worker *worker)
{
    const sum_job *job = argument;
    const sgb_field *field = &worker->runtime->field;
    const size_t columns = job->target->columns,
                 end = SGB_MIN((index + 1) * SUM_ROWS, job->target->rows);
    for (size_t i = index * SUM_ROWS; i < end; i++) {
        void *row = sgb_matrix_at(job->target, i, 0);
        sgb_count_traffic(worker, 3 * columns * field->width);
        if (job->left != job->target) {
            memcpy(row, sgb_matrix_at(job->left, i, 0), columns * field->width);
        }
        sgb_row_add_multiple(field, row, sgb_matrix_at(job->right, i, 0), job->sign, columns);
    }
    return SGB_OK;
}

static sgb_status run_step(halving *h, step s, const sgb_matrix *operands, bool subtract)
{
    sgb_runtime *runtime = h->runtime;
    if (subtract && s.target < X) {
        s.update = s.update == SGB_ADD ? SGB_SUBTRACT : SGB_ADD;
    }
    const sgb_matrix *target = &operands[s.target];
    if (s.kind == PRODUCT) {
        return multiply(h, *target, s.update, operands[s.left], operands[s.right]);
    }
    sum_job job = {target, &operands[s.left], &operands[s.right],
                   s.update == SGB_ADD ? 1 : sgb_field_minus_one(&runtime->field)};
    return sgb_parallel_for(runtime, "sum", sgb_divide_up(target->rows, SUM_ROWS),
                            SGB_ENTRY_COST * (double)target->rows * (double)target->columns,
                            sum_rows, &job);
}

/* An odd last row or column is in none of them. */
static void cut_in_quarters(sgb_matrix *quarters, const sgb_matrix *matrix)
{
    const size_t rows = matrix->rows / 2, columns = matrix->columns / 2;
    for (size_t i = 0; i < 4; i++) {
        quarters[i] = sgb_part_of(matrix, i / 2 * rows, rows, i % 2 * columns, columns);
    }
}

static sgb_status add_even_part(halving *h, sgb_matrix c, bool subtract, sgb_matrix a, sgb_matrix b)
{
    const sgb_matrix *own = h->temporaries[h->level];
    sgb_matrix operands[OPERAND_COUNT] = {[X] = own[0], [Y] = own[1], [Z] = own[2]};
    cut_in_quarters(&operands[A11], &a);
    cut_in_quarters(&operands[B11], &b);
    cut_in_quarters(&operands[C11], &c);
    h->level++;
    for (size_t i = 0; i < SGB_COUNT_OF(schedule); i++) {
        SGB_TRY(run_step(h, schedule[i], operands, subtract));
    }
    h->level--;
    return SGB_OK;
}

static sgb_status multiply(halving *h, sgb_matrix c, sgb_update update, sgb_matrix a, sgb_matrix b)
{
    sgb_runtime *runtime = h->runtime;
    if (h->level == h->levels) {
        return sgb_multiply_parallel(runtime, c, update, a, b);
    }
    const size_t rows = c.rows / 2 * 2, depth = a.columns / 2 * 2, columns = c.columns / 2 * 2;
    SGB_TRY(sgb_multiply_parallel(runtime, sgb_part_of(&c, rows, 1, 0, c.columns), update,
                                  sgb_part_of(&a, rows, 1, 0, a.columns), b));
    SGB_TRY(sgb_multiply_parallel(runtime, sgb_part_of(&c, 0, rows, columns, 1), update,
                                  sgb_matrix_row_range(a, 0, rows),
                                  sgb_part_of(&b, 0, b.rows, columns, 1)));
    /* The odd last term, or none. Either way SGB_SET starts the sum here. */
    SGB_TRY(sgb_multiply_parallel(runtime, sgb_part_of(&c, 0, rows, 0, columns), update,
                                  sgb_part_of(&a, 0, rows, depth, 1),
                                  sgb_part_of(&b, depth, 1, 0, columns)));
    return add_even_part(h, c, update == SGB_SUBTRACT, a, b);
}

/* The quarters must keep every thread busy. The temporaries of all levels take a third as much as
 * the operands, and may use half of what is left of the budget. */
static bool repays_halving(const sgb_runtime *runtime, size_t rows, size_t depth, size_t columns)
{
    if (SGB_MIN(SGB_MIN(rows, depth), columns) < LEAST_SIDE) {
        return false;
    }
    const double m = (double)rows, k = (double)depth, n = (double)columns, side = LEAST_SIDE;
    const double bytes = (m * k + k * n + m * n) * runtime->field.width / 3;
    const sgb_context *context = runtime->context;
    return m * k * n >= side * side * side * runtime->threads &&
           (double)atomic_load(&context->memory_used) + 2 * bytes <= (double)context->memory_limit;
}

sgb_status sgb_multiply_halving(sgb_runtime *runtime, sgb_matrix c, sgb_update update, sgb_matrix a,
                                sgb_matrix b)
{
    size_t rows = c.rows, depth = a.columns, columns = c.columns;
    if (!repays_halving(runtime, rows, depth, columns)) {
        return sgb_multiply_parallel(runtime, c, update, a, b);
    }
    SGB_SCOPED(halving) h = {.runtime = runtime};
    while (h.levels < MAX_LEVELS && repays_halving(runtime, rows, depth, columns)) {
        rows /= 2;
        depth /= 2;
        columns /= 2;
        sgb_matrix *own = h.temporaries[h.levels++];
        SGB_TRY(sgb_matrix_init(runtime, &own[0], rows, depth));
        SGB_TRY(sgb_matrix_init(runtime, &own[1], depth, columns));
        SGB_TRY(sgb_matrix_init(runtime, &own[2], rows, columns));
    }
    return multiply(&h, c, update, a, b);
}
