/* Reading systems in msolve's format, and in the forms that people write. */
#ifndef SGB_SYSTEM_READ_H
#define SGB_SYSTEM_READ_H

#include "system/system.h"

/* Past a limit, reading fails with SGB_LIMIT. An exponent may be anything below 2^31 in size. */
enum {
    SGB_MAX_VARIABLES = 1000000,
    SGB_MAX_NAME_BYTES = 255,
    SGB_MAX_NESTING = 1000, /* of parentheses */
};

/* Whether a number is a prime below 2^32. */
bool sgb_is_supported_prime(uint64_t number);

/* An error reads "SOURCE:LINE:COLUMN: cause". The text needs no terminator. */
sgb_status sgb_system_read_text(sgb_context *context, sgb_system *system, const char *source,
                                const char *text, size_t length);

/* The path "-" is standard input. */
sgb_status sgb_system_read_file(sgb_context *context, sgb_system *system, const char *path);

/* Reads a generating set in the variables of `system`: monomials separated by commas or line ends,
 * or a whole system file, whose monomials are taken. */
sgb_status sgb_support_read_file(sgb_context *context, sgb_monomials *support,
                                 const sgb_system *system, const char *path);

#endif
