#include "system/reader/expression.h"

#include <flint/ulong_extras.h>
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

static void sgb_sum_clear(sgb_sum *sum)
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

static uint32_t times(const sgb_parser *parser, uint32_t a, uint32_t b)
{
    return a == 1 ? b : (uint32_t)((uint64_t)a * b % parser->prime);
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

static sgb_status refuse_exponent(const sgb_parser *parser, sgb_position position)
{
    return sgb_fail_at(&parser->lexer, position, SGB_LIMIT,
                       "an exponent here is larger than the limit of %" PRId32, INT32_MAX);
}

static sgb_status push_factor(sgb_parser *parser, sgb_position position, uint32_t variable,
                              int64_t exponent)
{
    if (llabs(exponent) > INT32_MAX) {
        return refuse_exponent(parser, position);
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

/* Makes the product's factors a monomial: sorted, merged and without zero exponents. */
static sgb_status merge_factors(sgb_parser *parser, const sgb_product *product)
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
            return refuse_exponent(parser, product->position);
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
    *term =
        (sgb_term){0, times(parser, plain ? 1 : sum->coefficients[index], product->coefficient)};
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
    uint32_t *coefficient = &sum->coefficients[term.monomial];
    *coefficient = (uint32_t)n_addmod(*coefficient, term.coefficient, parser->prime);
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
            sgb_term term = {0, times(parser, scale, other->coefficients[j])};
            SGB_TRY(prepare(parser, &product->sum));
            SGB_TRY(insert_product(parser, product->position, &product->sum.monomials, shift,
                                   sgb_monomials_at(&other->monomials, j), &term.monomial));
            accumulate(parser, &product->sum, term);
        }
    }
    return SGB_OK;
}

/* Reads the exponent after a base: 1 if there is none. */
static sgb_status parse_exponent(sgb_parser *parser, int64_t *exponent)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    *exponent = 1;
    if (token->kind != '^') {
        return SGB_OK;
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    const int closer = token->kind == '(' ? ')' : token->kind == '{' ? '}' : 0;
    SGB_TRY(closer != 0 ? sgb_lexer_advance(lexer) : SGB_OK);
    const bool negative = token->kind == '-';
    SGB_TRY(sgb_is_sign(token->kind) ? sgb_lexer_advance(lexer) : SGB_OK);
    if (token->kind != SGB_TOKEN_NUMBER) {
        return sgb_fail_expecting(lexer, "an integer exponent");
    }
    const uint64_t value = sgb_token_value(token);
    if (value > INT32_MAX) {
        return refuse_exponent(parser, token->position);
    }
    *exponent = negative ? -(int64_t)value : (int64_t)value;
    SGB_TRY(sgb_lexer_advance(lexer));
    if (closer != 0 && token->kind != closer) {
        return sgb_fail_expecting(lexer, "a closing bracket after the integer exponent");
    }
    SGB_TRY(closer != 0 ? sgb_lexer_advance(lexer) : SGB_OK);
    if (token->kind == '^') {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "a power of a power is ambiguous; write (x^2)^3, or x^8");
    }
    return SGB_OK;
}

static uint32_t residue(const sgb_token *number, uint32_t prime)
{
    uint64_t value = 0;
    for (size_t i = 0; i < number->length; i++) {
        value = 10 * (value >> 60 != 0 ? value % prime : value) + (uint64_t)(number->text[i] - '0');
    }
    return (uint32_t)(value < prime ? value : value % prime);
}

static sgb_status scale(sgb_parser *parser, sgb_product *product, sgb_position position,
                        uint32_t base, int64_t exponent)
{
    if (base == 0 && exponent < 0) {
        return sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT,
                           "division by zero: the characteristic %" PRIu32
                           " divides this denominator",
                           parser->prime);
    }
    const uint32_t power =
        exponent == 1 ? base : (uint32_t)n_powmod2(base, exponent, parser->prime);
    product->coefficient = times(parser, product->coefficient, power);
    return SGB_OK;
}

/* Multiplies the product by a power of what stood in parentheses. */
static sgb_status apply_sum(sgb_parser *parser, sgb_product *product, sgb_position position,
                            sgb_sum *sum, int64_t exponent)
{
    uint32_t terms = 0;
    uint32_t last = 0;
    for (uint32_t i = 0; i < sum->monomials.count; i++) {
        terms += sum->coefficients[i] != 0;
        last = sum->coefficients[i] != 0 ? i : last;
    }
    if (terms == 0) {
        return scale(parser, product, position, 0, exponent);
    }
    if (terms == 1) {
        const sgb_monomial monomial = sgb_monomials_at(&sum->monomials, last);
        SGB_TRY(spend(parser, position, monomial.count));
        for (size_t i = 0; i < monomial.count; i++) {
            const sgb_factor factor = monomial.factors[i];
            SGB_TRY(push_factor(parser, position, factor.variable, factor.exponent * exponent));
        }
        return scale(parser, product, position, sum->coefficients[last], exponent);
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

static sgb_status parse_product(sgb_parser *parser, sgb_product *product);

static sgb_status parse_parentheses(sgb_parser *parser, sgb_sum *sum)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_position opening = lexer->token.position;
    if (++parser->depth > SGB_MAX_NESTING) {
        return sgb_fail_at(lexer, opening, SGB_LIMIT,
                           "parentheses are nested deeper than the limit of %d", SGB_MAX_NESTING);
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    do {
        SGB_SCOPED(sgb_product) product = {0};
        SGB_TRY(parse_product(parser, &product));
        for (uint32_t i = 0; i < sgb_product_size(&product); i++) {
            sgb_term term;
            SGB_TRY(prepare(parser, sum));
            SGB_TRY(sgb_product_term(parser, &product, i, &sum->monomials, &term));
            accumulate(parser, sum, term);
        }
        parser->factor_count = product.first_factor;
    } while (sgb_is_sign(lexer->token.kind));
    parser->depth--;
    if (lexer->token.kind == SGB_TOKEN_END || lexer->token.kind == ',') {
        return sgb_fail_at(lexer, opening, SGB_BAD_INPUT, "this '(' is never closed");
    }
    return lexer->token.kind == ')' ? SGB_OK : sgb_fail_expecting(lexer, "an operator or ')'");
}

/* Multiplies the product by the next factor to the power `sign`, which is 1 or -1. */
static sgb_status parse_factor(sgb_parser *parser, sgb_product *product, int sign)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    while (sgb_is_sign(token->kind)) {
        if (token->kind == '-') {
            product->coefficient = (uint32_t)n_negmod(product->coefficient, parser->prime);
        }
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    const sgb_position position = token->position;
    int64_t exponent = 1;
    if (token->kind == SGB_TOKEN_NUMBER) {
        const uint32_t value = residue(token, parser->prime);
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(parse_exponent(parser, &exponent));
        return scale(parser, product, position, value, sign * exponent);
    }
    if (token->kind == SGB_TOKEN_NAME) {
        const uint32_t variable = sgb_names_find(&parser->names, token->text, token->length);
        if (variable == SGB_ABSENT) {
            sgb_names_explain_unknown(&parser->names, lexer);
            return SGB_BAD_INPUT;
        }
        SGB_TRY(sgb_lexer_advance(lexer));
        if (token->kind == '(' && !token->spaced) {
            return sgb_fail_expecting(lexer, "'*' after a variable, which is not a function");
        }
        SGB_TRY(parse_exponent(parser, &exponent));
        return push_factor(parser, position, variable, sign * exponent);
    }
    if (token->kind != '(') {
        return sgb_fail_expecting(lexer, "a number, a variable or '('");
    }
    SGB_SCOPED(sgb_sum) sum = {0};
    SGB_TRY(parse_parentheses(parser, &sum));
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(parse_exponent(parser, &exponent));
    return apply_sum(parser, product, position, &sum, sign * exponent);
}

static sgb_status parse_product(sgb_parser *parser, sgb_product *product)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    product->coefficient = 1;
    product->first_factor = parser->factor_count;
    product->position = token->position;
    for (int sign = 1;;) {
        SGB_TRY(parse_factor(parser, product, sign));
        if (token->kind == '*' || token->kind == '/') {
            sign = token->kind == '/' ? -1 : 1;
            SGB_TRY(sgb_lexer_advance(lexer));
        } else if (token->spaced || (token->kind != SGB_TOKEN_NAME && token->kind != '(')) {
            return merge_factors(parser, product);
        } else if (sign < 0) {
            return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                               "a product after '/' is ambiguous; write 1/2*x, or 1/(2*x)");
        }
    }
}

sgb_status sgb_parse_term(sgb_parser *parser, sgb_product *product)
{
    /* Text pays for its own term and for earlier ones, but earns no credit for later ones. */
    parser->debt -= SGB_MIN(parser->debt, repayment(parser));
    parser->debt_offset = parser->lexer.end;
    parser->factor_count = 0;
    SGB_TRY(SGB_GROW(parser->context, &parser->factors, &parser->factor_capacity, SMALL_SORT));
    return parse_product(parser, product);
}
