#include "solve/analyze/fields.h"

#include <math.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"

/* Text shortens what would fill several lines. */
enum {
    MAX_TEXT_ITEMS = 16,
    MAX_TEXT_DIGITS = 40,
};

sgb_fields sgb_fields_begin(sgb_text *text, bool json)
{
    sgb_text_put(text, json ? "{" : "");
    return (sgb_fields){.text = text, .json = json, .separated = true};
}

void sgb_fields_end(sgb_fields *fields)
{
    sgb_text_put(fields->text, fields->json ? "}\n" : "\n");
}

/* Text has a line for each field of the report, and words for keys. */
static void begin_value(sgb_fields *fields, const char *key)
{
    sgb_text *text = fields->text;
    if (fields->json) {
        sgb_json_key(text, key);
        return;
    }
    sgb_text_put(text, fields->separated ? "" : fields->depth > 0 ? ", " : "\n");
    fields->separated = false;
    if (key != NULL) {
        for (const char *c = key; *c != '\0'; c++) {
            sgb_text_append(text, *c == '_' ? " " : c, 1);
        }
        sgb_text_put(text, fields->depth > 0 ? " " : ": ");
    }
}

void sgb_fields_open(sgb_fields *fields, const char *key, char bracket)
{
    if (!fields->json && key == NULL) {
        /* A record in a list gets its own line, in place of the space after the list's key. */
        fields->text->length -= fields->separated && fields->text->status == SGB_OK;
        sgb_text_put(fields->text, "\n  ");
    } else {
        begin_value(fields, key);
        sgb_text_append(fields->text, &bracket, fields->json);
    }
    fields->depth++;
    fields->separated = true;
}

void sgb_fields_close(sgb_fields *fields, char bracket)
{
    sgb_text *text = fields->text;
    sgb_text_append(text, &bracket, fields->json);
    if (!fields->json && fields->separated) {
        sgb_text_put(text, "none");
    }
    fields->depth--;
    fields->separated = false;
}

bool sgb_fields_lists(sgb_fields *fields, size_t index, size_t count)
{
    if (index < count && index == MAX_TEXT_ITEMS && !fields->json) {
        sgb_text_printf(fields->text, ", ... (%zu in all)", count);
        return false;
    }
    return index < count;
}

/* Returns `known`: whether the caller is to write the value. */
static bool begin_optional(sgb_fields *fields, const char *key, bool known)
{
    begin_value(fields, key);
    sgb_text_put(fields->text, known ? "" : fields->json ? "null" : "-");
    return known;
}

void sgb_fields_unknown(sgb_fields *fields, const char *key)
{
    begin_optional(fields, key, false);
}

void sgb_fields_string(sgb_fields *fields, const char *key, const char *string, size_t length)
{
    begin_value(fields, key);
    fields->json ? sgb_json_bytes(fields->text, NULL, string, length)
                 : sgb_text_append(fields->text, string, length);
}

void sgb_fields_count(sgb_fields *fields, const char *key, int64_t count)
{
    if (begin_optional(fields, key, count >= 0)) {
        sgb_text_put_number(fields->text, (uint64_t)count);
    }
}

void sgb_fields_truth(sgb_fields *fields, const char *key, int64_t truth)
{
    static const char *const words[2][2] = {{"no", "yes"}, {"false", "true"}};
    if (begin_optional(fields, key, truth >= 0)) {
        sgb_text_put(fields->text, words[fields->json][truth != 0]);
    }
}

void sgb_fields_estimate(sgb_fields *fields, const char *key, double estimate)
{
    if (begin_optional(fields, key, isfinite(estimate))) {
        sgb_json_real(fields->text, NULL, "%.3g", estimate);
    }
}

static void put_integer(const sgb_fields *fields, const fmpz_t integer)
{
    sgb_text *text = fields->text;
    SGB_SCRATCH char *digits = NULL;
    if (text->status == SGB_OK) {
        text->status = SGB_NEW(text->context, &digits, fmpz_sizeinbase(integer, 10) + 2);
    }
    if (digits == NULL) {
        return;
    }
    const size_t length = strlen(fmpz_get_str(digits, 10, integer));
    if (fields->json || length <= MAX_TEXT_DIGITS) {
        sgb_text_put(text, digits);
    } else {
        const int lead = digits[0] == '-' ? 2 : 1;
        sgb_text_printf(text, "%.*s.%.5se%zu", lead, digits, digits + lead, length - (size_t)lead);
    }
}

void sgb_fields_fraction(sgb_fields *fields, const char *key, const fmpz *numerator,
                         const fmpz *denominator)
{
    if (!begin_optional(fields, key, numerator != NULL)) {
        return;
    }
    sgb_text_append(fields->text, "\"", fields->json);
    put_integer(fields, numerator);
    if (denominator != NULL && !fmpz_is_one(denominator)) {
        sgb_text_put(fields->text, "/");
        put_integer(fields, denominator);
    }
    sgb_text_append(fields->text, "\"", fields->json);
}

void sgb_fields_field(sgb_fields *fields, const sgb_field *field)
{
    if (field->prime < SGB_JSON_EXACT_LIMIT) {
        sgb_fields_count(fields, "prime", (int64_t)field->prime);
    } else {
        const sgb_spelling prime = sgb_spell_field(field);
        sgb_fields_string(fields, "prime", prime.text, strlen(prime.text));
    }
    if (sgb_field_is_extension(field)) {
        const sgb_spelling modulus = sgb_spell_residue(field, field->modulus);
        sgb_fields_string(fields, "modulus", modulus.text, strlen(modulus.text));
    }
}
