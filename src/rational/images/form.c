#include "rational/images/form.h"

#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "linalg/product.h"

enum {
    /* Each bit of a weight adds the degree to the bits of every coefficient. So the range of the
     * weights starts small, and doubles after so many forms. */
    FORMS_PER_RANGE = 2,
    MOST_WEIGHT_BITS = 30,
};

sgb_status sgb_form_residues(sgb_runtime *runtime, sgb_residue **residues, const int64_t *form,
                             uint32_t variables)
{
    SGB_TRY(SGB_NEW(runtime->context, residues, variables));
    for (uint32_t v = 0; v < variables; v++) {
        (*residues)[v] = sgb_field_of_signed(&runtime->field, form[v]);
    }
    return SGB_OK;
}

sgb_status sgb_shape_change_form(sgb_runtime *runtime, sgb_shape *shape, const int64_t *form,
                                 bool *separates)
{
    SGB_SCRATCH sgb_residue *weights = NULL;
    SGB_TRY(sgb_form_residues(runtime, &weights, form, shape->generators));
    *separates = memcmp(weights, shape->form, shape->generators * sizeof *weights) == 0;
    if (*separates) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_SCOPED(sgb_shape) changed = {0};
    SGB_TRY(sgb_shape_as_quotient(runtime, &quotient, shape));
    quotient.cheap_form = weights;
    SGB_TRY(sgb_shape_find(runtime, &changed, &quotient, 1));
    *separates = changed.semigroup != NULL;
    if (*separates) {
        const sgb_shape old = *shape;
        *shape = changed;
        changed = old;
    }
    return SGB_OK;
}

/* The variable that the shape's form is, or SGB_ABSENT. */
static uint32_t own_variable(const sgb_shape *shape)
{
    uint32_t variable = SGB_ABSENT;
    for (uint32_t v = 0; v < shape->generators; v++) {
        if (shape->form[v] > 1 || (shape->form[v] == 1 && variable != SGB_ABSENT)) {
            return SGB_ABSENT;
        }
        variable = shape->form[v] == 1 ? v : variable;
    }
    return variable;
}

static sgb_status try_variable(sgb_runtime *runtime, sgb_shape *shape, int64_t *form,
                               uint32_t variable, bool *separates)
{
    for (uint32_t v = 0; v < shape->generators; v++) {
        form[v] = v == variable;
    }
    return sgb_shape_change_form(runtime, shape, form, separates);
}

/* Tries forms with weights up to 2^bits. Powers of 2, 4 and so on separate the points of a grid
 * with far smaller weights than random ones do. */
static sgb_status try_range(sgb_runtime *runtime, sgb_shape *shape, int64_t *form, uint32_t last,
                            uint32_t bits, sgb_random *random, bool *separates)
{
    const uint32_t range = UINT32_C(1) << bits;
    for (uint32_t i = 0; i < FORMS_PER_RANGE && !*separates; i++) {
        const bool is_geometric = i == 0 && last > 0 && bits % last == 0;
        for (uint32_t v = 0; v < last; v++) {
            form[v] = is_geometric ? range >> v * (bits / last)
                                   : (int64_t)sgb_random_below(random, 2 * range + 1) - range;
        }
        form[last] = 1;
        SGB_TRY(sgb_shape_change_form(runtime, shape, form, separates));
    }
    return SGB_OK;
}

sgb_status sgb_shape_choose_form(sgb_runtime *runtime, sgb_shape *shape, int64_t *form,
                                 uint32_t variables, bool wants_last)
{
    const uint32_t own = own_variable(shape), last = variables - 1;
    bool separates = false;
    if (!wants_last && own <= last) {
        SGB_TRY(try_variable(runtime, shape, form, own, &separates));
    }
    for (uint32_t i = 0; i <= (wants_last ? last : 0) && !separates; i++) {
        SGB_TRY(try_variable(runtime, shape, form, last - i, &separates));
    }
    sgb_random random = {last};
    for (uint32_t bits = 0; bits <= MOST_WEIGHT_BITS && !separates; bits++) {
        SGB_TRY(try_range(runtime, shape, form, last, bits, &random, &separates));
    }
    return separates ? SGB_OK
                     : sgb_fail(runtime->context, SGB_LIMIT,
                                "no linear form was found that separates the %zu solutions",
                                sgb_shape_degree(shape));
}

/* Row j becomes T^j Q' mod Q, given the coefficients of Q below its lead. */
static void write_multiples(sgb_matrix multiples, sgb_matrix eliminant)
{
    const sgb_field *field = multiples.field;
    const size_t degree = multiples.columns;
    for (size_t j = 1; j <= degree; j++) {
        const sgb_residue coefficient = j < degree ? sgb_matrix_get(&eliminant, 0, j) : 1;
        sgb_matrix_set(&multiples, 0, j - 1, sgb_field_of(field, coefficient * j));
    }
    for (size_t j = 1; j < degree; j++) {
        const sgb_residue top = sgb_matrix_get(&multiples, j - 1, degree - 1);
        memcpy(sgb_matrix_at(&multiples, j, 1), sgb_matrix_at(&multiples, j - 1, 0),
               (degree - 1) * field->width);
        sgb_row_add_multiple(field, sgb_matrix_at(&multiples, j, 0), eliminant.data,
                             sgb_field_negate(field, top), degree);
    }
}

sgb_status sgb_shape_write_numerators(sgb_runtime *runtime, uint32_t *values,
                                      const sgb_shape *shape)
{
    const size_t degree = sgb_shape_degree(shape);
    SGB_SCOPED(sgb_matrix) coordinates = {0};
    SGB_SCOPED(sgb_matrix) multiples = {0};
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_TRY(sgb_matrix_init(runtime, &coordinates, shape->generators, degree));
    SGB_TRY(sgb_matrix_init(runtime, &multiples, degree, degree));
    SGB_TRY(sgb_matrix_init(runtime, &rows, 1 + (size_t)shape->generators, degree));
    for (size_t j = 0; j < degree; j++) {
        sgb_matrix_set(&rows, 0, j, sgb_poly_get(&shape->eliminant, j));
    }
    for (uint32_t v = 0; v < shape->generators; v++) {
        sgb_poly_to_row(sgb_matrix_row_range(coordinates, v, 1), &shape->coordinates[v]);
    }
    write_multiples(multiples, sgb_matrix_row_range(rows, 0, 1));
    SGB_TRY(sgb_product(runtime, sgb_matrix_row_range(rows, 1, shape->generators), SGB_SET,
                        coordinates, multiples));
    for (size_t i = 0; i < rows.rows; i++) {
        for (size_t j = 0; j < degree; j++) {
            values[i * degree + j] = (uint32_t)sgb_matrix_get(&rows, i, j);
        }
    }
    return SGB_OK;
}
