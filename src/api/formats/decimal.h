/* Real numbers for people. */
#ifndef SGB_API_FORMATS_DECIMAL_H
#define SGB_API_FORMATS_DECIMAL_H

#include "base/text.h"
#include "rational/answer.h"

/* Appends an exact value as an integer or a fraction. Any other is a decimal to which the whole
 * interval rounds, with at most `digits` significant digits, or the interval if there is none. */
void sgb_write_real(sgb_text *text, const sgb_interval *interval, size_t digits);

/* Appends a real and an imaginary side in that way, as in 1/2 - 1.414*i. A part whose side holds 0
 * and is not exact is ~0. */
void sgb_write_complex(sgb_text *text, const sgb_interval *sides, size_t digits);

#endif
