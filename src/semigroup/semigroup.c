#include "semigroup/semigroup.h"

#include "base/memory.h"
#include "semigroup/membership.h"
#include "semigroup/weights.h"

/* Budgets in steps of the membership search. The Hilbert basis is found before every solve, so its
 * searches share a few hundredths of a second, and each brings enough for an easy case. */
enum {
    SHARED_STEPS = 1 << 21,
    STEPS_PER_MONOMIAL = 1 << 10,
};

sgb_status sgb_semigroup_init_polynomial_ring(sgb_context *context, sgb_semigroup *semigroup,
                                              uint32_t variables)
{
    *semigroup = (sgb_semigroup){.variables = variables, .is_polynomial_ring = true};
    SGB_TRY(SGB_NEW(context, &semigroup->weights, variables));
    for (uint32_t i = 0, number; i < variables; i++) {
        const sgb_factor variable = {i, 1};
        SGB_TRY(sgb_monomials_insert(context, &semigroup->generators, (sgb_monomial){&variable, 1},
                                     &number));
        semigroup->weights[i] = 1;
    }
    return SGB_OK;
}

static bool generates_polynomial_ring(uint32_t variables, const sgb_monomials *support)
{
    for (uint32_t i = 0; i < variables; i++) {
        const sgb_factor variable = {i, 1};
        if (sgb_monomials_find(support, (sgb_monomial){&variable, 1}) == SGB_ABSENT) {
            return false;
        }
    }
    return !sgb_monomials_are_laurent(support);
}

/* Lists the monomials that are no products of others. Going up the ordering meets a monomial after
 * its divisors, so each search has only true generators to divide by. */
static sgb_status find_irreducibles(sgb_context *context, sgb_semigroup *semigroup,
                                    const sgb_monomials *support, const sgb_order *order,
                                    uint32_t *numbers, size_t *count)
{
    SGB_SCOPED(sgb_membership) search = {0};
    SGB_SCRATCH uint32_t *doubtful = NULL;
    SGB_TRY(
        sgb_membership_init(context, &search, semigroup->variables, support, semigroup->weights));
    SGB_TRY(SGB_NEW(context, &doubtful, support->count));
    int64_t *weights = search.generator_weights;
    int64_t lightest = INT64_MAX;
    for (uint32_t i = 0; i < support->count; i++) {
        lightest = weights[i] > 0 ? SGB_MIN(lightest, weights[i]) : lightest;
    }
    size_t doubtful_count = 0;
    for (uint32_t i = 0; i < support->count; i++) {
        if (weights[i] / 2 >= lightest) {
            doubtful[doubtful_count++] = i;
            weights[i] = 0;
        } else if (weights[i] > 0) {
            numbers[(*count)++] = i;
        }
    }
    SGB_TRY(sgb_order_sort(context, order, support, doubtful, doubtful_count));
    search.steps_left = SHARED_STEPS;
    while (doubtful_count > 0) {
        const uint32_t i = doubtful[--doubtful_count];
        const sgb_monomial monomial = sgb_monomials_at(support, i);
        sgb_membership_result result = SGB_UNDECIDED;
        search.steps_left += STEPS_PER_MONOMIAL;
        SGB_TRY(sgb_membership_test(context, &search, monomial, &result));
        semigroup->may_be_redundant |= result == SGB_UNDECIDED;
        if (result != SGB_MEMBER) {
            numbers[(*count)++] = i;
            SGB_TRY(sgb_monomial_weight(context, semigroup->weights, monomial, &weights[i]));
        }
    }
    return SGB_OK;
}

sgb_status sgb_semigroup_init(sgb_context *context, sgb_semigroup *semigroup, uint32_t variables,
                              const sgb_monomials *support, const sgb_order *order)
{
    if (generates_polynomial_ring(variables, support)) {
        return sgb_semigroup_init_polynomial_ring(context, semigroup, variables);
    }
    *semigroup = (sgb_semigroup){.variables = variables};
    SGB_SCRATCH uint32_t *numbers = NULL;
    size_t count = 0;
    SGB_TRY(SGB_NEW(context, &semigroup->weights, variables));
    SGB_TRY(SGB_NEW(context, &numbers, support->count));
    SGB_TRY(sgb_find_weights(context, semigroup->weights, variables, support, order));
    SGB_TRY(find_irreducibles(context, semigroup, support, order, numbers, &count));
    const sgb_order lex = {.variables = variables, .tie_break = SGB_LEX};
    SGB_TRY(sgb_order_sort(context, &lex, support, numbers, count));
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_monomials_insert(context, &semigroup->generators,
                                     sgb_monomials_at(support, numbers[i]), &numbers[i]));
    }
    return SGB_OK;
}

void sgb_semigroup_clear(sgb_semigroup *semigroup)
{
    sgb_monomials_clear(&semigroup->generators);
    sgb_free(semigroup->weights);
    *semigroup = (sgb_semigroup){0};
}

/* Appends the monomials' words, up to the first that has none. */
static sgb_status factor_members(sgb_context *context, const sgb_semigroup *semigroup,
                                 const sgb_monomials *monomials, sgb_monomials *words)
{
    SGB_SCOPED(sgb_membership) search = {0};
    for (uint32_t i = 0, number; i < monomials->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(monomials, i);
        const sgb_factor generator = {sgb_monomials_find(&semigroup->generators, monomial), 1};
        bool is_member = true;
        sgb_monomial word = monomial;
        if (generator.variable != SGB_ABSENT) {
            word = (sgb_monomial){&generator, 1};
        } else if (semigroup->is_polynomial_ring) {
            is_member = !sgb_monomial_is_laurent(monomial);
        } else if (monomial.count > 0) {
            if (search.generators == NULL) {
                SGB_TRY(sgb_membership_init(context, &search, semigroup->variables,
                                            &semigroup->generators, semigroup->weights));
            }
            SGB_TRY(sgb_membership_decide(context, &search, monomial, &is_member));
            word = search.word;
        }
        if (!is_member) {
            break;
        }
        SGB_TRY(sgb_monomials_insert(context, words, word, &number));
    }
    return SGB_OK;
}

sgb_status sgb_semigroup_factor(sgb_context *context, const sgb_semigroup *semigroup,
                                const sgb_monomials *monomials, sgb_monomials *words)
{
    SGB_TRY(factor_members(context, semigroup, monomials, words));
    if (words->count < monomials->count) {
        return sgb_fail(context, SGB_BAD_INPUT, "a monomial lies outside the semigroup");
    }
    return SGB_OK;
}

sgb_status sgb_semigroup_find_outsider(sgb_context *context, const sgb_semigroup *semigroup,
                                       const sgb_monomials *monomials, uint32_t *outsider)
{
    SGB_SCOPED(sgb_monomials) words = {0};
    SGB_TRY(factor_members(context, semigroup, monomials, &words));
    *outsider = words.count < monomials->count ? words.count : SGB_ABSENT;
    return SGB_OK;
}
