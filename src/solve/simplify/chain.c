/* Substituting a chain of definitions. A polynomial in the free variables x and y is held as one in
 * T, with x = T and y = T^s for an s above every degree, so that its products are univariate. */
#include <inttypes.h>

#include "groebner/run/allowance.h"
#include "poly/poly.h"
#include "semigroup/weights.h"
#include "solve/simplify/definitions.h"
#include "solve/simplify/degrees.h"
#include "solve/simplify/rules.h"

enum {
    COPIES_PER_PRODUCT = 16, /* that FLINT holds at once, in polynomials of the result's length */
};

typedef struct expansion {
    sgb_runtime *runtime;
    const sgb_system *system;
    sgb_definitions definitions;
    sgb_poly *values; /* of each variable, and then of each monomial; no field until it is known */
    double bytes;     /* that those take */
} expansion;

static void expansion_clear(expansion *self)
{
    const size_t count = (size_t)self->system->variables + self->system->monomials.count;
    for (size_t i = 0; self->values != NULL && i < count; i++) {
        sgb_poly_clear(&self->values[i]);
    }
    sgb_free(self->values);
    sgb_definitions_clear(&self->definitions);
}

static sgb_status multiply(const expansion *self, sgb_poly *f, const sgb_poly *g)
{
    const size_t length = sgb_poly_length(f) + sgb_poly_length(g);
    SGB_TRY(
        sgb_require_memory(self->runtime->context,
                           self->bytes + COPIES_PER_PRODUCT * (double)length * sizeof(sgb_residue),
                           "substituting the definitions"));
    const double work = sgb_poly_product_work(length / 2);
    SGB_TRY(sgb_require_work(self->runtime, work));
    sgb_poly_multiply(f, f, g);
    sgb_count_work(self->runtime, (uint64_t)work);
    return sgb_poll(self->runtime->context);
}

static sgb_status expand_monomial(expansion *self, sgb_poly *value, sgb_monomial monomial)
{
    *value = sgb_poly_zero(&self->runtime->field);
    sgb_poly_set_constant(value, 1);
    for (size_t k = 0; k < monomial.count; k++) {
        SGB_SCOPED(sgb_poly) square = sgb_poly_zero(value->field);
        sgb_poly_copy(&square, &self->values[monomial.factors[k].variable]);
        for (int32_t exponent = monomial.factors[k].exponent; exponent > 0; exponent /= 2) {
            if (exponent % 2 == 1) {
                SGB_TRY(multiply(self, value, &square));
            }
            if (exponent > 1) {
                SGB_TRY(multiply(self, &square, &square));
            }
        }
    }
    self->bytes += (double)sgb_poly_length(value) * sizeof(sgb_residue);
    return SGB_OK;
}

static bool is_variable(sgb_monomial monomial, uint32_t variable)
{
    return monomial.count == 1 && monomial.factors[0].variable == variable;
}

/* For the definition c z + g, this is -1/c. */
static sgb_residue solving_factor(const expansion *self, struct sgb_definition definition)
{
    const sgb_field *field = &self->runtime->field;
    const sgb_term *term = sgb_system_at(self->system, definition.polynomial).terms;
    while (!is_variable(sgb_monomials_at(&self->system->monomials, term->monomial),
                        definition.variable)) {
        term++;
    }
    return sgb_field_negate(field, sgb_field_invert(field, term->coefficient));
}

/* Adds to `sum` the terms of a polynomial, but for that of the variable `defined`. */
static sgb_status expand(expansion *self, sgb_poly *sum, size_t index, uint32_t defined)
{
    const sgb_system *system = self->system;
    const sgb_polynomial f = sgb_system_at(system, index);
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        sgb_poly *value = &self->values[system->variables + f.terms[j].monomial];
        if (is_variable(monomial, defined)) {
            continue;
        }
        if (value->field == NULL) {
            SGB_TRY(expand_monomial(self, value, monomial));
        }
        sgb_poly_add_multiple(sum, value, f.terms[j].coefficient);
    }
    self->bytes += (double)sgb_poly_length(sum) * sizeof(sgb_residue);
    return sgb_poll(self->runtime->context);
}

static sgb_status append(sgb_context *context, sgb_system *system, const sgb_poly *f, size_t stride)
{
    for (size_t k = sgb_poly_length(f); k-- > 0;) {
        const sgb_factor factors[] = {{0, (int32_t)(k % stride)}, {1, (int32_t)(k / stride)}};
        const bool has_x = k % stride > 0, has_y = k >= stride;
        SGB_TRY(sgb_system_add_term(context, system,
                                    (sgb_monomial){factors + !has_x, (size_t)has_x + has_y},
                                    sgb_poly_get(f, k)));
    }
    return sgb_system_end_polynomial(context, system);
}

/* Initialises `base` to the other polynomials, in the free variables. */
static sgb_status substitute(expansion *self, sgb_system *base)
{
    sgb_context *context = self->runtime->context;
    const sgb_field *field = &self->runtime->field;
    const sgb_system *system = self->system;
    const sgb_definitions *definitions = &self->definitions;
    const size_t stride = definitions->degree + 1;
    SGB_TRY(SGB_NEW(context, &self->values, (size_t)system->variables + system->monomials.count));
    for (uint32_t v = 0; v < system->variables; v++) {
        self->values[v] = sgb_poly_zero(field);
    }
    for (uint32_t k = 0; k < definitions->free_count; k++) {
        sgb_poly_set(&self->values[definitions->free[k]], k == 0 ? 1 : stride, 1);
    }
    for (uint32_t k = 0; k < definitions->count; k++) {
        const struct sgb_definition own = definitions->list[k];
        SGB_TRY(expand(self, &self->values[own.variable], own.polynomial, own.variable));
        sgb_poly_scale(&self->values[own.variable], solving_factor(self, own));
    }
    SGB_TRY(sgb_system_init(context, base, field, definitions->free_count, NULL));
    for (size_t i = 0; i < system->count; i++) {
        SGB_SCOPED(sgb_poly) f = sgb_poly_zero(field);
        if (!definitions->is_definition[i]) {
            SGB_TRY(expand(self, &f, i, SGB_ABSENT));
            SGB_TRY(append(context, base, &f, stride));
        }
    }
    return SGB_OK;
}

/* Whether plane curves meet mostly in the affine plane, which they do unless their terms of the top
 * degree share half of their factors. Bezout's bound is otherwise far above the number of
 * solutions, and the algorithms do better on the definitions. */
static bool are_nearly_generic(const sgb_system *curves)
{
    SGB_SCOPED(sgb_poly) common = sgb_poly_zero(&curves->field); /* in x, at y = 1 */
    int64_t power_of_y = INT32_MAX, lowest = INT32_MAX;
    for (size_t i = 0; i < curves->count; i++) {
        const sgb_polynomial f = sgb_system_at(curves, i);
        const int64_t degree = sgb_degree_of(curves, f);
        SGB_SCOPED(sgb_poly) top = sgb_poly_zero(&curves->field);
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial = sgb_monomials_at(&curves->monomials, f.terms[j].monomial);
            if (sgb_monomial_degree(monomial) == degree) {
                sgb_poly_set(&top, (size_t)sgb_monomial_exponent(monomial, 0),
                             f.terms[j].coefficient);
            }
        }
        sgb_poly_gcd(&common, NULL, &common, &top);
        power_of_y = SGB_MIN(power_of_y, degree - sgb_poly_degree(&top));
        lowest = SGB_MIN(lowest, degree);
    }
    return 2 * (sgb_poly_degree(&common) + power_of_y) < lowest;
}

/* Sets a point from the values of its free variables. */
static void extend_point(const expansion *self, sgb_residue *point, const sgb_residue *below)
{
    const sgb_field *field = &self->runtime->field;
    const sgb_definitions *definitions = &self->definitions;
    for (uint32_t k = 0; k < definitions->free_count; k++) {
        point[definitions->free[k]] = below[k];
    }
    for (uint32_t k = 0; k < definitions->count; k++) {
        const struct sgb_definition own = definitions->list[k];
        const sgb_polynomial f = sgb_system_at(self->system, own.polynomial);
        sgb_residue sum = 0;
        point[own.variable] = 0;
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial =
                sgb_monomials_at(&self->system->monomials, f.terms[j].monomial);
            sum = sgb_field_multiply_add(field, sum, f.terms[j].coefficient,
                                         sgb_monomial_value(monomial, point, field));
        }
        point[own.variable] = sgb_field_multiply(field, sum, solving_factor(self, own));
    }
}

/* The one free variable is the last, so it is the form, and the values are the coordinates. */
static sgb_status extend_parametrization(const expansion *self, sgb_parametrization *result,
                                         const sgb_parametrization *below)
{
    sgb_context *context = self->runtime->context;
    const uint32_t variables = self->system->variables;
    const size_t degree = result->degree = below->degree;
    SGB_SCOPED(sgb_poly) eliminant = sgb_poly_zero(&self->runtime->field);
    SGB_TRY(SGB_NEW(context, &result->form, variables));
    SGB_TRY(SGB_NEW(context, &result->eliminant, degree + 1));
    SGB_TRY(SGB_NEW(context, &result->coordinates, variables * degree));
    result->form[variables - 1] = 1;
    for (size_t k = degree + 1; k-- > 0;) {
        result->eliminant[k] = below->eliminant[k];
        sgb_poly_set(&eliminant, k, below->eliminant[k]);
    }
    for (uint32_t v = 0; v < variables; v++) {
        sgb_poly_remainder(&self->values[v], &self->values[v], &eliminant);
        for (size_t k = 0; k < degree; k++) {
            result->coordinates[v * degree + k] = sgb_poly_get(&self->values[v], k);
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

sgb_status sgb_substitute_definitions(const sgb_subproblem *problem, sgb_answer *answer,
                                      bool *solved)
{
    sgb_context *context = problem->runtime->context;
    const uint32_t variables = problem->system->variables;
    SGB_SCOPED(expansion) self = {problem->runtime, .system = problem->system};
    const sgb_definitions *definitions = &self.definitions;
    bool found = false;
    SGB_TRY(sgb_definitions_init(context, &self.definitions, &found, problem->system));
    if (!found || (problem->options.parametrize && definitions->free[0] + 1 != variables)) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_system) base = {0};
    SGB_SCOPED(sgb_answer) below = {0};
    SGB_TRY(substitute(&self, &base));
    if (base.variables == 2 && !are_nearly_generic(&base)) {
        return SGB_OK;
    }
    sgb_note(context, "simplified: %" PRIu32 " definitions substituted, up to degree %zu",
             definitions->count, definitions->degree);
    SGB_TRY(sgb_solve_smaller_in_full(problem, &below, &base, solved));
    if (!*solved) {
        return SGB_OK;
    }
    *answer = sgb_empty_answer(problem);
    sgb_answer_add(answer, &below, 1);
    SGB_SCOPED(sgb_tally) tally = {0};
    SGB_SCRATCH sgb_residue *point = NULL;
    SGB_TRY(sgb_tally_init(problem, &tally, NULL));
    SGB_TRY(SGB_NEW(context, &point, variables));
    for (size_t i = 0; below.verdict == SGB_FINITELY_MANY && i < below.listed; i++) {
        extend_point(&self, point, below.points + i * definitions->free_count);
        SGB_TRY(sgb_lift_solution(&tally.lifts, point));
    }
    if (below.parametrization.degree > 0) {
        SGB_TRY(extend_parametrization(&self, &answer->parametrization, &below.parametrization));
    }
    return sgb_tally_finish(&tally, answer);
}
