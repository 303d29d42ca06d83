/* A polynomial's range on a box shows its sign once the box is small enough, unless the polynomial
 * vanishes at the point. A gcd with Q decides that. */
#include "rational/real/signs.h"

#include <limits.h>

/* A product or a gcd holds about so many times the bits of its result. */
static const double WORKING_COPIES = 16;

typedef struct sgb_sign_test {
    const sgb_system *system;
    size_t index;
    bool is_strict;
    sgb_integer_polynomial ties; /* the divisor of Q at whose roots it vanishes; 0 until needed */
} sign_test;

sgb_status sgb_sign_tests_init(sgb_context *context, sgb_sign_tests *tests,
                               const sgb_conditions *conditions)
{
    const sgb_system *positive = &conditions->positive, *nonnegative = &conditions->nonnegative;
    SGB_TRY(SGB_NEW(context, &tests->at, positive->count + nonnegative->count));
    for (size_t i = 0; i < positive->count; i++) {
        tests->at[tests->count++] = (sign_test){positive, i, .is_strict = true};
    }
    for (size_t i = 0; i < nonnegative->count; i++) {
        tests->at[tests->count++] = (sign_test){nonnegative, i, .is_strict = false};
    }
    return SGB_OK;
}

void sgb_sign_tests_clear(sgb_sign_tests *tests)
{
    for (size_t i = 0; i < tests->count; i++) {
        fmpz_poly_clear(&tests->at[i].ties);
    }
    sgb_free(tests->at);
    *tests = (sgb_sign_tests){0};
}

/* Adds a term's range. No side crosses 0, so the extremes lie at two opposite corners. */
static sgb_status add_range(sgb_context *context, sgb_interval *range, const fmpq *coefficient,
                            sgb_monomial monomial, const sgb_interval *box)
{
    SGB_SCOPED(sgb_fraction) least = {0, 1}; /* in absolute value */
    SGB_SCOPED(sgb_fraction) most = {0, 1};
    SGB_SCOPED(sgb_fraction) power = {0, 1};
    fmpq_set(&least, coefficient);
    fmpq_set(&most, coefficient);
    for (const sgb_factor *x = monomial.factors; x < monomial.factors + monomial.count; x++) {
        const sgb_interval *side = &box[x->variable];
        const double bits = (double)sgb_rational_bits(&side->lower) * x->exponent;
        SGB_TRY(
            sgb_require_memory(context, WORKING_COPIES * bits / CHAR_BIT, "a condition's value"));
        const bool rises = fmpq_sgn(&side->lower) > 0;
        fmpq_pow_si(&power, rises ? &side->lower : &side->upper, x->exponent);
        fmpq_mul(&least, &least, &power);
        fmpq_pow_si(&power, rises ? &side->upper : &side->lower, x->exponent);
        fmpq_mul(&most, &most, &power);
    }
    const bool is_negative = fmpq_sgn(&most) < 0;
    fmpq_add(&range->lower, &range->lower, is_negative ? &most : &least);
    fmpq_add(&range->upper, &range->upper, is_negative ? &least : &most);
    return sgb_poll(context);
}

static sgb_status find_range(sgb_context *context, sgb_interval *range, const sign_test *test,
                             const sgb_interval *box)
{
    const sgb_system *system = test->system;
    const sgb_polynomial f = sgb_system_at(system, test->index);
    for (size_t k = 0; k < f.count; k++) {
        SGB_TRY(add_range(context, range, sgb_rational_of(system, f.terms[k]),
                          sgb_monomials_at(&system->monomials, f.terms[k].monomial), box));
    }
    return SGB_OK;
}

typedef fmpq_poly_struct rational_polynomial;

static void rational_polynomial_clear(rational_polynomial *f)
{
    fmpq_poly_clear(f);
}

static rational_polynomial zero_polynomial(void)
{
    rational_polynomial f;
    fmpq_poly_init(&f);
    return f;
}

static sgb_status multiply_by_power(sgb_context *context, rational_polynomial *product,
                                    const rational_polynomial *base, int64_t exponent)
{
    const double length = (double)product->length + (double)base->length * (double)exponent;
    const double bits =
        (double)sgb_most_bits(product->coeffs, product->length) +
        (double)(sgb_most_bits(base->coeffs, base->length) + FLINT_BITS) * (double)exponent;
    SGB_TRY(sgb_require_memory(context, WORKING_COPIES * length * bits / CHAR_BIT,
                               "deciding whether a condition is tied"));
    SGB_SCOPED(rational_polynomial) power = zero_polynomial();
    fmpq_poly_pow(&power, base, (ulong)exponent);
    fmpq_poly_mul(product, product, &power);
    return sgb_poll(context);
}

/* The numerator of f(V / Q'). */
static sgb_status substitute(sgb_context *context, sgb_integer_polynomial *numerator,
                             const sgb_system *system, sgb_polynomial f,
                             const sgb_real_solutions *solutions)
{
    int64_t degree = 0;
    for (size_t k = 0; k < f.count; k++) {
        degree = SGB_MAX(
            degree, sgb_monomial_degree(sgb_monomials_at(&system->monomials, f.terms[k].monomial)));
    }
    SGB_SCOPED(rational_polynomial) slope = zero_polynomial();
    SGB_SCOPED(rational_polynomial) sum = zero_polynomial();
    SGB_SCOPED(rational_polynomial) term = zero_polynomial();
    fmpq_poly_set_fmpz_poly(&slope, &solutions->derivative);
    for (size_t k = 0; k < f.count; k++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[k].monomial);
        fmpq_poly_set_fmpq(&term, sgb_rational_of(system, f.terms[k]));
        for (const sgb_factor *x = monomial.factors; x < monomial.factors + monomial.count; x++) {
            SGB_TRY(multiply_by_power(
                context, &term, &solutions->parametrization->numerators[x->variable], x->exponent));
        }
        SGB_TRY(multiply_by_power(context, &term, &slope, degree - sgb_monomial_degree(monomial)));
        fmpq_poly_add(&sum, &sum, &term);
    }
    fmpq_poly_get_numerator(numerator, &sum);
    return SGB_OK;
}

static sgb_status find_ties(sgb_context *context, sign_test *test,
                            const sgb_real_solutions *solutions)
{
    SGB_SCOPED(sgb_integer_polynomial) numerator = {0};
    SGB_TRY(substitute(context, &numerator, test->system, sgb_system_at(test->system, test->index),
                       solutions));
    fmpz_poly_gcd(&test->ties, &numerator, &solutions->irrational);
    return sgb_poll(context);
}

static sgb_status judge(sgb_context *context, sgb_judgement *judgement, sign_test *test,
                        const sgb_real_solutions *solutions, const sgb_interval *box,
                        const sgb_root *root)
{
    SGB_SCOPED(sgb_interval) range = SGB_ZERO_INTERVAL;
    SGB_TRY(find_range(context, &range, test, box));
    if (!sgb_interval_holds_zero(&range)) {
        *judgement = fmpq_sgn(&range.lower) > 0 ? SGB_MEETS_ALL : SGB_FAILS_ONE;
        return SGB_OK;
    }
    bool is_tied = sgb_interval_is_exact(&range);
    if (!is_tied) {
        if (fmpz_poly_is_zero(&test->ties)) {
            SGB_TRY(find_ties(context, test, solutions));
        }
        SGB_TRY(sgb_is_root_of(context, &solutions->arb, root, &test->ties, &is_tied));
    }
    if (is_tied) {
        *judgement = test->is_strict ? SGB_FAILS_ONE : SGB_MEETS_ALL;
    } else {
        *judgement = SGB_NEEDS_SMALLER_BOX;
    }
    return SGB_OK;
}

sgb_status sgb_judge_signs(sgb_context *context, sgb_judgement *judgement, sgb_sign_tests *tests,
                           const sgb_real_solutions *solutions, const sgb_interval *box,
                           const sgb_root *root)
{
    *judgement = SGB_MEETS_ALL;
    for (size_t i = 0; i < tests->count && *judgement != SGB_FAILS_ONE; i++) {
        sgb_judgement own = SGB_MEETS_ALL;
        SGB_TRY(judge(context, &own, &tests->at[i], solutions, box, root));
        if (own != SGB_MEETS_ALL) {
            *judgement = own;
        }
    }
    return SGB_OK;
}
