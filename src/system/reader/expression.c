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
    if (closer != 0) {
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    const bool negative = token->kind == '-';
    if (sgb_is_sign(token->kind)) {
        SGB_TRY(sgb_lexer_advance(lexer));
    }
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
    if (closer != 0) {
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    if (token->kind == '^') {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "a power of a power is ambiguous; write (x^2)^3, or x^8");
    }
    return SGB_OK;
}

/* Whether a variable is spelled as the text is from the letter of a power of ten, so that 2e-3 may
 * also be 2*e-3, and 2e3 may be 2*e3. */
static bool may_be_variable(const sgb_parser *parser, const char *letter)
{
    size_t length = 1;
    while (
        !parser->lexer.dialect.short_monomials &&
        (sgb_is_letter(letter[length]) || sgb_is_digit(letter[length]) || letter[length] == '\'')) {
        length++;
    }
    return sgb_names_find(&parser->names, letter, length) != SGB_ABSENT;
}

/* Reads a number such as 1.25E-3 as the fraction that it spells. */
static sgb_status read_decimal(sgb_parser *parser, fmpq *value)
{
    const sgb_token *token = &parser->lexer.token;
    const sgb_position position = token->position;
    const char *end = token->text + token->length;
    const char *digits_end = token->text;
    while (digits_end < end && !sgb_is_letter(*digits_end)) {
        digits_end++;
    }
    if (digits_end < end && may_be_variable(parser, digits_end)) {
        return sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT,
                           "this '%c' is ambiguous, since it also starts a variable; write '*' "
                           "before the variable, or a power of ten as 10^-3",
                           *digits_end);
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
    for (const char *c = point; c != NULL && c < digits_end; c++) {
        power -= sgb_is_digit(*c);
    }

    /* Without its last zeros, 1.0 is an integer over GF(2) and GF(5) too. */
    while (digits_end > token->text && (digits_end[-1] == '0' || !sgb_is_digit(digits_end[-1]))) {
        power += *--digits_end == '0';
    }
    const fmpq ten = sgb_residue_number(
        sgb_field_is_rational(&parser->field) ? 10 : sgb_field_of(&parser->field, 10));
    SGB_TRY(sgb_number_of_digits(parser, value, token->text, (size_t)(digits_end - token->text)));
    return sgb_number_scale(parser, position, value, &ten, digits_end > token->text ? power : 0);
}

static sgb_status parse_number(sgb_parser *parser, sgb_parsed_term *product, int sign)
{
    const sgb_token *token = &parser->lexer.token;
    const sgb_position position = token->position;
    SGB_SCOPED(fmpq) value = SGB_NUMBER(0);
    if (token->kind == SGB_TOKEN_DECIMAL) {
        SGB_TRY(read_decimal(parser, &value));
    } else {
        SGB_TRY(sgb_number_of_digits(parser, &value, token->text, token->length));
    }
    int64_t exponent = 1;
    SGB_TRY(sgb_parse_exponent(parser, &exponent));
    fmpq *coefficient = &product->coefficient;
    return sign * exponent == 1
               ? sgb_number_multiply(parser, position, coefficient, coefficient, &value)
               : sgb_number_scale(parser, position, coefficient, &value, sign * exponent);
}

sgb_status sgb_multiply_by_symbol(sgb_parser *parser, sgb_parsed_term *product, int64_t exponent)
{
    const fmpq symbol = sgb_residue_number(2);
    return sgb_number_scale(parser, product->position, &product->coefficient, &symbol, exponent);
}

static sgb_status parse_product(sgb_parser *parser, sgb_parsed_term *product);

sgb_status sgb_parse_sum(sgb_parser *parser, sgb_sum *sum)
{
    do {
        SGB_SCOPED(sgb_parsed_term) product = {0};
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
static sgb_status parse_factor(sgb_parser *parser, sgb_parsed_term *product, int sign)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    while (sgb_is_sign(token->kind)) {
        if (token->kind == '-') {
            sgb_number_negate(parser, &product->coefficient);
        }
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    const sgb_position position = token->position;
    int64_t exponent = 1;
    if (token->kind == SGB_TOKEN_NUMBER || token->kind == SGB_TOKEN_DECIMAL) {
        return parse_number(parser, product, sign);
    }
    if (sgb_field_is_extension(&parser->field) && sgb_token_is(token, parser->field.symbol)) {
        SGB_TRY(sgb_parse_exponent(parser, &exponent));
        return sgb_multiply_by_symbol(parser, product, sign * exponent);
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
    if (token->kind != '(') {
        return sgb_fail_expecting(lexer, "a number, a variable or '('");
    }
    SGB_SCOPED(sgb_sum) sum = {0};
    SGB_TRY(parse_parentheses(parser, &sum));
    SGB_TRY(sgb_parse_exponent(parser, &exponent));
    return sgb_multiply_by_sum(parser, product, position, &sum, sign * exponent);
}

static sgb_status parse_product(sgb_parser *parser, sgb_parsed_term *product)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    product->coefficient = SGB_NUMBER(1);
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

sgb_status sgb_parse_term(sgb_parser *parser, sgb_parsed_term *product)
{
    SGB_TRY(sgb_begin_term(parser));
    return parse_product(parser, product);
}
