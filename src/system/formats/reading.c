#include "system/formats/reading.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "system/reader/inverses.h"

sgb_status sgb_reading_init(sgb_context *context, sgb_reading *reading, sgb_system *system,
                            const sgb_input *input)
{
    *reading = (sgb_reading){
        .parser = {.context = context, .lexer.source = &reading->source, .field = system->field},
        .collector = {.parser = &reading->parser, .system = system, .begin = system->term_count},
        .input = input,
    };
    return input->text == NULL ? sgb_source_open_file(context, &reading->source, input->name)
                               : sgb_source_open_string(context, &reading->source, input->name,
                                                        input->text, input->length);
}

void sgb_reading_clear(sgb_reading *reading)
{
    sgb_collector_clear(&reading->collector);
    sgb_free(reading->comparisons);
    sgb_forget_denominators(&reading->parser);
    sgb_parser_clear(&reading->parser);
    sgb_source_clear(&reading->source);
    *reading = (sgb_reading){0};
}

static sgb_status refuse_symbol(const sgb_parser *parser, sgb_position position)
{
    return sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT,
                       "'%s' names both a variable and the field's generator",
                       parser->field.symbol);
}

sgb_status sgb_declare_variable(sgb_reading *reading, const char *name, size_t length)
{
    sgb_parser *parser = &reading->parser;
    const sgb_lexer *lexer = &parser->lexer;
    if (length > SGB_MAX_NAME_BYTES) {
        return sgb_refuse_long_name(lexer);
    }
    if (sgb_names_find(&parser->names, name, length) != SGB_ABSENT) {
        return sgb_fail_at(lexer, lexer->token.position, SGB_BAD_INPUT,
                           "the variable '%.*s' is declared twice", (int)length, name);
    }
    if (sgb_field_is_extension(&parser->field) && length == strlen(parser->field.symbol) &&
        memcmp(name, parser->field.symbol, length) == 0) {
        return refuse_symbol(parser, lexer->token.position);
    }
    if (parser->names.count == SGB_MAX_VARIABLES) {
        return sgb_fail_at(lexer, lexer->token.position, SGB_LIMIT,
                           "there are more variables than the limit of %d", SGB_MAX_VARIABLES);
    }
    return sgb_names_add(parser->context, &parser->names, name, length);
}

sgb_status sgb_read_variables(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    for (bool separated = true; separated && token->kind == SGB_TOKEN_NAME;) {
        SGB_TRY(sgb_declare_variable(reading, token->text, token->length));
        SGB_TRY(sgb_lexer_advance(lexer));
        separated = token->kind == ',';
        SGB_TRY(sgb_lexer_skip(lexer, ','));
    }
    return SGB_OK;
}

sgb_status sgb_choose_field(sgb_reading *reading, sgb_position position, const sgb_field *named)
{
    sgb_parser *parser = &reading->parser;
    const sgb_field *given = &reading->input->field;
    const bool is_open = sgb_field_is_rational(named);
    if (!is_open && !sgb_field_is_rational(given) && !sgb_fields_agree(named, given)) {
        return sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT,
                           "the %s is %s, but --prime is %s; that flag is for a file that names no "
                           "field or is over Q",
                           sgb_field_is_extension(named) ? "field" : "characteristic",
                           sgb_spell_field(named).text, sgb_spell_field(given).text);
    }
    reading->has_field = true;
    parser->lexer.dialect.decimals = is_open;
    parser->field = reading->collector.system->field = is_open ? *given : *named;
    const char *symbol = parser->field.symbol;
    if (sgb_field_is_extension(&parser->field) &&
        sgb_names_find(&parser->names, symbol, strlen(symbol)) != SGB_ABSENT) {
        return refuse_symbol(parser, position);
    }
    return SGB_OK;
}

sgb_status sgb_choose_characteristic(sgb_reading *reading, sgb_position position,
                                     uint64_t characteristic)
{
    sgb_field field = {0};
    SGB_TRY(sgb_make_prime_field(&reading->parser.lexer, position, &field, characteristic));
    return sgb_choose_field(reading, position, &field);
}

sgb_status sgb_read_equation(sgb_reading *reading)
{
    SGB_TRY(sgb_collect_sum(&reading->collector, false));
    return sgb_finish_equation(reading);
}

sgb_status sgb_finish_equation(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    if (lexer->token.kind == '=') {
        SGB_TRY(sgb_lexer_advance(lexer));
        if (!lexer->token.spaced) {
            SGB_TRY(sgb_lexer_skip(lexer, '='));
        }
        SGB_TRY(sgb_collect_sum(&reading->collector, true));
    }
    return sgb_collect_end_polynomial(&reading->collector);
}

sgb_status sgb_refuse_continuation(const sgb_lexer *lexer, const char *expected)
{
    const sgb_token *token = &lexer->token;
    if (token->kind == SGB_TOKEN_NAME || token->kind == SGB_TOKEN_NUMBER ||
        token->kind == SGB_TOKEN_DECIMAL || token->kind == '(') {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT, "%s is missing before '%.*s'",
                           token->starts_line ? "a comma between polynomials, or an operator,"
                                              : "an operator such as '*', or a comma,",
                           sgb_quoted_length(lexer), token->text);
    }
    if (token->kind == '=') {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "this equation has a second '='; is a comma missing before it?");
    }
    return sgb_fail_expecting(lexer, expected);
}

sgb_status sgb_expect(sgb_lexer *lexer, const char *text)
{
    if (sgb_token_is(&lexer->token, text)) {
        return sgb_lexer_advance(lexer);
    }
    char quoted[32];
    snprintf(quoted, sizeof quoted, "'%s'", text);
    return sgb_fail_expecting(lexer, quoted);
}

sgb_status sgb_expect_integer(sgb_lexer *lexer, const char *what, uint64_t *value)
{
    if (lexer->token.kind != SGB_TOKEN_NUMBER) {
        return sgb_fail_expecting(lexer, what);
    }
    *value = sgb_token_value(&lexer->token);
    return sgb_lexer_advance(lexer);
}

sgb_status sgb_open_list(sgb_lexer *lexer, bool parentheses, int *closer)
{
    const int kind = lexer->token.kind;
    *closer = kind == '['                  ? ']'
              : kind == '{'                ? '}'
              : kind == '(' && parentheses ? ')'
                                           : SGB_TOKEN_END;
    return *closer != SGB_TOKEN_END ? sgb_lexer_advance(lexer) : SGB_OK;
}

sgb_status sgb_warn(const sgb_reading *reading, sgb_position position, const char *warning)
{
    sgb_text *warnings = reading->input->warnings;
    if (warnings == NULL) {
        return SGB_OK;
    }
    sgb_text_printf(warnings, "%s:%" PRIu64 ":%" PRIu64 ": warning: %s\n", reading->source.name,
                    position.line, position.column, warning);
    return warnings->status;
}
