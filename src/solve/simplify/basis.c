/* An input that is a Groebner basis already, under the ordering that the user has given.
 *
 * Whenever the leads leave a finite staircase, rewriting by the input makes that staircase a
 * relaxation, which the certificate cuts down to the quotient. So nothing has to be proved here. If
 * the leads are powers of distinct variables it is the quotient, by Buchberger's first criterion.
 * Otherwise a few S-polynomials decide whether it is likely to be, and so worth a certificate. */
#include <math.h>

#include "groebner/classical/rules/divisors.h"
#include "solve/certify/certify.h"
#include "solve/simplify/rules.h"

enum {
    SAMPLED_PAIRS = 16,
};

static sgb_monomial monomial_of(const sgb_system *system, sgb_term term)
{
    return sgb_monomials_at(&system->monomials, term.monomial);
}

static bool is_admissible(const sgb_order *order, uint32_t variables)
{
    for (sgb_factor variable = {0, 1}; variable.variable < variables; variable.variable++) {
        if (sgb_order_compare(order, (sgb_monomial){&variable, 1}, (sgb_monomial){0}) < 0) {
            return false;
        }
    }
    return true;
}

/* Sets each polynomial's leading term, and tells whether each variable has a power among them. */
static sgb_status find_leads(sgb_context *context, sgb_term *leads, bool *is_finite,
                             const sgb_system *system, const sgb_order *order)
{
    SGB_SCRATCH bool *has_power = NULL;
    SGB_TRY(SGB_NEW(context, &has_power, system->variables));
    uint32_t powers = 0;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        leads[i] = f.terms[0];
        for (size_t j = 1; j < f.count; j++) {
            if (sgb_order_compare(order, monomial_of(system, f.terms[j]),
                                  monomial_of(system, leads[i])) > 0) {
                leads[i] = f.terms[j];
            }
        }
        const sgb_monomial lead = monomial_of(system, leads[i]);
        if (lead.count == 1 && !has_power[lead.factors[0].variable]) {
            has_power[lead.factors[0].variable] = true;
            powers++;
        }
    }
    *is_finite = powers == system->variables;
    return SGB_OK;
}

/* Adds to `sum` polynomial `index` times a term. */
static sgb_status add_multiple(sgb_context *context, sgb_residue_sum *sum, const sgb_system *system,
                               size_t index, sgb_monomial monomial, sgb_residue scalar)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    SGB_SCOPED(sgb_monomials) products = {0};
    for (uint32_t j = 0, number; j < f.count; j++) {
        SGB_TRY(sgb_monomials_insert_product(context, &products, monomial_of(system, f.terms[j]),
                                             monomial, 1, &number));
        SGB_TRY(sgb_sum_add_term(context, sum, sgb_monomials_at(&products, number),
                                 sgb_field_multiply(&system->field, scalar, f.terms[j].coefficient),
                                 &system->field));
    }
    return SGB_OK;
}

/* Appends the S-polynomial of polynomial i and of the one whose lead shares most of its own. */
static sgb_status append_pair(sgb_context *context, sgb_system *pairs, const sgb_system *system,
                              const sgb_term *leads, size_t i)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, system->variables));
    const sgb_monomial own = monomial_of(system, leads[i]);
    size_t partner = i;
    int64_t least = INT64_MAX;
    for (size_t j = 0; j < system->count; j++) {
        const sgb_monomial other = monomial_of(system, leads[j]);
        const int64_t excess = sgb_monomial_degree(sgb_monomial_colon(factors, other, own));
        if (j != i && excess < sgb_monomial_degree(other) && excess < least) {
            partner = j;
            least = excess;
        }
    }
    const sgb_monomial other = monomial_of(system, leads[partner]);
    SGB_SCOPED(sgb_residue_sum) sum = {0};
    SGB_TRY(add_multiple(context, &sum, system, i, sgb_monomial_colon(factors, other, own),
                         leads[partner].coefficient));
    SGB_TRY(add_multiple(context, &sum, system, partner, sgb_monomial_colon(factors, own, other),
                         sgb_field_negate(&system->field, leads[i].coefficient)));
    return sgb_append_sum(context, pairs, &sum);
}

static sgb_status sample_pairs(sgb_runtime *runtime, bool *all_vanish, const sgb_system *system,
                               const sgb_term *leads, const sgb_order *order)
{
    SGB_SCOPED(sgb_system) pairs = {0};
    SGB_SCOPED(sgb_system) forms = {0};
    bool vanishes[SAMPLED_PAIRS];
    SGB_TRY(sgb_system_init_like(runtime->context, &pairs, system));
    for (size_t i = 0; i < system->count; i += sgb_divide_up(system->count, SAMPLED_PAIRS)) {
        SGB_TRY(append_pair(runtime->context, &pairs, system, leads, i));
    }
    SGB_TRY(sgb_classical_reduce(runtime, &forms, vanishes, &pairs, system, order));
    *all_vanish = forms.count == 0;
    return SGB_OK;
}

sgb_status sgb_solve_from_basis(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    sgb_runtime *runtime = problem->runtime;
    sgb_context *context = runtime->context;
    const sgb_system *system = problem->system;
    SGB_SCOPED(sgb_order) order = {0};
    SGB_SCRATCH sgb_term *leads = NULL;
    SGB_TRY(sgb_order_copy(context, &order, &problem->options.embedding.order, system->variables));
    if (sgb_system_is_laurent(system) || !is_admissible(&order, system->variables)) {
        return SGB_OK;
    }
    bool is_basis = false;
    SGB_TRY(SGB_NEW(context, &leads, system->count));
    SGB_TRY(find_leads(context, leads, &is_basis, system, &order));
    const bool is_proved = system->count == system->variables;
    if (is_basis && !is_proved) {
        SGB_TRY(sample_pairs(runtime, &is_basis, system, leads, &order));
    }
    if (!is_basis) {
        return SGB_OK;
    }
    sgb_note(context, "simplified: the input is taken as a basis for the ordering");
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_TRY(sgb_semigroup_init_polynomial_ring(context, &ring, system->variables));
    SGB_TRY(sgb_quotient_from_basis(runtime, &quotient, &is_basis, system, &order, &ring));
    quotient.exact = is_proved;
    sgb_certifier certifier = {runtime, system, problem->options.embedding.torus, &problem->options,
                               .answer = answer};
    sgb_ruling ruling = {0};
    SGB_TRY(sgb_certify(&certifier, &quotient, INFINITY, &ruling));
    *solved = true; /* every variable acts, so it is never declined */
    answer->algorithm = SGB_CLASSICAL_F5;
    return SGB_OK;
}
