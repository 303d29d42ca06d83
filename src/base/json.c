#include "base/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool follows_value(const sgb_text *text)
{
    return text->length > 0 && strchr("[{ \n", text->data[text->length - 1]) == NULL;
}

static void put_quoted(sgb_text *text, const char *string, size_t length)
{
    sgb_text_put(text, "\"");
    size_t plain = 0; /* where the characters start that need no escape, and are not written yet */
    for (size_t i = 0; i < length; i++) {
        const unsigned char c = (unsigned char)string[i];
        if (c < ' ' || c == '"' || c == '\\') {
            sgb_text_append(text, string + plain, i - plain);
            sgb_text_printf(text, c < ' ' ? "\\u%04x" : "\\%c", c);
            plain = i + 1;
        }
    }
    sgb_text_append(text, string + plain, length - plain);
    sgb_text_put(text, "\"");
}

sgb_text *sgb_json_key(sgb_text *text, const char *key)
{
    sgb_text_put(text, follows_value(text) ? ", " : "");
    if (key != NULL) {
        put_quoted(text, key, strlen(key));
        sgb_text_put(text, ": ");
    }
    return text;
}

sgb_text *sgb_json_line(sgb_text *text, int indent)
{
    sgb_text_put(text, follows_value(text) ? ",\n" : "\n");
    for (int i = 0; i < indent; i++) {
        sgb_text_put(text, " ");
    }
    return text;
}

void sgb_json_open(sgb_text *text, const char *key, const char *bracket)
{
    sgb_text_put(sgb_json_key(text, key), bracket);
}

void sgb_json_bytes(sgb_text *text, const char *key, const char *string, size_t length)
{
    put_quoted(sgb_json_key(text, key), string, length);
}

void sgb_json_word(sgb_text *text, const char *key, const char *string)
{
    sgb_json_bytes(text, key, string, strlen(string));
}

void sgb_json_truth(sgb_text *text, const char *key, bool truth)
{
    sgb_text_put(sgb_json_key(text, key), truth ? "true" : "false");
}

void sgb_json_count(sgb_text *text, const char *key, uint64_t count)
{
    sgb_text_put_number(sgb_json_key(text, key), count);
}

void sgb_json_optional(sgb_text *text, const char *key, bool known, uint64_t count)
{
    known ? sgb_json_count(text, key, count) : sgb_text_put(sgb_json_key(text, key), "null");
}

static void put_residue(sgb_text *text, const char *key, const sgb_field *field, uint64_t value)
{
    const char *quote = field->prime >= SGB_JSON_EXACT_LIMIT ? "\"" : "";
    sgb_text_put(sgb_json_key(text, key), quote);
    sgb_text_put_number(text, value);
    sgb_text_put(text, quote);
}

void sgb_json_field(sgb_text *text, const sgb_field *field)
{
    put_residue(text, "prime", field, field->prime);
    if (sgb_field_is_extension(field)) {
        sgb_json_word(text, "modulus", sgb_spell_residue(field, field->modulus).text);
    }
}

void sgb_json_residues(sgb_text *text, const char *key, const sgb_field *field,
                       const sgb_residue *values, size_t count)
{
    sgb_json_open(text, key, "[");
    for (size_t i = 0; i < count; i++) {
        put_residue(text, NULL, field, values[i]);
    }
    sgb_text_put(text, "]");
}

void sgb_json_real(sgb_text *text, const char *key, const char *format, double value)
{
    char digits[64];
    strfromd(digits, sizeof digits, format, value);
    const int whole = (int)strspn(digits, "0123456789+-e");
    const char *fraction = digits + whole + strcspn(digits + whole, "0123456789");
    sgb_text_printf(sgb_json_key(text, key), isfinite(value) ? "%.*s%s%s" : "null", whole, digits,
                    *fraction != '\0' ? "." : "", fraction);
}
