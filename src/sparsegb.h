/* libsparsegb: solves polynomial systems over Q and finite fields, and computes Groebner bases.
 *
 * A problem holds options, a system and the result of the last computation. One thread at a time
 * may use it, except to cancel it; separate problems may run at once. The library never prints or
 * exits, installs no signal handler, and leaves the caller's allocator and thread binding alone. */
#ifndef SPARSEGB_H
#define SPARSEGB_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct sgb_problem sgb_problem;

/* After any code but SGB_CODE_OK, sgb_problem_error says why, and the problem is still usable. */
typedef enum sgb_code {
    SGB_CODE_OK = 0,
    SGB_CODE_BAD_INPUT = 1, /* a malformed system or option, or a call out of order */
    SGB_CODE_OUT_OF_MEMORY = 2,
    SGB_CODE_TIMED_OUT = 3,
    SGB_CODE_CANCELLED = 4,
    SGB_CODE_LIMIT = 5, /* on size or degree, or the chosen algorithm cannot finish this system */
    SGB_CODE_FAILED = 6
} sgb_code;

/* Such as "1.2.0". */
const char *sgb_version(void);

/* NULL if there is no memory. sgb_problem_free accepts NULL. */
sgb_problem *sgb_problem_new(void);
void sgb_problem_free(sgb_problem *problem);

/* Why the last failing call failed. Never NULL; valid until the next call on the problem. */
const char *sgb_problem_error(const sgb_problem *problem);

/* Sets an option, named and written as on the command line, for the calls that follow:
 * "algorithm", "support", "order", "max-degree", "max-solutions", "precision", "format", "threads",
 * "isa", "placement", "timeout", "max-memory", "prime", "eliminate", "saturate", or the switches
 * "torus", "parametrize", "complex", "multiplicities", "exact", "no-shortcut", "trace" and
 * "witness", which take "true" or "false". An empty value unsets "prime", "eliminate" or
 * "saturate". "prime" also takes an extension field, such as "GF(2)[a]/(a^2+a+1)". */
sgb_code sgb_problem_set(sgb_problem *problem, const char *name, const char *value);

/* Each of these replaces the system and drops the result. Text and files are in any
 * format that the command reads, and the path "-" is standard input. A system over Q stays so,
 * unless the option "prime" says to reduce it. */
sgb_code sgb_problem_read_file(sgb_problem *problem, const char *path);
sgb_code sgb_problem_read_text(sgb_problem *problem, const char *text, size_t length);

/* Polynomial i has the next lengths[i] terms. Term t is coefficients[t], taken modulo the prime
 * unless that is 0 for Q, times each variable j to the power exponents[t * variables + j]. Terms
 * may come in any order and repeat a monomial. NULL names the variables x1, x2, ... */
sgb_code sgb_problem_read_arrays(sgb_problem *problem, uint32_t prime, size_t variables,
                                 const char *const *names, size_t polynomials,
                                 const size_t *lengths, const int64_t *coefficients,
                                 const int32_t *exponents);

/* Each of these replaces the result: by the certified solutions, or by the reduced basis. */
sgb_code sgb_problem_solve(sgb_problem *problem);
sgb_code sgb_problem_basis(sgb_problem *problem);

/* Solves many systems with the terms of the one that was read, on all threads and with one plan. In
 * system i, term t is multiplied by coefficients[i * terms + t]. Terms count in the order in which
 * they were read, and `terms` must be their number. An integer is taken modulo the prime; in
 * GF(2^k) it is the element with those bits. A text is a constant, written as in a file.
 *
 * What goes wrong with one system is that system's result. "output" then holds all of them. */
sgb_code sgb_problem_solve_many(sgb_problem *problem, size_t systems, size_t terms,
                                const int64_t *coefficients);
sgb_code sgb_problem_solve_many_texts(sgb_problem *problem, size_t systems, size_t terms,
                                      const char *const *coefficients);

/* Makes the functions below speak of one of those systems, or returns that system's error. */
sgb_code sgb_problem_select(sgb_problem *problem, size_t index);

/* Replaces the result by the normal forms, modulo the system's ideal in the polynomial ring, of
 * polynomials that are written as in a file. That of a member of the ideal is 0. */
sgb_code sgb_problem_reduce(sgb_problem *problem, size_t count, const char *const *polynomials);

/* The points over a finite field that solving listed, sorted: *count rows of *variables
 * coordinates, valid as long as the result. In GF(2^k), bit i of a coordinate is the coefficient of
 * a^i. Either pointer may be NULL. Without such a result, as over Q, *count is 0. */
const uint64_t *sgb_problem_wide_points(const sgb_problem *problem, size_t *count,
                                        size_t *variables);

/* The same in a field of fewer than 2^32 elements. In a larger one *count is 0. */
const uint32_t *sgb_problem_points(const sgb_problem *problem, size_t *count, size_t *variables);

/* Points *value at a part of the result, as text that is valid until the next call of this
 * function, or the end of the problem. A list has one item per line, and a value that does not
 * apply, such as the count of infinitely many points, is empty.
 *   of the system:  "variables" (or those of its basis), "prime", "modulus" (of GF(2^k)),
 *                   "warnings" (from reading it)
 *   of any result:  "output" (all of it, in the chosen "format"), "ring", "algorithm", "certified",
 *                   "trace"
 *   of solving:     "status" ("finite", "none" or "infinite"), "count", "degree", "dimension",
 *                   "real-points" (over Q, a box to a line: each variable's two ends, as in
 *                   "-3/8 -5/16 2 2"), "complex-points" (the same, with each variable's real side
 *                   and then its imaginary one), "multiplicities", "complex-multiplicities"
 *   of a basis:     "basis", "complete", "monomial-map", "dimension", "hilbert-numerator"
 *   of reducing:    "normal-forms"
 * The last two parts of a basis are computed on demand, so limits and cancelling apply to them. */
sgb_code sgb_problem_get(sgb_problem *problem, const char *name, const char **value);

/* Valid during the callback. Later versions may add members at the end. */
typedef struct sgb_progress {
    const char *phase; /* such as "read" or "echelon" */
    double fraction;   /* of its current step that is done; negative if unknown */
    const char *step;  /* describes a matrix that has just been reduced, or is NULL */
    const char
        *note; /* a remark on the plan, or NULL; "hint: ..." is worth showing in a long wait */
} sgb_progress;

/* Runs on the thread that called the library. It may cancel the problem, but not use it. */
typedef void sgb_progress_callback(void *data, const sgb_progress *progress);
void sgb_problem_watch(sgb_problem *problem, sgb_progress_callback *callback, void *data);

/* Makes the running read or computation, or else the next one, end with SGB_CODE_CANCELLED.
 * Safe on any thread and in a signal handler. */
void sgb_problem_cancel(sgb_problem *problem);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
