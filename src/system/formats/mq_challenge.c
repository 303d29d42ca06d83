/* The Fukuoka MQ challenge: lines of "key : value", a row of stars, then the coefficients of each
 * quadratic polynomial in decreasing grevlex order, up to a ';'. The variables are x1, x2, ... */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "system/formats/formats.h"

/* Steps over a key that starts with this word, and its colon. */
static sgb_status skip_key(sgb_lexer *lexer, const char *word)
{
    SGB_TRY(sgb_expect(lexer, word));
    while (lexer->token.kind != ':' && lexer->token.kind != SGB_TOKEN_END &&
           !lexer->token.starts_line) {
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    return sgb_expect(lexer, ":");
}

static sgb_status read_field(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    SGB_TRY(skip_key(lexer, "Galois"));
    const sgb_position position = lexer->token.position;
    if (!sgb_starts_galois_field(&lexer->token)) {
        return sgb_fail_expecting(lexer, "a field, such as GF(31)");
    }
    sgb_field field = {0};
    SGB_TRY(sgb_read_galois_field(lexer, &field));
    /* The challenge's own name for the generator is x, which would read badly beside x1. */
    if (sgb_field_is_extension(&field)) {
        sgb_field_init(&field, field.prime, field.modulus, field.isa);
    }
    return sgb_choose_field(reading, position, &field);
}

static sgb_status read_header(sgb_reading *reading, uint64_t *polynomials)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    SGB_TRY(read_field(reading));
    SGB_TRY(skip_key(lexer, "Number"));
    if (token->kind != SGB_TOKEN_NUMBER || sgb_token_value(token) == 0) {
        return sgb_fail_expecting(lexer, "the number of variables");
    }
    for (uint64_t i = 1, count = sgb_token_value(token); i <= count; i++) {
        char name[24];
        const int length = snprintf(name, sizeof name, "x%" PRIu64, i);
        SGB_TRY(sgb_declare_variable(reading, name, (size_t)length));
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(skip_key(lexer, "Number"));
    SGB_TRY(sgb_expect_integer(lexer, "the number of polynomials", polynomials));
    if (sgb_token_is(token, "Seed")) {
        do {
            SGB_TRY(sgb_lexer_advance(lexer));
        } while (!token->starts_line && token->kind != SGB_TOKEN_END);
    }
    SGB_TRY(skip_key(lexer, "Order"));
    static const char *const order[] = {"graded", "reverse", "lex", "order"};
    for (size_t i = 0; i < SGB_COUNT_OF(order); i++) {
        SGB_TRY(sgb_expect(lexer, order[i]));
    }
    while (token->kind == '*' || sgb_token_is(token, "**")) {
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    return SGB_OK;
}

static sgb_status refuse_length(const sgb_parser *parser)
{
    const uint64_t n = parser->names.count;
    char expected[96];
    snprintf(expected, sizeof expected, "%" PRIu64 " %s coefficients and then ';'",
             (n + 1) * (n + 2) / 2,
             sgb_field_is_extension(&parser->field) ? "hexadecimal" : "decimal");
    return sgb_fail_expecting(&parser->lexer, expected);
}

/* Over GF(2^k) a coefficient is its bits in hexadecimal, which may be two tokens: 7f is 7 and f. */
static sgb_status read_coefficient(sgb_parser *parser, sgb_residue *coefficient)
{
    const sgb_token *token = &parser->lexer.token;
    if (!sgb_field_is_extension(&parser->field)) {
        if (token->kind != SGB_TOKEN_NUMBER) {
            return refuse_length(parser);
        }
        *coefficient = sgb_residue_of_digits(token->text, token->length, &parser->field);
        return sgb_lexer_advance(&parser->lexer);
    }
    char digits[8] = "";
    size_t length = 0;
    do {
        const bool is_word = token->kind == SGB_TOKEN_NUMBER || token->kind == SGB_TOKEN_NAME;
        if (!is_word || length + token->length >= sizeof digits) {
            return refuse_length(parser);
        }
        memcpy(digits + length, token->text, token->length);
        length += token->length;
        char *end = NULL;
        *coefficient = strtoull(digits, &end, 16);
        if (*end != '\0' || *coefficient >= parser->field.size) {
            return refuse_length(parser);
        }
        SGB_TRY(sgb_lexer_advance(&parser->lexer));
    } while (!token->spaced && token->kind == SGB_TOKEN_NAME);
    return SGB_OK;
}

/* In grevlex the monomials are the x_i x_j with i <= j, by j and then i, where x_n stands for 1. */
static sgb_status read_polynomial(sgb_reading *reading)
{
    sgb_parser *parser = &reading->parser;
    const sgb_token *token = &parser->lexer.token;
    sgb_system *system = reading->collector.system;
    const uint32_t n = parser->names.count;
    for (uint32_t j = 0; j <= n; j++) {
        for (uint32_t i = 0; i <= j; i++) {
            sgb_residue coefficient = 0;
            SGB_TRY(read_coefficient(parser, &coefficient));
            const sgb_factor factors[] = {{i, i == j ? 2 : 1}, {j, 1}};
            const size_t count = i == n ? 0 : i == j || j == n ? 1 : 2;
            SGB_TRY(sgb_system_add_term(parser->context, system, (sgb_monomial){factors, count},
                                        coefficient));
        }
    }
    if (sgb_token_is(token, ";")) {
        SGB_TRY(sgb_lexer_advance(&parser->lexer));
    } else {
        SGB_TRY(refuse_length(parser));
    }
    return sgb_system_end_polynomial(parser->context, system);
}

sgb_status sgb_read_mq_challenge(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    lexer->dialect.lenient = true;
    uint64_t polynomials = 0;
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(read_header(reading, &polynomials));
    for (uint64_t i = 0; i < polynomials; i++) {
        SGB_TRY(read_polynomial(reading));
    }
    if (lexer->token.kind != SGB_TOKEN_END) {
        return sgb_fail_expecting(lexer, "no more polynomials than the header announces");
    }
    return SGB_OK;
}
