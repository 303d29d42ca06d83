/* Values of options, as people write them. An error reads "NAME: expected ..., not 'TEXT'". */
#ifndef SGB_API_VALUES_H
#define SGB_API_VALUES_H

#include "base/context.h"

/* A decimal integer in [least, most]. */
sgb_status sgb_value_integer(sgb_context *context, const char *name, const char *text,
                             uint64_t least, uint64_t most, uint64_t *value);

/* A finite number that is not negative, with a decimal point whatever the locale. */
sgb_status sgb_value_real(sgb_context *context, const char *name, const char *text,
                          bool may_be_zero, double *value);

/* Bytes, such as 4096, 512M, 1.5G or 2GiB. The units are powers of 1024. */
sgb_status sgb_value_size(sgb_context *context, const char *name, const char *text, size_t *value);

/* The index of `text` among the choices. */
sgb_status sgb_value_choice(sgb_context *context, const char *name, const char *text,
                            const char *const *choices, size_t count, size_t *value);

#endif
