/* A growing string. The library writes text here and never to a stream. */
#ifndef SGB_BASE_TEXT_H
#define SGB_BASE_TEXT_H

#include "base/context.h"

/* Initialise with a context: SGB_SCOPED(sgb_text) text = {.context = context};
 * The first failed append sets `status` and later ones do nothing, so a writer checks once. */
typedef struct sgb_text {
    sgb_context *context;
    char *data; /* terminated by NUL; NULL until the first append */
    size_t length, capacity;
    sgb_status status;
} sgb_text;

void sgb_text_clear(sgb_text *text);
void sgb_text_append(sgb_text *text, const char *bytes, size_t length);
void sgb_text_put(sgb_text *text, const char *string);
void sgb_text_put_number(sgb_text *text, uint64_t number);
__attribute__((format(printf, 2, 3))) void sgb_text_printf(sgb_text *text, const char *format, ...);

/* Each appends all that is left of a file. Afterwards text->data is not NULL. */
sgb_status sgb_text_read(sgb_text *text, int file, const char *name);
sgb_status sgb_text_read_file(sgb_text *text, const char *path);

#endif
