/* From a system and settings to a result. */
#ifndef SGB_API_COMPUTE_H
#define SGB_API_COMPUTE_H

#include "api/result.h"

/* What an input says. All zeros is nothing. */
typedef struct sgb_statement {
    sgb_system system; /* its equations, with the conditions' inverses as the last variables */
    sgb_conditions conditions;
    sgb_system shown; /* a view without polynomials, of the variables that the input names */
} sgb_statement;

/* Sets `shown`, once the rest has been read. */
void sgb_statement_finish(sgb_statement *statement);
void sgb_statement_clear(sgb_statement *statement);

/* `terms` coefficients for each of many systems, as integers or else as texts. */
typedef struct sgb_coefficients {
    size_t systems, terms;
    const int64_t *integers;
    const char *const *texts;
} sgb_coefficients;

typedef struct sgb_request {
    sgb_result_kind kind;
    size_t count; /* of the polynomials whose normal forms are wanted */
    const char *const *polynomials;
    sgb_coefficients coefficients;
} sgb_request;

/* Fills a zeroed result, but for its `read_seconds`. The statement outlives it. */
sgb_status sgb_compute(sgb_context *context, sgb_result *result, const sgb_statement *statement,
                       const sgb_settings *settings, const sgb_request *request);

/* A basis in the polynomial ring gets its dimension and its Hilbert numerator only when they are to
 * be shown, since either can cost more than the basis. Each does nothing to any other result. */
sgb_status sgb_result_find_dimension(sgb_context *context, sgb_result *result);
sgb_status sgb_result_find_numerator(sgb_context *context, sgb_result *result, double work_limit);

#endif
