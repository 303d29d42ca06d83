/* The formats in which a result is written. Each writer appends, and failure shows in
 * text->status. */
#ifndef SGB_API_FORMATS_FORMATS_H
#define SGB_API_FORMATS_FORMATS_H

#include "api/result.h"

void sgb_result_write_text(sgb_text *text, const sgb_result *result);
void sgb_result_write_json(sgb_text *text, const sgb_result *result);
void sgb_result_write_msolve(sgb_text *text, const sgb_result *result);

/* What `msolve -g 2` prints, or with `leading_only` what `-g 1` does. `order` ends a header line.
 */
void sgb_write_msolve_basis(sgb_text *text, const sgb_system *basis, const char *order,
                            bool leading_only);

#endif
