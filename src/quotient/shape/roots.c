/* The roots in GF(p) of a long polynomial. */
#include <flint/nmod.h>
#include <flint/ulong_extras.h>

#include "base/memory.h"
#include "linalg/product.h"
#include "quotient/shape/univariate.h"

enum {
    /* Up to this prime, to try every point costs less than to raise T to its power. */
    LARGEST_SEARCHED_FIELD = 1 << 16,
    LEAST_DEGREE = 256,
    TASK_ROWS = 16,
    ENTRY_WORK = 60,
};

/* For a primitive root g, f(g^(s i + j)) is the sum over k of g^(s i k) times f_k g^(j k). */
typedef struct search {
    const sgb_univariate *f;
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
        sgb_write_progression(sgb_matrix_row_range(self->giant, index, 1), 1,
                              sgb_residue_power(self->primitive,
                                                (int64_t)(index * self->baby.columns),
                                                field->prime));
        return SGB_OK;
    }
    const size_t first = (index - self->giant.rows) * TASK_ROWS;
    sgb_residue ratio = sgb_residue_power(self->primitive, (int64_t)first, field->prime);
    for (size_t k = first; k < SGB_MIN(first + TASK_ROWS, self->baby.rows); k++) {
        sgb_write_progression(sgb_matrix_row_range(self->baby, k, 1),
                              (sgb_residue)self->f->coeffs[k], ratio);
        ratio = sgb_field_multiply(field, ratio, self->primitive);
    }
    return SGB_OK;
}

static sgb_status try_every_point(sgb_runtime *runtime, sgb_residue **roots, size_t *count,
                                  const sgb_univariate *f)
{
    const uint32_t prime = runtime->field.prime;
    const size_t length = (size_t)f->length, side = n_sqrt(prime) + 1;
    SGB_SCOPED(search) self = {f, .primitive =
                                      prime > 2 ? (sgb_residue)n_primitive_root_prime(prime) : 1};
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_TRY(sgb_matrix_init(runtime, &self.giant, side, length));
    SGB_TRY(sgb_matrix_init(runtime, &self.baby, length, side));
    SGB_TRY(sgb_matrix_init(runtime, &values, side, side));
    SGB_TRY(sgb_parallel_for(runtime, "powers", side + sgb_divide_up(length, TASK_ROWS),
                             2.0 * ENTRY_WORK * (double)(side * length), write_steps, &self));
    SGB_TRY(sgb_product(runtime, values, SGB_SET, self.giant, self.baby));
    SGB_TRY(SGB_NEW(runtime->context, roots, length));
    *count = f->coeffs[0] == 0;
    for (size_t i = 0; i < side; i++) {
        for (size_t j = 0; j < side && side * i + j < prime - 1; j++) {
            if (sgb_matrix_get(&values, i, j) == 0) {
                (*roots)[(*count)++] =
                    sgb_residue_power(self.primitive, (int64_t)(side * i + j), prime);
            }
        }
    }
    return SGB_OK;
}

sgb_status sgb_find_roots(sgb_runtime *runtime, sgb_residue **roots, size_t *count,
                          const sgb_univariate *f)
{
    const uint32_t prime = runtime->field.prime;
    if (nmod_poly_degree(f) < LEAST_DEGREE) {
        return sgb_univariate_roots(runtime->context, roots, count, f);
    }
    if (prime <= LARGEST_SEARCHED_FIELD) {
        return try_every_point(runtime, roots, count, f);
    }
    /* The gcd with T^p - T has the same roots, and is usually short. */
    SGB_SCOPED(sgb_modulus) modulus = sgb_modulus_of(f);
    SGB_SCOPED(sgb_univariate) part = sgb_univariate_zero(prime);
    nmod_poly_powmod_x_ui_preinv(&part, prime, f, &modulus.reciprocal);
    nmod_poly_set_coeff_ui(&part, 1, nmod_sub(nmod_poly_get_coeff_ui(&part, 1), 1, f->mod));
    SGB_TRY(sgb_univariate_gcd(runtime, &part, NULL, f, &part));
    return sgb_univariate_roots(runtime->context, roots, count, &part);
}
