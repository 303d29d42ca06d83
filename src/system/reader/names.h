/* The variables' names, numbered in the order of their declaration. */
#ifndef SGB_SYSTEM_READER_NAMES_H
#define SGB_SYSTEM_READER_NAMES_H

#include "base/text.h"
#include "system/reader/lexer.h"

/* All zeros is empty. */
typedef struct sgb_names {
    uint32_t count;
    sgb_text text;    /* each name, then NUL */
    uint32_t *starts; /* of each name in the text, and of the next */
    uint32_t *slots;  /* open addressing: a number plus 1, or 0 */
    size_t start_capacity, slot_count;
} sgb_names;

void sgb_names_clear(sgb_names *names);

/* Adds a name that is not there yet. */
sgb_status sgb_names_add(sgb_context *context, sgb_names *names, const char *name, size_t length);

/* The name's number, or SGB_ABSENT. */
uint32_t sgb_names_find(const sgb_names *names, const char *name, size_t length);

static inline const char *sgb_names_at(const sgb_names *names, uint32_t number)
{
    return names->text.data + names->starts[number];
}

/* Sets the message for a current token that is no variable, with a guess at what was meant. */
void sgb_names_explain_unknown(const sgb_names *names, const sgb_lexer *lexer);

#endif
