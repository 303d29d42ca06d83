#include "quotient/toric/induced.h"

#include "base/memory.h"
#include "semigroup/membership.h"

sgb_status sgb_order_init_induced(sgb_context *context, sgb_order *induced,
                                  const sgb_semigroup *semigroup, const sgb_order *order)
{
    const uint32_t count = semigroup->generators.count;
    const uint32_t dense = sgb_order_dense_forms(order);
    const uint32_t variables = semigroup->variables;
    const bool lex = order->tie_break == SGB_LEX;
    *induced = (sgb_order){.variables = count, .form_count = dense + variables};
    SGB_TRY(SGB_NEW(context, &induced->forms, (size_t)induced->form_count * count));
    for (uint32_t g = 0; g < count; g++) {
        const sgb_monomial generator = sgb_monomials_at(&semigroup->generators, g);
        for (size_t form = 0; form < dense; form++) {
            const sgb_wide value = sgb_order_dense_value(order, (uint32_t)form, generator);
            if (value > INT32_MAX || value < -INT32_MAX) {
                return sgb_fail(context, SGB_LIMIT, "a generator's weight has passed 2^31");
            }
            induced->forms[form * count + g] = (int32_t)value;
        }
        for (size_t i = 0; i < generator.count; i++) {
            const sgb_factor factor = generator.factors[i];
            const size_t form = dense + (lex ? factor.variable : variables - 1 - factor.variable);
            induced->forms[form * count + g] = lex ? factor.exponent : -factor.exponent;
        }
    }
    return SGB_OK;
}

/* Numbers in `images` the monomial that each word stands for. */
static sgb_status evaluate_words(sgb_context *context, sgb_monomials *images, uint32_t *numbers,
                                 const sgb_semigroup *semigroup, const sgb_monomials *words)
{
    SGB_SCRATCH sgb_factor *space = NULL;
    SGB_TRY(SGB_NEW(context, &space, 2 * (size_t)semigroup->variables));
    for (uint32_t w = 0; w < words->count; w++) {
        const sgb_monomial word = sgb_monomials_at(words, w);
        sgb_monomial image = {0};
        for (size_t i = 0; i < word.count; i++) {
            sgb_factor *factors = space + i % 2 * semigroup->variables;
            const sgb_monomial generator =
                sgb_monomials_at(&semigroup->generators, word.factors[i].variable);
            image.count =
                sgb_monomial_multiply(factors, image, generator, word.factors[i].exponent);
            image.factors = factors;
            if (image.count == SIZE_MAX) {
                return sgb_fail(context, SGB_LIMIT, "an exponent has passed 2^31");
            }
        }
        SGB_TRY(sgb_monomials_insert(context, images, image, &numbers[w]));
    }
    return sgb_poll(context);
}

/* A polynomial either maps to zero, and then its first two words have one image, or keeps all its
 * terms. Divisors come before their multiples, so one pass leaves the minimal leading monomials. */
sgb_status sgb_project_basis(sgb_context *context, sgb_system *sparse,
                             const sgb_semigroup *semigroup, const sgb_system *lifted)
{
    if (lifted->monomials.count == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_monomials) images = {0};
    SGB_SCOPED(sgb_monomials) leaders = {0};
    SGB_SCOPED(sgb_membership) search = {0};
    SGB_SCRATCH uint32_t *numbers = NULL;
    SGB_TRY(SGB_NEW(context, &numbers, lifted->monomials.count));
    SGB_TRY(evaluate_words(context, &images, numbers, semigroup, &lifted->monomials));
    SGB_TRY(sgb_membership_init(context, &search, semigroup->variables, &semigroup->generators,
                                semigroup->weights));
    for (size_t i = 0; i < lifted->count; i++) {
        const sgb_polynomial f = sgb_system_at(lifted, i);
        uint32_t leader = numbers[f.terms[0].monomial];
        if (f.count > 1 && numbers[f.terms[1].monomial] == leader) {
            continue;
        }
        const sgb_monomial monomial = sgb_monomials_at(&images, leader);
        bool redundant = false;
        SGB_TRY(sgb_membership_divides(context, &search, &leaders, monomial, &redundant));
        if (redundant) {
            continue;
        }
        SGB_TRY(sgb_monomials_insert(context, &leaders, monomial, &leader));
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial image = sgb_monomials_at(&images, numbers[f.terms[j].monomial]);
            SGB_TRY(sgb_system_add_term(context, sparse, image, f.terms[j].coefficient));
        }
        SGB_TRY(sgb_system_end_polynomial(context, sparse));
    }
    return SGB_OK;
}
