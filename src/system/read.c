/* The ways into the readers: a system, one polynomial, and a support. */
#include "system/read.h"

#include <string.h>

#include "base/memory.h"
#include "system/formats/formats.h"
#include "system/formats/relations.h"

/* Some formats name their variables as they go, so the system gets them last. */
static sgb_status name_variables(sgb_context *context, sgb_system *system, const sgb_names *names)
{
    SGB_SCRATCH const char **spelled = NULL;
    SGB_TRY(SGB_NEW(context, &spelled, names->count));
    for (uint32_t i = 0; i < names->count; i++) {
        spelled[i] = sgb_names_at(names, i);
    }
    SGB_SCOPED(sgb_system) named = {0};
    SGB_TRY(sgb_system_init(context, &named, &system->field, names->count, spelled));
    system->variables = named.variables;
    system->names = named.names;
    named.names = NULL;
    return SGB_OK;
}

sgb_status sgb_system_read(sgb_context *context, sgb_system *system, const sgb_input *input)
{
    *system = (sgb_system){0};
    SGB_SCOPED(sgb_reading) reading = {0};
    SGB_TRY(sgb_reading_init(context, &reading, system, input));
    SGB_TRY(sgb_read_any_format(&reading));
    SGB_TRY(sgb_collect_end_system(&reading.collector));
    sgb_conditions *conditions = input->conditions;
    if (conditions != NULL) {
        SGB_TRY(sgb_sort_out_relations(&reading, conditions));
    }
    if (conditions != NULL && sgb_conditions_have_signs(conditions)) {
        SGB_TRY(name_variables(context, &conditions->positive, &reading.parser.names));
        SGB_TRY(name_variables(context, &conditions->nonnegative, &reading.parser.names));
    }
    return name_variables(context, system, &reading.parser.names);
}

static sgb_input text_input(const char *source, const char *text, size_t length)
{
    return (sgb_input){.name = source, .text = length > 0 ? text : "", .length = length};
}

sgb_status sgb_system_read_text(sgb_context *context, sgb_system *system, const char *source,
                                const char *text, size_t length)
{
    const sgb_input input = text_input(source, text, length);
    return sgb_system_read(context, system, &input);
}

sgb_status sgb_system_read_file(sgb_context *context, sgb_system *system, const char *path)
{
    return sgb_system_read(context, system, &(sgb_input){.name = path});
}

sgb_status sgb_field_read_text(sgb_context *context, sgb_field *field, const char *source,
                               const char *text)
{
    SGB_SCOPED(sgb_source) opened = {0};
    SGB_TRY(sgb_source_open_string(context, &opened, source, text, strlen(text)));
    opened.is_value = true;
    sgb_lexer lexer = {.source = &opened};
    SGB_TRY(sgb_lexer_advance(&lexer));
    if (sgb_starts_galois_field(&lexer.token)) {
        SGB_TRY(sgb_read_galois_field(&lexer, field));
    } else if (lexer.token.kind == SGB_TOKEN_NUMBER) {
        SGB_TRY(sgb_make_prime_field(&lexer, lexer.token.position, field,
                                     sgb_token_value(&lexer.token)));
        SGB_TRY(sgb_lexer_advance(&lexer));
    } else {
        return sgb_fail_expecting(&lexer, "a prime, or a field such as GF(2)[a]/(a^2+a+1)");
    }
    if (lexer.token.kind != SGB_TOKEN_END) {
        return sgb_fail_expecting(&lexer, "nothing more: a prime is written in decimal digits");
    }
    return SGB_OK;
}

static sgb_status adopt_variables(sgb_parser *parser, const sgb_system *model)
{
    for (uint32_t i = 0; i < model->variables; i++) {
        const char *name = model->names[i];
        SGB_TRY(sgb_names_add(parser->context, &parser->names, name, strlen(name)));
    }
    return SGB_OK;
}

sgb_status sgb_polynomial_read_text(sgb_context *context, sgb_system *system, const char *source,
                                    const char *text, size_t length)
{
    const sgb_input input = text_input(source, text, length);
    SGB_SCOPED(sgb_reading) reading = {0};
    sgb_lexer *lexer = &reading.parser.lexer;
    SGB_TRY(sgb_reading_init(context, &reading, system, &input));
    SGB_TRY(adopt_variables(&reading.parser, system));
    lexer->dialect.decimals = sgb_field_is_rational(&system->field);
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(sgb_read_equation(&reading));
    if (lexer->token.kind != SGB_TOKEN_END) {
        return sgb_fail_expecting(lexer,
                                  "an operator such as '*', or the end of this one polynomial");
    }
    return sgb_collect_end_system(&reading.collector);
}

/* Reads what follows the variables of a system file, and takes its monomials instead. */
static sgb_status read_support_of_system(sgb_reading *reading, sgb_monomials *support)
{
    SGB_TRY(sgb_read_msolve_body(reading));
    SGB_TRY(sgb_collect_end_system(&reading->collector));
    sgb_monomials_clear(support);
    return sgb_monomials_copy(reading->parser.context, support,
                              &reading->collector.system->monomials);
}

static sgb_status read_generator(sgb_parser *parser, sgb_monomials *support)
{
    const sgb_lexer *lexer = &parser->lexer;
    SGB_SCOPED(sgb_parsed_term) product = {0};
    SGB_TRY(sgb_parse_term(parser, &product));
    if (!fmpq_is_one(&product.coefficient) || sgb_parsed_term_size(&product) > 1 ||
        sgb_is_sign(lexer->token.kind)) {
        return sgb_fail_at(lexer, product.position, SGB_BAD_INPUT,
                           "a support is a list of monomials, without coefficients or sums");
    }
    uint32_t monomial = 0;
    return sgb_parsed_term_at(parser, &product, 0, support, &monomial, &product.coefficient);
}

/* `input` is the reading's: a system over Q gets the field of the one that is being solved. */
static sgb_status read_support(sgb_reading *reading, sgb_input *input, sgb_monomials *support)
{
    sgb_parser *parser = &reading->parser;
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    int closer = SGB_TOKEN_END;
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(sgb_open_list(lexer, false, &closer));
    bool only_variables = true;
    do {
        const bool is_variable = token->kind == SGB_TOKEN_NAME;
        const uint32_t tokens = lexer->tokens;
        SGB_TRY(read_generator(parser, support));
        only_variables = only_variables && is_variable && lexer->tokens == tokens + 1;
        if (token->kind != ',' && token->kind != closer && !token->starts_line) {
            return sgb_fail_expecting(lexer, "a comma or a line end after the monomial");
        }
        SGB_TRY(sgb_lexer_skip(lexer, ','));
        if (closer != SGB_TOKEN_END && token->kind == closer) {
            SGB_TRY(sgb_lexer_advance(lexer));
            closer = SGB_TOKEN_END;
        }
        /* No monomial is a number but 1: that is a characteristic, after a line of variables. */
        const bool is_field =
            sgb_starts_galois_field(token)
                ? sgb_names_find(&parser->names, token->text, token->length) == SGB_ABSENT
                : token->kind == SGB_TOKEN_NUMBER && sgb_token_value(token) != 1;
        if (only_variables && is_field && token->starts_line) {
            input->field = sgb_token_value(token) == 0 ? parser->field : (sgb_field){0};
            return read_support_of_system(reading, support);
        }
    } while (token->kind != closer);
    return SGB_OK;
}

sgb_status sgb_support_read_file(sgb_context *context, sgb_monomials *support,
                                 const sgb_system *system, const char *path)
{
    sgb_input input = {.name = path};
    SGB_SCOPED(sgb_system) listed = {.field = system->field};
    SGB_SCOPED(sgb_reading) reading = {0};
    SGB_TRY(sgb_reading_init(context, &reading, &listed, &input));
    SGB_TRY(adopt_variables(&reading.parser, system));
    return read_support(&reading, &input, support);
}
