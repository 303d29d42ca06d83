#include "bench/run/json.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

sgb_status sgb_json_parse(sgb_context *context, json_t **value, const char *source,
                          const void *bytes, size_t length)
{
    /* Editors on Windows put a byte-order mark first. */
    const size_t mark = length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    json_error_t error;
    *value = json_loadb((const char *)bytes + mark, length - mark, JSON_REJECT_DUPLICATES, &error);
    if (*value == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s:%d:%d: not valid JSON: %s", source, error.line,
                        error.column, error.text);
    }
    return SGB_OK;
}

sgb_status sgb_json_load(sgb_context *context, json_t **value, const char *path)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_TRY(sgb_text_read_file(&text, path));
    return sgb_json_parse(context, value, path, text.data, text.length);
}

sgb_status sgb_text_read_file(sgb_text *text, const char *path)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return sgb_fail(text->context, SGB_BAD_INPUT, "%s: %s", path, strerror(errno));
    }
    char buffer[1 << 14];
    size_t length = 0;
    do {
        length = fread(buffer, 1, sizeof buffer, file);
        sgb_text_append(text, buffer, length);
    } while (length == sizeof buffer && text->status == SGB_OK);
    const int error = ferror(file) ? errno : 0;
    fclose(file);
    if (error != 0) {
        return sgb_fail(text->context, SGB_BAD_INPUT, "%s: %s", path, strerror(error));
    }
    return text->status;
}

static int append_piece(const char *bytes, size_t length, void *text)
{
    sgb_text_append(text, bytes, length);
    return 0;
}

void sgb_text_put_json(sgb_text *text, const json_t *value, size_t flags)
{
    /* Twelve digits are past any clock's precision, and keep 0.1 from growing a tail. */
    if (json_dump_callback(value, append_piece, text, flags | JSON_REAL_PRECISION(12)) != 0) {
        text->status = sgb_fail(text->context, SGB_OUT_OF_MEMORY, "out of memory writing JSON");
    }
}

json_t *sgb_json_text(const char *string)
{
    json_t *value = json_string(string);
    char *copy = value == NULL ? strdup(string) : NULL;
    if (copy != NULL) {
        for (char *byte = copy; *byte != '\0'; byte++) {
            if (!isascii(*byte)) {
                *byte = '?';
            }
        }
        value = json_string(copy);
        free(copy);
    }
    return value;
}

sgb_status sgb_json_set(sgb_context *context, json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0) {
        return sgb_fail(context, SGB_OUT_OF_MEMORY, "out of memory storing \"%s\"", key);
    }
    return SGB_OK;
}

const char *sgb_json_string(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}
