#include "system/reader/expression.h"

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

static uint32_t residue(const sgb_token *number, uint32_t prime)
{
    uint64_t value = 0;
    for (size_t i = 0; i < number->length; i++) {
        value = 10 * (value >> 60 != 0 ? sgb_residue_of(value, prime) : value) +
                (uint64_t)(number->text[i] - '0');
    }
    return sgb_residue_of(value, prime);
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
        SGB_TRY(sgb_sum_add(parser, sum, &product));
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
            product->coefficient = sgb_residue_negate(product->coefficient, parser->prime);
        }
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    const sgb_position position = token->position;
    int64_t exponent = 1;
    if (token->kind == SGB_TOKEN_NUMBER) {
        const uint32_t value = residue(token, parser->prime);
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(parse_exponent(parser, &exponent));
        return sgb_multiply_by_number(parser, product, position, value, sign * exponent);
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
        return sgb_multiply_by_variable(parser, position, variable, sign * exponent);
    }
    if (token->kind != '(') {
        return sgb_fail_expecting(lexer, "a number, a variable or '('");
    }
    SGB_SCOPED(sgb_sum) sum = {0};
    SGB_TRY(parse_parentheses(parser, &sum));
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(parse_exponent(parser, &exponent));
    return sgb_multiply_by_sum(parser, product, position, &sum, sign * exponent);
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
            return sgb_merge_factors(parser, product);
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
