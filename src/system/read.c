/* The layout of a file: the variables, the characteristic, then the list of polynomials. */
#include "system/read.h"

#include <string.h>

#include "base/memory.h"
#include "system/reader/collector.h"

/* Trial division takes microseconds. FLINT's test first sieves, for longer than many a solve. */
bool sgb_is_supported_prime(uint64_t number)
{
    if (number < 2 || number > UINT32_MAX || number % 2 == 0) {
        return number == 2;
    }
    for (uint32_t divisor = 3; (uint64_t)divisor * divisor <= number; divisor += 2) {
        if ((uint32_t)number % divisor == 0) {
            return false;
        }
    }
    return true;
}

/* Steps over the current token if it is of this kind. */
static sgb_status skip(sgb_lexer *lexer, int kind)
{
    return lexer->token.kind == kind ? sgb_lexer_advance(lexer) : SGB_OK;
}

/* Steps into a list. *closer becomes the token that ends it, or SGB_TOKEN_END if it is bare. */
static sgb_status open_list(sgb_lexer *lexer, int *closer)
{
    const int kind = lexer->token.kind;
    *closer = kind == '[' ? ']' : kind == '{' ? '}' : SGB_TOKEN_END;
    return *closer != SGB_TOKEN_END ? sgb_lexer_advance(lexer) : SGB_OK;
}

static sgb_status declare_variable(sgb_parser *parser)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    if (sgb_names_find(&parser->names, token->text, token->length) != SGB_ABSENT) {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "the variable '%.*s' is declared twice", sgb_quoted_length(lexer),
                           token->text);
    }
    if (parser->names.count == SGB_MAX_VARIABLES) {
        return sgb_fail_at(lexer, token->position, SGB_LIMIT,
                           "there are more variables than the limit of %d", SGB_MAX_VARIABLES);
    }
    SGB_TRY(sgb_names_add(parser->context, &parser->names, token->text, token->length));
    return sgb_lexer_advance(lexer);
}

static sgb_status read_variables(sgb_parser *parser)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    int closer = SGB_TOKEN_END;
    SGB_TRY(open_list(lexer, &closer));
    if (token->kind != SGB_TOKEN_NAME) {
        return sgb_fail_expecting(lexer, "a first line of variables, such as x,y");
    }
    for (bool separated = true; separated && token->kind == SGB_TOKEN_NAME;) {
        SGB_TRY(declare_variable(parser));
        separated = token->kind == ',';
        SGB_TRY(skip(lexer, ','));
    }
    if (closer != SGB_TOKEN_END) {
        if (token->kind != closer) {
            return sgb_fail_expecting(lexer, "a comma or the bracket that closes the variables");
        }
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(skip(lexer, ','));
    }
    if (!token->starts_line && token->kind != SGB_TOKEN_END) {
        return sgb_fail_expecting(lexer, "names of variables between commas (a title or a comment "
                                         "starts with '#')");
    }
    return SGB_OK;
}

static sgb_status read_characteristic(sgb_parser *parser)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    if (token->kind != SGB_TOKEN_NUMBER) {
        return sgb_fail_expecting(lexer, "the characteristic, such as 65521, on the line after the "
                                         "variables");
    }
    const sgb_position position = token->position;
    const uint64_t prime = sgb_token_value(token);
    SGB_TRY(sgb_lexer_advance(lexer));
    if (!token->starts_line && token->kind != ',' && token->kind != SGB_TOKEN_END) {
        return sgb_fail_expecting(lexer, "the characteristic alone on its line, in decimal digits");
    }
    if (!sgb_is_supported_prime(prime)) {
        return sgb_fail_at(
            lexer, position, SGB_BAD_INPUT,
            "the characteristic is %s; the primes from 2 to 4294967291 are supported",
            prime == 0           ? "0"
            : prime > UINT32_MAX ? "too large"
                                 : "not prime");
    }
    parser->prime = (uint32_t)prime;
    SGB_TRY(skip(lexer, ','));
    /* Otherwise 65,521 would be a characteristic and a constant polynomial. */
    if (!token->starts_line && !token->spaced && token->kind == SGB_TOKEN_NUMBER) {
        return sgb_fail_expecting(lexer, "the characteristic alone on its line, in decimal digits");
    }
    return SGB_OK;
}

/* Explains why the current token cannot follow a polynomial. */
static sgb_status refuse_continuation(const sgb_lexer *lexer, int closer)
{
    const sgb_token *token = &lexer->token;
    if (token->kind == SGB_TOKEN_NAME || token->kind == SGB_TOKEN_NUMBER || token->kind == '(') {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT, "%s is missing before '%.*s'",
                           token->starts_line ? "a comma between polynomials, or an operator,"
                                              : "an operator such as '*', or a comma,",
                           sgb_quoted_length(lexer), token->text);
    }
    if (token->kind == '=') {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "this equation has a second '='; is a comma missing before it?");
    }
    return sgb_fail_expecting(lexer, closer == SGB_TOKEN_END
                                         ? "an operator or a comma"
                                         : "a comma or the bracket that closes the list");
}

static sgb_status read_equation(sgb_collector *collector)
{
    sgb_lexer *lexer = &collector->parser->lexer;
    SGB_TRY(sgb_collect_sum(collector, false));
    if (lexer->token.kind == '=') {
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(lexer->token.spaced ? SGB_OK : skip(lexer, '='));
        SGB_TRY(sgb_collect_sum(collector, true));
    }
    return sgb_collect_end_polynomial(collector);
}

static sgb_status read_polynomials(sgb_parser *parser, sgb_system *system)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    if (token->kind == SGB_TOKEN_END) {
        return sgb_fail_expecting(lexer, "a polynomial");
    }
    SGB_SCOPED(sgb_collector) collector = {.parser = parser, .system = system};
    int closer = SGB_TOKEN_END;
    SGB_TRY(open_list(lexer, &closer));
    while (token->kind != closer) {
        SGB_TRY(read_equation(&collector));
        if (token->kind != ',' && token->kind != closer) {
            return refuse_continuation(lexer, closer);
        }
        SGB_TRY(skip(lexer, ','));
    }
    if (closer != SGB_TOKEN_END) {
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(skip(lexer, token->kind == ':' ? ':' : ','));
        if (token->kind != SGB_TOKEN_END) {
            return sgb_fail_expecting(lexer, "nothing after the list's closing bracket");
        }
    }
    return sgb_collect_end_system(&collector);
}

static sgb_status read_system(sgb_source *source, sgb_system *system)
{
    SGB_SCOPED(sgb_parser) parser = {.context = source->context, .lexer.source = source};
    SGB_TRY(sgb_lexer_advance(&parser.lexer));
    SGB_TRY(read_variables(&parser));
    SGB_TRY(read_characteristic(&parser));

    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(parser.context, &names, parser.names.count));
    for (uint32_t i = 0; i < parser.names.count; i++) {
        names[i] = sgb_names_at(&parser.names, i);
    }
    SGB_TRY(sgb_system_init(parser.context, system, parser.prime, parser.names.count, names));
    return read_polynomials(&parser, system);
}

sgb_status sgb_system_read_text(sgb_context *context, sgb_system *system, const char *source,
                                const char *text, size_t length)
{
    *system = (sgb_system){0};
    SGB_SCOPED(sgb_source) opened = {0};
    SGB_TRY(sgb_source_open_string(context, &opened, source, text, length));
    return read_system(&opened, system);
}

sgb_status sgb_system_read_file(sgb_context *context, sgb_system *system, const char *path)
{
    *system = (sgb_system){0};
    SGB_SCOPED(sgb_source) opened = {0};
    SGB_TRY(sgb_source_open_file(context, &opened, path));
    return read_system(&opened, system);
}

/* Reads what follows the variables of a system file, and takes its monomials instead. */
static sgb_status read_support_of_system(sgb_parser *parser, sgb_monomials *support,
                                         const sgb_system *model)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_TRY(read_characteristic(parser));
    SGB_TRY(sgb_system_init_like(parser->context, &system, model));
    system.prime = parser->prime;
    SGB_TRY(read_polynomials(parser, &system));
    sgb_monomials_clear(support);
    return sgb_monomials_copy(parser->context, support, &system.monomials);
}

static sgb_status read_generator(sgb_parser *parser, sgb_monomials *support)
{
    const sgb_lexer *lexer = &parser->lexer;
    SGB_SCOPED(sgb_product) product = {0};
    SGB_TRY(sgb_parse_term(parser, &product));
    if (product.coefficient != 1 || sgb_product_size(&product) > 1 ||
        sgb_is_sign(lexer->token.kind)) {
        return sgb_fail_at(lexer, product.position, SGB_BAD_INPUT,
                           "a support is a list of monomials, without coefficients or sums");
    }
    sgb_term term;
    return sgb_product_term(parser, &product, 0, support, &term);
}

static sgb_status read_support(sgb_parser *parser, sgb_monomials *support, const sgb_system *system)
{
    sgb_lexer *lexer = &parser->lexer;
    const sgb_token *token = &lexer->token;
    int closer = SGB_TOKEN_END;
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(open_list(lexer, &closer));
    bool only_variables = true;
    do {
        const bool is_variable = token->kind == SGB_TOKEN_NAME;
        const uint32_t tokens = lexer->tokens;
        SGB_TRY(read_generator(parser, support));
        only_variables = only_variables && is_variable && lexer->tokens == tokens + 1;
        if (token->kind != ',' && token->kind != closer && !token->starts_line) {
            return sgb_fail_expecting(lexer, "a comma or a line end after the monomial");
        }
        SGB_TRY(skip(lexer, ','));
        if (closer != SGB_TOKEN_END && token->kind == closer) {
            SGB_TRY(sgb_lexer_advance(lexer));
            closer = SGB_TOKEN_END;
        }
        /* No monomial is a number above 1: that is a characteristic, after a line of variables. */
        if (only_variables && token->kind == SGB_TOKEN_NUMBER && token->starts_line &&
            sgb_token_value(token) > 1) {
            return read_support_of_system(parser, support, system);
        }
    } while (token->kind != closer);
    return SGB_OK;
}

sgb_status sgb_support_read_file(sgb_context *context, sgb_monomials *support,
                                 const sgb_system *system, const char *path)
{
    SGB_SCOPED(sgb_source) source = {0};
    SGB_TRY(sgb_source_open_file(context, &source, path));
    SGB_SCOPED(sgb_parser) parser = {
        .context = context, .lexer.source = &source, .prime = system->prime};
    for (uint32_t i = 0; i < system->variables; i++) {
        SGB_TRY(sgb_names_add(context, &parser.names, system->names[i], strlen(system->names[i])));
    }
    return read_support(&parser, support, system);
}
