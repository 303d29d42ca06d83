/* For a linear functional l and an element g, the series of the l(g T^k) / z^(k+1) is N_g / P,
 * where P is the minimal polynomial of T. If T is generic, the highest power of T - t that survives
 * at a point is killed by the point's maximal ideal. So there N_g(t) = g N_1(t). */
#include "rational/images/poles.h"

#include "base/memory.h"
#include "linalg/product.h"
#include "poly/factors.h"
#include "system/seed.h"

enum {
    /* A recurrence is taken for the sequence's own once it has held for so many more terms. */
    CONFIRMING_TERMS = 8,
    /* A variable whose recurrence has at most this share of the degree shows a fat algebra. */
    FAT_SHARE = 4,
};

/* The sequences l(g T^k), where g is 1 or a variable. */
typedef struct sequences {
    sgb_residue *terms; /* term k of sequence g is terms[k * count + g] */
    size_t count, length, capacity;
    sgb_poly minimal; /* of the first; 0 if that was not reached */
} sequences;

static void sequences_clear(sequences *self)
{
    sgb_free(self->terms);
    sgb_poly_clear(&self->minimal);
}

/* Turns the functional l, a column, into v -> l(v T). */
static sgb_status advance(sgb_runtime *runtime, sgb_matrix next, sgb_matrix functional,
                          const sgb_multiplication *map, sgb_matrix dense_values)
{
    const sgb_field *field = &runtime->field;
    for (size_t i = 0; i < map->dimension; i++) {
        sgb_matrix_set(&next, i, 0, 0);
    }
    for (size_t i = 0; i < map->unit_count; i++) {
        sgb_matrix_set(&next, map->sources[i], 0, sgb_matrix_get(&functional, map->targets[i], 0));
    }
    if (map->dense.rows > 0) {
        SGB_TRY(sgb_product(runtime, dense_values, SGB_SET, map->dense, functional));
    }
    for (size_t k = 0; k < map->dense.rows; k++) {
        const size_t row = map->dense_rows[k];
        sgb_matrix_set(&next, row, 0,
                       sgb_field_add(field, sgb_matrix_get(&next, row, 0),
                                     sgb_matrix_get(&dense_values, k, 0)));
    }
    for (size_t k = 0; k < map->entry_count; k++) {
        const sgb_map_entry entry = map->entries[k];
        sgb_matrix_set(&next, entry.row, 0,
                       sgb_field_multiply_add(field, sgb_matrix_get(&next, entry.row, 0),
                                              entry.value,
                                              sgb_matrix_get(&functional, entry.column, 0)));
    }
    return sgb_poll(runtime->context);
}

typedef nmod_berlekamp_massey_struct recurrence;

static void recurrence_clear(recurrence *self)
{
    nmod_berlekamp_massey_clear(self);
}

/* Takes the recurrence as the minimal polynomial if it has been confirmed. */
static void test_recurrence(sequences *self, recurrence *found)
{
    if (!nmod_berlekamp_massey_reduce(found)) {
        const nmod_poly_struct *minimal = nmod_berlekamp_massey_V_poly(found);
        const bool holds =
            nmod_poly_degree(nmod_berlekamp_massey_R_poly(found)) < nmod_poly_degree(minimal);
        if (holds && 2 * (size_t)minimal->length + CONFIRMING_TERMS <= self->length) {
            nmod_poly_make_monic(&self->minimal.flint, minimal);
        }
    }
}

/* Goes on until the minimal polynomial is found, or is seen to have more than the `most` degree. */
static sgb_status find_sequences(sgb_runtime *runtime, sequences *self,
                                 const sgb_quotient *quotient, const sgb_residue *form, size_t most,
                                 sgb_random *random)
{
    const size_t count = quotient->coordinates.rows;
    *self = (sequences){.count = count, .minimal = sgb_poly_zero(&runtime->field)};
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_SCOPED(sgb_matrix) functional = {0};
    SGB_SCOPED(sgb_matrix) next = {0};
    SGB_SCOPED(sgb_matrix) dense_values = {0};
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_TRY(quotient->map(quotient, runtime, form, &map));
    SGB_TRY(sgb_matrix_init(runtime, &functional, map.dimension, 1));
    SGB_TRY(sgb_matrix_init(runtime, &next, map.dimension, 1));
    SGB_TRY(sgb_matrix_init(runtime, &dense_values, map.dense.rows, 1));
    SGB_TRY(sgb_matrix_init(runtime, &values, count, 1));
    for (size_t i = 0; i < map.dimension; i++) {
        sgb_matrix_set(&functional, i, 0, sgb_field_random(&runtime->field, random));
    }
    SGB_SCOPED(recurrence) found;
    nmod_berlekamp_massey_init(&found, runtime->field.prime);
    while (sgb_poly_is_zero(&self->minimal) &&
           self->length < 2 * most + 4 * (size_t)CONFIRMING_TERMS) {
        SGB_TRY(
            SGB_GROW(runtime->context, &self->terms, &self->capacity, (self->length + 1) * count));
        SGB_TRY(sgb_product(runtime, values, SGB_SET, quotient->coordinates, functional));
        for (size_t g = 0; g < count; g++) {
            self->terms[self->length * count + g] = sgb_matrix_get(&values, g, 0);
        }
        nmod_berlekamp_massey_add_point(&found, sgb_matrix_get(&values, 0, 0));
        if (++self->length % CONFIRMING_TERMS == 0) {
            test_recurrence(self, &found);
        }
        SGB_TRY(advance(runtime, next, functional, &map, dense_values));
        const sgb_matrix old = functional;
        functional = next;
        next = old;
    }
    return SGB_OK;
}

/* N_g modulo a divisor of P. It is the part of P times the series that is a polynomial. */
static void find_numerator(sgb_poly *numerator, const sequences *series, size_t g,
                           const sgb_poly *divisor)
{
    const size_t degree = (size_t)sgb_poly_degree(&series->minimal);
    SGB_SCOPED(sgb_poly) product = sgb_poly_zero(divisor->field);
    for (size_t k = 0; k < SGB_MIN(degree, series->length); k++) {
        sgb_poly_set(&product, degree - 1 - k, series->terms[k * series->count + g]);
    }
    sgb_poly_multiply(&product, &product, &series->minimal);
    for (size_t j = degree; j-- > 0;) {
        sgb_poly_set(numerator, j, sgb_poly_get(&product, degree + j));
    }
    sgb_poly_remainder(numerator, numerator, divisor);
}

/* Returns whether N_1 vanishes at no root. */
static bool divide_numerators(sgb_shape *shape, const sequences *series)
{
    const sgb_poly *modulus = &shape->eliminant;
    SGB_SCOPED(sgb_poly) inverse = sgb_poly_zero(modulus->field);
    SGB_SCOPED(sgb_poly) common = sgb_poly_zero(modulus->field);
    find_numerator(&inverse, series, 0, modulus);
    sgb_poly_gcd(&common, &inverse, modulus, &inverse);
    for (uint32_t g = 0; g < shape->generators; g++) {
        sgb_poly *coordinate = &shape->coordinates[g];
        find_numerator(coordinate, series, 1 + (size_t)g, modulus);
        sgb_poly_multiply(coordinate, coordinate, &inverse);
        sgb_poly_remainder(coordinate, coordinate, modulus);
    }
    return sgb_poly_is_one(&common);
}

sgb_status sgb_shape_from_poles(sgb_runtime *runtime, sgb_shape *shape,
                                const sgb_quotient *quotient, const sgb_system *system)
{
    const sgb_field *field = &runtime->field;
    sgb_random random = {sgb_system_seed(system, 0)};
    SGB_TRY(sgb_shape_init(runtime, shape, system->variables));
    SGB_TRY(SGB_NEW(runtime->context, &shape->coordinates, shape->generators));
    for (uint32_t g = 0; g < shape->generators; g++) {
        shape->form[g] = sgb_field_random(field, &random);
        shape->coordinates[g] = sgb_poly_zero(field);
    }
    SGB_SCOPED(sequences) series = {0};
    SGB_TRY(find_sequences(runtime, &series, quotient, shape->form, quotient->dimension, &random));
    if (sgb_poly_degree(&series.minimal) < 1) {
        return SGB_OK;
    }
    sgb_poly_copy(&shape->eliminant, &series.minimal);
    sgb_poly_make_square_free(&shape->eliminant);
    if (!divide_numerators(shape, &series)) {
        return SGB_OK;
    }
    const size_t points = sgb_shape_degree(shape);
    shape->semigroup = quotient->semigroup;
    SGB_TRY(sgb_shape_impose(runtime, shape, system));
    if (sgb_shape_degree(shape) < points) {
        shape->semigroup = NULL;
    }
    return SGB_OK;
}

sgb_status sgb_test_for_fat(sgb_runtime *runtime, bool *is_fat, const sgb_quotient *quotient)
{
    const uint32_t variables = quotient->semigroup->variables;
    SGB_SCRATCH sgb_residue *form = NULL;
    SGB_SCOPED(sequences) series = {0};
    SGB_TRY(SGB_NEW(runtime->context, &form, variables));
    form[variables - 1] = 1;
    SGB_TRY(find_sequences(runtime, &series, quotient, form, quotient->dimension / FAT_SHARE,
                           &(sgb_random){variables}));
    const int64_t degree = sgb_poly_degree(&series.minimal);
    if (degree > 1) {
        sgb_poly_make_square_free(&series.minimal);
    }
    *is_fat = sgb_poly_degree(&series.minimal) < degree;
    return SGB_OK;
}
