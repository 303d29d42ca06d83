#include "bench/results/json.h"

#include <ctype.h>
#include <math.h>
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

void sgb_json_value(sgb_text *text, const char *key, json_t *value, int indent)
{
    const bool is_object = json_is_object(value);
    if (is_object || json_is_array(value)) {
        sgb_json_open(text, key, is_object ? "{" : "[");
        const char *name = NULL;
        json_t *member = NULL;
        json_object_foreach (value, name, member) {
            sgb_json_value(indent > 0 ? sgb_json_line(text, indent) : text, name, member, 0);
        }
        for (size_t i = 0; i < json_array_size(value); i++) {
            sgb_json_value(text, NULL, json_array_get(value, i), 0);
        }
        sgb_text_put(text, !is_object ? "]" : indent > 0 ? "\n}" : "}");
    } else if (json_is_string(value)) {
        sgb_json_word(text, key, json_string_value(value));
    } else if (json_is_integer(value)) {
        sgb_text_printf(sgb_json_key(text, key), "%lld", json_integer_value(value));
    } else if (json_is_boolean(value)) {
        sgb_json_truth(text, key, json_is_true(value));
    } else {
        /* Twelve digits are past any clock's precision, and keep 0.1 from growing a tail. */
        sgb_json_real(text, key, "%.12g", json_is_real(value) ? json_real_value(value) : NAN);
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

bool sgb_json_same(const json_t *a, const json_t *b, const char *key)
{
    a = json_object_get(a, key);
    b = json_object_get(b, key);
    return a == b || json_equal(a, b);
}
