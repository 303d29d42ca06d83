/* Text from users' files stays plain text in every format. */
#ifndef SGB_BENCH_TABLES_MARKUP_H
#define SGB_BENCH_TABLES_MARKUP_H

#include "base/text.h"

typedef enum sgb_markup {
    SGB_MARKUP_TERMINAL,
    SGB_MARKUP_MARKDOWN,
    SGB_MARKUP_LATEX,
    SGB_MARKUP_CSV,  /* the inside of a quoted field */
    SGB_MARKUP_HTML, /* and SVG */
} sgb_markup;

enum {
    SGB_TERMINAL_WIDTH = 100
};

/* Appends the string so that the format shows it as it is. A control character, or a byte that is
 * not UTF-8, shows as '?'. */
void sgb_put_plain(sgb_text *text, const char *string, sgb_markup markup);

/* Appends a paragraph of plain words. On a terminal it is wrapped, and an empty line follows. */
void sgb_write_paragraph(sgb_text *text, const char *words, sgb_markup markup);

size_t sgb_count_characters(const char *string);

#endif
