/* Eliminating a variable x by a binomial x - c m. That adds no terms, however high the degree. */
#include "semigroup/weights.h"
#include "solve/simplify/degrees.h"
#include "solve/simplify/rules.h"

typedef struct definition {
    size_t polynomial;
    uint32_t variable;
    sgb_monomial monomial;
    sgb_residue coefficient;
} definition;

/* Whether the variable occurs in another polynomial, and no exponent would overflow. */
static bool is_useful(const sgb_system *system, const definition *rule)
{
    const double degree = (double)sgb_degree_of(system, sgb_system_at(system, rule->polynomial));
    bool occurs = false;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        const sgb_exponent_range span = sgb_exponent_range_of(system, f, rule->variable);
        if (i != rule->polynomial && (span.low != 0 || span.high != 0)) {
            occurs = true;
            if ((double)sgb_degree_of(system, f) * degree > INT32_MAX) {
                return false;
            }
        }
    }
    return occurs;
}

static bool find_definition(const sgb_system *system, definition *rule)
{
    const sgb_field *field = &system->field;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t j = 0; f.count == 2 && j < 2 && sgb_degree_of(system, f) > 1; j++) {
            const sgb_monomial x = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
            const sgb_monomial m = sgb_monomials_at(&system->monomials, f.terms[1 - j].monomial);
            if (x.count != 1 || x.factors[0].exponent != 1 ||
                sgb_monomial_exponent(m, x.factors[0].variable) != 0) {
                continue;
            }
            const sgb_residue ratio = sgb_field_multiply(
                field, f.terms[1 - j].coefficient, sgb_field_invert(field, f.terms[j].coefficient));
            *rule = (definition){i, x.factors[0].variable, m, sgb_field_negate(field, ratio)};
            if (is_useful(system, rule)) {
                return true;
            }
        }
    }
    return false;
}

/* Appends f with c m in the place of x. `ratio` is m / x. */
static sgb_status append_substituted(sgb_context *context, sgb_system *result,
                                     const sgb_system *system, sgb_polynomial f,
                                     const definition *rule, sgb_monomial ratio)
{
    const sgb_field *field = &system->field;
    SGB_SCOPED(sgb_residue_sum) sum = {0};
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, 2 * (size_t)system->variables));
    for (size_t j = 0; j < f.count; j++) {
        sgb_monomial term = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        const int32_t power = sgb_monomial_exponent(term, rule->variable);
        if (power != 0) {
            term = (sgb_monomial){factors, sgb_monomial_multiply(factors, term, ratio, power)};
        }
        const sgb_residue scale = sgb_field_power(field, rule->coefficient, power);
        SGB_TRY(sgb_sum_add_term(context, &sum, term,
                                 sgb_field_multiply(field, f.terms[j].coefficient, scale), field));
    }
    return sgb_append_sum(context, result, &sum);
}

sgb_status sgb_substitute_monomial(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    definition rule = {0};
    *solved = find_definition(system, &rule);
    if (!*solved) {
        return SGB_OK;
    }
    sgb_note(context, "simplified: a monomial substituted for a variable");
    SGB_SCOPED(sgb_system) result = {0};
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, rule.monomial.count + 1));
    SGB_TRY(sgb_system_init_like(context, &result, system));
    const sgb_monomial x = {&(sgb_factor){rule.variable, 1}, 1};
    const sgb_monomial ratio = {factors, sgb_monomial_multiply(factors, rule.monomial, x, -1)};
    for (size_t i = 0; i < system->count; i++) {
        if (i == rule.polynomial) {
            SGB_TRY(sgb_append_quotient(context, &result, system, i, (sgb_monomial){0}, 1));
        } else {
            SGB_TRY(append_substituted(context, &result, system, sgb_system_at(system, i), &rule,
                                       ratio));
        }
    }
    return sgb_solve_smaller(problem, answer, &result, problem->options.max_solutions);
}
