/* With x_i = W_i(T) / W(T), a polynomial times a power of W is some F in Z[T], which Q must divide.
 * F is never expanded. It is evaluated at one more consecutive integers than its degree; each value
 * must be a multiple of Q's; and the quotients must have the vanishing differences of a polynomial
 * of the right degree. That is several times faster than products of polynomials, and comes in
 * small, independent pieces. */
#include "solve/rational/substitute.h"

#include <math.h>

#include "runtime/scheduler.h"
#include "solve/rational/lifting/numbers.h"
#include "system/rational.h"

/* Q is known not to vanish at an integer if it does not modulo this prime. */
static const ulong WITNESS = UINT64_C(2305843009213693951);

typedef struct equation {
    int64_t degree; /* in the variables other than T */
    int64_t points; /* one more than the degree of F */
    sgb_integers quotients;
} equation;

typedef struct substitution {
    const sgb_system *system;
    const sgb_rational_parametrization *parametrization;
    uint32_t own_variable; /* that is T itself, or SGB_ABSENT */

    sgb_integers coefficients; /* of the terms, without denominators */
    sgb_integers scales;       /* that bring the numerators, and last Q', to one denominator */
    sgb_integer_polynomial derivative;
    equation *equations;
    int64_t first, points; /* each equation takes those in the middle */
    atomic_bool has_failed;
} substitution;

static void substitution_clear(substitution *self)
{
    for (size_t i = 0; self->equations != NULL && i < self->system->count; i++) {
        sgb_integers_clear(&self->equations[i].quotients);
    }
    sgb_free(self->equations);
    sgb_integers_clear(&self->coefficients);
    sgb_integers_clear(&self->scales);
    fmpz_poly_clear(&self->derivative);
}

static uint32_t own_variable(const sgb_rational_parametrization *parametrization)
{
    uint32_t variable = SGB_ABSENT;
    for (uint32_t v = 0; v < parametrization->variables; v++) {
        if (parametrization->form[v] != 0) {
            if (variable != SGB_ABSENT || parametrization->form[v] != 1) {
                return SGB_ABSENT;
            }
            variable = v;
        }
    }
    return variable;
}

static int64_t exponent_of(sgb_monomial monomial, uint32_t variable)
{
    for (size_t j = 0; j < monomial.count; j++) {
        if (monomial.factors[j].variable == variable) {
            return monomial.factors[j].exponent;
        }
    }
    return 0;
}

/* Sets the degree, and returns the number of points. */
static double measure(const sgb_system *system, size_t index, uint32_t own, size_t solutions,
                      int64_t *degree)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    int64_t in_own = 0;
    *degree = 0;
    for (size_t k = 0; k < f.count; k++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[k].monomial);
        const int64_t exponent = exponent_of(monomial, own);
        in_own = SGB_MAX(in_own, exponent);
        *degree = SGB_MAX(*degree, sgb_monomial_degree(monomial) - exponent);
    }
    return (double)in_own + (double)*degree * (double)(solutions - 1) + 1;
}

/* Of a value of Q, or of a numerator. */
static double value_limbs(const sgb_rational_parametrization *parametrization, double points)
{
    const sgb_integer_polynomial *eliminant = &parametrization->eliminant;
    return 1 + ((double)sgb_most_bits(eliminant->coeffs, eliminant->length) +
                (double)eliminant->length * log2(points)) /
                   FLINT_BITS;
}

/* Of the value of an equation's F. */
static double equation_limbs(const sgb_rational_parametrization *parametrization, int64_t degree,
                             double points)
{
    const double in_own = points - (double)degree * (double)(parametrization->degree - 1);
    return (double)degree * value_limbs(parametrization, points) +
           in_own * log2(points) / FLINT_BITS + 1;
}

double sgb_substitution_cost(const sgb_system *system,
                             const sgb_rational_parametrization *parametrization)
{
    const uint32_t own = own_variable(parametrization);
    double cost = 0, most_points = 1, most_limbs = 1;
    for (size_t i = 0; i < system->count; i++) {
        int64_t degree = 0;
        const double points = measure(system, i, own, parametrization->degree, &degree);
        const double limbs = equation_limbs(parametrization, degree, points);
        cost += points * (points / 4 + (double)sgb_system_at(system, i).count) * limbs;
        most_points = fmax(most_points, points);
        most_limbs = fmax(most_limbs, limbs);
    }
    const double values = (system->variables + 2.0) * (double)parametrization->degree *
                          value_limbs(parametrization, most_points);
    const double products =
        (system->monomials.count + 2.0 * (double)system->count) * 2 * pow(most_limbs, 1.5);
    return SGB_LIMB_WORK * (cost + most_points * (values + products));
}

static bool form_is_root(const sgb_rational_parametrization *parametrization,
                         const sgb_integer_polynomial *derivative)
{
    /* The sum must be T Q' modulo Q, which is T Q' - D Q. */
    fmpq_poly_t sum, term;
    fmpq_poly_init(sum);
    fmpq_poly_init(term);
    fmpq_poly_set_fmpz_poly(sum, &parametrization->eliminant);
    fmpq_poly_scalar_mul_ui(sum, sum, parametrization->degree);
    for (uint32_t v = 0; v < parametrization->variables; v++) {
        fmpq_poly_scalar_mul_si(term, &parametrization->numerators[v], parametrization->form[v]);
        fmpq_poly_add(sum, sum, term);
    }
    fmpq_poly_set_fmpz_poly(term, derivative);
    fmpq_poly_shift_left(term, term, 1);
    const bool is_root = fmpq_poly_equal(sum, term);
    fmpq_poly_clear(sum);
    fmpq_poly_clear(term);
    return is_root;
}

static sgb_status clear_denominators(sgb_context *context, substitution *self)
{
    const sgb_system *system = self->system;
    SGB_TRY(sgb_integers_init(context, &self->coefficients, system->term_count));
    for (size_t i = 0, first = 0; i < system->count; first = system->ends[i++]) {
        SGB_SCOPED(sgb_integer) common = 1;
        for (size_t k = first; k < system->ends[i]; k++) {
            fmpz_lcm(&common, &common, fmpq_denref(sgb_rational_of(system, system->terms[k])));
        }
        for (size_t k = first; k < system->ends[i]; k++) {
            const fmpq *value = sgb_rational_of(system, system->terms[k]);
            fmpz_divexact(&self->coefficients.at[k], &common, fmpq_denref(value));
            fmpz_mul(&self->coefficients.at[k], &self->coefficients.at[k], fmpq_numref(value));
        }
        SGB_TRY(sgb_poll(context));
    }
    const fmpq_poly_struct *numerators = self->parametrization->numerators;
    SGB_TRY(sgb_integers_init(context, &self->scales, (size_t)system->variables + 1));
    fmpz *common = &self->scales.at[system->variables];
    fmpz_one(common);
    for (uint32_t v = 0; v < system->variables; v++) {
        fmpz_lcm(common, common, numerators[v].den);
    }
    for (uint32_t v = 0; v < system->variables; v++) {
        fmpz_divexact(&self->scales.at[v], common, numerators[v].den);
    }
    return SGB_OK;
}

/* Finds consecutive integers, around 0 if it can, at none of which Q vanishes. */
static sgb_status choose_points(sgb_context *context, substitution *self)
{
    nmod_poly_t image;
    nmod_poly_init(image, WITNESS);
    fmpz_poly_get_nmod_poly(image, &self->parametrization->eliminant);
    sgb_status status = SGB_OK;
    self->first = -self->points / 2;
    for (int64_t t = self->first; t < self->first + self->points && status == SGB_OK; t++) {
        if (nmod_poly_evaluate_nmod(image, t < 0 ? WITNESS - (ulong)-t : (ulong)t) == 0) {
            self->first = t + 1;
        }
        status = sgb_poll(context);
    }
    nmod_poly_clear(image);
    return status;
}

static sgb_status plan_equations(sgb_context *context, substitution *self)
{
    const sgb_system *system = self->system;
    SGB_TRY(SGB_NEW(context, &self->equations, system->count));
    double bytes = 0;
    for (size_t i = 0; i < system->count; i++) {
        equation *own = &self->equations[i];
        const double points =
            measure(system, i, self->own_variable, self->parametrization->degree, &own->degree);
        bytes +=
            points * equation_limbs(self->parametrization, own->degree, points) * sizeof(ulong);
        SGB_TRY(sgb_require_memory(context, bytes, "substituting the parametrisation"));
        own->points = (int64_t)points;
        self->points = SGB_MAX(self->points, own->points);
        SGB_TRY(sgb_integers_init(context, &own->quotients, (size_t)own->points));
    }
    return choose_points(context, self);
}

static void evaluate(fmpz *value, const fmpz *coefficients, slong length, int64_t t)
{
    fmpz_zero(value);
    for (slong j = length; j-- > 0;) {
        fmpz_mul_si(value, value, t);
        fmpz_add(value, value, &coefficients[j]);
    }
}

/* Sets each variable's W_i, or T itself, and after them W and Q. */
static sgb_status evaluate_variables(sgb_context *context, const substitution *self, fmpz *values,
                                     int64_t t)
{
    const sgb_rational_parametrization *parametrization = self->parametrization;
    const uint32_t n = parametrization->variables;
    for (uint32_t v = 0; v < n; v++) {
        const fmpq_poly_struct *numerator = &parametrization->numerators[v];
        if (v == self->own_variable) {
            fmpz_set_si(&values[v], t);
            continue;
        }
        evaluate(&values[v], numerator->coeffs, numerator->length, t);
        fmpz_mul(&values[v], &values[v], &self->scales.at[v]);
        SGB_TRY(sgb_poll(context));
    }
    evaluate(&values[n], self->derivative.coeffs, self->derivative.length, t);
    fmpz_mul(&values[n], &values[n], &self->scales.at[n]);
    evaluate(&values[n + 1], parametrization->eliminant.coeffs, parametrization->eliminant.length,
             t);
    return SGB_OK;
}

static sgb_status evaluate_monomials(sgb_context *context, const sgb_monomials *monomials,
                                     fmpz *products, const fmpz *values)
{
    SGB_SCOPED(sgb_integer) power = 0;
    for (uint32_t m = 0; m < monomials->count; m++) {
        const sgb_monomial monomial = sgb_monomials_at(monomials, m);
        fmpz_one(&products[m]);
        for (size_t j = 0; j < monomial.count; j++) {
            fmpz_pow_ui(&power, &values[monomial.factors[j].variable],
                        (ulong)monomial.factors[j].exponent);
            fmpz_mul(&products[m], &products[m], &power);
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* Sums the terms of each degree, and then those sums by Horner's rule in W. */
static sgb_status evaluate_equation(sgb_context *context, const substitution *self, fmpz *value,
                                    size_t index, const fmpz *products, const fmpz *denominator)
{
    const sgb_system *system = self->system;
    SGB_SCOPED(sgb_integers) sums = {0};
    SGB_TRY(sgb_integers_init(context, &sums, (size_t)self->equations[index].degree + 1));
    for (size_t k = index > 0 ? system->ends[index - 1] : 0; k < system->ends[index]; k++) {
        const uint32_t number = system->terms[k].monomial;
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, number);
        const int64_t degree =
            sgb_monomial_degree(monomial) - exponent_of(monomial, self->own_variable);
        fmpz_addmul(&sums.at[degree], &self->coefficients.at[k], &products[number]);
    }
    for (size_t degree = 0; degree < sums.count; degree++) {
        fmpz_mul(value, value, denominator);
        fmpz_add(value, value, &sums.at[degree]);
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status substitute_point(void *argument, size_t point, sgb_worker *worker)
{
    substitution *self = argument;
    sgb_context *context = worker->runtime->context;
    const sgb_system *system = self->system;
    const uint32_t n = system->variables;
    SGB_SCOPED(sgb_integers) values = {0};
    SGB_SCOPED(sgb_integers) products = {0};
    SGB_TRY(sgb_integers_init(context, &values, (size_t)n + 2));
    SGB_TRY(sgb_integers_init(context, &products, system->monomials.count));
    SGB_TRY(evaluate_variables(context, self, values.at, self->first + (int64_t)point));
    SGB_TRY(evaluate_monomials(context, &system->monomials, products.at, values.at));
    for (size_t i = 0; i < system->count; i++) {
        const equation *own = &self->equations[i];
        const int64_t place = (int64_t)point - (self->points - own->points) / 2;
        if (place < 0 || place >= own->points) {
            continue;
        }
        SGB_SCOPED(sgb_integer) value = 0;
        SGB_SCOPED(sgb_integer) remainder = 0;
        SGB_TRY(evaluate_equation(context, self, &value, i, products.at, &values.at[n]));
        fmpz_tdiv_qr(&own->quotients.at[place], &remainder, &value, &values.at[n + 1]);
        if (!fmpz_is_zero(&remainder)) {
            self->has_failed = true;
        }
    }
    return SGB_OK;
}

/* The quotient's degree is D less than F's, so once D differences are left they are all zero. */
static sgb_status take_differences(void *argument, size_t index, sgb_worker *worker)
{
    substitution *self = argument;
    sgb_integers *quotients = &self->equations[index].quotients;
    size_t count = quotients->count;
    for (; count > self->parametrization->degree; count--) {
        _fmpz_vec_sub(quotients->at, quotients->at, quotients->at + 1, (slong)count - 1);
        SGB_TRY(sgb_poll(worker->runtime->context));
    }
    if (!_fmpz_vec_is_zero(quotients->at, (slong)count)) {
        self->has_failed = true;
    }
    sgb_integers_clear(quotients);
    return SGB_OK;
}

sgb_status sgb_parametrization_solves(sgb_runtime *runtime, const sgb_system *system,
                                      const sgb_rational_parametrization *parametrization,
                                      bool *solves)
{
    SGB_SCOPED(substitution) self = {system, parametrization,
                                     .own_variable = own_variable(parametrization)};
    fmpz_poly_derivative(&self.derivative, &parametrization->eliminant);
    *solves = form_is_root(parametrization, &self.derivative);
    if (!*solves) {
        return SGB_OK;
    }
    const double work = sgb_substitution_cost(system, parametrization);
    SGB_TRY(clear_denominators(runtime->context, &self));
    SGB_TRY(plan_equations(runtime->context, &self));
    SGB_TRY(sgb_parallel_for(runtime, "substitution", (size_t)self.points, work, substitute_point,
                             &self));
    SGB_TRY(
        sgb_parallel_for(runtime, "differences", system->count, work / 4, take_differences, &self));
    *solves = !self.has_failed;
    return SGB_OK;
}
