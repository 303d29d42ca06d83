/* Writes one list of fields either as a JSON object or as lines for people.
 * Failure shows in text->status. */
#ifndef SGB_SOLVE_REPORT_H
#define SGB_SOLVE_REPORT_H

#include <flint/fmpz.h>

#include "base/text.h"

typedef struct sgb_report {
    sgb_text *text;
    bool json;
    size_t depth;   /* of brackets; 0 between the report's own fields */
    bool separated; /* the next field or item needs no comma */
} sgb_report;

sgb_report sgb_report_begin(sgb_text *text, bool json);
void sgb_report_end(sgb_report *report);

/* Each of the rest writes a field, or with a NULL key an item of the open list. */

/* The bracket is '[' or '{'. */
void sgb_report_open(sgb_report *report, const char *key, char bracket);
void sgb_report_close(sgb_report *report, char bracket);

/* Whether a list should go on to item `index`. Text gives a long list's length instead. */
bool sgb_report_lists(sgb_report *report, size_t index, size_t count);

void sgb_report_unknown(sgb_report *report, const char *key);
void sgb_report_string(sgb_report *report, const char *key, const char *string, size_t length);

/* A negative count or truth value is unknown. */
void sgb_report_count(sgb_report *report, const char *key, int64_t count);
void sgb_report_truth(sgb_report *report, const char *key, int64_t truth);

/* To three digits. One that is not finite is unknown. */
void sgb_report_estimate(sgb_report *report, const char *key, double estimate);

/* These may pass 2^53, so JSON has them as strings. A NULL numerator is unknown, and a NULL
 * denominator 1. */
void sgb_report_fraction(sgb_report *report, const char *key, const fmpz *numerator,
                         const fmpz *denominator);

#endif
