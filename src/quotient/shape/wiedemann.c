#include "quotient/shape/wiedemann.h"

#include <math.h>

#include "base/memory.h"
#include "linalg/moves.h"
#include "quotient/shape/grid.h"
#include "quotient/shape/massey.h"
#include "quotient/shape/sequences.h"
#include "quotient/shape/univariate.h"

enum {
    /* What one product and its operands hold at once, in polynomials of the degree D. */
    COPIES_PER_PRODUCT = 16,
};

double sgb_wiedemann_work(const sgb_chains *chains, sgb_matrix vectors)
{
    const size_t length = 2 * vectors.columns;
    return fmin(sgb_work_by_steps(chains, vectors, length),
                sgb_work_by_blocks(chains, vectors, length));
}

/* Initialises a row of 2D terms for each vector. */
static sgb_status find_sequences(sgb_runtime *runtime, sgb_matrix *sequences,
                                 const sgb_chains *chains, sgb_matrix vectors, sgb_random *random)
{
    const size_t length = 2 * vectors.columns;
    SGB_SCOPED(sgb_matrix) terms = {0};
    SGB_TRY(sgb_matrix_init(runtime, &terms, length, vectors.rows));
    if (sgb_work_by_steps(chains, vectors, length) < sgb_work_by_blocks(chains, vectors, length)) {
        SGB_TRY(sgb_sequences_by_steps(runtime, terms, chains, vectors, random));
    } else {
        SGB_TRY(sgb_sequences_by_blocks(runtime, terms, chains, vectors, random));
    }
    SGB_TRY(sgb_matrix_init(runtime, sequences, vectors.rows, length));
    return sgb_transpose_into(runtime, *sequences, terms);
}

typedef struct division {
    sgb_matrix sequences; /* each is replaced by its polynomial, in the first D columns */
    sgb_grid grid;
    sgb_matrix inverse, minimal; /* the transforms of their reverses, modulo T^D */
} division;

static void division_clear(division *self)
{
    sgb_matrix_clear(&self->sequences);
    sgb_grid_clear(&self->grid);
    sgb_matrix_clear(&self->inverse);
    sgb_matrix_clear(&self->minimal);
}

/* Initialises the transform of the top D of so many coefficients, the highest first. */
static sgb_status transform_reverse(sgb_runtime *runtime, const sgb_grid *grid, sgb_matrix *values,
                                    const sgb_poly *f, size_t length)
{
    SGB_SCOPED(sgb_matrix) row = {0};
    SGB_TRY(sgb_matrix_init(runtime, &row, 1, grid->length));
    SGB_TRY(sgb_matrix_init(runtime, values, 1, grid->size));
    for (size_t k = 0; k < row.columns; k++) {
        sgb_matrix_set(&row, 0, k, sgb_poly_get(f, length - 1 - k));
    }
    return sgb_grid_forward(sgb_main_worker(runtime), grid, *values, row);
}

/* A sequence is the series of N/Q in 1/T. Times the inverse, its fractional part is that of
 * (N inverse mod Q)/Q, and D terms of that give the numerator. They are the middle of a product,
 * which is taken in two halves. */
static sgb_status divide_task(void *argument, size_t index, sgb_worker *worker)
{
    const division *self = argument;
    const sgb_grid *grid = &self->grid;
    const size_t degree = grid->length;
    const sgb_matrix row = sgb_matrix_row_range(self->sequences, index, 1);
    const sgb_matrix early = sgb_matrix_column_range(row, 0, degree);
    const sgb_matrix late = sgb_matrix_column_range(row, degree, degree);
    SGB_SCOPED(sgb_matrix) product = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &product, 1, 2 * degree));
    SGB_TRY(sgb_grid_product(worker, grid, product, early, self->inverse));
    SGB_TRY(sgb_grid_product(worker, grid, late, late, self->inverse));
    sgb_matrix_add_multiple(sgb_matrix_column_range(product, degree, degree), late, 1);
    SGB_TRY(sgb_grid_product(worker, grid, late,
                             sgb_matrix_column_range(product, degree - 1, degree), self->minimal));
    for (size_t k = 0; k < degree; k++) {
        sgb_matrix_set(&early, 0, k, sgb_matrix_get(&late, 0, degree - 1 - k));
    }
    return SGB_OK;
}

sgb_status sgb_wiedemann(sgb_runtime *runtime, sgb_krylov *krylov, const sgb_chains *chains,
                         sgb_matrix vectors, sgb_random *random)
{
    const sgb_field *field = &runtime->field;
    const size_t degree = vectors.columns;
    SGB_SCOPED(division) self = {0};
    SGB_SCOPED(sgb_poly) inverse = sgb_poly_zero(field);
    SGB_TRY(find_sequences(runtime, &self.sequences, chains, vectors, random));
    SGB_TRY(sgb_require_memory(runtime->context,
                               COPIES_PER_PRODUCT * (double)degree * sizeof(sgb_residue),
                               "the minimal polynomial"));
    SGB_TRY(sgb_find_recurrence(runtime, &krylov->minimal, &inverse,
                                sgb_matrix_row_range(self.sequences, 0, 1)));
    krylov->spans = sgb_poly_length(&krylov->minimal) == degree + 1;
    if (!krylov->spans) {
        return SGB_OK;
    }
    SGB_TRY(sgb_grid_init(runtime, &self.grid, degree));
    SGB_TRY(transform_reverse(runtime, &self.grid, &self.minimal, &krylov->minimal, degree + 1));
    SGB_TRY(transform_reverse(runtime, &self.grid, &self.inverse, &inverse, degree));
    const double work = 3 * (self.grid.multiply_work + self.grid.back_work);
    SGB_TRY(sgb_parallel_for(runtime, "coordinates", vectors.rows, work * (double)vectors.rows,
                             divide_task, &self));
    const sgb_matrix others = sgb_matrix_row_range(self.sequences, 1, vectors.rows - 1);
    SGB_TRY(sgb_matrix_duplicate(runtime, &krylov->expressions,
                                 sgb_matrix_column_range(others, 0, degree)));
    /* The first vector has come out as the constant that all have been multiplied by. */
    sgb_matrix_scale(krylov->expressions,
                     sgb_field_invert(field, sgb_matrix_get(&self.sequences, 0, 0)));
    return SGB_OK;
}
