#include "system/reader/lexer.h"

#include <inttypes.h>
#include <string.h>

enum {
    POLL_INTERVAL = 1 << 14, /* tokens, for a window that holds one long line */
    MAX_QUOTED_BYTES = 48,
    MAX_PATH_SHOWN = 200, /* so that the cause fits in the message */
};

/* The classes of characters, besides the operators, which are their own ASCII forms. */
enum {
    LETTER = 'a',
    BLANK = ' ',
    LINE_END = '\n',
    SUPERSCRIPT = '2',
    FOREIGN = '?',
    NOT_UTF8 = '!',
};

/* The first range that holds a character gives its class. Those in none are letters. */
static const struct {
    uint32_t first, last;
    char class;
} ranges[] = {
    {0x85, 0x85, LINE_END},
    {0x2028, 0x2029, LINE_END},
    {0xa0, 0xa0, BLANK},
    {0x2000, 0x200f, BLANK},
    {0x202a, 0x202f, BLANK},
    {0x205f, 0x2060, BLANK},
    {0x3000, 0x3000, BLANK},
    {0xfeff, 0xfeff, BLANK},
    {0x2010, 0x2014, '-'},
    {0x2212, 0x2212, '-'},
    {0xff0d, 0xff0d, '-'},
    {0xb7, 0xb7, '*'},
    {0xd7, 0xd7, '*'},
    {0x2217, 0x2217, '*'},
    {0x22c5, 0x22c5, '*'},
    {0xff0b, 0xff0b, '+'},
    {0xff0c, 0xff0c, ','},
    {0xff08, 0xff08, '('},
    {0xff09, 0xff09, ')'},
    {0xb2, 0xb3, SUPERSCRIPT},
    {0xb9, 0xb9, SUPERSCRIPT},
    {0x2070, 0x207f, SUPERSCRIPT},
    {0x2260, 0x2260, SGB_TOKEN_UNEQUAL},
    {0x2264, 0x2264, SGB_TOKEN_AT_MOST},
    {0x2265, 0x2265, SGB_TOKEN_AT_LEAST},
    {0xb5, 0xb5, LETTER},
    {0x2032, 0x2033, LETTER}, /* micro and the primes */
    {0x80, 0xbf, FOREIGN},
    {0xf7, 0xf7, FOREIGN},
    {0x2010, 0x206f, FOREIGN},
    {0x2190, 0x2bff, FOREIGN},
    {0x3000, 0x303f, FOREIGN},
    {0xfe00, 0xffff, FOREIGN},
};

typedef struct character {
    char class;
    size_t length;
    uint32_t value;
} character;

/* The character at a byte that is not ASCII. */
static character decode(const char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    const character invalid = {NOT_UTF8, 1, bytes[0]};
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4) {
        return invalid;
    }
    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t value = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return invalid;
        }
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || value >> 11 == 0xd800 >> 11) {
        return invalid;
    }
    for (size_t i = 0; i < SGB_COUNT_OF(ranges); i++) {
        if (value >= ranges[i].first && value <= ranges[i].last) {
            return (character){ranges[i].class, length, value};
        }
    }
    return (character){LETTER, length, value};
}

static inline character classify(const char *text)
{
    if ((unsigned char)*text >= 0x80) {
        return decode(text);
    }
    character result = {FOREIGN, 1, (unsigned char)*text};
    switch (*text) {
    case '+':
    case '-':
    case '*':
    case '/':
    case '^':
    case '=':
    case ',':
    case ':':
    case '#':
    case '(':
    case ')':
    case '[':
    case ']':
    case '{':
    case '}':
        result.class = *text;
        break;
    case ';':
        result.class = ',';
        break;
    case '\n':
    case '\r':
        result.class = LINE_END;
        break;
    case ' ':
    case '\t':
    case '\v':
    case '\f':
    case '\x1a': /* the end-of-file mark of DOS */
        result.class = BLANK;
        break;
    case '\\': /* how Maple and Magma fold a line */
        result.class = text[1] == '\n' || text[1] == '\r' ? BLANK : FOREIGN;
        break;
    default:
        result.class = sgb_is_letter(*text) ? LETTER : FOREIGN;
    }
    return result;
}

static bool is_printable(character c)
{
    return c.class != NOT_UTF8 && c.value >= ' ' && (c.value < 0x7f || c.value >= 0xa0);
}

void sgb_locate(const sgb_lexer *lexer, sgb_position position)
{
    sgb_context *context = lexer->source->context;
    const char *name = lexer->source->name;
    if (lexer->source->is_value) {
        sgb_set_message(context, "%s: %s", name, context->message);
        return;
    }
    const size_t hidden = strlen(name) - SGB_MIN(strlen(name), MAX_PATH_SHOWN);
    sgb_set_message(context, "%s%s:%" PRIu64 ":%" PRIu64 ": %s", hidden > 0 ? "..." : "",
                    name + hidden, position.line, position.column, context->message);
}

int sgb_quoted_length(const sgb_lexer *lexer)
{
    size_t length = SGB_MIN(lexer->token.length, MAX_QUOTED_BYTES);
    while (length < lexer->token.length && (lexer->token.text[length] & 0xc0) == 0x80) {
        length++;
    }
    const char *fold = memchr(lexer->token.text, '\\', length);
    return fold != NULL && fold > lexer->token.text ? (int)(fold - lexer->token.text) : (int)length;
}

void sgb_set_expecting(const sgb_lexer *lexer, const char *what)
{
    sgb_context *context = lexer->source->context;
    if (lexer->token.kind == SGB_TOKEN_END) {
        sgb_set_message(context, "expected %s, but the input ends here", what);
    } else if (lexer->token.kind == SGB_TOKEN_OTHER && !is_printable(classify(lexer->token.text))) {
        sgb_set_message(context, "expected %s, but found the byte 0x%02X", what,
                        (unsigned char)lexer->token.text[0]);
    } else {
        sgb_set_message(context, "expected %s, but found '%.*s'", what, sgb_quoted_length(lexer),
                        lexer->token.text);
    }
    sgb_locate(lexer, lexer->token.position);
}

uint64_t sgb_token_value(const sgb_token *token)
{
    uint64_t value = 0;
    for (size_t i = 0; i < token->length; i++) {
        if (sgb_is_digit(token->text[i]) &&
            (__builtin_mul_overflow(value, 10, &value) ||
             __builtin_add_overflow(value, token->text[i] - '0', &value))) {
            return UINT64_MAX;
        }
    }
    return value;
}

bool sgb_token_is(const sgb_token *token, const char *text)
{
    return token->length == strlen(text) && memcmp(token->text, text, token->length) == 0;
}

typedef enum comment {
    NO_COMMENT,
    LINE_COMMENT,
    BLOCK_COMMENT,
    STRING,
} comment;

/* Follows the comments and strings of C through one character, and returns how many bytes after it
 * belong to the same mark. A closing mark leaves *inside as it is until it has been skipped. */
static size_t follow_c_comment(const sgb_lexer *lexer, const char *text, comment *inside,
                               bool *closes)
{
    if (*inside == NO_COMMENT && text[0] == '/' && (text[1] == '/' || text[1] == '*')) {
        *inside = text[1] == '/' ? LINE_COMMENT : BLOCK_COMMENT;
        return 1;
    }
    if (*inside == NO_COMMENT && text[0] == '"' && lexer->dialect.lenient) {
        *inside = STRING;
        return 0;
    }
    if (*inside == STRING) {
        *closes = text[0] == '"';
        return text[0] == '\\' && (text[1] == '"' || text[1] == '\\');
    }
    *closes = *inside == BLOCK_COMMENT && text[0] == '*' && text[1] == '/';
    return *closes;
}

/* Moves to the next character that is not blank or in a comment, or to the end of the text. */
static sgb_status skip_blanks(sgb_lexer *lexer, character *next, bool *folded)
{
    sgb_source *source = lexer->source;
    const sgb_dialect dialect = lexer->dialect;
    for (comment inside = NO_COMMENT;;) {
        const char *text = source->window + (lexer->end - source->offset);
        if (text == source->window + source->length) {
            if (sgb_source_is_last(source)) {
                *next = (character){SGB_TOKEN_END, 0, 0};
                return SGB_OK;
            }
            SGB_TRY(sgb_source_slide(source));
            continue;
        }
        *next = classify(text);
        bool closes = false;
        if (dialect.c_comments) {
            lexer->end += follow_c_comment(lexer, text, &inside, &closes);
        } else if (next->class == '#' && !dialect.markup) {
            inside = LINE_COMMENT;
        }
        if (next->class == LINE_END) {
            lexer->lines += *text != '\n' || lexer->end != lexer->after_return || lexer->end == 0;
            lexer->after_return = *text == '\r' ? lexer->end + 1 : 0;
            lexer->line_start = lexer->end + next->length;
            closes = inside == LINE_COMMENT;
        } else if (inside != NO_COMMENT || next->class == BLANK) {
            lexer->line_start += next->length - (next->value != 0xfeff);
            *folded |= *text == '\\';
        } else {
            return SGB_OK;
        }
        inside = closes ? NO_COMMENT : inside;
        lexer->end += next->length;
    }
}

/* Magma and Maple fold a long line with a backslash, even inside a number or a name. If the current
 * token goes on after such a fold at `end`, returns where, and else `end`. */
static const char *skip_fold(sgb_lexer *lexer, const char *end, bool in_name)
{
    if (end[0] != '\\' || (end[1] != '\n' && end[1] != '\r')) {
        return end;
    }
    const char *line = end + (end[1] == '\r' && end[2] == '\n' ? 3 : 2);
    const char *rest = line + strspn(line, " \t");
    if (!sgb_is_digit(*rest) && !(in_name && sgb_is_letter(*rest))) {
        return end;
    }
    lexer->lines++;
    lexer->line_start = lexer->token.offset + (uint64_t)(line - lexer->token.text);
    return rest;
}

static const char *skip_digits(const char *text)
{
    while (sgb_is_digit(*text)) {
        text++;
    }
    return text;
}

/* Where an exponent of ten, such as E-5, ends, or `text` if none stands there. */
static const char *skip_power_of_ten(const char *text)
{
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const char *digits = text + (text[1] == '+' || text[1] == '-' ? 2 : 1);
    return sgb_is_digit(*digits) ? skip_digits(digits) : text;
}

static inline const char *skip_folded_digits(sgb_lexer *lexer, const char *text)
{
    const char *end = skip_digits(text);
    for (const char *rest; (rest = skip_fold(lexer, end, false)) != end;) {
        end = skip_digits(rest);
    }
    return end;
}

static bool has_decimals(const sgb_lexer *lexer)
{
    return lexer->dialect.decimals && !lexer->dialect.lenient;
}

static sgb_status scan_number(sgb_lexer *lexer)
{
    sgb_token *token = &lexer->token;
    const char *end = skip_folded_digits(lexer, token->text);
    token->kind = SGB_TOKEN_NUMBER;
    if (has_decimals(lexer) && (*end == '.' || !lexer->dialect.short_monomials)) {
        const char *digits_end = end;
        end = skip_power_of_ten(*end == '.' ? skip_folded_digits(lexer, end + 1) : end);
        token->kind = end > digits_end ? SGB_TOKEN_DECIMAL : SGB_TOKEN_NUMBER;
    }
    token->length = (size_t)(end - token->text);
    lexer->end += token->length;
    if (*end == '*' || lexer->dialect.lenient) {
        return SGB_OK;
    }
    if (*end == '.' && token->kind == SGB_TOKEN_DECIMAL) {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT, "this number has a stray '.'");
    }
    if (*end == '.') {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "a decimal point is read only in an input over Q, and not modulo a "
                           "prime; write an integer, or a fraction such as 3/2");
    }
    const bool scientific = skip_power_of_ten(end) != end;
    const bool hexadecimal = token->length == 1 && end[-1] == '0' && *end == 'x' &&
                             end[1] != '\0' && strchr("0123456789abcdefABCDEF", end[1]) != NULL;
    if ((scientific || hexadecimal) && !lexer->dialect.short_monomials) {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "%s notation is not supported; write the number in decimal digits, or "
                           "put '*' before the variable",
                           scientific ? "scientific" : "hexadecimal");
    }
    return SGB_OK;
}

/* The length of a subscript such as [3], (1, 2) or {12} at the start of the text, or 0. */
static size_t subscript_length(const char *text)
{
    const int closer = *text == '[' ? ']' : *text == '(' ? ')' : *text == '{' ? '}' : 0;
    if (closer == 0) {
        return 0;
    }
    for (const char *end = text + 1;; end++) {
        end += strspn(end, " ");
        const size_t digits = strspn(end, "0123456789");
        end += digits + strspn(end + digits, " ");
        if (digits == 0 || *end != ',') {
            return digits > 0 && *end == closer ? (size_t)(end + 1 - text) : 0;
        }
    }
}

sgb_status sgb_refuse_long_name(const sgb_lexer *lexer)
{
    return sgb_fail_at(lexer, lexer->token.position, SGB_LIMIT,
                       "this name is longer than the limit of %d bytes", SGB_MAX_NAME_BYTES);
}

static sgb_status scan_name(sgb_lexer *lexer)
{
    sgb_token *token = &lexer->token;
    const char *end = token->text;
    bool has_gaps = false;
    for (;;) {
        while (sgb_is_letter(*end) || sgb_is_digit(*end) || *end == '\'') {
            end++;
        }
        const character next = (unsigned char)*end >= 0x80 ? decode(end) : (character){0};
        const char *rest = skip_fold(lexer, end, true);
        if (next.class == LETTER) {
            end += next.length;
            lexer->line_start += next.length - 1;
        } else if (rest != end) {
            end = rest;
            has_gaps = true;
        } else {
            break;
        }
    }
    for (size_t length; (length = subscript_length(end)) > 0; end += length) {
        has_gaps = has_gaps || memchr(end, ' ', length) != NULL;
    }
    token->kind = SGB_TOKEN_NAME;
    token->length = (size_t)(end - token->text);
    lexer->end += token->length;
    if (token->length > SGB_MAX_NAME_BYTES) {
        return lexer->dialect.lenient ? SGB_OK : sgb_refuse_long_name(lexer);
    }
    if (has_gaps) {
        token->length = 0;
        for (const char *c = token->text; c < end; c++) {
            lexer->name[token->length] = *c;
            token->length += (unsigned char)*c > ' ' && *c != '\\';
        }
        token->text = lexer->name;
    }
    return SGB_OK;
}

/* Julia writes a fraction as 5//3. With a blank beside it, that could be a comment. */
static sgb_status scan_double_slash(sgb_lexer *lexer)
{
    sgb_token *token = &lexer->token;
    if (token->spaced || !sgb_is_digit(token->text[2])) {
        return sgb_fail_at(lexer, token->position, SGB_BAD_INPUT,
                           "'//' is read only in a fraction such as 5//3, without blanks; divide "
                           "with '/', and start a comment with '#'");
    }
    token->length = 2;
    return SGB_OK;
}

static bool starts_comparison(const sgb_lexer *lexer, const char *text)
{
    return !lexer->dialect.lenient && !lexer->dialect.markup &&
           (*text == '<' || *text == '>' || (text[0] == '!' && text[1] == '='));
}

static void scan_comparison(sgb_token *token)
{
    const char first = token->text[0];
    token->kind = (unsigned char)first;
    if (token->text[1] == '=') {
        token->length = 2;
        token->kind = first == '<'   ? SGB_TOKEN_AT_MOST
                      : first == '>' ? SGB_TOKEN_AT_LEAST
                                     : SGB_TOKEN_UNEQUAL;
    }
}

static sgb_status refuse(const sgb_lexer *lexer, character next)
{
    const sgb_position position = lexer->token.position;
    if (next.class == NOT_UTF8) {
        return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                           "the byte 0x%02" PRIX32 " is not UTF-8; save the file as UTF-8",
                           next.value);
    }
    if (!is_printable(next)) {
        return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                           "unexpected control character U+%04" PRIX32 "; is this a text file?",
                           next.value);
    }
    return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                       "unexpected character '%.*s' (U+%04" PRIX32 ")%s", (int)next.length,
                       lexer->token.text, next.value,
                       next.class == SUPERSCRIPT ? "; write a power as x^2" : "");
}

sgb_status sgb_lexer_advance(sgb_lexer *lexer)
{
    const sgb_source *source = lexer->source;
    const uint64_t lines = lexer->lines;
    if (++lexer->tokens % POLL_INTERVAL == 0) {
        SGB_TRY(sgb_poll(source->context));
    }
    lexer->previous_end = lexer->end;
    lexer->previous_column = lexer->end - lexer->line_start;
    character next;
    bool folded = false;
    const char *text = source->window + (lexer->end - source->offset);
    if (*text >= '(' && *text <= 'z' && *text != '/' && *text != '\\') {
        next = classify(text); /* most tokens follow the one before at once */
    } else {
        SGB_TRY(skip_blanks(lexer, &next, &folded));
        text = source->window + (lexer->end - source->offset);
    }
    lexer->token = (sgb_token){.kind = next.class,
                               .text = text,
                               .length = next.length,
                               .offset = lexer->end,
                               .position = {lexer->lines + 1, lexer->end - lexer->line_start + 1},
                               .spaced = lexer->end > lexer->previous_end,
                               .starts_line = lexer->lines > lines,
                               .folded = folded};
    if (next.class == LETTER) {
        return scan_name(lexer);
    }
    if (sgb_is_digit(*text) || (*text == '.' && has_decimals(lexer) && sgb_is_digit(text[1]))) {
        return scan_number(lexer);
    }
    if (starts_comparison(lexer, text)) {
        scan_comparison(&lexer->token);
    } else if (next.class == FOREIGN || next.class == NOT_UTF8 || next.class == SUPERSCRIPT) {
        if (!lexer->dialect.lenient && !(lexer->dialect.markup && *text == '<')) {
            return refuse(lexer, next);
        }
        lexer->token.kind = SGB_TOKEN_OTHER;
    }
    lexer->line_start += next.length > 1 ? next.length - 1 : 0;
    if (text[0] == '*' && text[1] == '*') {
        lexer->token.kind = '^';
        lexer->token.length = 2;
    } else if (text[0] == '/' && text[1] == '/' && !lexer->dialect.lenient) {
        SGB_TRY(scan_double_slash(lexer));
    }
    lexer->end += lexer->token.length;
    return SGB_OK;
}

sgb_status sgb_lexer_resume(sgb_lexer *lexer, const char *place)
{
    lexer->end = lexer->source->offset + (uint64_t)(place - lexer->source->window);
    return sgb_lexer_advance(lexer);
}

sgb_lexer sgb_lexer_mark(sgb_lexer *lexer)
{
    lexer->source->pinned = true;
    return *lexer;
}

void sgb_lexer_rewind(sgb_lexer *lexer, const sgb_lexer *mark)
{
    *lexer = *mark;
    sgb_source *source = lexer->source;
    source->pinned = false;
    if (lexer->token.text != lexer->name) {
        lexer->token.text = source->window + (lexer->token.offset - source->offset);
    }
}
