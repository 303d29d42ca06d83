/* A file or a string, seen as UTF-8 through a sliding window that never splits a token. The text is
 * not kept, so reading touches little memory besides the system that it builds. */
#ifndef SGB_SYSTEM_READER_SOURCE_H
#define SGB_SYSTEM_READER_SOURCE_H

#include "base/context.h"

enum {
    /* Bytes that may be loaded past the window's end, for code that works a word at a time. */
    SGB_WINDOW_PADDING = 16
};

typedef struct sgb_source {
    sgb_context *context;
    const char *name; /* for messages */
    bool is_value;    /* of an option, in which a message needs no position */

    char *window; /* `length` bytes, then NUL */
    size_t length;
    uint64_t offset; /* of the window in the text */
    uint64_t size;   /* of the whole text, roughly; 0 if unknown */
    bool pinned;

    /* The bytes after the window: up to `filled`, with the first moved to `displaced`. */
    size_t filled, capacity;
    char displaced;

    const char *string; /* what is left of a string; NULL for a file */
    size_t string_length;
    int file;
    bool owns_file, may_block, exhausted;

    size_t unit; /* bytes per code unit: 1, 2 or 4 */
    bool big_endian;
    unsigned char pending[4]; /* bytes read and not yet decoded */
    size_t pending_count;
} sgb_source;

/* Both leave the window on the first piece of text. The path "-" is standard input. */
sgb_status sgb_source_open_file(sgb_context *context, sgb_source *source, const char *path);
sgb_status sgb_source_open_string(sgb_context *context, sgb_source *source, const char *name,
                                  const char *text, size_t length);
void sgb_source_clear(sgb_source *source);

/* Polls, and moves the window on. While it is pinned, its start stays and it grows instead. */
sgb_status sgb_source_slide(sgb_source *source);

/* Whether the window reaches the end of the text. */
static inline bool sgb_source_is_last(const sgb_source *source)
{
    return source->exhausted && source->pending_count == 0 && source->length == source->filled;
}

#endif
