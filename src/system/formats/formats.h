/* The file formats. Each reader starts before the first token, and fills the system's polynomials.
 */
#ifndef SGB_SYSTEM_FORMATS_FORMATS_H
#define SGB_SYSTEM_FORMATS_FORMATS_H

#include "system/formats/reading.h"

/* Tells the format from the start of the text, and reads it or says why not. */
sgb_status sgb_read_any_format(sgb_reading *reading);

sgb_status sgb_read_msolve(sgb_reading *reading);
sgb_status sgb_read_singular_script(sgb_reading *reading);
sgb_status sgb_read_phcpack(sgb_reading *reading);
sgb_status sgb_read_symbolicdata(sgb_reading *reading);
sgb_status sgb_read_mq_challenge(sgb_reading *reading);

/* Reads what follows the variables in msolve's format, from the current token. */
sgb_status sgb_read_msolve_body(sgb_reading *reading);

/* Whether the current token labels the first line of a listing that Singular printed, and the
 * reader of one. */
bool sgb_starts_singular_listing(const sgb_parser *parser);
sgb_status sgb_read_singular_listing(sgb_reading *reading);

#endif
