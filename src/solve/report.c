#include "solve/report.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* Text shortens what would fill several lines. */
enum {
    MAX_TEXT_ITEMS = 16,
    MAX_TEXT_DIGITS = 40,
};

sgb_report sgb_report_begin(sgb_text *text, bool json)
{
    sgb_text_put(text, json ? "{" : "");
    return (sgb_report){.text = text, .json = json, .separated = true};
}

void sgb_report_end(sgb_report *report)
{
    sgb_text_put(report->text, report->json ? "}\n" : "\n");
}

/* Text has a line for each field of the report, and words for keys. */
static void begin_value(sgb_report *report, const char *key)
{
    sgb_text *text = report->text;
    if (!report->separated) {
        sgb_text_put(text, report->json || report->depth > 0 ? ", " : "\n");
    }
    report->separated = false;
    if (key != NULL && report->json) {
        sgb_text_printf(text, "\"%s\": ", key);
    } else if (key != NULL) {
        for (const char *c = key; *c != '\0'; c++) {
            sgb_text_append(text, *c == '_' ? " " : c, 1);
        }
        sgb_text_put(text, report->depth > 0 ? " " : ": ");
    }
}

void sgb_report_open(sgb_report *report, const char *key, char bracket)
{
    if (!report->json && key == NULL) {
        /* A record in a list gets its own line, in place of the space after the list's key. */
        report->text->length -= report->separated && report->text->status == SGB_OK;
        sgb_text_put(report->text, "\n  ");
    } else {
        begin_value(report, key);
        sgb_text_append(report->text, &bracket, report->json);
    }
    report->depth++;
    report->separated = true;
}

void sgb_report_close(sgb_report *report, char bracket)
{
    sgb_text *text = report->text;
    sgb_text_append(text, &bracket, report->json);
    if (!report->json && report->separated) {
        sgb_text_put(text, "none");
    }
    report->depth--;
    report->separated = false;
}

bool sgb_report_lists(sgb_report *report, size_t index, size_t count)
{
    if (index < count && index == MAX_TEXT_ITEMS && !report->json) {
        sgb_text_printf(report->text, ", ... (%zu in all)", count);
        return false;
    }
    return index < count;
}

void sgb_report_unknown(sgb_report *report, const char *key)
{
    begin_value(report, key);
    sgb_text_put(report->text, report->json ? "null" : "-");
}

void sgb_report_string(sgb_report *report, const char *key, const char *string, size_t length)
{
    begin_value(report, key);
    sgb_text_append(report->text, "\"", report->json);
    for (size_t i = 0; i < length; i++) {
        const unsigned char c = (unsigned char)string[i];
        if (report->json && (c < ' ' || c == '"' || c == '\\')) {
            sgb_text_printf(report->text, "\\u%04x", c);
        } else {
            sgb_text_append(report->text, string + i, 1);
        }
    }
    sgb_text_append(report->text, "\"", report->json);
}

void sgb_report_count(sgb_report *report, const char *key, int64_t count)
{
    if (count < 0) {
        sgb_report_unknown(report, key);
        return;
    }
    begin_value(report, key);
    sgb_text_put_number(report->text, (uint64_t)count);
}

void sgb_report_truth(sgb_report *report, const char *key, int64_t truth)
{
    static const char *const words[2][2] = {{"no", "yes"}, {"false", "true"}};
    if (truth < 0) {
        sgb_report_unknown(report, key);
        return;
    }
    begin_value(report, key);
    sgb_text_put(report->text, words[report->json][truth != 0]);
}

void sgb_report_estimate(sgb_report *report, const char *key, double estimate)
{
    if (!isfinite(estimate)) {
        sgb_report_unknown(report, key);
        return;
    }
    begin_value(report, key);
    sgb_text_printf(report->text, "%.3g", estimate);
}

static void put_integer(const sgb_report *report, const fmpz_t integer)
{
    sgb_text *text = report->text;
    SGB_SCRATCH char *digits = NULL;
    if (text->status == SGB_OK) {
        text->status = SGB_NEW(text->context, &digits, fmpz_sizeinbase(integer, 10) + 2);
    }
    if (digits == NULL) {
        return;
    }
    const size_t length = strlen(fmpz_get_str(digits, 10, integer));
    if (report->json || length <= MAX_TEXT_DIGITS) {
        sgb_text_put(text, digits);
    } else {
        const int lead = digits[0] == '-' ? 2 : 1;
        sgb_text_printf(text, "%.*s.%.5se%zu", lead, digits, digits + lead, length - (size_t)lead);
    }
}

void sgb_report_fraction(sgb_report *report, const char *key, const fmpz *numerator,
                         const fmpz *denominator)
{
    if (numerator == NULL) {
        sgb_report_unknown(report, key);
        return;
    }
    begin_value(report, key);
    sgb_text_append(report->text, "\"", report->json);
    put_integer(report, numerator);
    if (denominator != NULL && !fmpz_is_one(denominator)) {
        sgb_text_put(report->text, "/");
        put_integer(report, denominator);
    }
    sgb_text_append(report->text, "\"", report->json);
}
