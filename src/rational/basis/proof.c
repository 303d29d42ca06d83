/* Exact division can show that a lifted G is a Groebner basis and that its ideal holds I, but not
 * that G lies in I. For a homogeneous I that follows by counting (Arnold, 2003): in each degree
 * I has at least the dimension that it has modulo p, and there it has the leading monomials of G.
 * So the grevlex basis is found through the homogenised system, and any other is held against it.
 */
#include "rational/basis/proof.h"

#include "base/memory.h"
#include "groebner/classical/chart.h"
#include "groebner/classical/rules/divisors.h"
#include "groebner/hilbert/dimension.h"
#include "groebner/hilbert/series.h"
#include "rational/basis/division.h"
#include "rational/basis/modular.h"

static const sgb_order grevlex_order = {0};

/* Visits to monomials, about a second's worth, after which division is tried in place of counting.
 */
static const double COUNTING_WORK = 3e7;

sgb_status sgb_check_containment(sgb_runtime *runtime, const sgb_system *candidate,
                                 const sgb_order *order, const sgb_system *system, bool *holds)
{
    sgb_enter_phase(runtime->context, SGB_PHASE_CERTIFY);
    *holds = true;
    for (size_t i = 0; *holds && i < candidate->count; i++) {
        *holds = sgb_term_is_monic(candidate, sgb_system_at(candidate, i).terms[0]);
    }
    SGB_SCOPED(sgb_reducers) reducers = {0};
    if (*holds) {
        SGB_TRY(sgb_reducers_init(runtime->context, &reducers, candidate, order));
    }
    if (*holds) {
        SGB_TRY(sgb_reducers_reduce_all(runtime, &reducers, system, holds));
    }
    return *holds ? sgb_reducers_are_basis(runtime, &reducers, holds) : SGB_OK;
}

/* The dimension of the quotient, up to a sign that depends on the number n of variables, or 0 if it
 * is infinite or too costly. The series is N(t) / (1 - t)^n, so it is the n-th Taylor coefficient
 * of N at 1. */
static sgb_status count_standard_monomials(sgb_context *context, fmpz *count,
                                           const sgb_system *basis)
{
    int32_t dimension = 0;
    SGB_TRY(sgb_basis_dimension(context, basis, &dimension));
    SGB_SCOPED(sgb_text) numerator = {.context = context};
    const sgb_status status =
        dimension == 0 ? sgb_write_hilbert_numerator(&numerator, basis, COUNTING_WORK) : SGB_LIMIT;
    if (status != SGB_OK) {
        return status == SGB_LIMIT ? SGB_OK : status;
    }
    SGB_SCOPED(fmpz) coefficient = 0;
    SGB_SCOPED(fmpz) binomial = 0;
    char *rest = numerator.data;
    for (ulong k = 0; *rest != '\0'; k++) {
        fmpz_set_str(&coefficient, strsep(&rest, "\n"), 10);
        if (!fmpz_is_zero(&coefficient)) {
            fmpz_bin_uiui(&binomial, k, basis->variables);
            fmpz_addmul(count, &coefficient, &binomial);
            SGB_TRY(sgb_poll(context));
        }
    }
    return SGB_OK;
}

sgb_status sgb_check_reordered_basis(sgb_runtime *runtime, const sgb_system *candidate,
                                     const sgb_order *order, const sgb_system *system,
                                     const sgb_system *grevlex, bool *holds)
{
    sgb_context *context = runtime->context;
    SGB_TRY(sgb_check_containment(runtime, candidate, order, system, holds));
    if (!*holds) {
        return SGB_OK;
    }
    SGB_SCOPED(fmpz) degree = 0;
    SGB_SCOPED(fmpz) lifted_degree = 0;
    SGB_TRY(count_standard_monomials(context, &degree, grevlex));
    if (!fmpz_is_zero(&degree)) {
        SGB_TRY(count_standard_monomials(context, &lifted_degree, candidate));
    }
    if (!fmpz_is_zero(&lifted_degree)) {
        *holds = fmpz_equal(&degree, &lifted_degree);
        return SGB_OK;
    }
    SGB_SCOPED(sgb_reducers) reducers = {0};
    SGB_TRY(sgb_reducers_init(context, &reducers, grevlex, &grevlex_order));
    return sgb_reducers_reduce_all(runtime, &reducers, candidate, holds);
}

typedef struct claim {
    sgb_runtime *runtime;
    const sgb_system *system;
    const sgb_order *order;
    const sgb_system *grevlex; /* NULL for a homogeneous system */
} claim;

static sgb_status check_claim(void *state, const sgb_system *basis, bool *holds)
{
    const claim *c = state;
    return c->grevlex == NULL ? sgb_check_containment(c->runtime, basis, c->order, c->system, holds)
                              : sgb_check_reordered_basis(c->runtime, basis, c->order, c->system,
                                                          c->grevlex, holds);
}

static sgb_status lift_until_proved(sgb_basis *basis, claim *c, const sgb_options *options)
{
    const sgb_options modular = {.algorithm = options->algorithm,
                                 .embedding = {.simplex = true, .order = *c->order},
                                 .exact = c->grevlex == NULL,
                                 .no_shortcut = options->no_shortcut,
                                 .skip_witness = true};
    const sgb_modular_task task = {c->system, &modular, .check = check_claim, .state = c};
    return sgb_lift_basis(c->runtime, basis, NULL, &task);
}

static int64_t degree_of(const sgb_system *system, sgb_term term)
{
    return sgb_monomial_degree(sgb_monomials_at(&system->monomials, term.monomial));
}

static bool is_homogeneous(const sgb_system *system)
{
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t k = 1; k < f.count; k++) {
            if (degree_of(system, f.terms[k]) != degree_of(system, f.terms[0])) {
                return false;
            }
        }
    }
    return true;
}

static sgb_monomial without_last_variable(const sgb_system *system, sgb_term term)
{
    sgb_monomial monomial = sgb_monomials_at(&system->monomials, term.monomial);
    monomial.count -= monomial.count > 0 &&
                      monomial.factors[monomial.count - 1].variable + 1 == system->variables;
    return monomial;
}

/* Setting the last variable of a homogeneous grevlex basis to 1 leaves a grevlex basis. This
 * appends those of its polynomials that are needed, by increasing leading monomial. */
static sgb_status dehomogenise(sgb_context *context, sgb_system *minimal, const sgb_system *basis)
{
    SGB_SCOPED(sgb_monomials) leaders = {0};
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_TRY(SGB_NEW(context, &sorted, basis->count));
    for (size_t i = 0; i < basis->count; i++) { /* they stay distinct, as the basis is reduced */
        const sgb_monomial leader = without_last_variable(basis, sgb_system_at(basis, i).terms[0]);
        SGB_TRY(sgb_monomials_insert(context, &leaders, leader, &sorted[i]));
    }
    SGB_TRY(sgb_order_sort(context, &grevlex_order, &leaders, sorted, basis->count));
    for (size_t i = basis->count; i-- > 0;) {
        const sgb_monomial leader = sgb_monomials_at(&leaders, sorted[i]);
        bool is_needed = true;
        for (size_t j = 0; is_needed && j < minimal->count; j++) {
            is_needed = !sgb_monomial_divides(sgb_leading_monomial(minimal, j), leader);
        }
        const sgb_polynomial f = sgb_system_at(basis, sorted[i]);
        for (size_t k = 0; is_needed && k < f.count; k++) {
            SGB_TRY(sgb_system_add_rational(context, minimal,
                                            without_last_variable(basis, f.terms[k]),
                                            sgb_rational_of(basis, f.terms[k])));
        }
        SGB_TRY(sgb_system_end_polynomial(context, minimal));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status reduce_tails(sgb_context *context, sgb_system *reduced, const sgb_system *minimal)
{
    SGB_SCOPED(sgb_reducers) reducers = {0};
    SGB_TRY(sgb_reducers_init(context, &reducers, minimal, &grevlex_order));
    for (size_t i = 0; i < minimal->count; i++) {
        const sgb_polynomial f = sgb_system_at(minimal, i);
        SGB_TRY(sgb_system_add_sign(context, reduced, sgb_leading_monomial(minimal, i), 1));
        SGB_TRY(sgb_add_remainder(context, reduced, &reducers, minimal,
                                  (sgb_polynomial){f.terms + 1, f.count - 1}));
        SGB_TRY(sgb_system_end_polynomial(context, reduced));
    }
    return SGB_OK;
}

static sgb_status prove_grevlex_basis(sgb_runtime *runtime, sgb_basis *basis,
                                      const sgb_system *system, const sgb_options *options)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) homogeneous = {0};
    SGB_SCOPED(sgb_system) minimal = {0};
    SGB_TRY(sgb_homogenise(context, &homogeneous, system, NULL));
    SGB_TRY(
        lift_until_proved(basis, &(claim){runtime, &homogeneous, &grevlex_order, NULL}, options));
    sgb_enter_phase(context, SGB_PHASE_CERTIFY);
    SGB_TRY(sgb_system_init_like(context, &minimal, system));
    SGB_TRY(dehomogenise(context, &minimal, &basis->polynomials));
    sgb_system_clear(&basis->polynomials);
    SGB_TRY(sgb_system_init_like(context, &basis->polynomials, system));
    return reduce_tails(context, &basis->polynomials, &minimal);
}

sgb_status sgb_prove_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                           const sgb_order *order, const sgb_options *options)
{
    order = order != NULL ? order : &grevlex_order;
    if (is_homogeneous(system)) {
        SGB_TRY(lift_until_proved(basis, &(claim){runtime, system, order, NULL}, options));
    } else if (sgb_order_is(order, SGB_GREVLEX)) {
        SGB_TRY(prove_grevlex_basis(runtime, basis, system, options));
    } else {
        SGB_SCOPED(sgb_basis) grevlex = {0};
        SGB_TRY(prove_grevlex_basis(runtime, &grevlex, system, options));
        SGB_TRY(lift_until_proved(basis, &(claim){runtime, system, order, &grevlex.polynomials},
                                  options));
    }
    basis->certified = true;
    return SGB_OK;
}
