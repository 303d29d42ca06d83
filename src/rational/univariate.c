#include "rational/univariate.h"

#include "rational/lifting/numbers.h"
#include "system/rational.h"

/* A gcd holds so many words for each coefficient, beside the digits. */
static const double WORDS_PER_COEFFICIENT = 16;

static sgb_status expand(sgb_context *context, sgb_integer_polynomial *dense,
                         const sgb_system *system, sgb_polynomial f)
{
    SGB_SCOPED(sgb_integer) common = 1;
    SGB_SCOPED(sgb_integer) coefficient = 0;
    for (size_t k = 0; k < f.count; k++) {
        fmpz_lcm(&common, &common, fmpq_denref(sgb_rational_of(system, f.terms[k])));
    }
    for (size_t k = 0; k < f.count; k++) {
        const fmpq *value = sgb_rational_of(system, f.terms[k]);
        const int64_t degree =
            sgb_monomial_degree(sgb_monomials_at(&system->monomials, f.terms[k].monomial));
        SGB_TRY(sgb_require_memory(context, WORDS_PER_COEFFICIENT * sizeof(fmpz) * (double)degree,
                                   "the eliminant"));
        fmpz_divexact(&coefficient, &common, fmpq_denref(value));
        fmpz_mul(&coefficient, &coefficient, fmpq_numref(value));
        fmpz_poly_set_coeff_fmpz(dense, degree, &coefficient);
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* x is T, and so its numerator is T Q' - D Q. */
static sgb_status parametrize(sgb_context *context, sgb_rational_parametrization *parametrization,
                              const sgb_integer_polynomial *f)
{
    sgb_integer_polynomial *eliminant = &parametrization->eliminant;
    SGB_SCOPED(sgb_integer_polynomial) other = {0};
    fmpz_poly_derivative(&other, f);
    fmpz_poly_gcd(&other, &other, f);
    fmpz_poly_div(eliminant, f, &other);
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
    for (size_t i = 0; i < system->count; i++) {
        SGB_SCOPED(sgb_integer_polynomial) f = {0};
        SGB_TRY(expand(context, &f, system, sgb_system_at(system, i)));
        fmpz_poly_gcd(&gcd, &gcd, &f);
    }
    answer->degree = (size_t)fmpz_poly_degree(&gcd);
    answer->verdict = answer->degree > 0 ? SGB_FINITELY_MANY : SGB_NO_SOLUTION;
    answer->dimension = answer->degree > 0 ? 0 : -1;
    answer->algorithm = SGB_CLASSICAL_F5;
    answer->has_degree = answer->certified = true;
    return answer->degree > 0 ? parametrize(context, &answer->parametrization, &gcd) : SGB_OK;
}
