#include "quotient/shape/shape.h"

#include "base/memory.h"
#include "base/random.h"
#include "quotient/shape/express.h"
#include "runtime/scheduler.h"

enum {
    MOST_FACTORS = 127, /* that are multiplied in one tree, which holds a copy of each */
};

sgb_status sgb_shape_init(sgb_runtime *runtime, sgb_shape *shape, uint32_t generators)
{
    *shape = (sgb_shape){.generators = generators, .eliminant = sgb_poly_zero(&runtime->field)};
    return SGB_NEW(runtime->context, &shape->form, generators);
}

sgb_status sgb_shape_take(sgb_runtime *runtime, sgb_shape *shape, const sgb_krylov *krylov,
                          const sgb_semigroup *semigroup)
{
    const double coefficients = (double)shape->generators * (double)krylov->expressions.columns;
    SGB_TRY(sgb_require_memory(runtime->context, coefficients * sizeof(sgb_residue),
                               "the parametrisation"));
    SGB_TRY(SGB_NEW(runtime->context, &shape->coordinates, shape->generators));
    for (uint32_t g = 0; g < shape->generators; g++) {
        shape->coordinates[g] = sgb_poly_zero(&runtime->field);
        sgb_poly_from_row(&shape->coordinates[g], sgb_matrix_row_range(krylov->expressions, g, 1));
    }
    sgb_poly_copy(&shape->eliminant, &krylov->minimal);
    shape->semigroup = semigroup;
    return SGB_OK;
}

static sgb_status try_form(sgb_runtime *runtime, sgb_shape *shape, const sgb_quotient *relaxation)
{
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_SCOPED(sgb_krylov) krylov = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    SGB_TRY(relaxation->map(relaxation, runtime, shape->form, &map));
    sgb_enter_phase(runtime->context, SGB_PHASE_CERTIFY);
    SGB_TRY(sgb_express_in_powers(runtime, &krylov, &map, relaxation->coordinates,
                                  relaxation->exact && !relaxation->presumed));
    return krylov.spans ? sgb_shape_take(runtime, shape, &krylov, relaxation->semigroup) : SGB_OK;
}

sgb_status sgb_shape_find(sgb_runtime *runtime, sgb_shape *shape, const sgb_quotient *relaxation,
                          uint32_t attempts)
{
    return sgb_shape_find_from(runtime, shape, relaxation, 0, attempts);
}

sgb_status sgb_shape_find_from(sgb_runtime *runtime, sgb_shape *shape,
                               const sgb_quotient *relaxation, uint32_t first, uint32_t attempts)
{
    const sgb_field *field = &runtime->field;
    SGB_TRY(sgb_shape_init(runtime, shape, relaxation->semigroup->generators.count));
    uint32_t acting = 0;
    uint32_t last = 0;
    for (uint32_t g = 0; g < shape->generators; g++) {
        if (sgb_generator_acts(relaxation, g)) {
            acting++;
            last = g;
        }
    }
    if (acting < 2) {
        attempts = acting;
    }
    const sgb_residue *cheap_form = relaxation->cheap_form;
    sgb_random random = {relaxation->dimension};
    for (uint32_t attempt = 0; attempt < attempts && shape->semigroup == NULL; attempt++) {
        for (uint32_t g = 0; g < shape->generators; g++) {
            const sgb_residue cheap = cheap_form != NULL ? cheap_form[g] : g == last;
            const sgb_residue weight = attempt == 0 ? cheap : sgb_field_random(field, &random);
            shape->form[g] = sgb_generator_acts(relaxation, g) ? weight : 0;
        }
        if (attempt >= first) {
            SGB_TRY(try_form(runtime, shape, relaxation));
        }
    }
    return SGB_OK;
}

void sgb_shape_clear(sgb_shape *shape)
{
    for (uint32_t g = 0; shape->coordinates != NULL && g < shape->generators; g++) {
        sgb_poly_clear(&shape->coordinates[g]);
    }
    sgb_free(shape->coordinates);
    sgb_free(shape->form);
    sgb_poly_clear(&shape->eliminant);
    *shape = (sgb_shape){0};
}

static sgb_status multiplication_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                                     const sgb_residue *form, sgb_multiplication *map)
{
    const sgb_shape *shape = quotient->state;
    SGB_SCOPED(sgb_poly) row = sgb_poly_zero(&runtime->field);
    for (uint32_t g = 0; g < shape->generators; g++) {
        sgb_poly_add_multiple(&row, &shape->coordinates[g], form[g]);
    }
    SGB_SCOPED(sgb_matrix) matrix = {0};
    SGB_TRY(sgb_matrix_init(runtime, &matrix, quotient->dimension, quotient->dimension));
    for (size_t i = 0; i < matrix.rows; i++) {
        sgb_poly_to_row(sgb_matrix_row_range(matrix, i, 1), &row);
        sgb_poly_shift(&row, 1);
        sgb_poly_remainder(&row, &row, &shape->eliminant);
    }
    return sgb_multiplication_take(runtime, map, &matrix);
}

sgb_status sgb_shape_as_quotient(sgb_runtime *runtime, sgb_quotient *quotient, sgb_shape *shape)
{
    *quotient = (sgb_quotient){.semigroup = shape->semigroup,
                               .dimension = sgb_shape_degree(shape),
                               .map = multiplication_map,
                               .state = shape};
    SGB_TRY(sgb_matrix_init(runtime, &quotient->coordinates, 1 + (size_t)shape->generators,
                            quotient->dimension));
    if (quotient->dimension > 0) {
        sgb_matrix_set(&quotient->coordinates, 0, 0, 1);
    }
    for (uint32_t g = 0; g < shape->generators; g++) {
        sgb_poly_to_row(sgb_matrix_row_range(quotient->coordinates, 1 + (size_t)g, 1),
                        &shape->coordinates[g]);
    }
    return SGB_OK;
}

void sgb_shape_reduce(sgb_shape *shape)
{
    for (uint32_t g = 0; g < shape->generators; g++) {
        sgb_poly_remainder(&shape->coordinates[g], &shape->coordinates[g], &shape->eliminant);
    }
}

/* Products of the generators, which are multiplied together in pairs. */
typedef struct product_tree {
    sgb_modulus modulus;
    sgb_poly *factors;
    size_t count, left; /* that there were, and that there still are */
} product_tree;

static void product_tree_clear(product_tree *tree)
{
    for (size_t i = 0; i < tree->count; i++) {
        sgb_poly_clear(&tree->factors[i]);
    }
    sgb_free(tree->factors);
    sgb_modulus_clear(&tree->modulus);
}

static sgb_status multiply_pair(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const product_tree *tree = argument;
    sgb_poly *f = &tree->factors[index];
    sgb_poly_multiply(f, f, &tree->factors[tree->left - 1 - index]);
    sgb_poly_reduce(f, &tree->modulus);
    return SGB_OK;
}

static sgb_status multiply_generators(sgb_runtime *runtime, sgb_poly *product,
                                      const sgb_shape *shape)
{
    const size_t degree = sgb_shape_degree(shape), count = SGB_MIN(shape->generators, MOST_FACTORS);
    SGB_SCOPED(product_tree) tree = {.modulus = sgb_modulus_of(&shape->eliminant)};
    SGB_TRY(SGB_NEW(runtime->context, &tree.factors, 1 + count));
    for (; tree.count <= count; tree.count++) {
        tree.factors[tree.count] = sgb_poly_zero(&runtime->field);
    }
    sgb_poly_set(&tree.factors[0], 0, degree > 0);
    for (uint32_t g = 0; g < shape->generators;) {
        for (tree.left = 1; tree.left <= count && g < shape->generators; tree.left++) {
            sgb_poly_copy(&tree.factors[tree.left], &shape->coordinates[g++]);
        }
        for (size_t pairs; (pairs = tree.left / 2) > 0; tree.left -= pairs) {
            SGB_TRY(sgb_parallel_for(runtime, "units", pairs,
                                     3 * sgb_poly_product_work(degree) * (double)pairs,
                                     multiply_pair, &tree));
        }
    }
    sgb_poly_swap(product, &tree.factors[0]);
    return SGB_OK;
}

sgb_status sgb_shape_invert(sgb_runtime *runtime, sgb_shape *shape, bool localize, bool *units)
{
    SGB_SCOPED(sgb_poly) common = sgb_poly_zero(&runtime->field);
    SGB_TRY(multiply_generators(runtime, &common, shape));
    sgb_poly_gcd(&common, NULL, &shape->eliminant, &common);
    *units = localize || sgb_poly_is_one(&common);
    if (localize) {
        sgb_poly_saturate(&shape->eliminant, &common);
        sgb_shape_reduce(shape);
    }
    return SGB_OK;
}

void sgb_shape_make_radical(sgb_shape *shape)
{
    sgb_poly_make_square_free(&shape->eliminant);
    sgb_shape_reduce(shape);
}
