/* An ordering is a list of linear forms, and the first that is not zero on a monomial decides that
 * it is above 1. From the last form to the first, the weights gain the least multiple of each that
 * lifts the monomials that it decides. No later step disturbs those, since its form is zero there.
 */
#include "semigroup/weights.h"

#include "base/memory.h"

static sgb_status narrow(sgb_context *context, sgb_wide value, int64_t *narrowed)
{
    if (value > INT64_MAX / 2 || value < INT64_MIN / 2) {
        return sgb_fail(context, SGB_LIMIT, "grading the semigroup needs weights above 2^62");
    }
    *narrowed = (int64_t)value;
    return SGB_OK;
}

sgb_status sgb_monomial_weight(sgb_context *context, const int64_t *weights, sgb_monomial monomial,
                               int64_t *weight)
{
    sgb_wide sum = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        sum += (sgb_wide)weights[monomial.factors[i].variable] * monomial.factors[i].exponent;
    }
    return narrow(context, sum, weight);
}

int32_t sgb_monomial_exponent(sgb_monomial monomial, uint32_t variable)
{
    for (size_t i = 0; i < monomial.count; i++) {
        if (monomial.factors[i].variable == variable) {
            return monomial.factors[i].exponent;
        }
    }
    return 0;
}

bool sgb_monomial_is_laurent(sgb_monomial monomial)
{
    for (size_t i = 0; i < monomial.count; i++) {
        if (monomial.factors[i].exponent < 0) {
            return true;
        }
    }
    return false;
}

bool sgb_monomials_are_laurent(const sgb_monomials *set)
{
    for (uint32_t i = 0; i < set->count; i++) {
        if (sgb_monomial_is_laurent(sgb_monomials_at(set, i))) {
            return true;
        }
    }
    return false;
}

/* The form that decides a monomial other than 1, and its value there. */
static size_t deciding_form(const sgb_order *order, uint32_t variables, sgb_monomial monomial,
                            sgb_wide *value)
{
    const uint32_t dense = sgb_order_dense_forms(order);
    for (uint32_t form = 0; form < dense; form++) {
        *value = sgb_order_dense_value(order, form, monomial);
        if (*value != 0) {
            return form;
        }
    }
    const bool lex = order->tie_break == SGB_LEX;
    const sgb_factor factor = monomial.factors[lex ? 0 : monomial.count - 1];
    *value = lex ? factor.exponent : -factor.exponent;
    return (size_t)dense + (lex ? factor.variable : variables - 1 - factor.variable);
}

static sgb_status add_form(sgb_context *context, int64_t *weights, uint32_t variables,
                           const sgb_order *order, size_t form, sgb_wide multiple)
{
    const uint32_t dense = sgb_order_dense_forms(order);
    if (form >= dense) {
        const bool lex = order->tie_break == SGB_LEX;
        int64_t *weight = &weights[lex ? form - dense : variables - 1 - (form - dense)];
        return narrow(context, lex ? multiple : -multiple, weight);
    }
    for (uint32_t i = 0; i < variables; i++) {
        const sgb_factor variable = {i, 1};
        const sgb_wide sum =
            weights[i] +
            multiple * sgb_order_dense_value(order, (uint32_t)form, (sgb_monomial){&variable, 1});
        SGB_TRY(narrow(context, sum, &weights[i]));
    }
    return SGB_OK;
}

sgb_status sgb_find_weights(sgb_context *context, int64_t *weights, uint32_t variables,
                            const sgb_monomials *support, const sgb_order *order)
{
    const bool laurent = sgb_monomials_are_laurent(support);
    for (uint32_t i = 0; i < variables; i++) {
        weights[i] = !laurent;
    }
    if (!laurent) {
        return SGB_OK;
    }
    /* Each form has a linked list of the monomials that it decides, numbered from 1. */
    const size_t forms = (size_t)sgb_order_dense_forms(order) + variables;
    SGB_SCRATCH uint32_t *first = NULL;
    SGB_SCRATCH uint32_t *next = NULL;
    SGB_SCRATCH sgb_wide *values = NULL;
    SGB_TRY(SGB_NEW(context, &first, forms));
    SGB_TRY(SGB_NEW(context, &next, support->count));
    SGB_TRY(SGB_NEW(context, &values, support->count));
    for (uint32_t i = 0; i < support->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(support, i);
        if (monomial.count == 0) {
            continue;
        }
        const size_t form = deciding_form(order, variables, monomial, &values[i]);
        if (values[i] < 0) {
            return sgb_fail(context, SGB_BAD_INPUT, "the ordering puts a generator below 1");
        }
        next[i] = first[form];
        first[form] = i + 1;
    }
    for (size_t form = forms; form-- > 0;) {
        sgb_wide multiple = 0;
        for (uint32_t link = first[form]; link != 0; link = next[link - 1]) {
            int64_t weight = 0;
            SGB_TRY(sgb_monomial_weight(context, weights, sgb_monomials_at(support, link - 1),
                                        &weight));
            if (weight <= 0) {
                multiple = SGB_MAX(multiple, -weight / values[link - 1] + 1);
            }
        }
        SGB_TRY(add_form(context, weights, variables, order, form, multiple));
    }
    return SGB_OK;
}
