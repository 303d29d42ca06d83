/* The options that the library and the command line share, set by name. */
#ifndef SGB_API_SETTINGS_H
#define SGB_API_SETTINGS_H

#include "runtime/runtime.h"
#include "solve/ideal/ideal.h"

typedef enum sgb_output_format {
    SGB_OUTPUT_TEXT,
    SGB_OUTPUT_JSON,
    SGB_OUTPUT_MSOLVE,
} sgb_output_format;

typedef struct sgb_settings {
    sgb_options options;
    sgb_ideal_options ideal;
    sgb_runtime_options runtime;
    sgb_output_format format;
    bool complex_points, multiplicities;
    bool leading_only; /* only a basis's leading monomials will be shown; no option sets this */
    sgb_field field;   /* for an input that names no field or is over Q; Q if not given */
    double timeout;    /* in seconds; 0 for none */
    size_t max_memory; /* 0 for what is free */
    char *support, *order, *eliminate, *saturate; /* the copies that the options point to */
} sgb_settings;

void sgb_settings_init(sgb_settings *settings);
void sgb_settings_clear(sgb_settings *settings);

/* A failure leaves the settings as they were. A bad value's message starts with `name`. */
sgb_status sgb_settings_set(sgb_context *context, sgb_settings *settings, const char *name,
                            const char *value);

/* Sets the context's budget, and its deadline for a job that has already run for `spent` seconds.
 */
void sgb_settings_apply_limits(const sgb_settings *settings, sgb_context *context, double spent);

#endif
