/* Reading systems in msolve's format, in the forms that people write, and from other programs. */
#ifndef SGB_SYSTEM_READ_H
#define SGB_SYSTEM_READ_H

#include "base/text.h"
#include "system/conditions.h"

/* Past a limit, reading fails with SGB_LIMIT. An exponent may be anything below 2^31 in size. */
enum {
    SGB_MAX_VARIABLES = 1000000,
    SGB_MAX_NAME_BYTES = 255,
    SGB_MAX_NESTING = 1000,       /* of parentheses */
    SGB_MAX_POWER_BITS = 1 << 24, /* over Q, of a number to a power, or the 1e9 of a decimal */
};

bool sgb_is_prime(uint64_t number);

/* Reads a field as it stands on the second line of a file. `source` is what messages call it. */
sgb_status sgb_field_read_text(sgb_context *context, sgb_field *field, const char *source,
                               const char *text);

typedef struct sgb_input {
    const char *name; /* the path, or "-" for standard input; for a text, what messages call it */
    const char *text; /* NULL to read the file. It needs no terminator. */
    size_t length;
    sgb_field field;    /* for an input that names no field or is over Q */
    sgb_text *warnings; /* gains lines "NAME:LINE:COLUMN: warning: ..."; may be NULL */
    /* A zeroed place for the conditions. If it is NULL they are refused, and so is a sum as a
     * denominator. */
    sgb_conditions *conditions;
} sgb_input;

/* Tells the format from the text. An error reads "NAME:LINE:COLUMN: cause". */
sgb_status sgb_system_read(sgb_context *context, sgb_system *system, const sgb_input *input);

/* The same, without a field or warnings. */
sgb_status sgb_system_read_text(sgb_context *context, sgb_system *system, const char *source,
                                const char *text, size_t length);
sgb_status sgb_system_read_file(sgb_context *context, sgb_system *system, const char *path);

/* Appends exactly one polynomial or equation to a system, in its variables and its field. If that
 * is zero, system->count stays. After a failure the system is only good to be cleared. */
sgb_status sgb_polynomial_read_text(sgb_context *context, sgb_system *system, const char *source,
                                    const char *text, size_t length);

/* Reads a generating set in the variables of `system`: monomials separated by commas or line ends,
 * or a whole system file, whose monomials are taken. */
sgb_status sgb_support_read_file(sgb_context *context, sgb_monomials *support,
                                 const sgb_system *system, const char *path);

#endif
