/* The one JSON writer. Each function appends a member of the open object, or with a NULL key an
 * item of the open list, after a comma if the text so far calls for one. Numbers have a decimal
 * point whatever the locale. Failure shows in text->status. */
#ifndef SGB_BASE_JSON_H
#define SGB_BASE_JSON_H

#include "base/residue.h"
#include "base/text.h"

/* Many readers of JSON round the integers from here on. */
#define SGB_JSON_EXACT_LIMIT (UINT64_C(1) << 53)

/* Starts a member whose value the caller appends, such as "null". Returns `text`. */
sgb_text *sgb_json_key(sgb_text *text, const char *key);

/* Puts the next member or item on a new line. Returns `text`. */
sgb_text *sgb_json_line(sgb_text *text, int indent);

/* The bracket is "[" or "{". The caller appends the closing one. */
void sgb_json_open(sgb_text *text, const char *key, const char *bracket);

void sgb_json_bytes(sgb_text *text, const char *key, const char *string, size_t length);
void sgb_json_word(sgb_text *text, const char *key, const char *string);
void sgb_json_truth(sgb_text *text, const char *key, bool truth);
void sgb_json_count(sgb_text *text, const char *key, uint64_t count);
void sgb_json_optional(sgb_text *text, const char *key, bool known, uint64_t count);

/* The members that name a field: `prime`, and `modulus` if it has one. A prime past the exact limit
 * is a string, and so are its residues. */
void sgb_json_field(sgb_text *text, const sgb_field *field);
void sgb_json_residues(sgb_text *text, const char *key, const sgb_field *field,
                       const sgb_residue *values, size_t count);

/* `format` is printf's for one double, such as "%.6f". A value that is not finite is null. */
void sgb_json_real(sgb_text *text, const char *key, const char *format, double value);

#endif
