/* Tokens, with one of lookahead. Blanks, comments and the Unicode look-alikes of operators end
 * here. */
#ifndef SGB_SYSTEM_READER_LEXER_H
#define SGB_SYSTEM_READER_LEXER_H

#include "system/read.h"
#include "system/reader/source.h"

/* Any other token is its ASCII character, one of + - * / ^ = < > , : ( ) [ ] { }. */
enum {
    SGB_TOKEN_END,
    SGB_TOKEN_NUMBER,
    SGB_TOKEN_NAME,
    SGB_TOKEN_DECIMAL, /* with a point or an exponent, where the dialect has those */
    SGB_TOKEN_OTHER,   /* a character that no polynomial holds, where the dialect allows one */
    SGB_TOKEN_UNEQUAL,
    SGB_TOKEN_AT_MOST,
    SGB_TOKEN_AT_LEAST,
};

static inline bool sgb_is_comparison(int kind)
{
    return kind == '<' || kind == '>' || kind == SGB_TOKEN_UNEQUAL || kind == SGB_TOKEN_AT_MOST ||
           kind == SGB_TOKEN_AT_LEAST;
}

/* How another program's text differs from ours. All false is ours. */
typedef struct sgb_dialect {
    bool lenient;         /* text around the polynomials, in which nothing is an error */
    bool c_comments;      /* and, in lenient text, strings between double quotes are blanks too */
    bool markup;          /* '<' ends a polynomial */
    bool decimals;        /* outside lenient text */
    bool short_monomials; /* Singular's 3x2y, which is one factor */
} sgb_dialect;

/* From 1. Columns count characters. */
typedef struct sgb_position {
    uint64_t line, column;
} sgb_position;

typedef struct sgb_token {
    int kind;
    const char *text; /* valid until the next token is read */
    size_t length;
    uint64_t offset;
    sgb_position position;
    bool spaced, starts_line; /* whether a blank, and a line end, came before it */
    bool folded;              /* whether a backslash did */
} sgb_token;

/* All zeros, around an open source, stands before the first token. */
typedef struct sgb_lexer {
    sgb_source *source;
    sgb_dialect dialect; /* of the tokens after the current one */
    sgb_token token;
    uint64_t end, previous_end; /* the offsets after this token and after the one before */
    uint64_t lines;             /* that have ended */
    uint64_t line_start;        /* moved up by each byte that continues a character */
    uint64_t after_return;      /* the offset after the last carriage return */
    uint64_t previous_column;   /* the last of the token before */
    uint32_t tokens;
    char name[SGB_MAX_NAME_BYTES]; /* a name without its blanks and folds */
} sgb_lexer;

sgb_status sgb_lexer_advance(sgb_lexer *lexer);

/* Steps over the current token if it is of this kind. */
static inline sgb_status sgb_lexer_skip(sgb_lexer *lexer, int kind)
{
    return lexer->token.kind == kind ? sgb_lexer_advance(lexer) : SGB_OK;
}

/* Looks ahead: the text is kept from the mark until the lexer is rewound to it. Marks do not nest.
 */
sgb_lexer sgb_lexer_mark(sgb_lexer *lexer);
void sgb_lexer_rewind(sgb_lexer *lexer, const sgb_lexer *mark);

/* Whether the current token is spelled so. This also tells ';' from ','. */
bool sgb_token_is(const sgb_token *token, const char *text);

/* Goes on from a later place in the window, past ASCII text without a line end. */
sgb_status sgb_lexer_resume(sgb_lexer *lexer, const char *place);

/* As sgb_fail, with the file's name and the position in front. */
#define sgb_fail_at(lexer, position, status, ...)                                                  \
    (sgb_set_message((lexer)->source->context, __VA_ARGS__), sgb_locate(lexer, position), (status))
void sgb_locate(const sgb_lexer *lexer, sgb_position position);

/* Sets the message "expected WHAT, but found" the current token, and is SGB_BAD_INPUT. */
#define sgb_fail_expecting(lexer, what) (sgb_set_expecting(lexer, what), SGB_BAD_INPUT)
void sgb_set_expecting(const sgb_lexer *lexer, const char *what);

sgb_status sgb_refuse_long_name(const sgb_lexer *lexer);

/* How much of the current token a message quotes, for %.*s. */
int sgb_quoted_length(const sgb_lexer *lexer);

/* The current number, or UINT64_MAX if it is larger. */
uint64_t sgb_token_value(const sgb_token *token);

static inline bool sgb_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool sgb_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

#endif
