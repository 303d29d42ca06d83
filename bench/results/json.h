/* JSON documents in memory: jansson, with our errors. */
#ifndef SGB_BENCH_RESULTS_JSON_H
#define SGB_BENCH_RESULTS_JSON_H

#include <jansson.h>

#include "base/json.h"

/* Each sets *value to a new reference. An error reads "SOURCE:LINE:COLUMN: cause". */
sgb_status sgb_json_parse(sgb_context *context, json_t **value, const char *source,
                          const void *bytes, size_t length);
sgb_status sgb_json_load(sgb_context *context, json_t **value, const char *path);

/* Writes a value as base/json.h does. An indent above 0 gives each member of an object a line. */
void sgb_json_value(sgb_text *text, const char *key, json_t *value, int indent);

/* As json_string, but text that is not UTF-8 has a '?' for each byte outside ASCII. */
json_t *sgb_json_text(const char *string);

/* Takes the reference to `value`. A NULL object or value is a failure to allocate it. */
sgb_status sgb_json_set(sgb_context *context, json_t *object, const char *key, json_t *value);

/* NULL unless the object has a string there. */
const char *sgb_json_string(const json_t *object, const char *key);

/* Whether two objects have equal values there, or both have none. */
bool sgb_json_same(const json_t *a, const json_t *b, const char *key);

#endif
