/* The result of a computation, and the formats in which it is written.
 * Each writer appends, and failure shows in text->status. */
#ifndef SGB_API_RESULT_H
#define SGB_API_RESULT_H

#include "api/settings.h"
#include "solve/answer.h"
#include "solve/basis/basis.h"

typedef enum sgb_result_kind {
    SGB_RESULT_NONE,
    SGB_RESULT_ANSWER,
    SGB_RESULT_BASIS,
} sgb_result_kind;

typedef struct sgb_result {
    sgb_result_kind kind;
    sgb_answer answer;
    sgb_basis basis;

    /* What was asked. */
    const sgb_system *system;
    sgb_output_format format;
    bool parametrize;
    sgb_text order; /* its name, as given */

    /* What it took. */
    const sgb_journal *journal;
    double read_seconds, seconds;
    uint32_t threads;
    sgb_isa isa;
    size_t peak_memory;
    uint64_t multiply_adds;
    sgb_text trace;
} sgb_result;

void sgb_result_clear(sgb_result *result);

/* "finite", "none" or "infinite". */
const char *sgb_result_status(const sgb_result *result);
sgb_ring sgb_result_ring(const sgb_result *result);
sgb_algorithm sgb_result_algorithm(const sgb_result *result);

/* Appends one of the parts that sgb_problem_get names. */
sgb_status sgb_result_write_part(sgb_text *text, const sgb_result *result, const char *name);

void sgb_result_write_text(sgb_text *text, const sgb_result *result);
void sgb_result_write_json(sgb_text *text, const sgb_result *result);
void sgb_result_write_msolve(sgb_text *text, const sgb_result *result);

#endif
