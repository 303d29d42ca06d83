/* The roots in the field of a long polynomial. */
#include <flint/ulong_extras.h>

#include "base/memory.h"
#include "linalg/product.h"
#include "quotient/shape/univariate.h"

enum {
    /* Up to this size, to try every point costs less than to raise T to its power. */
    LARGEST_SEARCHED_FIELD = 1 << 16,
    LEAST_DEGREE = 256,
    TASK_ROWS = 16,
    ENTRY_WORK = 60,
};

void sgb_write_progression(sgb_matrix row, sgb_residue first, sgb_residue ratio)
{
    if (row.columns > 0) {
        sgb_matrix_set(&row, 0, 0, first);
    }
    for (size_t done = 1; done < row.columns; done *= 2) {
        sgb_row_add_multiple(row.field, sgb_matrix_at(&row, 0, done), sgb_matrix_at(&row, 0, 0),
                             ratio, SGB_MIN(done, row.columns - done));
        ratio = sgb_field_multiply(row.field, ratio, ratio);
    }
}

/* For a primitive root g, f(g^(s i + j)) is the sum over k of g^(s i k) times f_k g^(j k). */
typedef struct search {
    const sgb_poly *f;
    sgb_residue primitive;
    sgb_matrix giant, baby; /* the two factors: by i and k, and by k and j */
} search;

static void search_clear(search *self)
{
    sgb_matrix_clear(&self->giant);
    sgb_matrix_clear(&self->baby);
}

/* Tasks write a row of the giant steps each, and then several of the baby steps. */
static sgb_status write_steps(void *argument, size_t index, sgb_worker *worker)
{
    const search *self = argument;
    const sgb_field *field = &worker->runtime->field;
    if (index < self->giant.rows) {
        sgb_write_progression(
            sgb_matrix_row_range(self->giant, index, 1), 1,
            sgb_field_power(field, self->primitive, (int64_t)(index * self->baby.columns)));
        return SGB_OK;
    }
    const size_t first = (index - self->giant.rows) * TASK_ROWS;
    sgb_residue ratio = sgb_field_power(field, self->primitive, (int64_t)first);
    for (size_t k = first; k < SGB_MIN(first + TASK_ROWS, self->baby.rows); k++) {
        sgb_write_progression(sgb_matrix_row_range(self->baby, k, 1), sgb_poly_get(self->f, k),
                              ratio);
        ratio = sgb_field_multiply(field, ratio, self->primitive);
    }
    return SGB_OK;
}

static sgb_status try_every_point(sgb_runtime *runtime, sgb_residue **roots, size_t *count,
                                  const sgb_poly *f)
{
    const sgb_field *field = &runtime->field;
    const size_t length = sgb_poly_length(f), side = n_sqrt(field->size) + 1;
    SGB_SCOPED(search) self = {f, .primitive = sgb_field_primitive(field)};
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_TRY(sgb_matrix_init(runtime, &self.giant, side, length));
    SGB_TRY(sgb_matrix_init(runtime, &self.baby, length, side));
    SGB_TRY(sgb_matrix_init(runtime, &values, side, side));
    SGB_TRY(sgb_parallel_for(runtime, "powers", side + sgb_divide_up(length, TASK_ROWS),
                             2.0 * ENTRY_WORK * (double)(side * length), write_steps, &self));
    SGB_TRY(sgb_product(runtime, values, SGB_SET, self.giant, self.baby));
    SGB_TRY(SGB_NEW(runtime->context, roots, length));
    *count = sgb_poly_get(f, 0) == 0;
    for (size_t i = 0; i < side; i++) {
        for (size_t j = 0; j < side && side * i + j < field->size - 1; j++) {
            if (sgb_matrix_get(&values, i, j) == 0) {
                (*roots)[(*count)++] =
                    sgb_field_power(field, self.primitive, (int64_t)(side * i + j));
            }
        }
    }
    return SGB_OK;
}

sgb_status sgb_find_roots(sgb_runtime *runtime, sgb_residue **roots, size_t *count,
                          const sgb_poly *f)
{
    const sgb_field *field = &runtime->field;
    if (sgb_poly_degree(f) < LEAST_DEGREE) {
        return sgb_poly_roots(runtime->context, roots, count, f);
    }
    if (field->size <= LARGEST_SEARCHED_FIELD) {
        return try_every_point(runtime, roots, count, f);
    }
    /* The gcd with T^q - T has the same roots, and is usually short. */
    SGB_SCOPED(sgb_modulus) modulus = sgb_modulus_of(f);
    SGB_SCOPED(sgb_poly) part = sgb_poly_zero(field);
    sgb_poly_power_of_t(&part, field->size, &modulus);
    sgb_poly_set(&part, 1, sgb_field_subtract(field, sgb_poly_get(&part, 1), 1));
    sgb_poly_gcd(&part, NULL, f, &part);
    return sgb_poly_roots(runtime->context, roots, count, &part);
}
