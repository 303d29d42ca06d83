#include "quotient/shape/minors.h"

#include <flint/ulong_extras.h>

#include "base/memory.h"
#include "base/random.h"
#include "linalg/moves.h"
#include "linalg/product.h"
#include "quotient/shape/univariate.h"

enum {
    /* Each task packs the coefficients anew, which costs about as much as ten points. */
    TASK_POINTS = 48,
    FEWEST_TASK_POINTS = 24,
    MANY_THREADS = 16,
    ROW_GRAIN = 16, /* entries: rows this long have no ragged end for the kernel */
    PANEL_ROWS = 6,
    CALL_WORK = 2000, /* of one row operation, in units of work */
};

bool sgb_has_points_for(const sgb_field *field, size_t dimension)
{
    return dimension + 2 < field->size;
}

/* The matrix over k[T] has a row for each chain, and a column for each relation and vector. */
typedef struct minors {
    size_t chains, width, count; /* rows; columns; minors, of which the first is Q */
    sgb_matrix coefficients;     /* row t has those of T^t, one row of that matrix after another */
    sgb_residue ratio;           /* g: point i is g^i */
    size_t task_points;
    sgb_matrix values; /* of each minor: at each point, and later its coefficients */

    /* With u_k the product of g^m - 1 for 0 < m <= k, and q_k that of g^m for m < k. */
    sgb_residue *u, *inverse_u, *inverse_q;
    sgb_poly series; /* the sum of (-1)^k q_k / u_k T^k */

    sgb_poly polynomial, inverse; /* Q; and the inverse of the first vector's minor */
    sgb_modulus modulus;
} minors;

static void minors_clear(minors *self)
{
    sgb_matrix_clear(&self->coefficients);
    sgb_matrix_clear(&self->values);
    sgb_free(self->u);
    sgb_poly_clear(&self->series);
    sgb_poly_clear(&self->polynomial);
    sgb_poly_clear(&self->inverse);
    sgb_modulus_clear(&self->modulus);
}

/* The last relation is the one that vectors replace. Random multiples of it are added to the
 * others, so that those stay independent at the roots of Q. */
static void mix_relations(const minors *self, sgb_matrix entries, sgb_matrix weights)
{
    sgb_random random = {entries.rows};
    for (size_t i = 0; i < weights.columns; i++) {
        sgb_matrix_set(&weights, 0, i, sgb_field_random(entries.field, &random));
    }
    for (size_t k = 0; k < entries.rows; k++) {
        sgb_row_add_multiple(entries.field, sgb_matrix_at(&entries, k, 0), weights.data,
                             sgb_matrix_get(&entries, k, self->chains - 1), weights.columns);
    }
}

static sgb_status write_coefficients(sgb_runtime *runtime, minors *self,
                                     const sgb_chain_basis *basis)
{
    uint32_t longest = 0;
    for (size_t j = 0; j < self->chains; j++) {
        longest = SGB_MAX(longest, basis->lengths[j]);
    }
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_SCOPED(sgb_matrix) weights = {0};
    SGB_SCRATCH uint32_t *places = NULL; /* of each link among the rows of `entries` */
    SGB_TRY(sgb_select_columns(runtime, &rows, basis->rows, basis->links, basis->dimension));
    SGB_TRY(sgb_matrix_init(runtime, &self->coefficients, (size_t)longest + 1,
                            self->chains * self->width));
    SGB_TRY(sgb_matrix_init(runtime, &weights, 1, self->chains - 1));
    SGB_TRY(SGB_NEW(runtime->context, &places, basis->dimension));
    const sgb_matrix entries = {rows.field, self->coefficients.data,
                                self->coefficients.rows * self->chains, rows.rows,
                                .stride = self->width * rows.field->width};
    for (size_t j = 0, link = 0; j < self->chains; j++) {
        for (size_t t = 0; t < basis->lengths[j]; t++) {
            places[link++] = (uint32_t)(t * self->chains + j);
        }
        sgb_matrix_set(&entries, basis->lengths[j] * self->chains + j, j,
                       sgb_field_minus_one(rows.field));
    }
    SGB_TRY(
        sgb_transpose_into(runtime, sgb_matrix_select_rows(entries, places, rows.columns), rows));
    mix_relations(self, entries, weights);
    return SGB_OK;
}

/* The columns from `first` on, with as much of the padding as makes whole grains. */
static sgb_matrix columns_from(sgb_matrix matrix, size_t first)
{
    return sgb_matrix_column_range(matrix, first,
                                   sgb_divide_up(matrix.columns - first, ROW_GRAIN) * ROW_GRAIN);
}

static void add_row(const sgb_matrix *matrix, size_t target, size_t source, sgb_residue scalar)
{
    sgb_row_add_multiple(matrix->field, sgb_matrix_at(matrix, target, 0),
                         sgb_matrix_at(matrix, source, 0), scalar, matrix->columns);
}

/* Makes minus the identity of the leading square of this size, and returns the determinant of that
 * up to a sign which only the size decides. Lower rows are added where a pivot is missing. */
static sgb_residue reduce_panel(sgb_matrix matrix, size_t size)
{
    const sgb_field *field = matrix.field;
    sgb_residue determinant = 1;
    for (size_t k = 0; k < size; k++) {
        for (size_t next = k + 1;; add_row(&matrix, k, next++, 1)) {
            for (size_t j = 0; j < k; j++) {
                add_row(&matrix, k, j, sgb_matrix_get(&matrix, k, j));
            }
            if (sgb_matrix_get(&matrix, k, k) != 0) {
                break;
            }
            if (next == matrix.rows) {
                return 0;
            }
        }
        const sgb_residue lead = sgb_matrix_get(&matrix, k, k);
        determinant = sgb_field_multiply(field, determinant, lead);
        sgb_row_scale(field, sgb_matrix_at(&matrix, k, 0),
                      sgb_field_negate(field, sgb_field_invert(field, lead)), matrix.columns);
        for (size_t j = 0; j < k; j++) {
            add_row(&matrix, j, k, sgb_matrix_get(&matrix, j, k));
        }
    }
    return determinant;
}

/* Eliminates all columns but the last of the leading square. Sets the factor that makes each later
 * entry of the last row a minor. */
static sgb_status eliminate(sgb_worker *worker, sgb_matrix matrix, sgb_residue *factor)
{
    for (*factor = 1; matrix.rows > 1;) {
        const size_t size = SGB_MIN(PANEL_ROWS, matrix.rows - 1);
        const sgb_matrix lower = sgb_matrix_row_range(matrix, size, matrix.rows - size);
        *factor =
            sgb_field_multiply(matrix.field, *factor, reduce_panel(columns_from(matrix, 0), size));
        SGB_TRY(sgb_product_serial(worker, columns_from(lower, size), SGB_ADD,
                                   sgb_matrix_column_range(lower, 0, size),
                                   columns_from(sgb_matrix_row_range(matrix, 0, size), size)));
        matrix = sgb_matrix_column_range(lower, size, lower.columns - size);
    }
    return SGB_OK;
}

static sgb_status evaluate_task(void *argument, size_t index, sgb_worker *worker)
{
    const minors *self = argument;
    const sgb_field *field = &worker->runtime->field;
    const size_t first = index * self->task_points;
    const size_t count = SGB_MIN(self->task_points, self->values.columns - first);
    SGB_SCOPED(sgb_matrix) powers = {0};
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_SCOPED(sgb_matrix) padded = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &powers, count, self->coefficients.rows));
    SGB_TRY(sgb_matrix_init(worker->runtime, &values, count, self->coefficients.columns));
    SGB_TRY(sgb_matrix_init(worker->runtime, &padded, self->chains, self->width + ROW_GRAIN - 1));
    const sgb_matrix matrix = sgb_matrix_column_range(padded, 0, self->width);
    for (size_t i = 0; i < count; i++) {
        sgb_write_progression(sgb_matrix_row_range(powers, i, 1), 1,
                              sgb_field_power(field, self->ratio, (int64_t)(first + i)));
    }
    SGB_TRY(sgb_product_serial(worker, values, SGB_SET, powers, self->coefficients));
    for (size_t i = 0, last = self->chains - 1; i < count; i++) {
        sgb_matrix_copy(matrix, (sgb_matrix){field, sgb_matrix_at(&values, i, 0), self->chains,
                                             self->width, .stride = self->width * field->width});
        sgb_residue factor = 0;
        SGB_TRY(eliminate(worker, matrix, &factor));
        for (size_t m = 0; m < self->count; m++) {
            sgb_matrix_set(
                &self->values, m, first + i,
                sgb_field_multiply(field, factor, sgb_matrix_get(&matrix, last, last + m)));
        }
    }
    return SGB_OK;
}

static sgb_status evaluate(sgb_runtime *runtime, minors *self, size_t points)
{
    SGB_TRY(sgb_matrix_init(runtime, &self->values, self->count, points));
    self->task_points = runtime->threads < MANY_THREADS ? TASK_POINTS : FEWEST_TASK_POINTS;
    const uint64_t operations = points * self->chains * PANEL_ROWS;
    const double product = (double)self->coefficients.rows * (double)self->coefficients.columns;
    sgb_count_work(runtime, operations * CALL_WORK);
    return sgb_parallel_for(runtime, "minors", sgb_divide_up(points, self->task_points),
                            (double)points * product + (double)operations * CALL_WORK,
                            evaluate_task, self);
}

static sgb_status prepare_interpolation(sgb_runtime *runtime, minors *self)
{
    const sgb_field *field = &runtime->field;
    const size_t points = self->values.columns;
    SGB_TRY(SGB_NEW(runtime->context, &self->u, 3 * points));
    self->inverse_u = self->u + points;
    self->inverse_q = self->u + 2 * points;
    const sgb_residue inverse = sgb_field_invert(field, self->ratio);
    sgb_residue power = 1, inverse_power = 1, q = 1;
    self->u[0] = self->inverse_q[0] = 1;
    for (size_t k = 1; k < points; k++) {
        q = sgb_field_multiply(field, q, power);
        self->inverse_q[k] = sgb_field_multiply(field, self->inverse_q[k - 1], inverse_power);
        power = sgb_field_multiply(field, power, self->ratio);
        inverse_power = sgb_field_multiply(field, inverse_power, inverse);
        self->u[k] = sgb_field_multiply(field, self->u[k - 1], power - 1);
    }
    sgb_residue inverse_u = sgb_field_invert(field, self->u[points - 1]);
    for (size_t k = points; k-- > 0;) {
        const sgb_residue term = sgb_field_multiply(field, q, inverse_u);
        sgb_poly_set(&self->series, k, k % 2 == 0 ? term : sgb_field_negate(field, term));
        self->inverse_u[k] = inverse_u;
        inverse_u = sgb_field_multiply(field, inverse_u, power - 1);
        power = sgb_field_multiply(field, power, inverse);
        inverse_power = sgb_field_multiply(field, inverse_power, self->ratio);
        q = sgb_field_multiply(field, q, inverse_power);
    }
    return SGB_OK;
}

/* Bostan and Schost's method: one product gives the coefficients on Newton's basis, and a
 * transposed one those on the powers. */
static void interpolate(const minors *self, sgb_poly *f, size_t minor)
{
    const sgb_field *field = self->values.field;
    const size_t points = self->values.columns;
    SGB_SCOPED(sgb_poly) other = sgb_poly_zero(field);
    for (size_t k = points; k-- > 0;) {
        const sgb_residue value = sgb_matrix_get(&self->values, minor, k);
        sgb_poly_set(f, k, sgb_field_multiply(field, value, self->inverse_u[k]));
    }
    sgb_poly_multiply_low(f, f, &self->series, points);
    for (size_t k = 0; k < sgb_poly_length(f); k++) {
        const sgb_residue weight = sgb_field_multiply(field, self->u[k], self->inverse_q[k]);
        sgb_poly_set(&other, points - 1 - k, sgb_field_multiply(field, sgb_poly_get(f, k), weight));
    }
    sgb_poly_multiply_low(&other, &other, &self->series, points);
    sgb_poly_set_constant(f, 0);
    for (size_t k = 0; k < sgb_poly_length(&other); k++) {
        sgb_poly_set(
            f, points - 1 - k,
            sgb_field_multiply(field, sgb_poly_get(&other, k), self->inverse_u[points - 1 - k]));
    }
}

static void store(const minors *self, size_t minor, const sgb_poly *f)
{
    const sgb_matrix row = sgb_matrix_row_range(self->values, minor, 1);
    sgb_matrix_zero(row);
    sgb_poly_to_row(row, f);
}

static sgb_status interpolate_task(void *argument, size_t index, sgb_worker *worker)
{
    SGB_SCOPED(sgb_poly) f = sgb_poly_zero(&worker->runtime->field);
    interpolate(argument, &f, index);
    store(argument, index, &f);
    return SGB_OK;
}

/* The first task inverts the minor of the first vector modulo Q, and leaves 0 if it is no unit. */
static sgb_status invert_task(void *argument, size_t index, sgb_worker *worker)
{
    minors *self = argument;
    if (index > 0) {
        self->modulus = sgb_modulus_of(&self->polynomial);
        return SGB_OK;
    }
    SGB_SCOPED(sgb_poly) f = sgb_poly_zero(&worker->runtime->field);
    SGB_SCOPED(sgb_poly) gcd = sgb_poly_zero(&worker->runtime->field);
    sgb_poly_from_row(&f, sgb_matrix_row_range(self->values, 1, 1));
    sgb_poly_gcd(&gcd, &self->inverse, &self->polynomial, &f);
    if (!sgb_poly_is_one(&gcd)) {
        sgb_poly_set_constant(&self->inverse, 0);
    }
    return SGB_OK;
}

static sgb_status divide_task(void *argument, size_t index, sgb_worker *worker)
{
    const minors *self = argument;
    SGB_SCOPED(sgb_poly) f = sgb_poly_zero(&worker->runtime->field);
    sgb_poly_from_row(&f, sgb_matrix_row_range(self->values, 2 + index, 1));
    sgb_poly_multiply(&f, &f, &self->inverse);
    sgb_poly_reduce(&f, &self->modulus);
    store(self, 2 + index, &f);
    return SGB_OK;
}

sgb_status sgb_express_by_minors(sgb_runtime *runtime, sgb_matrix *expressed, bool *found,
                                 const sgb_chain_basis *basis)
{
    const sgb_field *field = &runtime->field;
    const size_t vectors = basis->rows.rows - basis->chain_count;
    const double product = sgb_poly_product_work(basis->dimension);
    SGB_SCOPED(minors)
    self = {basis->chain_count,
            basis->rows.rows,
            1 + vectors,
            .ratio = sgb_field_primitive(field),
            .series = sgb_poly_zero(field),
            .polynomial = sgb_poly_zero(field),
            .inverse = sgb_poly_zero(field)};
    SGB_TRY(write_coefficients(runtime, &self, basis));
    SGB_TRY(evaluate(runtime, &self, (size_t)basis->dimension + 1));
    SGB_TRY(prepare_interpolation(runtime, &self));
    SGB_TRY(sgb_parallel_for(runtime, "interpolation", self.count, 2 * product * (double)self.count,
                             interpolate_task, &self));
    sgb_poly_from_row(&self.polynomial, sgb_matrix_row_range(self.values, 0, 1));
    sgb_poly_make_monic(&self.polynomial);
    SGB_TRY(sgb_parallel_for(runtime, "inverse", 2, 8 * product, invert_task, &self));
    *found = !sgb_poly_is_zero(&self.inverse);
    if (!*found) {
        return SGB_OK;
    }
    SGB_TRY(sgb_parallel_for(runtime, "coordinates", vectors - 1, 3 * product * (double)vectors,
                             divide_task, &self));
    sgb_poly_scale(&self.polynomial, sgb_field_minus_one(self.polynomial.field));
    store(&self, 1, &self.polynomial);
    return sgb_matrix_duplicate(
        runtime, expressed,
        sgb_matrix_column_range(sgb_matrix_row_range(self.values, 1, vectors), 0,
                                basis->dimension));
}
