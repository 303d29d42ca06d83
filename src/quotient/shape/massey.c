/* For the series S of the terms, the pairs (A, B) with A S + B = 0 modulo x^n have a basis of two.
 * The weight of a pair is max(deg A, 1 + deg B). The basis of least weights is built one power of x
 * at a time, or for a large n in two halves. At n = 2D the lighter pair gives Q and N, reversed.
 * The determinant is a multiple of x^n, so the other pair gives the inverse of N. */
#include "quotient/shape/massey.h"

#include "base/memory.h"
#include "runtime/scheduler.h"

enum {
    /* Up to this order, n^2 operations on the row kernels beat the twelve products of a halving. */
    LARGEST_DIRECT_ORDER = 8192,
    ROW_WORK = 4, /* of one such operation, in units of work */
};

typedef struct poly_matrix {
    sgb_poly at[2][2];
} poly_matrix;

static poly_matrix poly_matrix_zero(const sgb_field *field)
{
    const sgb_poly zero = sgb_poly_zero(field);
    return (poly_matrix){{{zero, zero}, {zero, zero}}};
}

static void poly_matrix_clear(poly_matrix *matrix)
{
    for (size_t k = 0; k < 4; k++) {
        sgb_poly_clear(&matrix->at[k / 2][k % 2]);
    }
}

/* A row of the basis while it is built. To multiply it by x only raises `shift`. */
typedef struct pair {
    sgb_matrix residual; /* the coefficient of x^k is in column k - shift */
    sgb_matrix entries;  /* that of A in column 2 (order + k - shift), and of B in the next */
    size_t shift, length;
} pair;

static void *first_entry(const pair *row, size_t order)
{
    return sgb_matrix_at(&row->entries, 0, 2 * (order - row->shift));
}

/* Cancels the coefficient of x^k in one residual, and moves the other past it. */
static void raise_order(pair *rows, size_t *weights, size_t k, size_t order)
{
    const sgb_field *field = rows[0].residual.field;
    const sgb_residue errors[] = {sgb_matrix_get(&rows[0].residual, 0, k - rows[0].shift),
                                  sgb_matrix_get(&rows[1].residual, 0, k - rows[1].shift)};
    const size_t chosen = errors[0] == 0 || (errors[1] != 0 && weights[1] < weights[0]);
    pair *pivot = &rows[chosen], *other = &rows[!chosen];
    if (errors[!chosen] != 0) {
        const sgb_residue scalar =
            sgb_field_multiply(field, sgb_field_negate(field, errors[!chosen]),
                               sgb_field_invert(field, errors[chosen]));
        sgb_row_add_multiple(field, sgb_matrix_at(&other->residual, 0, k - other->shift),
                             sgb_matrix_at(&pivot->residual, 0, k - pivot->shift), scalar,
                             order - k);
        sgb_row_add_multiple(field, first_entry(other, order), first_entry(pivot, order), scalar,
                             2 * pivot->length);
        other->length = SGB_MAX(other->length, pivot->length);
    }
    pivot->shift++;
    pivot->length++;
    weights[chosen]++;
}

static sgb_status approximate_directly(sgb_runtime *runtime, poly_matrix *basis, size_t *weights,
                                       sgb_matrix series)
{
    const size_t order = series.columns;
    SGB_SCOPED(sgb_matrix) residuals = {0};
    SGB_SCOPED(sgb_matrix) entries = {0};
    SGB_TRY(sgb_matrix_duplicate(runtime, &residuals, series));
    SGB_TRY(sgb_matrix_init(runtime, &entries, 2, 4 * order + 2));
    pair rows[2];
    for (size_t i = 0; i < 2; i++) {
        rows[i] = (pair){sgb_matrix_row_range(residuals, i, 1), sgb_matrix_row_range(entries, i, 1),
                         .length = 1};
        sgb_matrix_set(&entries, i, 2 * order + i, 1);
    }
    for (size_t k = 0; k < order; k++) {
        raise_order(rows, weights, k, order);
    }
    for (size_t i = 0; i < 2; i++) {
        for (size_t k = 2 * rows[i].length; k-- > 0;) {
            sgb_poly_set(&basis->at[i][k % 2], k / 2,
                         sgb_row_get(series.field, first_entry(&rows[i], order), k));
        }
    }
    sgb_count_work(runtime, ROW_WORK * order * order);
    return sgb_poll(runtime->context);
}

/* A product of matrices, as eight products of their entries. */
typedef struct products {
    const poly_matrix *left, *right;
    poly_matrix terms[2];
} products;

static void products_clear(products *self)
{
    poly_matrix_clear(&self->terms[0]);
    poly_matrix_clear(&self->terms[1]);
}

static sgb_status multiply_entries(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    products *self = argument;
    const size_t j = index / 4, i = index / 2 % 2, k = index % 2;
    sgb_poly_multiply(&self->terms[k].at[i][j], &self->left->at[i][k], &self->right->at[k][j]);
    return SGB_OK;
}

/* Replaces `right` by `left` times it. */
static sgb_status multiply(sgb_runtime *runtime, const poly_matrix *left, poly_matrix *right,
                           size_t length)
{
    const poly_matrix zero = poly_matrix_zero(&runtime->field);
    SGB_SCOPED(products) job = {left, right, {zero, zero}};
    SGB_TRY(sgb_parallel_for(runtime, "recurrence", 8, 8 * sgb_poly_product_work(length),
                             multiply_entries, &job));
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0; j < 2; j++) {
            sgb_poly_swap(&right->at[i][j], &job.terms[0].at[i][j]);
            sgb_poly_add_multiple(&right->at[i][j], &job.terms[1].at[i][j], 1);
        }
    }
    return SGB_OK;
}

/* Initialises `rest` to the coefficients of `basis` times the series, from x^done on. */
static sgb_status find_residuals(sgb_runtime *runtime, sgb_matrix *rest, const poly_matrix *basis,
                                 sgb_matrix series, size_t done)
{
    size_t degree = 0; /* lower terms of the series than done - degree do not reach x^done */
    for (size_t k = 0; k < 4; k++) {
        degree = SGB_MAX(degree, SGB_MIN(done, sgb_poly_length(&basis->at[k / 2][k % 2])));
    }
    SGB_SCOPED(poly_matrix) column = poly_matrix_zero(series.field);
    SGB_TRY(sgb_matrix_init(runtime, rest, 2, series.columns - done));
    for (size_t i = 0; i < 2; i++) {
        sgb_poly_load(&column.at[i][0], sgb_matrix_at(&series, i, done - degree),
                      rest->columns + degree);
    }
    SGB_TRY(multiply(runtime, basis, &column, degree));
    for (size_t i = 0; i < 2; i++) {
        for (size_t k = 0; k < rest->columns; k++) {
            sgb_matrix_set(rest, i, k, sgb_poly_get(&column.at[i][0], degree + k));
        }
    }
    return SGB_OK;
}

/* Sets `basis`, which is zero, for the two rows of `series` and to the order of their length. */
static sgb_status approximate(sgb_runtime *runtime, poly_matrix *basis, size_t *weights,
                              sgb_matrix series)
{
    if (series.columns <= LARGEST_DIRECT_ORDER) {
        return approximate_directly(runtime, basis, weights, series);
    }
    const size_t half = series.columns / 2;
    SGB_SCOPED(poly_matrix) second = poly_matrix_zero(series.field);
    SGB_SCOPED(sgb_matrix) rest = {0};
    SGB_TRY(approximate(runtime, basis, weights, sgb_matrix_column_range(series, 0, half)));
    SGB_TRY(find_residuals(runtime, &rest, basis, series, half));
    SGB_TRY(approximate(runtime, &second, weights, rest));
    return multiply(runtime, &second, basis, half / 2);
}

/* Sets `reversed` to T^(length - 1) f(1/T). */
static void reverse(sgb_poly *reversed, const sgb_poly *f, size_t length)
{
    sgb_poly_set_constant(reversed, 0);
    for (size_t k = 0; k < sgb_poly_length(f); k++) {
        sgb_poly_set(reversed, length - 1 - k, sgb_poly_get(f, k));
    }
}

sgb_status sgb_find_recurrence(sgb_runtime *runtime, sgb_poly *minimal, sgb_poly *inverse,
                               sgb_matrix terms)
{
    SGB_SCOPED(sgb_matrix) series = {0};
    SGB_SCOPED(poly_matrix) basis = poly_matrix_zero(terms.field);
    size_t weights[] = {0, 1};
    SGB_TRY(sgb_matrix_init(runtime, &series, 2, terms.columns));
    sgb_matrix_copy(sgb_matrix_row_range(series, 0, 1), terms);
    sgb_matrix_set(&series, 1, 0, 1);
    SGB_TRY(approximate(runtime, &basis, weights, series));
    const size_t lighter = weights[1] < weights[0];
    reverse(minimal, &basis.at[lighter][0], weights[lighter] + 1);
    sgb_poly_make_monic(minimal);
    if (2 * weights[lighter] == terms.columns) {
        reverse(inverse, &basis.at[!lighter][0], weights[!lighter] + 1);
        sgb_poly_remainder(inverse, inverse, minimal);
    }
    return SGB_OK;
}
