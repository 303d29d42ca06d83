/* Writing systems. Each function appends, and failure shows in text->status. */
#ifndef SGB_SYSTEM_WRITE_H
#define SGB_SYSTEM_WRITE_H

#include "base/text.h"
#include "system/rational.h"

/* Such as -12, and -3/4 or 5. */
void sgb_write_integer(sgb_text *text, const fmpz *value);
void sgb_write_rational(sgb_text *text, const fmpq *value);

/* A residue as a factor: 65520, a^2 or (a+1). */
void sgb_write_coefficient(sgb_text *text, const sgb_field *field, sgb_residue coefficient);

/* Such as x^2*y, or 1. */
void sgb_write_monomial(sgb_text *text, sgb_monomial monomial, char *const *names);

/* Terms in their stored order, with coefficients in [1, p), such as x^2*y+65520*y+3. Over Q
 * they are signed and in lowest terms: x^2*y-1/2*y+3. */
void sgb_write_polynomial(sgb_text *text, const sgb_system *system, size_t index);

/* The same, for any run of its terms under any names. */
void sgb_write_terms(sgb_text *text, sgb_polynomial f, const sgb_system *system,
                     char *const *names);

/* How a list of polynomials is written. */
typedef struct sgb_listing {
    const char *separator;
    bool with_ones;            /* coefficients and exponents of 1 are spelt out, as msolve does */
    bool leading_only;         /* of each monic polynomial, just the leading monomial */
    bool without_denominators; /* over Q, each polynomial is multiplied by their lcm */

    /* If not NULL, the list has `count` items: 0 where this is set, else the next polynomial. */
    const bool *is_zero;
    size_t count;
} sgb_listing;

/* All polynomials of a system, at a few nanoseconds a term. It drains the text as it goes. */
void sgb_write_polynomials(sgb_text *text, const sgb_system *system, const sgb_listing *listing);

/* A whole file in msolve's format. */
void sgb_write_system(sgb_text *text, const sgb_system *system);

/* A script for "singular", "magma", "macaulay2" or "sage" that defines the ring R and the ideal
 * I. A Laurent system gains a variable, which keeps its solutions in the torus. */
sgb_status sgb_export_system(sgb_text *text, const sgb_system *system, const char *language);

#endif
