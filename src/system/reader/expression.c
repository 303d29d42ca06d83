#include "system/reader/expression.h"

#include <string.h>

sgb_status sgb_parse_exponent(sgb_parser *parser, int64_t *exponent)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    *exponent = 1;
    const bool after_name = token->kind == SGB_TOKEN_NAME;
    SGB_TRY(sgb_lexer_advance(lexer));
    if (after_name && token->kind == '(' && !token->spaced) {
        return sgb_fail_expecting(lexer, "'*' after a variable, which is not a function");
    }
    if (token->kind != '^') {
        return SGB_OK;
    }
    if (parser->refuse_power) {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "this power is ambiguous, since Singular reads 3xy^2 as (3*x*y)^2 and "
                           "3/2^2 as (3/2)^2; write '*' or parentheses");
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
        return sgb_refuse_exponent(parser, token->position);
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

sgb_residue sgb_residue_of_digits(const char *text, size_t length, uint32_t prime)
{
    uint64_t value = 0;
    for (size_t i = 0; i < length; i++) {
        if (sgb_is_digit(text[i])) {
            value = 10 * (value >> 60 != 0 ? sgb_residue_of(value, prime) : value) +
                    (uint64_t)(text[i] - '0');
        }
    }
    return sgb_residue_of(value, prime);
}

/* Reads a factor such as 1.25E-3 as the fraction that it spells. */
static sgb_status parse_decimal(sgb_parser *parser, sgb_product *product, int sign)
{
    const sgb_token *token = &parser->lexer.token;
    const sgb_position position = token->position;
    const char *end = token->text + token->length;
    const char *digits_end = token->text;
    while (digits_end < end && !sgb_is_letter(*digits_end)) {
        digits_end++;
    }
    int64_t power = 0;
    for (const char *c = digits_end; c < end; c++) {
        power = sgb_is_digit(*c) ? 10 * power + (*c - '0') : power;
        if (power > INT32_MAX) {
            return sgb_refuse_exponent(parser, position);
        }
    }
    power = digits_end < end && digits_end[1] == '-' ? -power : power;
    const char *point = memchr(token->text, '.', (size_t)(digits_end - token->text));
    power -= point != NULL ? digits_end - point - 1 : 0;

    /* Without its last zeros, 1.0 is an integer over GF(2) and GF(5) too. */
    while (digits_end > token->text && (digits_end[-1] == '0' || digits_end[-1] == '.')) {
        power += *--digits_end == '0';
    }
    sgb_product value = {.coefficient = sgb_residue_of_digits(
                             token->text, (size_t)(digits_end - token->text), parser->prime)};
    SGB_TRY(sgb_multiply_by_number(parser, &value, position, sgb_residue_of(10, parser->prime),
                                   digits_end > token->text ? power : 0));
    int64_t exponent = 1;
    SGB_TRY(sgb_parse_exponent(parser, &exponent));
    return sgb_multiply_by_number(parser, product, position, value.coefficient, sign * exponent);
}

static sgb_status parse_product(sgb_parser *parser, sgb_product *product);

sgb_status sgb_parse_sum(sgb_parser *parser, sgb_sum *sum)
{
    do {
        SGB_SCOPED(sgb_product) product = {0};
        SGB_TRY(parse_product(parser, &product));
        SGB_TRY(sgb_sum_add(parser, sum, &product));
    } while (sgb_is_sign(parser->lexer.token.kind));
    return SGB_OK;
}

static sgb_status parse_parentheses(sgb_parser *parser, sgb_sum *sum)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_position opening = lexer->token.position;
    if (++parser->depth > SGB_MAX_NESTING) {
        return sgb_fail_at(lexer, opening, SGB_LIMIT,
                           "parentheses are nested deeper than the limit of %d", SGB_MAX_NESTING);
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    const bool refuse_power = parser->refuse_power;
    SGB_TRY(sgb_parse_sum(parser, sum));
    parser->refuse_power = refuse_power;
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
            product->coefficient = sgb_residue_negate(product->coefficient, parser->prime);
        }
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    const sgb_position position = token->position;
    int64_t exponent = 1;
    if (token->kind == SGB_TOKEN_NUMBER) {
        const sgb_residue value = sgb_residue_of_digits(token->text, token->length, parser->prime);
        SGB_TRY(sgb_parse_exponent(parser, &exponent));
        return sgb_multiply_by_number(parser, product, position, value, sign * exponent);
    }
    if (token->kind == SGB_TOKEN_NAME) {
        const uint32_t variable = sgb_names_find(&parser->names, token->text, token->length);
        if (variable == SGB_ABSENT && parser->read_other_name != NULL) {
            return parser->read_other_name(parser, product, sign);
        }
        if (variable == SGB_ABSENT) {
            sgb_names_explain_unknown(&parser->names, lexer);
            return SGB_BAD_INPUT;
        }
        SGB_TRY(sgb_parse_exponent(parser, &exponent));
        return sgb_multiply_by_variable(parser, position, variable, sign * exponent);
    }
    if (token->kind == SGB_TOKEN_DECIMAL) {
        return parse_decimal(parser, product, sign);
    }
    if (token->kind != '(') {
        return sgb_fail_expecting(lexer, "a number, a variable or '('");
    }
    SGB_SCOPED(sgb_sum) sum = {0};
    SGB_TRY(parse_parentheses(parser, &sum));
    SGB_TRY(sgb_parse_exponent(parser, &exponent));
    return sgb_multiply_by_sum(parser, product, position, &sum, sign * exponent);
}

static sgb_status parse_product(sgb_parser *parser, sgb_product *product)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    product->coefficient = 1;
    product->first_factor = parser->factor_count;
    product->position = token->position;
    const bool is_singular = lexer->dialect.short_monomials;
    parser->refuse_power = false;
    bool after_slash = false; /* a single one */
    for (int sign = 1;;) {
        SGB_TRY(parse_factor(parser, product, sign));
        if (token->kind == '/' && after_slash && (token->length == 2 || is_singular)) {
            return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                               "this second division is ambiguous, since %s does it first; write "
                               "parentheses",
                               is_singular ? "Singular" : "Julia");
        }
        parser->refuse_power = is_singular && token->kind != '*';
        if (token->kind == '*' || token->kind == '/') {
            sign = token->kind == '/' ? -1 : 1;
            after_slash = sign < 0 && token->length == 1;
            SGB_TRY(sgb_lexer_advance(lexer));
        } else if (token->spaced || (token->kind != SGB_TOKEN_NAME && token->kind != '(')) {
            return sgb_merge_factors(parser, product);
        } else if (is_singular && parser->factor_count == product->first_factor &&
                   product->sum.monomials.count == 0) {
            sign = 1; /* Singular prints x/2 as 1/2x */
            after_slash = false;
        } else if (sign < 0) {
            return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                               "a product after '/' is ambiguous; write 1/2*x, or 1/(2*x)");
        }
    }
}

sgb_status sgb_parse_term(sgb_parser *parser, sgb_product *product)
{
    SGB_TRY(sgb_begin_term(parser));
    return parse_product(parser, product);
}
