#include "system/reader/product.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"

/* Expansion costs a unit for each term that it forms and for each factor in that term. Text repays
 * it, so reading takes time in proportion to the file, and any one blow-up is refused promptly. */
enum {
    MAX_DEBT = 1 << 25, /* under a second */
    REPAID_PER_BYTE = 32,
    NEW_MONOMIAL = 16, /* units more, for its cache misses and fresh pages */
    POLL_INTERVAL = 1 << 16,
    SMALL_SORT = 12,
};

void sgb_sum_clear(sgb_sum *sum)
{
    sgb_monomials_clear(&sum->monomials);
    sgb_free(sum->coefficients);
    *sum = (sgb_sum){0};
}

void sgb_product_clear(sgb_product *product)
{
    if (product->sum.coefficients != NULL) {
        sgb_sum_clear(&product->sum);
    }
}

void sgb_parser_clear(sgb_parser *parser)
{
    sgb_names_clear(&parser->names);
    sgb_free(parser->factors);
    *parser = (sgb_parser){0};
}

static uint64_t repayment(const sgb_parser *parser)
{
    return (parser->lexer.end - parser->debt_offset) * REPAID_PER_BYTE;
}

static sgb_status spend(sgb_parser *parser, sgb_position position, size_t work)
{
    parser->debt += work;
    if (parser->debt > MAX_DEBT + repayment(parser)) {
        return sgb_fail_at(&parser->lexer, position, SGB_LIMIT,
                           "expanding the products and powers here passes the limit of 2^25 steps; "
                           "write the polynomial expanded, or name its parts by new variables");
    }
    parser->unpolled_work += work;
    if (parser->unpolled_work < POLL_INTERVAL) {
        return SGB_OK;
    }
    parser->unpolled_work = 0;
    return sgb_poll(parser->context);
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

sgb_status sgb_merge_factors(sgb_parser *parser, const sgb_product *product)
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
    return spend(parser, position, 1 + a.count + b.count + (set->count > known ? NEW_MONOMIAL : 0));
}

sgb_status sgb_product_term(sgb_parser *parser, const sgb_product *product, uint32_t index,
                            sgb_monomials *set, sgb_term *term)
{
    const sgb_sum *sum = &product->sum;
    const sgb_monomial monomial = {parser->factors + product->first_factor,
                                   parser->factor_count - product->first_factor};
    const bool plain = sum->monomials.count == 0;
    *term = (sgb_term){0, sgb_residue_multiply(plain ? 1 : sum->coefficients[index],
                                               product->coefficient, parser->prime)};
    if (term->coefficient == 0) {
        return SGB_OK;
    }
    if (plain) {
        return sgb_monomials_insert(parser->context, set, monomial, &term->monomial);
    }
    return insert_product(parser, product->position, set, monomial,
                          sgb_monomials_at(&sum->monomials, index), &term->monomial);
}

/* Makes room for the coefficient of a monomial that may be about to join the sum. */
static sgb_status prepare(const sgb_parser *parser, sgb_sum *sum)
{
    const size_t count = sum->monomials.count;
    SGB_TRY(SGB_GROW(parser->context, &sum->coefficients, &sum->capacity, count + 1));
    sum->coefficients[count] = 0;
    return SGB_OK;
}

static void accumulate(const sgb_parser *parser, sgb_sum *sum, sgb_term term)
{
    sgb_residue *coefficient = &sum->coefficients[term.monomial];
    *coefficient = sgb_residue_add(*coefficient, term.coefficient, parser->prime);
}

/* Multiplies the product's sum, which is 1 if empty, by another that is not zero. */
static sgb_status multiply(sgb_parser *parser, sgb_product *product, const sgb_sum *other)
{
    SGB_SCOPED(sgb_sum) old = product->sum;
    product->sum = (sgb_sum){0};
    const bool is_one = old.monomials.count == 0;
    for (uint32_t i = 0; i < SGB_MAX(1, old.monomials.count); i++) {
        const uint32_t scale = is_one ? 1 : old.coefficients[i];
        const sgb_monomial shift = is_one ? (sgb_monomial){0} : sgb_monomials_at(&old.monomials, i);
        for (uint32_t j = 0; scale != 0 && j < other->monomials.count; j++) {
            sgb_term term = {0, sgb_residue_multiply(scale, other->coefficients[j], parser->prime)};
            SGB_TRY(prepare(parser, &product->sum));
            SGB_TRY(insert_product(parser, product->position, &product->sum.monomials, shift,
                                   sgb_monomials_at(&other->monomials, j), &term.monomial));
            accumulate(parser, &product->sum, term);
        }
    }
    return SGB_OK;
}

sgb_status sgb_multiply_by_number(sgb_parser *parser, sgb_product *product, sgb_position position,
                                  uint32_t base, int64_t exponent)
{
    if (base == 0 && exponent < 0) {
        return sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT,
                           "division by zero: the characteristic %" PRIu32
                           " divides this denominator",
                           parser->prime);
    }
    const uint32_t power = sgb_residue_power(base, exponent, parser->prime);
    product->coefficient = sgb_residue_multiply(product->coefficient, power, parser->prime);
    return SGB_OK;
}

sgb_status sgb_multiply_by_sum(sgb_parser *parser, sgb_product *product, sgb_position position,
                               sgb_sum *sum, int64_t exponent)
{
    uint32_t terms = 0;
    uint32_t last = 0;
    for (uint32_t i = 0; i < sum->monomials.count; i++) {
        terms += sum->coefficients[i] != 0;
        last = sum->coefficients[i] != 0 ? i : last;
    }
    if (terms == 0) {
        return sgb_multiply_by_number(parser, product, position, 0, exponent);
    }
    if (terms == 1) {
        const sgb_monomial monomial = sgb_monomials_at(&sum->monomials, last);
        SGB_TRY(spend(parser, position, monomial.count));
        for (size_t i = 0; i < monomial.count; i++) {
            const sgb_factor factor = monomial.factors[i];
            SGB_TRY(sgb_multiply_by_variable(parser, position, factor.variable,
                                             factor.exponent * exponent));
        }
        return sgb_multiply_by_number(parser, product, position, sum->coefficients[last], exponent);
    }
    if (exponent < 0) {
        return sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT,
                           "only a number or a monomial can be a denominator; multiply through, or "
                           "name the inverse by a new variable");
    }
    /* With several variables, repeated multiplication forms fewer terms than squaring does. */
    for (int64_t i = 0; i < exponent; i++) {
        SGB_TRY(multiply(parser, product, sum));
    }
    return SGB_OK;
}

sgb_status sgb_sum_add(sgb_parser *parser, sgb_sum *sum, const sgb_product *product)
{
    for (uint32_t i = 0; i < sgb_product_size(product); i++) {
        sgb_term term;
        SGB_TRY(prepare(parser, sum));
        SGB_TRY(sgb_product_term(parser, product, i, &sum->monomials, &term));
        accumulate(parser, sum, term);
    }
    parser->factor_count = product->first_factor;
    return SGB_OK;
}

sgb_status sgb_begin_term(sgb_parser *parser)
{
    /* Text pays for its own term and for earlier ones, but earns no credit for later ones. */
    parser->debt -= SGB_MIN(parser->debt, repayment(parser));
    parser->debt_offset = parser->lexer.end;
    parser->factor_count = 0;
    return SGB_GROW(parser->context, &parser->factors, &parser->factor_capacity, SMALL_SORT);
}
