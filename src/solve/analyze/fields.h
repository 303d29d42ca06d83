/* Writes one list of fields either as a JSON object or as lines for people.
 * Failure shows in text->status. */
#ifndef SGB_SOLVE_ANALYZE_FIELDS_H
#define SGB_SOLVE_ANALYZE_FIELDS_H

#include <flint/fmpz.h>

#include "base/residue.h"
#include "base/text.h"

typedef struct sgb_fields {
    sgb_text *text;
    bool json;
    size_t depth;   /* of brackets; 0 between the report's own fields */
    bool separated; /* the next field or item needs no comma */
} sgb_fields;

sgb_fields sgb_fields_begin(sgb_text *text, bool json);
void sgb_fields_end(sgb_fields *fields);

/* Each of the rest writes a field, or with a NULL key an item of the open list. */

/* The bracket is '[' or '{'. */
void sgb_fields_open(sgb_fields *fields, const char *key, char bracket);
void sgb_fields_close(sgb_fields *fields, char bracket);

/* Whether a list should go on to item `index`. Text gives a long list's length instead. */
bool sgb_fields_lists(sgb_fields *fields, size_t index, size_t count);

void sgb_fields_unknown(sgb_fields *fields, const char *key);
void sgb_fields_string(sgb_fields *fields, const char *key, const char *string, size_t length);

/* The prime, and the modulus if there is one. */
void sgb_fields_field(sgb_fields *fields, const sgb_field *field);

/* A negative count or truth value is unknown. */
void sgb_fields_count(sgb_fields *fields, const char *key, int64_t count);
void sgb_fields_truth(sgb_fields *fields, const char *key, int64_t truth);

/* To three digits. One that is not finite is unknown. */
void sgb_fields_estimate(sgb_fields *fields, const char *key, double estimate);

/* These may pass 2^53, so JSON has them as strings. A NULL numerator is unknown, and a NULL
 * denominator 1. */
void sgb_fields_fraction(sgb_fields *fields, const char *key, const fmpz *numerator,
                         const fmpz *denominator);

#endif
