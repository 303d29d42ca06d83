#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"

void sgb_text_clear(sgb_text *text)
{
    sgb_free(text->data);
    *text = (sgb_text){.context = text->context};
}

static bool make_room(sgb_text *text, size_t length)
{
    if (text->status == SGB_OK) {
        text->status =
            SGB_GROW(text->context, &text->data, &text->capacity, text->length + length + 1);
    }
    return text->status == SGB_OK;
}

char *sgb_text_reserve(sgb_text *text, size_t length)
{
    return make_room(text, length) ? text->data + text->length : NULL;
}

void sgb_text_extend(sgb_text *text, const char *end)
{
    text->length = (size_t)(end - text->data);
    text->data[text->length] = '\0';
}

void sgb_text_drain(sgb_text *text, size_t least)
{
    if (text->drain != NULL && text->status == SGB_OK && text->length >= SGB_MAX(least, 1)) {
        text->status = text->drain(text->sink, text->data, text->length);
        sgb_text_extend(text, text->data);
    }
}

void sgb_text_append(sgb_text *text, const char *bytes, size_t length)
{
    if (make_room(text, length)) {
        memcpy(text->data + text->length, bytes, length);
        text->length += length;
        text->data[text->length] = '\0';
    }
}

void sgb_text_put(sgb_text *text, const char *string)
{
    sgb_text_append(text, string, strlen(string));
}

void sgb_text_put_number(sgb_text *text, uint64_t number)
{
    if (number > UINT32_MAX) {
        sgb_text_printf(text, "%" PRIu64, number);
    } else if (make_room(text, SGB_SPELLING_ROOM)) {
        sgb_text_extend(text, sgb_spell_number(text->data + text->length, (uint32_t)number));
    }
}

void sgb_text_printf(sgb_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) {
        text->status = sgb_fail(text->context, SGB_LIMIT, "a line of output is too long");
    } else if (make_room(text, (size_t)length)) {
        va_start(arguments, format);
        vsnprintf(text->data + text->length, (size_t)length + 1, format, arguments);
        va_end(arguments);
        text->length += (size_t)length;
    }
}

sgb_status sgb_text_read(sgb_text *text, int file, const char *name)
{
    char buffer[1 << 14];
    for (ssize_t length = 1; length != 0 && text->status == SGB_OK;) {
        length = file >= 0 ? read(file, buffer, sizeof buffer) : -1;
        if (length < 0 && (file < 0 || errno != EINTR)) {
            return sgb_fail(text->context, SGB_BAD_INPUT, "%s: %s", name, strerror(errno));
        }
        sgb_text_append(text, buffer, (size_t)SGB_MAX(length, 0));
    }
    return text->status;
}

sgb_status sgb_text_read_file(sgb_text *text, const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const sgb_status status = sgb_text_read(text, file, path);
    if (file >= 0) {
        close(file);
    }
    return status;
}
