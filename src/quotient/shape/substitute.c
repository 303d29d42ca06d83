/* Substituting a shape into polynomials. A monomial costs one product, of its two halves, and is
 * left unreduced. The halves are shared, and a polynomial costs one reduction. */
#include "quotient/shape/shape.h"

#include "base/memory.h"
#include "quotient/toric/relations.h"
#include "runtime/scheduler.h"

enum {
    RELATIONS_PER_ROUND = 256, /* that are reduced together, before the eliminant may shrink */
};

/* How a monomial's value is made: from two halves, or else it is 1 or a generator. */
typedef struct recipe {
    uint32_t left, right; /* SGB_ABSENT and the generator, or SGB_ABSENT twice for 1 */
    uint32_t depth;       /* above that of either half */
} recipe;

typedef struct substitution {
    sgb_context *context;
    const sgb_shape *shape;
    const sgb_system *relations;
    sgb_modulus modulus;
    sgb_monomials halves;
    recipe *of_halves, *of_monomials;
    size_t capacity;
    sgb_poly *half_values; /* reduced */
    uint32_t depth;        /* of the halves that are being computed */
    sgb_matrix values;     /* of the monomials */
    sgb_matrix sums;       /* of the relations from `first` on */
    size_t first;
} substitution;

static void substitution_clear(substitution *self)
{
    for (size_t i = 0; self->half_values != NULL && i < self->halves.count; i++) {
        sgb_poly_clear(&self->half_values[i]);
    }
    sgb_free(self->half_values);
    sgb_free(self->of_halves);
    sgb_free(self->of_monomials);
    sgb_monomials_clear(&self->halves);
    sgb_modulus_clear(&self->modulus);
    sgb_matrix_clear(&self->values);
    sgb_matrix_clear(&self->sums);
}

static sgb_status split(substitution *self, recipe *result, sgb_monomial monomial);

static sgb_status find_or_add_half(substitution *self, uint32_t *number, sgb_monomial monomial)
{
    *number = sgb_monomials_find(&self->halves, monomial);
    if (*number != SGB_ABSENT) {
        return SGB_OK;
    }
    recipe own;
    SGB_TRY(split(self, &own, monomial));
    SGB_TRY(
        SGB_GROW(self->context, &self->of_halves, &self->capacity, (size_t)self->halves.count + 1));
    SGB_TRY(sgb_monomials_insert(self->context, &self->halves, monomial, number));
    self->of_halves[*number] = own;
    return SGB_OK;
}

static sgb_status split(substitution *self, recipe *result, sgb_monomial monomial)
{
    *result = (recipe){SGB_ABSENT, SGB_ABSENT, 0};
    if (monomial.count == 0) {
        return SGB_OK;
    }
    const sgb_factor first = monomial.factors[0];
    if (monomial.count == 1 && first.exponent == 1) {
        result->right = first.variable;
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
    SGB_TRY(find_or_add_half(self, &result->left, left));
    SGB_TRY(find_or_add_half(self, &result->right, right));
    result->depth =
        1 + SGB_MAX(self->of_halves[result->left].depth, self->of_halves[result->right].depth);
    return SGB_OK;
}

/* The value has fewer than twice as many coefficients as the eliminant's degree. */
static void evaluate(const substitution *self, sgb_poly *value, recipe own)
{
    if (own.left != SGB_ABSENT) {
        sgb_poly_multiply(value, &self->half_values[own.left], &self->half_values[own.right]);
    } else if (own.right != SGB_ABSENT) {
        sgb_poly_copy(value, &self->shape->coordinates[own.right]);
    } else {
        sgb_poly_set_constant(value, 1);
    }
}

static sgb_status half_task(void *argument, size_t index, sgb_worker *worker)
{
    const substitution *self = argument;
    if (self->of_halves[index].depth == self->depth) {
        SGB_SCOPED(sgb_poly) value = sgb_poly_zero(&worker->runtime->field);
        evaluate(self, &value, self->of_halves[index]);
        sgb_poly_reduce(&value, &self->modulus);
        self->half_values[index] = sgb_poly_zero(&worker->runtime->field);
        sgb_poly_copy(&self->half_values[index], &value);
    }
    return SGB_OK;
}

static sgb_status monomial_task(void *argument, size_t index, sgb_worker *worker)
{
    const substitution *self = argument;
    SGB_SCOPED(sgb_poly) value = sgb_poly_zero(&worker->runtime->field);
    evaluate(self, &value, self->of_monomials[index]);
    sgb_poly_to_row(sgb_matrix_row_range(self->values, index, 1), &value);
    return SGB_OK;
}

static sgb_status evaluate_monomials(sgb_runtime *runtime, substitution *self)
{
    const sgb_monomials *monomials = &self->relations->monomials;
    const size_t degree = sgb_shape_degree(self->shape);
    const double product = sgb_poly_product_work(degree);
    uint32_t deepest = 0;
    SGB_TRY(SGB_NEW(self->context, &self->of_monomials, monomials->count));
    for (uint32_t i = 0; i < monomials->count; i++) {
        SGB_TRY(split(self, &self->of_monomials[i], sgb_monomials_at(monomials, i)));
        deepest = SGB_MAX(deepest, self->of_monomials[i].depth);
    }
    SGB_TRY(sgb_require_memory(self->context,
                               (double)self->halves.count * (double)degree * sizeof(ulong),
                               "substituting the parametrisation"));
    SGB_TRY(SGB_NEW(self->context, &self->half_values, self->halves.count));
    for (self->depth = 0; self->depth < deepest; self->depth++) {
        const double work = self->depth > 0 ? 3 * product * self->halves.count / deepest : 0;
        SGB_TRY(sgb_parallel_for(runtime, "halves", self->halves.count, work, half_task, self));
    }
    SGB_TRY(sgb_matrix_init(runtime, &self->values, monomials->count, 2 * degree));
    return sgb_parallel_for(runtime, "monomials", monomials->count, product * monomials->count,
                            monomial_task, self);
}

static sgb_status relation_task(void *argument, size_t index, sgb_worker *worker)
{
    const substitution *self = argument;
    const sgb_matrix sum = sgb_matrix_row_range(self->sums, index, 1);
    SGB_SCOPED(sgb_poly) value = sgb_poly_zero(&worker->runtime->field);
    sgb_matrix_zero(sum);
    sgb_combine_terms(sum, sgb_system_at(self->relations, self->first + index), self->values);
    sgb_poly_from_row(&value, sum);
    sgb_poly_reduce(&value, &self->modulus);
    sgb_matrix_zero(sum);
    sgb_poly_to_row(sum, &value);
    return SGB_OK;
}

/* Replaces the eliminant by its gcd with `value`, which is usually a multiple of it. */
static sgb_status divide(sgb_runtime *runtime, sgb_shape *shape, sgb_poly *value)
{
    sgb_poly_remainder(value, value, &shape->eliminant);
    sgb_poly_gcd(&shape->eliminant, NULL, &shape->eliminant, value);
    return sgb_poll(runtime->context);
}

sgb_status sgb_shape_impose(sgb_runtime *runtime, sgb_shape *shape, const sgb_system *relations)
{
    const sgb_field *field = &runtime->field;
    SGB_SCOPED(sgb_poly) value = sgb_poly_zero(field);
    sgb_poly_set(&value, 1, sgb_field_minus_one(field));
    for (uint32_t g = 0; g < shape->generators; g++) {
        sgb_poly_add_multiple(&value, &shape->coordinates[g], shape->form[g]);
    }
    SGB_TRY(divide(runtime, shape, &value));
    sgb_shape_reduce(shape);
    if (sgb_shape_degree(shape) == 0 || relations->count == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_poly) first_eliminant = sgb_poly_zero(field);
    sgb_poly_copy(&first_eliminant, &shape->eliminant);
    SGB_SCOPED(substitution)
    self = {runtime->context, shape, relations, .modulus = sgb_modulus_of(&first_eliminant)};
    const double work = 2 * sgb_poly_product_work(sgb_shape_degree(shape));
    SGB_TRY(evaluate_monomials(runtime, &self));
    SGB_TRY(sgb_matrix_init(runtime, &self.sums, SGB_MIN(relations->count, RELATIONS_PER_ROUND),
                            self.values.columns));
    for (; self.first < relations->count && sgb_shape_degree(shape) > 0;
         self.first += self.sums.rows) {
        const size_t count = SGB_MIN(self.sums.rows, relations->count - self.first);
        SGB_TRY(sgb_parallel_for(runtime, "relations", count, work * (double)count, relation_task,
                                 &self));
        for (size_t i = 0; i < count && sgb_shape_degree(shape) > 0; i++) {
            const sgb_matrix sum = sgb_matrix_row_range(self.sums, i, 1);
            if (!sgb_matrix_is_zero(sum)) {
                sgb_poly_from_row(&value, sum);
                SGB_TRY(divide(runtime, shape, &value));
            }
        }
    }
    sgb_shape_reduce(shape);
    return SGB_OK;
}
