/* Polyhedral questions go to the program normaliz, as a child process. So nothing is linked that
 * would slow the start of a solve, and a question that is too hard can be abandoned. */
#ifndef SGB_SEMIGROUP_POLYTOPE_NORMALIZ_H
#define SGB_SEMIGROUP_POLYTOPE_NORMALIZ_H

#include <flint/fmpz_poly.h>

#include "base/text.h"
#include "semigroup/monomials.h"

typedef struct sgb_normaliz_question {
    uint32_t variables;
    const sgb_monomials *points;
    bool polytope;     /* their convex hull in Z^n, or else their monoid in its own lattice */
    const char *goals; /* Normaliz's computation goals, one to a line */
} sgb_normaliz_question;

/* Appends the contents of Normaliz's file of invariants. Fails with SGB_LIMIT, and a message that
 * can follow a colon, if the program is missing, fails, or passes its limits on time and memory. */
sgb_status sgb_normaliz_ask(sgb_text *invariants, const sgb_normaliz_question *question);

/* Reads the integers after "`name` =" as coefficients, the constant first. A boolean is 0 or 1. */
sgb_status sgb_normaliz_read(const sgb_text *invariants, const char *name, fmpz_poly_t values);

/* The same for one integer that fits. */
sgb_status sgb_normaliz_read_count(const sgb_text *invariants, const char *name, uint64_t *value);

#endif
