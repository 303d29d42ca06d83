#include "quotient/shape/shape.h"

#include "base/memory.h"
#include "base/random.h"
#include "quotient/algebra/orbit.h"
#include "runtime/scheduler.h"

enum {
    MOST_FACTORS = 127, /* that are multiplied in one tree, which holds a copy of each */
};

sgb_status sgb_shape_init(sgb_runtime *runtime, sgb_shape *shape, uint32_t generators)
{
    *shape = (sgb_shape){.generators = generators,
                         .eliminant = sgb_univariate_zero(runtime->field.prime)};
    return SGB_NEW(runtime->context, &shape->form, generators);
}

sgb_status sgb_shape_take(sgb_runtime *runtime, sgb_shape *shape, const sgb_krylov *krylov,
                          const sgb_semigroup *semigroup)
{
    const double coefficients = (double)shape->generators * (double)krylov->expressions.columns;
    SGB_TRY(
        sgb_require_memory(runtime->context, coefficients * sizeof(ulong), "the parametrisation"));
    SGB_TRY(SGB_NEW(runtime->context, &shape->coordinates, shape->generators));
    for (uint32_t g = 0; g < shape->generators; g++) {
        shape->coordinates[g] = sgb_univariate_zero(runtime->field.prime);
        sgb_univariate_from_row(&shape->coordinates[g],
                                sgb_matrix_row_range(krylov->expressions, g, 1));
    }
    nmod_poly_set(&shape->eliminant, &krylov->minimal);
    shape->semigroup = semigroup;
    return SGB_OK;
}

static sgb_status try_form(sgb_runtime *runtime, sgb_shape *shape, const sgb_quotient *relaxation)
{
    SGB_SCOPED(sgb_matrix) map = {0};
    SGB_SCOPED(sgb_krylov) krylov = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    SGB_TRY(relaxation->map(relaxation, runtime, shape->form, &map));
    sgb_enter_phase(runtime->context, SGB_PHASE_CERTIFY);
    SGB_TRY(sgb_krylov_init_spanning(runtime, &krylov, map, relaxation->coordinates));
    return krylov.spans ? sgb_shape_take(runtime, shape, &krylov, relaxation->semigroup) : SGB_OK;
}

sgb_status sgb_shape_find(sgb_runtime *runtime, sgb_shape *shape, const sgb_quotient *relaxation,
                          uint32_t attempts)
{
    const uint32_t prime = runtime->field.prime;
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
            const sgb_residue first = cheap_form != NULL ? cheap_form[g] : g == last;
            const sgb_residue weight = attempt == 0 ? first : sgb_random_below(&random, prime);
            shape->form[g] = sgb_generator_acts(relaxation, g) ? weight : 0;
        }
        SGB_TRY(try_form(runtime, shape, relaxation));
    }
    return SGB_OK;
}

void sgb_shape_clear(sgb_shape *shape)
{
    for (uint32_t g = 0; shape->coordinates != NULL && g < shape->generators; g++) {
        sgb_univariate_clear(&shape->coordinates[g]);
    }
    sgb_free(shape->coordinates);
    sgb_free(shape->form);
    sgb_univariate_clear(&shape->eliminant);
    *shape = (sgb_shape){0};
}

static sgb_status multiplication_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                                     const sgb_residue *form, sgb_matrix *map)
{
    const sgb_shape *shape = quotient->state;
    SGB_SCOPED(sgb_univariate) row = sgb_univariate_zero(runtime->field.prime);
    for (uint32_t g = 0; g < shape->generators; g++) {
        nmod_poly_scalar_addmul_nmod(&row, &shape->coordinates[g], form[g]);
    }
    SGB_TRY(sgb_matrix_init(runtime, map, quotient->dimension, quotient->dimension));
    for (size_t i = 0; i < map->rows; i++) {
        sgb_univariate_to_row(sgb_matrix_row_range(*map, i, 1), &row);
        nmod_poly_shift_left(&row, &row, !nmod_poly_is_zero(&row));
        nmod_poly_rem(&row, &row, &shape->eliminant);
    }
    return SGB_OK;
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
        sgb_univariate_to_row(sgb_matrix_row_range(quotient->coordinates, 1 + (size_t)g, 1),
                              &shape->coordinates[g]);
    }
    return SGB_OK;
}

void sgb_shape_reduce(sgb_shape *shape)
{
    for (uint32_t g = 0; g < shape->generators; g++) {
        nmod_poly_rem(&shape->coordinates[g], &shape->coordinates[g], &shape->eliminant);
    }
}

/* Products of the generators, which are multiplied together in pairs. */
typedef struct product_tree {
    sgb_modulus modulus;
    sgb_univariate *factors;
    size_t count, left; /* that there were, and that there still are */
} product_tree;

static void product_tree_clear(product_tree *tree)
{
    for (size_t i = 0; i < tree->count; i++) {
        sgb_univariate_clear(&tree->factors[i]);
    }
    sgb_free(tree->factors);
    sgb_modulus_clear(&tree->modulus);
}

static sgb_status multiply_pair(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const product_tree *tree = argument;
    sgb_univariate *f = &tree->factors[index];
    nmod_poly_mul(f, f, &tree->factors[tree->left - 1 - index]);
    sgb_univariate_reduce(f, &tree->modulus);
    return SGB_OK;
}

static sgb_status multiply_generators(sgb_runtime *runtime, sgb_univariate *product,
                                      const sgb_shape *shape)
{
    const size_t degree = sgb_shape_degree(shape), count = SGB_MIN(shape->generators, MOST_FACTORS);
    SGB_SCOPED(product_tree) tree = {.modulus = sgb_modulus_of(&shape->eliminant)};
    SGB_TRY(SGB_NEW(runtime->context, &tree.factors, 1 + count));
    for (; tree.count <= count; tree.count++) {
        tree.factors[tree.count] = sgb_univariate_zero(runtime->field.prime);
    }
    nmod_poly_set_coeff_ui(&tree.factors[0], 0, degree > 0);
    for (uint32_t g = 0; g < shape->generators;) {
        for (tree.left = 1; tree.left <= count && g < shape->generators; tree.left++) {
            nmod_poly_set(&tree.factors[tree.left], &shape->coordinates[g++]);
        }
        for (size_t pairs; (pairs = tree.left / 2) > 0; tree.left -= pairs) {
            SGB_TRY(sgb_parallel_for(runtime, "units", pairs,
                                     3 * sgb_univariate_product_work(degree) * (double)pairs,
                                     multiply_pair, &tree));
        }
    }
    nmod_poly_swap(product, &tree.factors[0]);
    return SGB_OK;
}

sgb_status sgb_shape_invert(sgb_runtime *runtime, sgb_shape *shape, bool localize, bool *units)
{
    SGB_SCOPED(sgb_univariate) common = sgb_univariate_zero(runtime->field.prime);
    SGB_TRY(multiply_generators(runtime, &common, shape));
    SGB_TRY(sgb_univariate_gcd(runtime, &common, NULL, &shape->eliminant, &common));
    *units = localize || nmod_poly_is_one(&common);
    if (localize) {
        sgb_univariate_saturate(&shape->eliminant, &common);
        sgb_shape_reduce(shape);
    }
    return SGB_OK;
}

void sgb_shape_make_radical(sgb_shape *shape)
{
    sgb_univariate_make_square_free(&shape->eliminant);
    sgb_shape_reduce(shape);
}
