#include "bench/tables/markup.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* Reads one character, as '?' if no format should hold it. */
static uint32_t next_character(const char **string)
{
    static const uint32_t least[] = {0x20, 0xa0, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)*(*string)++;
    const int extra = (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t value = extra > 0 ? lead & (0x7fU >> extra) : lead;
    for (int i = 0; i < extra; i++) {
        if ((**string & 0xc0) != 0x80) {
            return '?';
        }
        value = value << 6 | ((unsigned char)*(*string)++ & 0x3fU);
    }
    const bool printable = value >= least[extra] && (extra > 0 || value < 0x7f) &&
                           value <= 0x10ffff && value >> 11 != 0xd800 >> 11 &&
                           (value | 1) != 0xffff;
    return printable ? value : '?';
}

size_t sgb_count_characters(const char *string)
{
    size_t count = 0;
    for (; *string != '\0'; count++) {
        next_character(&string);
    }
    return count;
}

static const char *in_html(char c)
{
    switch (c) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\'':
        return "&#39;";
    default:
        return NULL;
    }
}

static const char *in_latex(char c, char next)
{
    switch (c) {
    case '\\':
        return "\\textbackslash{}";
    case '^':
        return "\\textasciicircum{}";
    case '~':
        return "\\textasciitilde{}";
    case '<':
        return "$<$";
    case '>':
        return "$>$";
    case '|':
        return "$|$";
    case '"':
        return "\\texttt{\\char34}";
    case '`':
        return "{}`";
    case '[':
        return "{[}"; /* this and the next would be read as options of \\ */
    case '*':
        return "{*}";
    case '-':
        return next == '-' ? "-{}" : NULL;
    default:
        return NULL;
    }
}

static void put_ascii(sgb_text *text, char previous, char c, char next, sgb_markup markup)
{
    const char *replacement = NULL;
    bool backslash = false;
    if (markup == SGB_MARKUP_HTML) {
        replacement = in_html(c);
    } else if (markup == SGB_MARKUP_LATEX) {
        replacement = in_latex(c, next);
        backslash = strchr("{}$&#_%", c) != NULL;
    } else if (markup == SGB_MARKUP_MARKDOWN) {
        const bool in_word = isalnum((unsigned char)previous) && isalnum((unsigned char)next);
        replacement = c == '<' || c == '&' ? in_html(c) : NULL;
        backslash = strchr("\\`*[]|~#$@", c) != NULL || (c == '_' && !in_word);
    } else if (markup == SGB_MARKUP_CSV) {
        replacement = c == '"' ? "\"\"" : NULL;
    }
    sgb_text_put(text, backslash ? "\\" : "");
    sgb_text_put(text, replacement != NULL ? replacement : (char[]){c, '\0'});
}

void sgb_put_plain(sgb_text *text, const char *string, sgb_markup markup)
{
    /* A spreadsheet would run these as a formula. */
    const char first = string[strspn(string, " ")];
    if (markup == SGB_MARKUP_CSV && first != '\0' && strchr("=+-@", first) != NULL) {
        sgb_text_put(text, "'");
    }
    for (char previous = '\0'; *string != '\0'; previous = string[-1]) {
        const char *start = string;
        const uint32_t character = next_character(&string);
        if (character < 0x80) {
            put_ascii(text, previous, (char)character, *string, markup);
        } else if (markup == SGB_MARKUP_LATEX && (character == 0xb1 || character == 0xd7)) {
            sgb_text_put(text, character == 0xb1 ? "$\\pm$" : "$\\times$");
        } else if (markup == SGB_MARKUP_LATEX) {
            /* pdflatex stops at a character that its fonts lack. */
            sgb_text_printf(text, "\\ifdefined\\Umathcode{}%.*s\\else{}(U+%04" PRIX32 ")\\fi{}",
                            (int)(string - start), start, character);
        } else {
            sgb_text_append(text, start, (size_t)(string - start));
        }
    }
}

/* The length of the next word. A row's label in parentheses counts as one. */
static size_t word_length(const char *words)
{
    const size_t label = words[0] == '(' ? 1 + strspn(words + 1, "0123456789, ") : 0;
    const size_t start = words[label] == ')' ? label : 0;
    return start + strcspn(words + start, " ");
}

/* Breaks the last line of the text at its spaces. */
static void wrap(sgb_text *text, size_t line)
{
    for (size_t at = line; at < text->length; at++) {
        const size_t length = word_length(text->data + at);
        if (at > line && at + length - line > SGB_TERMINAL_WIDTH) {
            text->data[at - 1] = '\n';
            line = at;
        }
        at += length;
    }
}

void sgb_write_paragraph(sgb_text *text, const char *words, sgb_markup markup)
{
    sgb_text_put(text, markup == SGB_MARKUP_HTML ? "<p>" : "");
    const size_t start = text->length;
    sgb_put_plain(text, words, markup);
    if (markup == SGB_MARKUP_TERMINAL) {
        wrap(text, start);
    }
    sgb_text_put(text, markup == SGB_MARKUP_HTML ? "</p>\n" : "\n\n");
}
