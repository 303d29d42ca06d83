#include "system/reader/names.h"

#include <string.h>

#include "base/memory.h"
#include "base/random.h"

void sgb_names_clear(sgb_names *names)
{
    sgb_text_clear(&names->text);
    sgb_free(names->starts);
    sgb_free(names->slots);
    *names = (sgb_names){0};
}

static size_t length_at(const sgb_names *names, uint32_t number)
{
    return names->starts[number + 1] - names->starts[number] - 1;
}

/* The slot that holds the name, or the empty one where it belongs. */
static uint32_t *probe(const sgb_names *names, const char *name, size_t length)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++) {
        hash = hash * 257 + (unsigned char)name[i];
    }
    for (size_t slot = sgb_mix(hash);; slot++) {
        uint32_t *held = &names->slots[slot & (names->slot_count - 1)];
        if (*held == 0 || (length_at(names, *held - 1) == length &&
                           memcmp(sgb_names_at(names, *held - 1), name, length) == 0)) {
            return held;
        }
    }
}

uint32_t sgb_names_find(const sgb_names *names, const char *name, size_t length)
{
    return names->count == 0 ? SGB_ABSENT : *probe(names, name, length) - 1;
}

sgb_status sgb_names_add(sgb_context *context, sgb_names *names, const char *name, size_t length)
{
    SGB_TRY(SGB_GROW(context, &names->starts, &names->start_capacity, (size_t)names->count + 2));
    names->text.context = context;
    names->starts[names->count] = (uint32_t)names->text.length;
    sgb_text_append(&names->text, name, length);
    sgb_text_append(&names->text, "", 1);
    SGB_TRY(names->text.status);
    names->starts[names->count + 1] = (uint32_t)names->text.length;

    uint32_t placed = names->count;
    if (4 * (size_t)names->count >= names->slot_count) {
        sgb_free(names->slots);
        names->slot_count = SGB_MAX(256, 2 * names->slot_count);
        SGB_TRY(SGB_NEW(context, &names->slots, names->slot_count));
        placed = 0;
    }
    for (names->count++; placed < names->count; placed++) {
        *probe(names, sgb_names_at(names, placed), length_at(names, placed)) = placed + 1;
    }
    return SGB_OK;
}

/* Folds ASCII, and the two-byte capitals of Latin-1, Greek and Cyrillic. */
static uint32_t next_folded(const char **text)
{
    uint32_t c = (unsigned char)*(*text)++;
    if (c >> 5 == 6 && **text != '\0') {
        c = (c & 0x1f) << 6 | ((unsigned char)*(*text)++ & 0x3f);
    }
    const bool capital = (c >= 'A' && c <= 'Z') || (c >= 0xc0 && c <= 0xde) ||
                         (c >= 0x391 && c <= 0x3a9) || (c >= 0x410 && c <= 0x42f);
    return capital ? c + 0x20 : c;
}

static bool differs_only_in_case(const char *a, const char *b, size_t length)
{
    for (const char *end = a + length; a < end;) {
        if (next_folded(&a) != next_folded(&b)) {
            return false;
        }
    }
    return true;
}

void sgb_names_explain_unknown(const sgb_names *names, const sgb_lexer *lexer)
{
    const sgb_token *token = &lexer->token;
    const char *similar = NULL;
    const char *prefix = NULL;
    for (uint32_t i = 0; i < names->count; i++) {
        const char *name = sgb_names_at(names, i);
        const size_t length = length_at(names, i);
        if (length == token->length && differs_only_in_case(name, token->text, length)) {
            similar = name;
        } else if (length < token->length && memcmp(name, token->text, length) == 0 &&
                   (token->text[length] == '(' ||
                    sgb_names_find(names, token->text + length, token->length - length) !=
                        SGB_ABSENT)) {
            prefix = name;
        }
    }
    sgb_context *context = lexer->source->context;
    sgb_set_message(context, "unknown variable '%.*s'", sgb_quoted_length(lexer), token->text);
    if (similar != NULL) {
        sgb_set_message(context, "%s; case matters: did you mean '%s'?", context->message, similar);
    } else if (prefix != NULL) {
        sgb_set_message(context, "%s; is a '*' missing after '%s'?", context->message, prefix);
    } else {
        sgb_set_message(context, "%s; it is not in the system's list of variables",
                        context->message);
    }
    sgb_locate(lexer, token->position);
}
