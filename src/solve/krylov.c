#include "solve/krylov.h"

#include "base/memory.h"
#include "linalg/echelon.h"
#include "linalg/product.h"

/* Multiplying by a generator takes most monomials of a staircase to others. Those rows of its map
 * are unit vectors, which move a coordinate and need no arithmetic. */
typedef struct split_map {
    uint32_t *sources, *targets; /* of the unit rows, whose targets are distinct */
    uint32_t *dense_rows;
    size_t unit_count, dense_count;
    sgb_matrix dense; /* a view */
    sgb_matrix buffer;
} split_map;

static void split_map_clear(split_map *self)
{
    sgb_free(self->sources);
    sgb_free(self->targets);
    sgb_free(self->dense_rows);
    sgb_matrix_clear(&self->buffer);
}

/* The column of the 1 in a row that is a unit vector, or else the number of columns. */
static size_t unit_column(sgb_matrix map, size_t row)
{
    const size_t column = sgb_row_find_nonzero(map.field, sgb_matrix_at(&map, row, 0), map.columns);
    if (column == map.columns || sgb_matrix_get(&map, row, column) != 1) {
        return map.columns;
    }
    const size_t rest = map.columns - column - 1;
    return sgb_row_find_nonzero(map.field, sgb_matrix_at(&map, row, column + 1), rest) == rest
               ? column
               : map.columns;
}

static sgb_status split_map_init(sgb_runtime *runtime, split_map *self, sgb_matrix map)
{
    SGB_SCRATCH bool *taken = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &taken, map.rows));
    SGB_TRY(SGB_NEW(runtime->context, &self->sources, map.rows));
    SGB_TRY(SGB_NEW(runtime->context, &self->targets, map.rows));
    SGB_TRY(SGB_NEW(runtime->context, &self->dense_rows, map.rows));
    for (uint32_t i = 0; i < map.rows; i++) {
        const size_t column = unit_column(map, i);
        if (column < map.columns && !taken[column]) {
            taken[column] = true;
            self->sources[self->unit_count] = i;
            self->targets[self->unit_count++] = (uint32_t)column;
        } else {
            self->dense_rows[self->dense_count++] = i;
        }
    }
    self->dense = sgb_matrix_select_rows(map, self->dense_rows, self->dense_count);
    return sgb_matrix_init(runtime, &self->buffer, 1, map.rows);
}

/* `image` is zero before. */
static sgb_status apply(sgb_runtime *runtime, const split_map *self, sgb_matrix image,
                        const void *vector)
{
    const sgb_field *field = image.field;
    void *buffer = sgb_matrix_at(&self->buffer, 0, 0);
    sgb_row_gather(field, buffer, vector, self->sources, self->unit_count);
    sgb_row_scatter(field, sgb_matrix_at(&image, 0, 0), buffer, self->targets, self->unit_count);
    sgb_row_gather(field, buffer, vector, self->dense_rows, self->dense_count);
    return sgb_product(runtime, image, SGB_ADD,
                       sgb_matrix_column_range(self->buffer, 0, self->dense_count), self->dense);
}

static sgb_status fill_powers(sgb_runtime *runtime, sgb_matrix powers, sgb_matrix map)
{
    SGB_SCOPED(split_map) split = {0};
    SGB_TRY(split_map_init(runtime, &split, map));
    for (size_t i = 1; i < powers.rows; i++) {
        SGB_TRY(apply(runtime, &split, sgb_matrix_row_range(powers, i, 1),
                      sgb_matrix_at(&powers, i - 1, 0)));
        SGB_TRY(sgb_poll(runtime->context));
    }
    return SGB_OK;
}

sgb_status sgb_krylov_init(sgb_runtime *runtime, sgb_krylov *krylov, sgb_matrix map,
                           sgb_matrix vectors)
{
    const uint32_t prime = runtime->field.prime;
    const size_t powers = map.rows + 1;
    const size_t others = vectors.rows - 1;
    *krylov = (sgb_krylov){.minimal = sgb_univariate_zero(prime)};
    SGB_TRY(sgb_matrix_init(runtime, &krylov->powers, powers, map.columns));
    sgb_matrix_copy(sgb_matrix_row_range(krylov->powers, 0, 1),
                    sgb_matrix_row_range(vectors, 0, 1));
    SGB_TRY(fill_powers(runtime, krylov->powers, map));

    /* With the vectors as columns, the powers below the degree of Q are the first pivots, and the
     * image holds the other columns' coefficients on them, negated. */
    SGB_SCOPED(sgb_matrix) columns = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_matrix_init(runtime, &columns, map.columns, powers + others));
    sgb_matrix_transpose(sgb_matrix_column_range(columns, 0, powers), krylov->powers);
    sgb_matrix_transpose(sgb_matrix_column_range(columns, powers, others),
                         sgb_matrix_row_range(vectors, 1, others));
    SGB_TRY(sgb_echelonize(runtime, &echelon, columns, SGB_ECHELON_IMAGE));
    const size_t degree = echelon.free_columns[0];
    nmod_poly_set_coeff_ui(&krylov->minimal, (slong)degree, 1);
    for (size_t i = 0; i < degree; i++) {
        nmod_poly_set_coeff_ui(&krylov->minimal, (slong)i, sgb_matrix_get(&echelon.image, i, 0));
    }
    krylov->spans = echelon.rank == degree;
    if (krylov->spans) {
        SGB_TRY(sgb_matrix_init(runtime, &krylov->expressions, others, degree));
        sgb_matrix_transpose(
            krylov->expressions,
            sgb_matrix_column_range(echelon.image, echelon.nullity - others, others));
        for (size_t i = 0; i < others; i++) {
            sgb_row_scale(map.field, sgb_matrix_at(&krylov->expressions, i, 0), prime - 1, degree);
        }
    }
    return SGB_OK;
}

void sgb_krylov_clear(sgb_krylov *krylov)
{
    sgb_matrix_clear(&krylov->powers);
    sgb_univariate_clear(&krylov->minimal);
    sgb_matrix_clear(&krylov->expressions);
    krylov->spans = false;
}

sgb_status sgb_krylov_evaluate(sgb_runtime *runtime, sgb_matrix *vector, const sgb_krylov *krylov,
                               const sgb_univariate *f)
{
    SGB_SCOPED(sgb_matrix) coefficients = {0};
    SGB_TRY(sgb_matrix_init(runtime, &coefficients, 1, (size_t)f->length));
    sgb_univariate_to_row(coefficients, f);
    SGB_TRY(sgb_matrix_init(runtime, vector, 1, krylov->powers.columns));
    return sgb_product(runtime, *vector, SGB_SET, coefficients,
                       sgb_matrix_row_range(krylov->powers, 0, coefficients.columns));
}
