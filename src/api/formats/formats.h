/* The formats in which a result is written. Each writer appends, and failure shows in
 * text->status. */
#ifndef SGB_API_FORMATS_FORMATS_H
#define SGB_API_FORMATS_FORMATS_H

#include "api/result.h"

void sgb_result_write_text(sgb_text *text, const sgb_result *result);
void sgb_result_write_json(sgb_text *text, const sgb_result *result);
void sgb_result_write_msolve(sgb_text *text, const sgb_result *result);

/* The text of an answer, and the words for a ring in it. */
void sgb_write_answer_text(sgb_text *text, const sgb_result *result);
const char *sgb_ring_phrase(sgb_ring ring);

/* Members of the JSON over Q. The boxes are real or complex ones in so many variables. */
void sgb_json_boxes(sgb_text *text, const char *key, const sgb_boxes *boxes, uint32_t variables);
void sgb_json_rational_parametrization(sgb_text *text, const char *key,
                                       const sgb_rational_parametrization *p);

/* What msolve shows of a finite answer over Q, by the value of its flag -P. */
typedef enum sgb_msolve_parts {
    SGB_MSOLVE_BOXES,
    SGB_MSOLVE_BOTH,
    SGB_MSOLVE_PARAMETRIZATION,
} sgb_msolve_parts;

void sgb_write_msolve_answer(sgb_text *text, const sgb_result *result, sgb_msolve_parts parts);

/* The variable that a finite answer's parameter is, or their number if it is a longer form. */
uint32_t sgb_find_parameter(const sgb_result *result);

typedef struct sgb_msolve_listing {
    const char *order; /* ends a header line */
    bool leading_only; /* as with -g 1 */
    size_t most;       /* polynomials, as with -N; 0 for all */
} sgb_msolve_listing;

/* What `msolve -g 2` prints of a whole basis. */
void sgb_write_msolve_basis(sgb_text *text, const sgb_system *whole, sgb_msolve_listing style);

#endif
