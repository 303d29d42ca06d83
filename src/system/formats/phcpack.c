/* PHCpack's format: the number of polynomials, and that of the unknowns if it differs; polynomials
 * that end in ';'; then any text. The variables come in the order in which they first occur. */
#include <flint/ulong_extras.h>
#include <inttypes.h>
#include <stdio.h>

#include "system/formats/formats.h"

typedef struct phcpack {
    sgb_reading *reading;
    sgb_residue imaginary_unit; /* 0 until it is needed */
} phcpack;

/* Either root gives the reduction of the system at a prime above p, so we take the smaller. */
static sgb_status choose_imaginary_unit(phcpack *self)
{
    const sgb_lexer *lexer = &self->reading->parser.lexer;
    const sgb_field *field = &self->reading->parser.field;
    if (sgb_field_is_rational(field)) {
        return sgb_fail_at(lexer, lexer->token.position, SGB_BAD_INPUT,
                           "in PHCpack's format i is a square root of -1, and Q has none; give "
                           "--prime with a prime that is 1 modulo 4, such as 65521");
    }
    const uint64_t prime = field->prime;
    const sgb_residue root = n_sqrtmod(prime - 1, prime);
    if (root == 0) {
        return sgb_fail_at(lexer, lexer->token.position, SGB_BAD_INPUT,
                           "in PHCpack's format i is a square root of -1, and GF(%" PRIu64
                           ") has none; give a prime that is 1 modulo 4, such as 65521",
                           prime);
    }
    self->imaginary_unit = SGB_MIN(root, prime - root);
    char warning[128];
    snprintf(warning, sizeof warning,
             "i is read as %" PRIu64 ", a square root of -1 modulo %" PRIu64, self->imaginary_unit,
             prime);
    return sgb_warn(self->reading, lexer->token.position, warning);
}

static sgb_status read_other_name(sgb_parser *parser, sgb_parsed_term *product, int sign)
{
    phcpack *self = parser->state;
    const sgb_token *token = &parser->lexer.token;
    const sgb_position position = token->position;
    const bool imaginary = sgb_token_is(token, "i") || sgb_token_is(token, "I");
    if (!imaginary) {
        SGB_TRY(sgb_declare_variable(self->reading, token->text, token->length));
    } else if (self->imaginary_unit == 0) {
        SGB_TRY(choose_imaginary_unit(self));
    }
    int64_t exponent = 1;
    SGB_TRY(sgb_parse_exponent(parser, &exponent));
    const fmpq unit = sgb_residue_number(self->imaginary_unit);
    return imaginary
               ? sgb_number_scale(parser, position, &product->coefficient, &unit, sign * exponent)
               : sgb_multiply_by_variable(parser, position, parser->names.count - 1,
                                          sign * exponent);
}

/* The text after the polynomials is free, but a first line that ends in ';' is probably one more.
 */
static sgb_status skip_free_text(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    lexer->dialect = (sgb_dialect){.lenient = true};
    SGB_TRY(sgb_lexer_advance(lexer));
    const sgb_position first = token->position;
    bool ends_as_polynomial = false;
    while (token->kind != SGB_TOKEN_END && token->position.line == first.line) {
        ends_as_polynomial = sgb_token_is(token, ";");
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    while (!sgb_source_is_last(&reading->source)) { /* so that a writer to a pipe can finish */
        SGB_TRY(sgb_source_slide(&reading->source));
    }
    return ends_as_polynomial ? sgb_warn(reading, first,
                                         "this line is not read, since it comes after as many "
                                         "polynomials as the first line announces")
                              : SGB_OK;
}

sgb_status sgb_read_phcpack(sgb_reading *reading)
{
    sgb_parser *parser = &reading->parser;
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    phcpack self = {.reading = reading};
    parser->read_other_name = read_other_name;
    parser->state = &self;
    SGB_TRY(sgb_lexer_advance(lexer));
    const sgb_position start = token->position;
    SGB_TRY(sgb_choose_characteristic(reading, start, 0));
    uint64_t count = 0;
    SGB_TRY(sgb_expect_integer(lexer, "the number of polynomials", &count));
    uint64_t unknowns = count;
    if (!token->starts_line) {
        SGB_TRY(sgb_expect_integer(lexer, "the number of unknowns", &unknowns));
    }
    for (uint64_t i = 0; i < count; i++) {
        if (i > 0) {
            SGB_TRY(sgb_lexer_advance(lexer));
        }
        if (token->kind == SGB_TOKEN_END) {
            return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                               "the first line announces %" PRIu64
                               " polynomials, but the input ends after %" PRIu64,
                               count, i);
        }
        SGB_TRY(sgb_read_equation(reading));
        if (!sgb_token_is(token, ";")) {
            return sgb_fail_expecting(
                lexer, i > 0 ? "an operator, or the ';' that ends a polynomial in PHCpack's format"
                             : "an operator or ';' (a number in place of a first line of variables "
                               "starts PHCpack's format)");
        }
    }
    if (parser->names.count == 0) {
        return sgb_fail_at(lexer, start, SGB_BAD_INPUT, "this system has no variables");
    }
    if (parser->names.count != unknowns) {
        char warning[128];
        snprintf(warning, sizeof warning,
                 "this line announces %" PRIu64 " unknowns, but the polynomials have %" PRIu32,
                 unknowns, parser->names.count);
        SGB_TRY(sgb_warn(reading, start, warning));
    }
    return skip_free_text(reading);
}
