/* Substituting a shape into polynomials. A monomial is the product of two halves, which many share.
 * With the halves transformed, it costs one pass over their values. A product of matrices sums the
 * terms, and only each polynomial is transformed back and reduced. */
#include "quotient/shape/shape.h"

#include "base/memory.h"
#include "linalg/product.h"
#include "quotient/shape/grid.h"

enum {
    /* Monomials whose values are held at once: a whole depth of the product kernel. */
    MONOMIALS_PER_ROUND = SGB_MAX_DEPTH,
    /* A term by itself costs about as much as this many entries of a product of matrices. */
    TERM_SLOWDOWN = 16,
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
    sgb_grid grid;
    sgb_matrix divisor; /* the transforms of Q - T^D, and of the quotient of T^(2D - 1) by Q */
    sgb_monomials halves;
    recipe *of_halves, *of_monomials;
    size_t capacity;
    sgb_matrix half_values; /* reduced. These and the next are transforms, a row each */
    uint32_t depth;         /* of the halves that are being computed */
    sgb_matrix values;      /* of a round of monomials, from number `first` on */
    size_t first;
    sgb_matrix weights; /* their coefficients in each relation; none if the relations are sparse */
    sgb_matrix sums;    /* of the relations */
} substitution;

static void substitution_clear(substitution *self)
{
    sgb_matrix_clear(&self->half_values);
    sgb_free(self->of_halves);
    sgb_free(self->of_monomials);
    sgb_monomials_clear(&self->halves);
    sgb_grid_clear(&self->grid);
    sgb_matrix_clear(&self->divisor);
    sgb_matrix_clear(&self->values);
    sgb_matrix_clear(&self->weights);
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

/* Writes the factors with one of them cut in two, at half the degree, and returns how many lie
 * before the cut. The exponent after the cut may be 0. */
static size_t halve(sgb_factor *factors, sgb_monomial monomial)
{
    int64_t wanted = sgb_monomial_degree(monomial) / 2;
    size_t cut = 0;
    for (; monomial.factors[cut].exponent < wanted; cut++) {
        wanted -= monomial.factors[cut].exponent;
    }
    for (size_t k = 0; k <= monomial.count; k++) {
        factors[k] = monomial.factors[k - (k > cut)];
    }
    factors[cut].exponent = (int32_t)wanted;
    factors[cut + 1].exponent -= (int32_t)wanted;
    return cut + 1;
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
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(self->context, &factors, monomial.count + 1));
    const size_t middle = halve(factors, monomial);
    const size_t skipped = factors[middle].exponent == 0; /* the cut fell between two variables */
    SGB_TRY(find_or_add_half(self, &result->left, (sgb_monomial){factors, middle}));
    SGB_TRY(find_or_add_half(
        self, &result->right,
        (sgb_monomial){factors + middle + skipped, monomial.count + 1 - middle - skipped}));
    result->depth =
        1 + SGB_MAX(self->of_halves[result->left].depth, self->of_halves[result->right].depth);
    return SGB_OK;
}

static sgb_matrix row_of(sgb_matrix matrix, size_t row)
{
    return sgb_matrix_row_range(matrix, row, 1);
}

/* Sets the transform of a polynomial, without its coefficients from T^D on. */
static sgb_status transform_poly(sgb_worker *worker, const substitution *self, sgb_matrix values,
                                 const sgb_poly *f)
{
    SGB_SCOPED(sgb_matrix) row = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &row, 1, self->grid.length + 1));
    sgb_poly_to_row(row, f);
    return sgb_grid_forward(worker, &self->grid, values,
                            sgb_matrix_column_range(row, 0, self->grid.length));
}

static sgb_status prepare_division(sgb_runtime *runtime, substitution *self)
{
    const size_t degree = sgb_shape_degree(self->shape);
    SGB_SCOPED(sgb_poly) reciprocal = sgb_poly_zero(&runtime->field);
    sgb_poly_set(&reciprocal, 2 * degree - 1, 1);
    sgb_poly_quotient(&reciprocal, &reciprocal, &self->shape->eliminant);
    SGB_TRY(sgb_grid_init(runtime, &self->grid, degree));
    SGB_TRY(sgb_matrix_init(runtime, &self->divisor, 2, self->grid.size));
    sgb_worker *worker = sgb_main_worker(runtime);
    SGB_TRY(transform_poly(worker, self, row_of(self->divisor, 0), &self->shape->eliminant));
    return transform_poly(worker, self, row_of(self->divisor, 1), &reciprocal);
}

/* Replaces a transform by the D coefficients of its remainder modulo Q, by Barrett's method. */
static sgb_status reduce(sgb_worker *worker, const substitution *self, sgb_matrix values)
{
    const sgb_grid *grid = &self->grid;
    const size_t degree = grid->length;
    const sgb_matrix dividend = sgb_matrix_column_range(values, 0, 2 * degree);
    SGB_SCOPED(sgb_matrix) product = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &product, 1, 2 * degree));
    SGB_TRY(sgb_grid_back(worker, grid, dividend, values));
    SGB_TRY(sgb_grid_product(worker, grid, product,
                             sgb_matrix_column_range(dividend, degree, degree),
                             row_of(self->divisor, 1)));
    const sgb_matrix low = sgb_matrix_column_range(product, 0, degree);
    SGB_TRY(sgb_grid_product(worker, grid, low,
                             sgb_matrix_column_range(product, degree - 1, degree),
                             row_of(self->divisor, 0)));
    sgb_matrix_add_multiple(sgb_matrix_column_range(dividend, 0, degree), low,
                            sgb_field_minus_one(values.field));
    return SGB_OK;
}

static double reduction_work(const sgb_grid *grid)
{
    return 3 * grid->back_work + 2 * grid->multiply_work;
}

/* Sets the transform of a monomial's value, which is not reduced. */
static sgb_status evaluate(sgb_worker *worker, const substitution *self, sgb_matrix values,
                           recipe own)
{
    if (own.left != SGB_ABSENT) {
        sgb_grid_multiply(&self->grid, values, row_of(self->half_values, own.left),
                          row_of(self->half_values, own.right));
        return SGB_OK;
    }
    if (own.right != SGB_ABSENT) {
        return transform_poly(worker, self, values, &self->shape->coordinates[own.right]);
    }
    SGB_SCOPED(sgb_poly) one = sgb_poly_zero(values.field);
    sgb_poly_set_constant(&one, 1);
    return transform_poly(worker, self, values, &one);
}

static sgb_status half_task(void *argument, size_t index, sgb_worker *worker)
{
    const substitution *self = argument;
    const sgb_matrix values = row_of(self->half_values, index);
    if (self->of_halves[index].depth != self->depth) {
        return SGB_OK;
    }
    if (self->depth == 0) {
        return evaluate(worker, self, values, self->of_halves[index]);
    }
    SGB_SCOPED(sgb_matrix) product = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &product, 1, values.columns));
    SGB_TRY(evaluate(worker, self, product, self->of_halves[index]));
    SGB_TRY(reduce(worker, self, product));
    return sgb_grid_forward(worker, &self->grid, values,
                            sgb_matrix_column_range(product, 0, self->grid.length));
}

static sgb_status evaluate_halves(sgb_runtime *runtime, substitution *self)
{
    const sgb_monomials *monomials = &self->relations->monomials;
    uint32_t deepest = 0;
    SGB_TRY(SGB_NEW(self->context, &self->of_monomials, monomials->count));
    for (uint32_t i = 0; i < monomials->count; i++) {
        SGB_TRY(split(self, &self->of_monomials[i], sgb_monomials_at(monomials, i)));
        deepest = SGB_MAX(deepest, self->of_monomials[i].depth);
    }
    SGB_TRY(sgb_matrix_init(runtime, &self->half_values, self->halves.count, self->grid.size));
    for (self->depth = 0; self->depth < deepest; self->depth++) {
        const double each = self->depth > 0 ? reduction_work(&self->grid) : self->grid.back_work;
        SGB_TRY(sgb_parallel_for(runtime, "halves", self->halves.count,
                                 each * self->halves.count / deepest, half_task, self));
    }
    return SGB_OK;
}

static sgb_status monomial_task(void *argument, size_t index, sgb_worker *worker)
{
    const substitution *self = argument;
    return evaluate(worker, self, row_of(self->values, index),
                    self->of_monomials[self->first + index]);
}

/* Takes a relation's terms in this round: into its weights, or straight into its sum. */
static sgb_status terms_task(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const substitution *self = argument;
    const sgb_polynomial f = sgb_system_at(self->relations, index);
    for (size_t j = 0; j < f.count; j++) {
        const size_t row = f.terms[j].monomial - self->first;
        if (f.terms[j].monomial < self->first || row >= self->values.rows) {
            continue;
        }
        if (self->weights.rows > 0) {
            sgb_matrix_set(&self->weights, index, row, f.terms[j].coefficient);
        } else {
            sgb_matrix_add_multiple(row_of(self->sums, index), row_of(self->values, row),
                                    f.terms[j].coefficient);
        }
    }
    return SGB_OK;
}

static sgb_status reduce_task(void *argument, size_t index, sgb_worker *worker)
{
    const substitution *self = argument;
    return reduce(worker, self, row_of(self->sums, index));
}

/* Sets the first D columns of the sums to the relations' values, reduced. */
static sgb_status evaluate_relations(sgb_runtime *runtime, substitution *self)
{
    const sgb_system *relations = self->relations;
    const size_t monomials = relations->monomials.count, size = self->grid.size;
    const size_t round = SGB_MIN(monomials, MONOMIALS_PER_ROUND);
    const double product = self->grid.multiply_work;
    const double term_work = TERM_SLOWDOWN * (double)relations->term_count;
    const bool is_dense = term_work > (double)relations->count * (double)monomials;
    SGB_TRY(sgb_matrix_init(runtime, &self->values, round, size));
    SGB_TRY(sgb_matrix_init(runtime, &self->sums, relations->count, size));
    SGB_TRY(sgb_matrix_init(runtime, &self->weights, is_dense ? relations->count : 0, round));
    for (; self->first < monomials; self->first += round) {
        const size_t count = self->values.rows = SGB_MIN(round, monomials - self->first);
        SGB_TRY(sgb_parallel_for(runtime, "monomials", count, product * (double)count,
                                 monomial_task, self));
        sgb_matrix_zero(self->weights);
        SGB_TRY(sgb_parallel_for(runtime, "terms", relations->count,
                                 term_work * (is_dense ? 1 : (double)size), terms_task, self));
        if (is_dense) {
            SGB_TRY(sgb_product(runtime, self->sums, SGB_ADD,
                                sgb_matrix_column_range(self->weights, 0, count), self->values));
        }
    }
    return sgb_parallel_for(runtime, "relations", relations->count,
                            reduction_work(&self->grid) * (double)relations->count, reduce_task,
                            self);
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
    SGB_SCOPED(substitution) self = {runtime->context, shape, .relations = relations};
    SGB_TRY(prepare_division(runtime, &self));
    SGB_TRY(evaluate_halves(runtime, &self));
    SGB_TRY(evaluate_relations(runtime, &self));
    for (size_t i = 0; i < relations->count && sgb_shape_degree(shape) > 0; i++) {
        const sgb_matrix sum = sgb_matrix_column_range(row_of(self.sums, i), 0, self.grid.length);
        if (!sgb_matrix_is_zero(sum)) {
            sgb_poly_from_row(&value, sum);
            SGB_TRY(divide(runtime, shape, &value));
        }
    }
    sgb_shape_reduce(shape);
    return SGB_OK;
}
