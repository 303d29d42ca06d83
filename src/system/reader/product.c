#include "system/reader/product.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "system/reader/inverses.h"

/* Expansion costs a step for each term that it forms and for each factor in that term. */
enum {
    NEW_MONOMIAL = 16, /* steps more, for its cache misses and fresh pages */
    SMALL_SORT = 12,
};

void sgb_sum_clear(sgb_sum *sum)
{
    for (uint32_t i = 0; sum->digits.context != NULL && i < sum->monomials.count; i++) {
        fmpq_clear(&sum->coefficients[i]);
    }
    sgb_digits_clear(&sum->digits);
    sgb_monomials_clear(&sum->monomials);
    sgb_free(sum->coefficients);
    *sum = (sgb_sum){0};
}

void sgb_parsed_term_clear(sgb_parsed_term *product)
{
    fmpq_clear(&product->coefficient);
    if (product->sum.coefficients != NULL) {
        sgb_sum_clear(&product->sum);
    }
}

sgb_status sgb_refuse_exponent(const sgb_parser *parser, sgb_position position)
{
    return sgb_fail_at(&parser->lexer, position, SGB_LIMIT,
                       "an exponent here is larger than the limit of %" PRId32, INT32_MAX);
}

sgb_status sgb_multiply_by_variable(sgb_parser *parser, sgb_position position, uint32_t variable,
                                    int64_t exponent)
{
    if (llabs(exponent) > INT32_MAX) {
        return sgb_refuse_exponent(parser, position);
    }
    SGB_TRY(SGB_GROW(parser->context, &parser->factors, &parser->factor_capacity,
                     parser->factor_count + 1));
    parser->factors[parser->factor_count++] = (sgb_factor){variable, (int32_t)exponent};
    return SGB_OK;
}

static int by_variable(const void *a, const void *b)
{
    const uint32_t first = ((const sgb_factor *)a)->variable;
    const uint32_t second = ((const sgb_factor *)b)->variable;
    return (first > second) - (first < second);
}

sgb_status sgb_merge_factors(sgb_parser *parser, const sgb_parsed_term *product)
{
    sgb_factor *factors = parser->factors + product->first_factor;
    const size_t count = parser->factor_count - product->first_factor;
    if (count > SMALL_SORT) {
        qsort(factors, count, sizeof *factors, by_variable);
    }
    for (size_t i = 1; i < count; i++) {
        for (size_t j = i; j > 0 && factors[j - 1].variable > factors[j].variable; j--) {
            const sgb_factor moved = factors[j];
            factors[j] = factors[j - 1];
            factors[j - 1] = moved;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count;) {
        const uint32_t variable = factors[i].variable;
        int64_t exponent = 0;
        while (i < count && factors[i].variable == variable) {
            exponent += factors[i++].exponent;
        }
        if (llabs(exponent) > INT32_MAX) {
            return sgb_refuse_exponent(parser, product->position);
        }
        factors[kept] = (sgb_factor){variable, (int32_t)exponent};
        kept += exponent != 0;
    }
    parser->factor_count = product->first_factor + kept;
    return SGB_OK;
}

static sgb_status insert_product(sgb_parser *parser, sgb_position position, sgb_monomials *set,
                                 sgb_monomial a, sgb_monomial b, uint32_t *number)
{
    const uint32_t known = set->count;
    const sgb_status status = sgb_monomials_insert_product(parser->context, set, a, b, 1, number);
    if (status == SGB_LIMIT) {
        sgb_locate(&parser->lexer, position);
    }
    SGB_TRY(status);
    return sgb_spend(parser, position,
                     1 + a.count + b.count + (set->count > known ? NEW_MONOMIAL : 0));
}

sgb_status sgb_parsed_term_at(sgb_parser *parser, const sgb_parsed_term *product, uint32_t index,
                              sgb_monomials *set, uint32_t *monomial, fmpq *coefficient)
{
    const sgb_sum *sum = &product->sum;
    const sgb_monomial shift = {parser->factors + product->first_factor,
                                parser->factor_count - product->first_factor};
    const bool plain = sum->monomials.count == 0;
    SGB_TRY(sgb_number_multiply(parser, product->position, coefficient, &product->coefficient,
                                plain ? &SGB_NUMBER(1) : &sum->coefficients[index]));
    if (sgb_number_is_zero(coefficient)) {
        return SGB_OK;
    }
    if (plain) {
        return sgb_monomials_insert(parser->context, set, shift, monomial);
    }
    return insert_product(parser, product->position, set, shift,
                          sgb_monomials_at(&sum->monomials, index), monomial);
}

/* Makes room for the coefficient of a monomial that may be about to join the sum. */
static sgb_status prepare(const sgb_parser *parser, sgb_sum *sum)
{
    const size_t count = sum->monomials.count;
    SGB_TRY(SGB_GROW(parser->context, &sum->coefficients, &sum->capacity, count + 1));
    sum->coefficients[count] = SGB_NUMBER(0);
    return SGB_OK;
}

/* Multiplies the product's sum, which is 1 if empty, by another that is not zero. */
static sgb_status multiply(sgb_parser *parser, sgb_parsed_term *product, const sgb_sum *other)
{
    SGB_SCOPED(sgb_sum) old = product->sum;
    product->sum = (sgb_sum){0};
    const bool is_one = old.monomials.count == 0;
    const sgb_position position = product->position;
    sgb_sum *sum = &product->sum;
    const fmpq one = SGB_NUMBER(1);
    SGB_SCOPED(fmpq) term = SGB_NUMBER(0);
    for (uint32_t i = 0; i < SGB_MAX(1, old.monomials.count); i++) {
        const fmpq *scale = is_one ? &one : &old.coefficients[i];
        const sgb_monomial shift = is_one ? (sgb_monomial){0} : sgb_monomials_at(&old.monomials, i);
        for (uint32_t j = 0; !sgb_number_is_zero(scale) && j < other->monomials.count; j++) {
            uint32_t at = 0;
            SGB_TRY(sgb_number_multiply(parser, position, &term, scale, &other->coefficients[j]));
            SGB_TRY(prepare(parser, sum));
            SGB_TRY(insert_product(parser, position, &sum->monomials, shift,
                                   sgb_monomials_at(&other->monomials, j), &at));
            SGB_TRY(sgb_number_add(parser, position, &sum->coefficients[at], &term, &sum->digits));
        }
    }
    return SGB_OK;
}

sgb_status sgb_multiply_by_sum(sgb_parser *parser, sgb_parsed_term *product, sgb_position position,
                               sgb_sum *sum, int64_t exponent)
{
    uint32_t terms = 0;
    uint32_t last = 0;
    for (uint32_t i = 0; i < sum->monomials.count; i++) {
        if (!sgb_number_is_zero(&sum->coefficients[i])) {
            terms++;
            last = i;
        }
    }
    if (terms == 0) {
        return sgb_number_scale(parser, position, &product->coefficient, &SGB_NUMBER(0), exponent);
    }
    if (terms == 1) {
        const sgb_monomial monomial = sgb_monomials_at(&sum->monomials, last);
        SGB_TRY(sgb_spend(parser, position, monomial.count));
        for (size_t i = 0; i < monomial.count; i++) {
            const sgb_factor factor = monomial.factors[i];
            SGB_TRY(sgb_multiply_by_variable(parser, position, factor.variable,
                                             factor.exponent * exponent));
        }
        return sgb_number_scale(parser, position, &product->coefficient, &sum->coefficients[last],
                                exponent);
    }
    if (exponent < 0) {
        uint32_t inverse = 0;
        SGB_TRY(sgb_invert_sum(parser, position, sum, &inverse));
        return sgb_multiply_by_variable(parser, position, inverse, -exponent);
    }
    /* With several variables, repeated multiplication forms fewer terms than squaring does. */
    for (int64_t i = 0; i < exponent; i++) {
        SGB_TRY(multiply(parser, product, sum));
    }
    return SGB_OK;
}

sgb_status sgb_sum_add(sgb_parser *parser, sgb_sum *sum, const sgb_parsed_term *product)
{
    SGB_SCOPED(fmpq) term = SGB_NUMBER(0);
    for (uint32_t i = 0; i < sgb_parsed_term_size(product); i++) {
        uint32_t at = 0;
        SGB_TRY(prepare(parser, sum));
        SGB_TRY(sgb_parsed_term_at(parser, product, i, &sum->monomials, &at, &term));
        SGB_TRY(
            sgb_number_add(parser, product->position, &sum->coefficients[at], &term, &sum->digits));
    }
    parser->factor_count = product->first_factor;
    return SGB_OK;
}

sgb_status sgb_begin_term(sgb_parser *parser)
{
    sgb_repay(parser);
    parser->factor_count = 0;
    return SGB_GROW(parser->context, &parser->factors, &parser->factor_capacity, SMALL_SORT);
}
