/* Telling a format from the start of a text. Whatever starts as msolve's format is that. */
#include <string.h>

#include "system/formats/formats.h"

enum {
    HEAD_BYTES = 1 << 13, /* in which another format has to show itself */
};

/* The first phrase that the head holds names a language that we do not read. */
static const struct language {
    const char *phrase, *name, *advice;
} languages[] = {
#define MAGMA "Magma", "what Generators(I) prints"
#define MAPLE "Maple", "what lprint(F) prints"
#define MACAULAY2 "Macaulay2", "what toString(I_*) prints"
#define SAGE "Sage", "what list(I.gens()) prints"
    {"with(", MAPLE},
    {"Groebner:-", MAPLE},
    {"Groebner[", MAPLE},
    {"restart:", MAPLE},
    {">:=", MAGMA},
    {"> :=", MAGMA},
    {"ideal<", MAGMA},
    {":= PolynomialRing", MAGMA},
    {":=PolynomialRing", MAGMA},
    {":= GF(", MAGMA},
    {":=GF(", MAGMA},
    {":=", "Maple or Magma", "its list of polynomials"},
    {"polynomial_ring(", "Julia", "what gens(I) prints"},
    {"sympy", "Python", "its list of polynomials"},
    {".<", SAGE},
    {"PolynomialRing(", SAGE},
    {".ideal(", SAGE},
    {"sage.all", SAGE},
    {"sage:", SAGE},
    {"GroebnerBasis[", "Mathematica", "its list of polynomials"},
    {"Solve[", "Mathematica", "its list of polynomials"},
    {"ZZ/", MACAULAY2},
    {"QQ[", MACAULAY2},
    {"ideal(", MACAULAY2},
    {"ideal (", MACAULAY2},
    {"GF(", SAGE},
#undef MAGMA
#undef MAPLE
#undef MACAULAY2
#undef SAGE
};

/* Whether the text starts with names between commas, and then a line that starts with a field. */
static sgb_status find_header(sgb_lexer *lexer, bool *found)
{
    const sgb_token *token = &lexer->token;
    bool has_names = false;
    for (bool after_name = false;; after_name = token->kind == SGB_TOKEN_NAME) {
        SGB_TRY(sgb_lexer_advance(lexer));
        if (has_names && token->starts_line && sgb_starts_galois_field(token)) {
            *found = true;
            return SGB_OK;
        }
        if (token->kind == SGB_TOKEN_NAME
                ? after_name
                : token->kind == SGB_TOKEN_END || strchr(",()[]{}", token->kind) == NULL) {
            *found = has_names && token->kind == SGB_TOKEN_NUMBER && token->starts_line;
            return SGB_OK;
        }
        has_names = has_names || token->kind == SGB_TOKEN_NAME;
    }
}

/* Whether a statement in the head starts with "ring NAME =" or "ring NAME;". */
static sgb_status find_ring(sgb_lexer *lexer, bool *found)
{
    const sgb_token *token = &lexer->token;
    lexer->dialect.c_comments = true;
    size_t matched = 0;
    for (bool starts = true; !*found && lexer->end < HEAD_BYTES;
         starts = sgb_token_is(token, ";")) {
        SGB_TRY(sgb_lexer_advance(lexer));
        if (token->kind == SGB_TOKEN_END) {
            break;
        }
        *found = matched == 2 && (token->kind == '=' || sgb_token_is(token, ";"));
        if (matched == 1 && token->kind == SGB_TOKEN_NAME && !token->starts_line) {
            matched = 2;
        } else {
            matched = starts && sgb_token_is(token, "ring");
        }
    }
    return SGB_OK;
}

static sgb_status look_ahead(sgb_lexer *lexer, sgb_status (*find)(sgb_lexer *, bool *), bool *found)
{
    const sgb_lexer mark = sgb_lexer_mark(lexer);
    lexer->dialect.lenient = true;
    const sgb_status status = find(lexer, found);
    sgb_lexer_rewind(lexer, &mark);
    return status;
}

/* Looks outside the '#' comments. */
static const struct language *find_language(const char *head, size_t length)
{
    for (size_t i = 0; i < SGB_COUNT_OF(languages); i++) {
        for (size_t at = 0; at < length; at += strcspn(head + at, "\r\n") + 1) {
            if (memmem(head + at, SGB_MIN(strcspn(head + at, "#\r\n"), length - at),
                       languages[i].phrase, strlen(languages[i].phrase)) != NULL) {
                return &languages[i];
            }
        }
    }
    return NULL;
}

typedef struct guess {
    sgb_status (*read)(sgb_reading *reading);
    const struct language *language; /* to blame if that fails */
} guess;

/* Guesses by the first token. */
static sgb_status guess_format(sgb_lexer *lexer, guess *format)
{
    const sgb_token *token = &lexer->token;
    sgb_source *source = lexer->source;
    const sgb_lexer mark = sgb_lexer_mark(lexer);
    while (source->length < HEAD_BYTES && !sgb_source_is_last(source)) {
        SGB_TRY(sgb_source_slide(source));
    }
    lexer->dialect.lenient = true;
    SGB_TRY(sgb_lexer_advance(lexer));
    const char *text = source->window + token->offset;
    if (strncmp(text, "BZh", 3) == 0 && sgb_is_digit(text[3]) &&
        strncmp(text + 4, "1AY&SY", 6) == 0) {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "this is a compressed file (bzip2); unpack it, or pipe its text to -");
    }
    if (*text == '<') {
        format->read = sgb_read_symbolicdata;
    } else if (strncmp(text, "Galois Field", 12) == 0) {
        format->read = sgb_read_mq_challenge;
    } else if (token->kind == SGB_TOKEN_NUMBER) {
        SGB_TRY(sgb_lexer_advance(lexer));
        if (token->starts_line || token->kind == SGB_TOKEN_NUMBER) {
            format->read = sgb_read_phcpack;
        }
    } else {
        format->language = find_language(source->window, SGB_MIN(source->length, HEAD_BYTES));
        if (strncmp(text, "//", 2) == 0 || strncmp(text, "/*", 2) == 0) {
            format->read = sgb_read_singular_script; /* its ring may lie beyond the head */
        }
    }
    sgb_lexer_rewind(lexer, &mark);
    return SGB_OK;
}

sgb_status sgb_read_any_format(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    bool found = false;
    SGB_TRY(look_ahead(lexer, find_header, &found));
    if (found) {
        return sgb_read_msolve(reading);
    }
    guess format = {sgb_read_msolve, NULL};
    SGB_TRY(guess_format(lexer, &format));
    if (format.read == sgb_read_msolve || format.read == sgb_read_singular_script) {
        SGB_TRY(look_ahead(lexer, find_ring, &found));
        format = found ? (guess){sgb_read_singular_script, NULL} : format;
    }
    const sgb_status status = format.read(reading);
    if (status != SGB_BAD_INPUT || format.language == NULL) {
        return status;
    }
    return sgb_fail_at(lexer, ((sgb_position){1, 1}), SGB_BAD_INPUT,
                       "this looks like %s source, which sparsegb does not read; write the "
                       "variables on one line, the characteristic on the next, and then %s",
                       format.language->name, format.language->advice);
}
