#include "rational/proof/exact.h"

#include "groebner/classical/chart.h"
#include "groebner/hilbert/dimension.h"
#include "rational/basis/proof.h"
#include "rational/lifting/numbers.h"

static sgb_status count_staircase(sgb_runtime *runtime, const sgb_system *basis, size_t *degree)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) leads = {0};
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_TRY(sgb_system_init(context, &leads, &runtime->field, basis->variables, NULL));
    for (size_t i = 0; i < basis->count; i++) {
        const uint32_t lead = sgb_system_at(basis, i).terms->monomial;
        SGB_TRY(sgb_system_add_term(context, &leads, sgb_monomials_at(&basis->monomials, lead), 1));
        SGB_TRY(sgb_system_end_polynomial(context, &leads));
    }
    bool finite = false;
    SGB_TRY(sgb_semigroup_init_polynomial_ring(context, &ring, basis->variables));
    SGB_TRY(sgb_quotient_from_basis(runtime, &quotient, &finite, &leads, NULL, &ring));
    *degree = quotient.dimension;
    return SGB_OK;
}

/* Initialises the basis in one more variable T, which it says is the form. */
static sgb_status adjoin_form(sgb_context *context, sgb_system *extended, const sgb_system *basis,
                              const sgb_rational_parametrization *parametrization)
{
    SGB_TRY(sgb_system_init(context, extended, SGB_GF(0), basis->variables + 1, NULL));
    SGB_TRY(sgb_append_system(context, extended, basis));
    for (uint32_t v = 0; v <= basis->variables; v++) {
        const int64_t weight = v < parametrization->variables ? parametrization->form[v] : 0;
        SGB_TRY(sgb_system_add_rational(context, extended, (sgb_monomial){&(sgb_factor){v, 1}, 1},
                                        &(fmpq){v < basis->variables ? weight : -1, 1}));
    }
    return sgb_system_end_polynomial(context, extended);
}

/* Initialises Q'(T) x - V(T) for a variable x, or Q(T) for the one after the last. */
static sgb_status write_relation(sgb_context *context, sgb_system *relation,
                                 const sgb_system *extended,
                                 const sgb_rational_parametrization *parametrization,
                                 uint32_t variable)
{
    const bool is_variable = variable < parametrization->variables;
    const fmpz *eliminant = parametrization->eliminant.coeffs;
    SGB_SCOPED(sgb_fraction) value = {0, 1};
    SGB_TRY(sgb_system_init_like(context, relation, extended));
    for (slong j = 0; j <= (slong)parametrization->degree; j++) {
        const sgb_factor power = {extended->variables - 1, (int32_t)j};
        if (is_variable) {
            fmpq_poly_get_coeff_fmpq(&value, &parametrization->numerators[variable], j);
        } else {
            fmpq_set_fmpz_frac(&value, &eliminant[j], &(fmpz){1});
        }
        SGB_TRY(sgb_system_add_rational(context, relation, (sgb_monomial){&power, j > 0}, &value));
        if (is_variable && j > 0) {
            const sgb_factor factors[] = {{variable, 1}, {power.variable, power.exponent - 1}};
            fmpq_set_si(&value, -j, 1);
            fmpq_mul_fmpz(&value, &value, &eliminant[j]);
            SGB_TRY(sgb_system_add_rational(context, relation,
                                            (sgb_monomial){factors, j > 1 ? 2 : 1}, &value));
        }
    }
    return sgb_system_end_polynomial(context, relation);
}

/* Multiple points: none is missing if no relation of the parametrisation can be inverted. */
static sgb_status check_radical(sgb_runtime *runtime, const sgb_system *basis,
                                const sgb_rational_parametrization *parametrization,
                                const sgb_options *options, bool *holds)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) extended = {0};
    SGB_TRY(adjoin_form(context, &extended, basis, parametrization));
    for (uint32_t v = 0; v <= parametrization->variables && *holds; v++) {
        SGB_SCOPED(sgb_system) relation = {0};
        SGB_SCOPED(sgb_system) inverted = {0};
        SGB_SCOPED(sgb_basis) rest = {0};
        int32_t dimension = 0;
        SGB_TRY(write_relation(context, &relation, &extended, parametrization, v));
        SGB_TRY(sgb_adjoin_inverse(context, &inverted, &extended, &relation));
        SGB_TRY(sgb_prove_basis(runtime, &rest, &inverted, NULL, options));
        SGB_TRY(sgb_basis_dimension(context, &rest.polynomials, &dimension));
        *holds = dimension < 0;
    }
    return SGB_OK;
}

sgb_status sgb_prove_by_basis(sgb_runtime *runtime, sgb_rational_answer *answer,
                              const sgb_system *system, const sgb_options *options)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) extended = {0};
    SGB_SCOPED(sgb_basis) basis = {0};
    if (answer->summary.ring == SGB_RING_TORUS) {
        SGB_TRY(sgb_adjoin_inverse(context, &extended, system, NULL));
        system = &extended;
    }
    int32_t dimension = 0;
    size_t degree = 0;
    sgb_note(context, "no bound shows that the answer is whole: proving a basis");
    SGB_TRY(sgb_prove_basis(runtime, &basis, system, NULL, options));
    SGB_TRY(sgb_basis_dimension(context, &basis.polynomials, &dimension));
    if (dimension == 0) {
        SGB_TRY(count_staircase(runtime, &basis.polynomials, &degree));
    }
    bool holds = dimension == answer->summary.dimension && degree == answer->summary.degree;
    if (holds && answer->parametrization.degree < degree) {
        SGB_TRY(
            check_radical(runtime, &basis.polynomials, &answer->parametrization, options, &holds));
    }
    answer->summary.certified = holds;
    return SGB_OK;
}
