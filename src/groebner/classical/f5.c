#include "groebner/classical/f5.h"

#include "base/memory.h"
#include "groebner/classical/engine.h"

/* Appends the polynomials of `source` to a system with one variable more, made homogeneous, or to
 * one with one variable fewer, in which case they are homogeneous and the last is set to 1. */
static sgb_status change_chart(sgb_context *context, sgb_system *target, const sgb_system *source)
{
    const uint32_t extra = SGB_MIN(target->variables, source->variables);
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, (size_t)extra + 1));
    for (size_t i = 0; i < source->count; i++) {
        const sgb_polynomial f = sgb_system_at(source, i);
        const int64_t degree =
            sgb_monomial_degree(sgb_monomials_at(&source->monomials, f.terms[0].monomial));
        if (degree > INT32_MAX) {
            return sgb_fail(context, SGB_LIMIT, "a degree has passed 2^31");
        }
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial term = sgb_monomials_at(&source->monomials, f.terms[j].monomial);
            const int64_t missing = degree - sgb_monomial_degree(term);
            size_t count = 0;
            for (; count < term.count && term.factors[count].variable < extra; count++) {
                factors[count] = term.factors[count];
            }
            if (missing > 0) {
                factors[count++] = (sgb_factor){extra, (int32_t)missing};
            }
            SGB_TRY(sgb_system_add_term(context, target, (sgb_monomial){factors, count},
                                        f.terms[j].coefficient));
        }
        SGB_TRY(sgb_system_end_polynomial(context, target));
    }
    return SGB_OK;
}

/* The order on one more variable that compares homogeneous terms as `order` does without it. */
static sgb_status extend_order(sgb_context *context, sgb_order *extended, const sgb_order *order,
                               uint32_t variables)
{
    const size_t width = (size_t)variables + 1;
    *extended = (sgb_order){.variables = variables + 1,
                            .form_count = order->form_count + (order->tie_break == SGB_GREVLEX),
                            .tie_break = order->tie_break};
    SGB_TRY(SGB_NEW(context, &extended->forms, extended->form_count * width));
    for (size_t i = 0; i < extended->form_count; i++) {
        for (size_t j = 0; j < variables; j++) {
            extended->forms[i * width + j] =
                i < order->form_count ? order->forms[i * variables + j] : 1;
        }
    }
    return SGB_OK;
}

/* Appends the reduced basis of the rules, unless the judge accepts first. */
static sgb_status finish(sgb_rules *rules, sgb_system *basis, sgb_classical_outcome *outcome,
                         const sgb_classical_options *options)
{
    SGB_TRY(sgb_complete_basis(rules, outcome, options));
    return *outcome == SGB_JUDGE_ACCEPTED ? SGB_OK : sgb_export_basis(rules, basis);
}

/* Under an order that ignores degrees, tails outgrow leads and symbolic preprocessing explodes. So
 * take the grevlex basis, homogenise it, change the order there, and set the new variable to 1. */
static sgb_status convert(sgb_runtime *runtime, sgb_system *basis, sgb_classical_outcome *outcome,
                          const sgb_system *system, const sgb_classical_options *options)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_rules) rules = {0};
    SGB_SCOPED(sgb_system) affine = {0};
    SGB_TRY(sgb_system_init_like(context, &affine, system));
    SGB_TRY(sgb_rules_init(runtime, &rules, system, NULL));
    SGB_TRY(finish(&rules, &affine, outcome, options));
    if (*outcome == SGB_JUDGE_ACCEPTED) {
        return SGB_OK;
    }
    sgb_rules_clear(&rules);

    SGB_SCOPED(sgb_order) order = {0};
    SGB_SCOPED(sgb_system) projective = {0};
    SGB_SCOPED(sgb_system) converted = {0};
    sgb_classical_outcome second = SGB_BASIS_COMPLETE;
    SGB_TRY(extend_order(context, &order, options->order, system->variables));
    SGB_TRY(sgb_system_init(context, &projective, system->prime, order.variables, NULL));
    SGB_TRY(sgb_system_init_like(context, &converted, &projective));
    SGB_TRY(change_chart(context, &projective, &affine));
    SGB_TRY(sgb_rules_init(runtime, &rules, &projective, &order));
    SGB_TRY(finish(&rules, &converted, &second,
                   &(sgb_classical_options){.max_degree = options->max_degree}));
    sgb_rules_clear(&rules);

    sgb_system_clear(&affine);
    SGB_TRY(sgb_system_init_like(context, &affine, system));
    SGB_TRY(change_chart(context, &affine, &converted));
    SGB_TRY(sgb_rules_init(runtime, &rules, &affine, options->order));
    if (*outcome == SGB_BASIS_TRUNCATED || second == SGB_BASIS_TRUNCATED) {
        /* Not a Groebner basis, so reducible leads cannot simply be left out. */
        SGB_TRY(finish(&rules, basis, &second, &(sgb_classical_options){.max_degree = 1}));
        *outcome = second;
        return SGB_OK;
    }
    SGB_TRY(sgb_rules_admit_all(&rules));
    return sgb_export_basis(&rules, basis);
}

sgb_status sgb_classical_f5(sgb_runtime *runtime, sgb_system *basis, sgb_classical_outcome *outcome,
                            const sgb_system *system, const sgb_classical_options *options)
{
    *outcome = SGB_BASIS_COMPLETE;
    SGB_TRY(sgb_system_init_like(runtime->context, basis, system));
    if (sgb_system_is_laurent(system)) {
        return sgb_fail(runtime->context, SGB_BAD_INPUT,
                        "classical F5 works in the polynomial ring, but an exponent is negative");
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_BUILD);
    SGB_SCOPED(sgb_rules) rules = {0};
    SGB_TRY(sgb_rules_init(runtime, &rules, system, options->order));
    /* Binomials stay binomials under any order. */
    if (sgb_rules_are_graded(&rules) || sgb_rules_are_binomials(&rules)) {
        return finish(&rules, basis, outcome, options);
    }
    sgb_rules_clear(&rules);
    return convert(runtime, basis, outcome, system, options);
}
