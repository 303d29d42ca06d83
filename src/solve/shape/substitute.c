/* Substituting a shape into polynomials. A monomial costs one product, of its two halves, and is
 * left unreduced. The halves are shared, and a polynomial costs one reduction. */
#include "solve/shape/shape.h"

#include "base/memory.h"
#include "groebner/toric/relations.h"

typedef struct power_table {
    sgb_context *context;
    const sgb_shape *shape;
    sgb_monomials halves;
    sgb_univariate *values; /* of the first `count` halves, reduced */
    size_t count, capacity;
} power_table;

static void power_table_clear(power_table *table)
{
    for (size_t i = 0; i < table->count; i++) {
        sgb_univariate_clear(&table->values[i]);
    }
    sgb_free(table->values);
    sgb_monomials_clear(&table->halves);
}

static sgb_status evaluate(power_table *table, sgb_univariate *value, sgb_monomial monomial);

/* Finds or computes a reduced value. */
static sgb_status look_up(power_table *table, uint32_t *number, sgb_monomial monomial)
{
    *number = sgb_monomials_find(&table->halves, monomial);
    if (*number != SGB_ABSENT) {
        return SGB_OK;
    }
    const sgb_univariate *eliminant = &table->shape->eliminant;
    SGB_SCOPED(sgb_univariate) value = sgb_univariate_zero((uint32_t)eliminant->mod.n);
    SGB_TRY(evaluate(table, &value, monomial));
    SGB_TRY(sgb_require_memory(
        table->context, (double)(table->count + 1) * (double)eliminant->length * sizeof(ulong),
        "substituting the parametrisation"));
    SGB_TRY(SGB_GROW(table->context, &table->values, &table->capacity, table->count + 1));
    SGB_TRY(sgb_monomials_insert(table->context, &table->halves, monomial, number));
    table->values[table->count] = sgb_univariate_zero((uint32_t)eliminant->mod.n);
    nmod_poly_rem(&table->values[table->count++], &value, eliminant);
    return SGB_OK;
}

/* The value has fewer than twice as many coefficients as the eliminant's degree. */
static sgb_status evaluate(power_table *table, sgb_univariate *value, sgb_monomial monomial)
{
    if (monomial.count == 0) {
        nmod_poly_one(value);
        return SGB_OK;
    }
    const sgb_factor first = monomial.factors[0];
    if (monomial.count == 1 && first.exponent == 1) {
        nmod_poly_set(value, &table->shape->coordinates[first.variable]);
        return SGB_OK;
    }
    const sgb_factor powers[] = {{first.variable, first.exponent / 2},
                                 {first.variable, first.exponent - first.exponent / 2}};
    const size_t middle = (monomial.count + 1) / 2;
    sgb_monomial left = {monomial.factors, middle};
    sgb_monomial right = {monomial.factors + middle, monomial.count - middle};
    if (monomial.count == 1) {
        left = (sgb_monomial){&powers[0], 1};
        right = (sgb_monomial){&powers[1], 1};
    }
    uint32_t a = 0;
    uint32_t b = 0;
    SGB_TRY(look_up(table, &a, left));
    SGB_TRY(look_up(table, &b, right));
    nmod_poly_mul(value, &table->values[a], &table->values[b]);
    return sgb_poll(table->context);
}

static sgb_status evaluate_all(sgb_runtime *runtime, sgb_matrix *values, const sgb_shape *shape,
                               const sgb_monomials *monomials)
{
    SGB_SCOPED(power_table) table = {runtime->context, .shape = shape};
    SGB_SCOPED(sgb_univariate) value = sgb_univariate_zero(runtime->field.prime);
    SGB_TRY(sgb_matrix_init(runtime, values, monomials->count, 2 * sgb_shape_degree(shape)));
    for (uint32_t i = 0; i < monomials->count; i++) {
        SGB_TRY(evaluate(&table, &value, sgb_monomials_at(monomials, i)));
        sgb_univariate_to_row(sgb_matrix_row_range(*values, i, 1), &value);
    }
    return SGB_OK;
}

/* Replaces the eliminant by its gcd with `value`, which is usually a multiple of it. */
static void divide(sgb_shape *shape, sgb_univariate *value)
{
    nmod_poly_rem(value, value, &shape->eliminant);
    nmod_poly_gcd(&shape->eliminant, &shape->eliminant, value);
}

sgb_status sgb_shape_impose(sgb_runtime *runtime, sgb_shape *shape, const sgb_system *relations)
{
    const uint32_t prime = runtime->field.prime;
    SGB_SCOPED(sgb_univariate) value = sgb_univariate_zero(prime);
    nmod_poly_set_coeff_ui(&value, 1, prime - 1);
    for (uint32_t g = 0; g < shape->generators; g++) {
        nmod_poly_scalar_addmul_nmod(&value, &shape->coordinates[g], shape->form[g]);
    }
    divide(shape, &value);
    sgb_shape_reduce(shape);
    if (sgb_shape_degree(shape) == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_SCOPED(sgb_matrix) sum = {0};
    SGB_TRY(evaluate_all(runtime, &values, shape, &relations->monomials));
    SGB_TRY(sgb_matrix_init(runtime, &sum, 1, values.columns));
    for (size_t i = 0; i < relations->count && sgb_shape_degree(shape) > 0; i++) {
        sgb_matrix_zero(sum);
        sgb_combine_terms(sum, sgb_system_at(relations, i), values);
        sgb_univariate_from_row(&value, sum);
        divide(shape, &value);
        SGB_TRY(sgb_poll(runtime->context));
    }
    sgb_shape_reduce(shape);
    return SGB_OK;
}
