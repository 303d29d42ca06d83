/* The result of a computation, and its parts. */
#ifndef SGB_API_RESULT_H
#define SGB_API_RESULT_H

#include "api/settings.h"
#include "rational/answer.h"
#include "rational/lifting/subjobs.h"
#include "solve/ideal/normal_forms.h"

typedef enum sgb_result_kind {
    SGB_RESULT_NONE,
    SGB_RESULT_ANSWER,
    SGB_RESULT_BASIS,
    SGB_RESULT_NORMAL_FORMS,
    SGB_RESULT_MANY,
} sgb_result_kind;

typedef struct sgb_result {
    sgb_result_kind kind;
    sgb_answer answer;            /* over Q it has no points */
    uint32_t *narrow_points;      /* its points as sgb_problem_points gives them, or NULL */
    sgb_rational_answer rational; /* the rest of it over Q; its summary has moved to `answer` */
    size_t
        *multiplicities; /* of the listed points, in any field; NULL unless they were asked for */
    sgb_basis basis;     /* also the one that gave the normal forms */
    sgb_text numerator;  /* of its Hilbert series, a coefficient to a line, or empty */
    sgb_normal_forms forms;
    struct sgb_fate *fates; /* of many systems */
    size_t fate_count;
    sgb_subjobs subjobs; /* whose contexts own the memory of those */

    /* What was asked. */
    const sgb_system *system; /* only its field and its variables count */
    sgb_output_format format;
    bool parametrize, wants_complex, wants_multiplicities;
    bool has_signs;     /* among the conditions */
    uint32_t precision; /* 0 if it was not given */
    sgb_text order;     /* its name, as given */

    /* What it took. */
    const sgb_journal *journal; /* NULL for one answer among many, which has none of these */
    double read_seconds, seconds;
    uint32_t threads;
    uint32_t ranks; /* 0 outside sparsegb-mpi */
    uint64_t bytes_sent;
    sgb_isa isa;
    size_t peak_memory;
    uint64_t multiply_adds;
    sgb_text trace;
} sgb_result;

/* What became of one system among many. */
typedef struct sgb_fate {
    sgb_status status;
    sgb_text message; /* if it failed */
    sgb_result result;
} sgb_fate;

void sgb_fate_clear(sgb_fate *fate);
void sgb_result_clear(sgb_result *result);

/* An empty result to the same question, which has no costs of its own. */
sgb_result sgb_result_like(const sgb_result *result, sgb_result_kind kind);

/* Fills `narrow_points`, if the field is small enough. */
sgb_status sgb_result_narrow_points(sgb_context *context, sgb_result *result);

/* "finite", "none" or "infinite". */
const char *sgb_result_status(const sgb_result *result);
size_t sgb_result_listed(const sgb_result *result); /* the points, in any field */
sgb_ring sgb_result_ring(const sgb_result *result);
sgb_algorithm sgb_result_algorithm(const sgb_result *result);
bool sgb_result_is_certified(const sgb_result *result);

/* Appends all of it, in its format. */
void sgb_result_write(sgb_text *text, const sgb_result *result);

/* Appends the dimension, or `unknown`. */
void sgb_result_write_dimension(sgb_text *text, const sgb_result *result, const char *unknown);

/* Appends the normal forms, one to a line. */
void sgb_result_write_normal_forms(sgb_text *text, const sgb_result *result);

/* Appends one of the parts of a result that sgb_problem_get names. */
sgb_status sgb_result_write_part(sgb_text *text, const sgb_result *result, const char *name);

#endif
