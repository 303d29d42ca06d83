/* SymbolicData's XML. An INTPS, over Z, or a ModPS, over its <basedomain>, holds <vars> and then a
 * <basis> of <poly> elements. The lexer reads the tags too, so the text is streamed as any other.
 */
#include "system/formats/formats.h"

typedef enum element {
    ROOT,
    DOMAIN,
    VARIABLES,
    PARAMETERS,
    BASIS,
    POLY,
    UNKNOWN, /* a declaration or a comment, or an element that says nothing of the system */
} element;

typedef struct tag {
    element element;
    sgb_position position;
    bool closing, empty; /* </poly>, and <poly/> */
} tag;

static element element_of(const sgb_token *token)
{
    static const struct {
        const char *name;
        element element;
    } elements[] = {{"INTPS", ROOT},        {"IntPS", ROOT},     {"ModPS", ROOT},
                    {"basedomain", DOMAIN}, {"vars", VARIABLES}, {"parameters", PARAMETERS},
                    {"basis", BASIS},       {"poly", POLY}};
    for (size_t i = 0; i < SGB_COUNT_OF(elements); i++) {
        if (sgb_token_is(token, elements[i].name)) {
            return elements[i].element;
        }
    }
    return UNKNOWN;
}

/* Reads from a '<' up to its '>', which stays the current token. */
static sgb_status read_tag(sgb_lexer *lexer, tag *found)
{
    const sgb_token *token = &lexer->token;
    *found = (tag){.position = token->position};
    lexer->dialect.lenient = true;
    SGB_TRY(sgb_expect(lexer, "<"));
    found->closing = token->kind == '/';
    SGB_TRY(sgb_lexer_skip(lexer, '/'));
    found->element = element_of(token);
    const bool special = sgb_token_is(token, "!");
    if (special) {
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    const bool is_comment = special && token->kind == '-';
    for (size_t dashes = 0; !sgb_token_is(token, ">") || (is_comment && dashes < 2);) {
        if (token->kind == SGB_TOKEN_END) {
            return sgb_fail_at(lexer, found->position, SGB_BAD_INPUT, "this '<' is never closed");
        }
        dashes = token->kind == '-' ? dashes + 1 : 0;
        found->empty = token->kind == '/';
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    return SGB_OK;
}

static sgb_status read_domain(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    const sgb_position position = token->position;
    sgb_field field = {0};
    if (sgb_starts_galois_field(token)) {
        SGB_TRY(sgb_read_galois_field(lexer, &field));
    } else if (sgb_token_is(token, "Q") || sgb_token_is(token, "Z")) {
        SGB_TRY(sgb_lexer_advance(lexer));
    } else {
        return sgb_fail_expecting(lexer, "Q or a prime field, such as GF(31991)");
    }
    return sgb_choose_field(reading, position, &field);
}

/* Reads the text of an element that defines the system, and its closing tag. */
static sgb_status read_content(sgb_reading *reading, const tag *opening)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    if (opening->element == POLY && !reading->has_field) {
        SGB_TRY(sgb_choose_characteristic(reading, opening->position, 0));
    }
    lexer->dialect.lenient = false;
    SGB_TRY(sgb_lexer_advance(lexer));
    if (opening->element == PARAMETERS && !sgb_token_is(&lexer->token, "<")) {
        return sgb_fail_at(
            lexer, opening->position, SGB_BAD_INPUT,
            "parameters are not supported; list them in <vars>, or give them values");
    }
    if (opening->element == DOMAIN && reading->has_field) {
        return sgb_fail_at(lexer, opening->position, SGB_BAD_INPUT,
                           "<basedomain> must stand once, before the polynomials");
    }
    if (opening->element == DOMAIN) {
        SGB_TRY(read_domain(reading));
    } else if (opening->element == VARIABLES) {
        SGB_TRY(sgb_read_variables(reading));
    } else if (opening->element == POLY) {
        SGB_TRY(sgb_read_equation(reading));
    }
    if (!sgb_token_is(&lexer->token, "<")) {
        return sgb_fail_expecting(lexer, opening->element == POLY ? "an operator or </poly>"
                                                                  : "a closing tag");
    }
    tag closing;
    SGB_TRY(read_tag(lexer, &closing));
    if (!closing.closing || closing.element != opening->element) {
        return sgb_fail_at(lexer, closing.position, SGB_BAD_INPUT,
                           "expected the closing tag of the element before this");
    }
    return SGB_OK;
}

sgb_status sgb_read_symbolicdata(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    lexer->dialect = (sgb_dialect){.lenient = true, .markup = true};
    bool in_root = false;
    bool in_basis = false;
    for (tag found = {.element = UNKNOWN}; found.element != ROOT || !found.closing;) {
        SGB_TRY(sgb_lexer_advance(lexer));
        if (token->kind == SGB_TOKEN_END) {
            return sgb_fail_expecting(lexer,
                                      in_root ? "the rest of this XML"
                                              : "an INTPS or a ModPS of SymbolicData in this XML");
        }
        if (!sgb_token_is(token, "<")) {
            if (in_basis) {
                SGB_TRY(sgb_fail_expecting(lexer, "<poly>"));
            }
            continue;
        }
        SGB_TRY(read_tag(lexer, &found));
        const bool opens = !found.closing && !found.empty;
        if (found.element == ROOT) {
            in_root = true;
        } else if (found.element == BASIS) {
            in_basis = in_root && opens;
        } else if (in_root && opens && found.element != UNKNOWN &&
                   (in_basis || found.element != POLY)) {
            SGB_TRY(read_content(reading, &found));
        }
    }
    if (reading->parser.names.count == 0 || !reading->has_field) {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT, "this system has no %s",
                           reading->parser.names.count == 0 ? "<vars>" : "<poly>");
    }
    do {
        SGB_TRY(sgb_lexer_advance(lexer));
        if (element_of(token) == ROOT) {
            return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                               "this is a second system; keep one in a file");
        }
    } while (token->kind != SGB_TOKEN_END);
    return SGB_OK;
}
