#include "solve/multiplicity.h"

#include "base/memory.h"
#include "linalg/echelon.h"
#include "poly/poly.h"
#include "solve/solve.h"

/* The derivative of a monomial in the variable of one of its factors, at the point. */
static sgb_residue derivative_at(const sgb_field *field, sgb_monomial monomial, size_t derived,
                                 const sgb_residue *point)
{
    sgb_residue value = sgb_field_of(field, (uint64_t)monomial.factors[derived].exponent);
    for (size_t i = 0; i < monomial.count; i++) {
        const sgb_factor x = monomial.factors[i];
        const int32_t exponent = i == derived ? x.exponent - 1 : x.exponent;
        value =
            sgb_field_multiply(field, value, sgb_field_power(field, point[x.variable], exponent));
    }
    return value;
}

/* A solution is simple if and only if the Jacobian matrix has full rank there. */
static sgb_status test_simple(sgb_runtime *runtime, bool *is_simple, const sgb_system *system,
                              const sgb_residue *point)
{
    const sgb_field *field = &runtime->field;
    SGB_SCOPED(sgb_matrix) jacobian = {0};
    SGB_TRY(sgb_matrix_init(runtime, &jacobian, system->count, system->variables));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t k = 0; k < f.count; k++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[k].monomial);
            for (size_t j = 0; j < monomial.count; j++) {
                const uint32_t v = monomial.factors[j].variable;
                sgb_matrix_set(&jacobian, i, v,
                               sgb_field_multiply_add(field, sgb_matrix_get(&jacobian, i, v),
                                                      f.terms[k].coefficient,
                                                      derivative_at(field, monomial, j, point)));
            }
        }
        SGB_TRY(sgb_poll(runtime->context));
    }
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_echelonize(runtime, &echelon, jacobian, SGB_ECHELON_PROFILE));
    *is_simple = echelon.rank == system->variables;
    return SGB_OK;
}

/* Appends (x - value)^N, where N is a power of 2. */
static sgb_status append_power(sgb_context *context, sgb_system *system, uint32_t variable,
                               sgb_residue value, size_t n)
{
    const sgb_field *field = &system->field;
    SGB_SCOPED(sgb_poly) power = sgb_poly_zero(field);
    SGB_TRY(sgb_require_memory(context, 16.0 * (double)n * sizeof value, "a multiplicity"));
    sgb_poly_set(&power, 1, 1);
    sgb_poly_set(&power, 0, sgb_field_negate(field, value));
    while (sgb_poly_length(&power) <= n) {
        sgb_poly_multiply(&power, &power, &power);
    }
    for (size_t j = 0; j <= n; j++) {
        const sgb_monomial monomial = {&(sgb_factor){variable, (int32_t)j}, j > 0};
        SGB_TRY(sgb_system_add_term(context, system, monomial, sgb_poly_get(&power, j)));
    }
    return sgb_system_end_polynomial(context, system);
}

/* Solves the system together with each (x - a)^N, which leaves only the point a. */
static sgb_status solve_near(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                             const sgb_residue *point, size_t n, bool exact)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) local = {0};
    SGB_TRY(sgb_system_init_like(context, &local, system));
    SGB_TRY(sgb_append_system(context, &local, system));
    for (uint32_t v = 0; v < system->variables; v++) {
        SGB_TRY(append_power(context, &local, v, point[v], n));
    }
    const sgb_options options = {.embedding.simplex = true, .exact = exact, .skip_count = true};
    return sgb_solve(runtime, answer, &local, &options);
}

/* The degree near the point grows with N until it is the multiplicity. By Nakayama's lemma it has
 * got there once it is below N, or the same as for N / 2. */
sgb_status sgb_find_multiplicity(sgb_runtime *runtime, size_t *multiplicity, bool *certified,
                                 const sgb_system *system, const sgb_residue *point,
                                 const sgb_options *options)
{
    bool is_settled = false;
    *multiplicity = 1;
    SGB_TRY(test_simple(runtime, &is_settled, system, point));
    for (size_t n = 2; !is_settled; n *= 2) {
        SGB_SCOPED(sgb_answer) near = {0};
        if (n <= INT32_MAX) {
            SGB_TRY(solve_near(runtime, &near, system, point, n, options->exact));
        }
        if (!near.has_degree) {
            return sgb_fail(runtime->context, SGB_LIMIT, "a multiplicity is too large to be found");
        }
        is_settled = near.degree < n || near.degree == *multiplicity;
        *multiplicity = near.degree;
        *certified = *certified && near.certified;
    }
    return SGB_OK;
}
