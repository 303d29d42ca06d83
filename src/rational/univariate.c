#include "rational/univariate.h"

#include <flint/fmpz_poly_factor.h>

#include "rational/lifting/numbers.h"
#include "system/rational.h"

/* A gcd holds so many words for each coefficient, beside the digits. */
static const double WORDS_PER_COEFFICIENT = 16;

static int64_t degree_of(const sgb_system *system, sgb_term term)
{
    return sgb_monomial_degree(sgb_monomials_at(&system->monomials, term.monomial));
}

/* The power of x that divides a polynomial. */
static int64_t valuation_of(const sgb_system *system, sgb_polynomial f)
{
    int64_t least = INT64_MAX;
    for (size_t k = 0; k < f.count; k++) {
        least = SGB_MIN(least, degree_of(system, f.terms[k]));
    }
    return least;
}

/* A polynomial without that power, and without denominators. */
static sgb_status expand(sgb_context *context, sgb_integer_polynomial *dense,
                         const sgb_system *system, sgb_polynomial f)
{
    const int64_t valuation = valuation_of(system, f);
    SGB_SCOPED(sgb_integer) common = 1;
    SGB_SCOPED(sgb_integer) coefficient = 0;
    for (size_t k = 0; k < f.count; k++) {
        fmpz_lcm(&common, &common, fmpq_denref(sgb_rational_of(system, f.terms[k])));
    }
    for (size_t k = 0; k < f.count; k++) {
        const fmpq *value = sgb_rational_of(system, f.terms[k]);
        const int64_t degree = degree_of(system, f.terms[k]) - valuation;
        SGB_TRY(sgb_require_memory(context, WORDS_PER_COEFFICIENT * sizeof(fmpz) * (double)degree,
                                   "the eliminant"));
        fmpz_divexact(&coefficient, &common, fmpq_denref(value));
        fmpz_mul(&coefficient, &coefficient, fmpq_numref(value));
        fmpz_poly_set_coeff_fmpz(dense, degree, &coefficient);
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* The layers of x^valuation f, where f(0) is not 0. */
static sgb_status find_layers(sgb_context *context, sgb_root_layers *layers,
                              const sgb_integer_polynomial *f, int64_t valuation)
{
    if (valuation > 0) {
        fmpz coefficients[] = {0, 1};
        const sgb_integer_polynomial x = {coefficients, .alloc = 2, .length = 2};
        SGB_TRY(sgb_root_layers_add(context, layers, &x, (size_t)valuation));
    }
    fmpz_poly_factor_t parts;
    fmpz_poly_factor_init(parts);
    fmpz_poly_factor_squarefree(parts, f);
    sgb_status status = sgb_poll(context);
    for (slong i = 0; i < parts->num && status == SGB_OK; i++) {
        status = sgb_root_layers_add(context, layers, &parts->p[i], (size_t)parts->exp[i]);
    }
    fmpz_poly_factor_clear(parts);
    return status;
}

/* x is T, and so its numerator is T Q' - D Q. */
static sgb_status parametrize(sgb_context *context, sgb_rational_parametrization *parametrization,
                              const sgb_root_layers *layers)
{
    sgb_integer_polynomial *eliminant = &parametrization->eliminant;
    SGB_SCOPED(sgb_integer_polynomial) other = {0};
    fmpz_poly_one(eliminant);
    for (size_t i = 0; i < layers->count; i++) {
        fmpz_poly_mul(eliminant, eliminant, &layers->at[i].divisor);
    }
    fmpz_poly_primitive_part(eliminant, eliminant);
    parametrization->degree = (size_t)fmpz_poly_degree(eliminant);
    SGB_TRY(SGB_NEW(context, &parametrization->form, 1));
    SGB_TRY(SGB_NEW(context, &parametrization->numerators, 1));
    parametrization->variables = 1;
    parametrization->form[0] = 1;
    fmpz_poly_derivative(&other, eliminant);
    fmpz_poly_shift_left(&other, &other, 1);
    fmpz_poly_scalar_submul_fmpz(&other, eliminant, &(fmpz){fmpz_poly_degree(eliminant)});
    fmpq_poly_init(parametrization->numerators);
    fmpq_poly_set_fmpz_poly(parametrization->numerators, &other);
    return SGB_OK;
}

sgb_status sgb_solve_univariate(sgb_context *context, sgb_rational_answer *answer,
                                const sgb_system *system)
{
    SGB_SCOPED(sgb_integer_polynomial) gcd = {0};
    int64_t valuation = INT64_MAX;
    for (size_t i = 0; i < system->count; i++) {
        SGB_SCOPED(sgb_integer_polynomial) f = {0};
        SGB_TRY(expand(context, &f, system, sgb_system_at(system, i)));
        fmpz_poly_gcd(&gcd, &gcd, &f);
        valuation = SGB_MIN(valuation, valuation_of(system, sgb_system_at(system, i)));
    }
    answer->summary.degree = (size_t)(valuation + fmpz_poly_degree(&gcd));
    answer->summary.verdict = answer->summary.degree > 0 ? SGB_FINITELY_MANY : SGB_NO_SOLUTION;
    answer->summary.dimension = answer->summary.degree > 0 ? 0 : -1;
    answer->summary.algorithm = SGB_CLASSICAL_F5;
    answer->summary.has_degree = answer->summary.certified = true;
    if (answer->summary.degree == 0) {
        return SGB_OK;
    }
    SGB_TRY(find_layers(context, &answer->layers, &gcd, valuation));
    return parametrize(context, &answer->parametrization, &answer->layers);
}
