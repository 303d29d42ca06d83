#include "system/reader/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

enum {
    /* Fresh pages cost more than system calls: 8 pages were faster than 32 on a 50 KB file. */
    PIECE_BYTES = 1 << 15,
    WIDE_PIECE_BYTES = 1 << 12, /* on the stack */
    WAIT_MILLISECONDS = 20,
    REPLACEMENT_CHARACTER = 0xfffd,
};

static sgb_status fail_to_read(const sgb_source *source)
{
    return sgb_fail(source->context, SGB_BAD_INPUT, "cannot read %s: %s", source->name,
                    strerror(errno));
}

/* Reads at least one byte, or else marks the source exhausted. */
static sgb_status pull(sgb_source *source, void *bytes, size_t room, size_t *count)
{
    SGB_TRY(sgb_poll(source->context));
    if (source->string != NULL) {
        *count = SGB_MIN(room, source->string_length);
        memcpy(bytes, source->string, *count);
        source->string += *count;
        source->string_length -= *count;
        source->exhausted = *count == 0;
        return SGB_OK;
    }
    for (;;) {
        struct pollfd wanted = {.fd = source->file, .events = POLLIN};
        if (!source->may_block || poll(&wanted, 1, WAIT_MILLISECONDS) > 0) {
            const ssize_t result = read(source->file, bytes, room);
            if (result >= 0) {
                *count = (size_t)result;
                source->exhausted = result == 0;
                return SGB_OK;
            }
            if (errno != EINTR && errno != EAGAIN) {
                return fail_to_read(source);
            }
        }
        SGB_TRY(sgb_poll(source->context));
    }
}

static uint32_t unit_at(const sgb_source *source, const unsigned char *bytes)
{
    uint32_t value = 0;
    for (size_t i = 0; i < source->unit; i++) {
        value = value << 8 | bytes[source->big_endian ? i : source->unit - 1 - i];
    }
    return value;
}

static void put_character(sgb_source *source, uint32_t character)
{
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    const int extra = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    source->window[source->filled++] = (char)(leads[extra] | character >> 6 * extra);
    for (int i = extra - 1; i >= 0; i--) {
        source->window[source->filled++] = (char)(0x80 | (character >> 6 * i & 0x3f));
    }
}

/* Appends a piece of UTF-16 or UTF-32. What is not a character becomes one that the lexer refuses.
 */
static sgb_status fill_wide(sgb_source *source)
{
    unsigned char bytes[WIDE_PIECE_BYTES];
    size_t count = 0;
    memcpy(bytes, source->pending, source->pending_count);
    if (!source->exhausted) {
        SGB_TRY(pull(source, bytes + source->pending_count, sizeof bytes - source->pending_count,
                     &count));
    }
    count += source->pending_count;
    size_t at = 0;
    for (; at + source->unit <= count; at += source->unit) {
        uint32_t character = unit_at(source, bytes + at);
        if (source->unit == 2 && character >> 10 == 0xd800 >> 10) {
            if (at + 4 > count) {
                break;
            }
            const uint32_t low = unit_at(source, bytes + at + 2);
            if (low >> 10 == 0xdc00 >> 10) {
                character = 0x10000 + ((character & 0x3ff) << 10) + (low & 0x3ff);
                at += 2;
            }
        }
        const bool valid = character <= 0x10ffff && character >> 11 != 0xd800 >> 11;
        put_character(source, valid ? character : REPLACEMENT_CHARACTER);
    }
    source->pending_count = source->exhausted ? 0 : count - at;
    memcpy(source->pending, bytes + at, source->pending_count);
    if (source->exhausted && at < count) {
        put_character(source, REPLACEMENT_CHARACTER);
    }
    return SGB_OK;
}

static sgb_status fill(sgb_source *source)
{
    SGB_TRY(SGB_GROW(source->context, &source->window, &source->capacity,
                     source->filled + PIECE_BYTES / 2 + SGB_WINDOW_PADDING));
    if (source->unit > 1) {
        return fill_wide(source);
    }
    const size_t room = source->capacity - SGB_WINDOW_PADDING - source->filled;
    size_t count = source->pending_count;
    if (count > 0) {
        memcpy(source->window + source->filled, source->pending, count);
        source->pending_count = 0;
    } else {
        SGB_TRY(pull(source, source->window + source->filled, SGB_MIN(room, PIECE_BYTES), &count));
    }
    source->filled += count;
    return SGB_OK;
}

/* Whether a window may end with this byte. The lexer looks across the sign in 2e+3, and across a
 * line end that follows a backslash. */
static bool ends_token(const char *text, size_t at)
{
    const char c = text[at];
    if (c == '\n' || c == '\r') {
        const size_t first = at - (c == '\n' && at > 0 && text[at - 1] == '\r');
        return first == 0 || text[first - 1] != '\\';
    }
    return c == '\0' ||
           ((c == '+' || c == '-') && at > 0 && text[at - 1] != 'e' && text[at - 1] != 'E');
}

sgb_status sgb_source_slide(sgb_source *source)
{
    source->window[source->length] = source->displaced;
    if (!source->pinned) {
        source->offset += source->length;
        source->filled -= source->length;
        memmove(source->window, source->window + source->length, source->filled);
        source->length = 0;
    }
    const size_t kept = source->length;
    while (source->length == kept && (!source->exhausted || source->pending_count > 0)) {
        const size_t searched = source->filled;
        SGB_TRY(fill(source));
        for (size_t end = source->filled; end > searched && source->length == kept; end--) {
            source->length = ends_token(source->window, end - 1) ? end : kept;
        }
    }
    if (source->length == kept) {
        source->length = source->filled;
    }
    memset(source->window + source->filled, 0, SGB_WINDOW_PADDING);
    source->displaced = source->window[source->length];
    source->window[source->length] = '\0';
    return SGB_OK;
}

/* A byte-order mark tells the encoding. Without one, the zero bytes of ASCII characters do. */
static sgb_status detect_encoding(sgb_source *source)
{
    const unsigned char *start = source->pending;
    memset(source->pending, ' ', sizeof source->pending);
    while (source->pending_count < sizeof source->pending && !source->exhausted) {
        size_t count = 0;
        SGB_TRY(pull(source, source->pending + source->pending_count,
                     sizeof source->pending - source->pending_count, &count));
        source->pending_count += count;
    }
    static const char *const archives[][2] = {
        {"\x1f\x8b\x08", "gzip"},    {"\xfd\x37zX", "xz"},  {"\x28\xb5\x2f\xfd", "zstd"},
        {"\x04\x22\x4d\x18", "lz4"}, {"PK\x03\x04", "zip"}, {"7z\xbc\xaf", "7-Zip"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(archives); i++) {
        if (memcmp(start, archives[i][0], strlen(archives[i][0])) == 0) {
            return sgb_fail(source->context, SGB_BAD_INPUT,
                            "%s:1:1: this is a compressed file (%s); unpack it, or pipe its text "
                            "to -",
                            source->name, archives[i][1]);
        }
    }
    const bool little_mark = start[0] == 0xff && start[1] == 0xfe;
    const bool big_mark = start[0] == 0xfe && start[1] == 0xff;
    source->big_endian =
        big_mark || start[0] == 0 || (!little_mark && start[2] == 0 && start[3] != 0);
    if ((start[0] == 0 && start[1] == 0) || (start[2] == 0 && start[3] == 0)) {
        source->unit = 4;
    } else {
        source->unit = source->big_endian || little_mark || start[1] == 0 || start[3] == 0 ? 2 : 1;
    }
    source->size /= source->unit;
    return SGB_OK;
}

static sgb_status start(sgb_source *source)
{
    SGB_TRY(detect_encoding(source));
    SGB_TRY(SGB_GROW(source->context, &source->window, &source->capacity, PIECE_BYTES));
    return sgb_source_slide(source);
}

sgb_status sgb_source_open_string(sgb_context *context, sgb_source *source, const char *name,
                                  const char *text, size_t length)
{
    *source = (sgb_source){.context = context,
                           .name = name,
                           .string = length > 0 ? text : "",
                           .string_length = length,
                           .size = length};
    return start(source);
}

sgb_status sgb_source_open_file(sgb_context *context, sgb_source *source, const char *path)
{
    *source = (sgb_source){.context = context, .name = "<stdin>", .file = STDIN_FILENO};
    if (strcmp(path, "-") != 0) {
        /* Without O_NONBLOCK, a named pipe with no writer would outlast the time limit. */
        source->name = path;
        source->file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
        source->owns_file = source->file >= 0;
    }
    struct stat status;
    if (source->file < 0 || fstat(source->file, &status) != 0) {
        return fail_to_read(source);
    }
    source->may_block = !S_ISREG(status.st_mode);
    source->size = source->may_block ? 0 : (uint64_t)status.st_size;
    return start(source);
}

void sgb_source_clear(sgb_source *source)
{
    if (source->owns_file) {
        close(source->file);
    }
    sgb_free(source->window);
    *source = (sgb_source){0};
}
