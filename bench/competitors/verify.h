/* Checks of an answer that rest on nothing but the system and the planted solution.
 * Each function fails with SGB_FAILED if the answer is wrong, and with SGB_BAD_INPUT if it cannot
 * be read. */
#ifndef SGB_BENCH_COMPETITORS_VERIFY_H
#define SGB_BENCH_COMPETITORS_VERIFY_H

#include "bench/competitors/workload.h"
#include "solve/answer.h"

/* What was learnt about one answer. */
typedef struct sgb_findings {
    /* Facts such as "status=finite count=1 points=9c0f...". Each has one right value for a given
     * system, though not every competitor states every one. */
    char answer[320];
    char verified[64];
} sgb_findings;

__attribute__((format(printf, 2, 3))) void sgb_findings_state(sgb_findings *findings,
                                                              const char *format, ...);

/* Adds to the list of checks that were passed. */
void sgb_findings_pass(sgb_findings *findings, const char *check);

/* "none", "finite" or "infinite". */
const char *sgb_verdict_word(sgb_verdict verdict);

sgb_status sgb_verify_verdict(sgb_context *context, const sgb_workload *workload,
                              sgb_verdict verdict, sgb_findings *findings);

typedef struct sgb_claimed_points {
    const sgb_residue *coordinates; /* one row per point */
    size_t count;
    bool all;           /* there are no others over GF(p) */
    bool holds_planted; /* even so, one must give the monomials their planted values */
} sgb_claimed_points;

sgb_status sgb_verify_points(sgb_context *context, const sgb_workload *workload,
                             const sgb_claimed_points *points, sgb_findings *findings);

/* Reads polynomials, separated by commas, in the workload's variables. */
sgb_status sgb_read_claimed(sgb_context *context, const sgb_workload *workload, const char *list,
                            size_t length, sgb_system *polynomials);

/* For a complete grevlex basis in the polynomial ring, or its leading terms, each polynomial's
 * leading term first: states the leading ideal, and the verdict and degree that follow from it. */
sgb_status sgb_verify_leading_ideal(sgb_context *context, const sgb_workload *workload,
                                    const sgb_system *basis, sgb_findings *findings);

/* For a complete reduced basis in the ring of that name: also states a digest of every term. */
sgb_status sgb_verify_basis(sgb_context *context, const sgb_workload *workload,
                            const sgb_system *basis, const char *ring, sgb_findings *findings);

/* Whether two answers contradict each other. *shared is set if they have a fact in common. */
bool sgb_answers_conflict(const char *a, const char *b, bool *shared);

#endif
