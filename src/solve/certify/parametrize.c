#include "solve/certify/parametrize.h"

#include <string.h>

#include "base/memory.h"

/* The search for a form ends after about this many multiply-adds, a few seconds' worth, and between
 * these numbers of forms. The most is enough to meet every form of a tiny field. */
#define SEARCH_WORK 1e11
#define FEWEST_ATTEMPTS 8.0
#define MOST_ATTEMPTS 4096.0

static sgb_status store(sgb_context *context, sgb_parametrization *parametrization,
                        const sgb_shape *shape)
{
    const size_t degree = sgb_shape_degree(shape);
    SGB_TRY(SGB_NEW(context, &parametrization->form, shape->generators));
    SGB_TRY(SGB_NEW(context, &parametrization->eliminant, degree + 1));
    SGB_TRY(SGB_NEW(context, &parametrization->coordinates, shape->generators * degree));
    parametrization->degree = degree;
    memcpy(parametrization->form, shape->form, shape->generators * sizeof *shape->form);
    for (size_t j = 0; j <= degree; j++) {
        parametrization->eliminant[j] = sgb_poly_get(&shape->eliminant, j);
    }
    for (uint32_t g = 0; g < shape->generators; g++) {
        for (size_t j = 0; j < sgb_poly_length(&shape->coordinates[g]); j++) {
            parametrization->coordinates[g * degree + (size_t)j] =
                sgb_poly_get(&shape->coordinates[g], j);
        }
    }
    return SGB_OK;
}

static bool form_is_last_variable(const sgb_shape *shape)
{
    for (uint32_t g = 0; g < shape->generators; g++) {
        if (shape->form[g] != (g + 1 == shape->generators)) {
            return false;
        }
    }
    return true;
}

sgb_status sgb_parametrize_shape(sgb_runtime *runtime, sgb_parametrization *parametrization,
                                 sgb_shape *shape)
{
    sgb_shape_make_radical(shape);
    SGB_SCOPED(sgb_shape) preferred = {0};
    if (!form_is_last_variable(shape)) {
        SGB_SCOPED(sgb_quotient) radical = {0};
        SGB_TRY(sgb_shape_as_quotient(runtime, &radical, shape));
        SGB_TRY(sgb_shape_find(runtime, &preferred, &radical, 1));
    }
    return store(runtime->context, parametrization,
                 preferred.semigroup != NULL ? &preferred : shape);
}

sgb_status sgb_parametrize_quotient(sgb_runtime *runtime, sgb_parametrization *parametrization,
                                    const sgb_quotient *radical)
{
    const double size = (double)radical->dimension;
    const double affordable = SEARCH_WORK / (size * size * size);
    SGB_SCOPED(sgb_shape) shape = {0};
    SGB_TRY(sgb_shape_find(runtime, &shape, radical,
                           (uint32_t)SGB_MAX(FEWEST_ATTEMPTS, SGB_MIN(affordable, MOST_ATTEMPTS))));
    if (shape.semigroup == NULL) {
        return sgb_fail(runtime->context, SGB_LIMIT,
                        "%s is too small for a parametrisation: no linear form was "
                        "found that separates the %zu solutions",
                        sgb_name_field(&runtime->field).text, radical->dimension);
    }
    return store(runtime->context, parametrization, &shape);
}

/* The functions on a set of points, whose coordinates are the generators' vectors. */
static sgb_status diagonal_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                               const sgb_residue *form, sgb_multiplication *map)
{
    SGB_TRY(sgb_multiplication_init(runtime, map, quotient->dimension));
    for (uint32_t i = 0; i < map->dimension; i++) {
        sgb_residue value = 0;
        for (size_t g = 1; g < quotient->coordinates.rows; g++) {
            value = sgb_field_multiply_add(&runtime->field, value, form[g - 1],
                                           sgb_matrix_get(&quotient->coordinates, g, i));
        }
        SGB_TRY(sgb_multiplication_add_entry(runtime->context, map, (sgb_map_entry){i, i, value}));
    }
    return SGB_OK;
}

sgb_status sgb_parametrize_points(sgb_runtime *runtime, sgb_answer *answer, uint32_t variables)
{
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_TRY(sgb_semigroup_init_polynomial_ring(runtime->context, &ring, variables));
    SGB_SCOPED(sgb_quotient) functions = {&ring, answer->listed, .map = diagonal_map};
    SGB_TRY(
        sgb_matrix_init(runtime, &functions.coordinates, 1 + (size_t)variables, answer->listed));
    for (size_t i = 0; i < answer->listed; i++) {
        sgb_matrix_set(&functions.coordinates, 0, i, 1);
        for (size_t v = 0; v < variables; v++) {
            sgb_matrix_set(&functions.coordinates, 1 + v, i, answer->points[i * variables + v]);
        }
    }
    return sgb_parametrize_quotient(runtime, &answer->parametrization, &functions);
}
