/* An input file whose last polynomials are no generators, but the operands of -S or -n. */
#ifndef SGB_COMPAT_INPUT_H
#define SGB_COMPAT_INPUT_H

#include "base/text.h"

typedef struct compat_input {
    sgb_text system;       /* the file without them */
    const char **operands; /* which point into `file` */
    sgb_text file;
} compat_input;

/* The cut is made in the text, since the reader drops zero polynomials and these count. */
sgb_status compat_input_read(sgb_context *context, compat_input *input, const char *path,
                             size_t operands);
void compat_input_clear(compat_input *input);

#endif
