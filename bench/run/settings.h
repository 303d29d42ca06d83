/* The settings of a suite file. A suite, each of its systems and each competitor may give them, and
 * the innermost wins. */
#ifndef SGB_BENCH_RUN_SETTINGS_H
#define SGB_BENCH_RUN_SETTINGS_H

#include <jansson.h>

#include "base/context.h"
#include "base/residue.h"

typedef enum sgb_level {
    SGB_LEVEL_SUITE = 1,
    SGB_LEVEL_SYSTEM = 2,
    SGB_LEVEL_COMPETITOR = 4,
} sgb_level;

/* Checks an object's keys and values, those of its competitors among them. */
sgb_status sgb_check_settings(sgb_context *context, json_t *object, sgb_level level);

/* The name in an element of "competitors", or NULL. */
const char *sgb_competitor_name(const json_t *competitor);

/* Bytes, from a number or from text such as "512M"; 0 if it is neither. */
size_t sgb_size_setting(const json_t *value);

/* A characteristic, or a string such as the second line of a system. */
sgb_status sgb_field_setting(sgb_context *context, sgb_field *field, const json_t *value);

#endif
