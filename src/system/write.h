/* Writing systems. Each function appends, and failure shows in text->status. */
#ifndef SGB_SYSTEM_WRITE_H
#define SGB_SYSTEM_WRITE_H

#include "base/text.h"
#include "system/system.h"

/* Such as x^2*y, or 1. */
void sgb_write_monomial(sgb_text *text, sgb_monomial monomial, char *const *names);

/* Terms in their stored order, with coefficients in [1, p), such as x^2*y+65520*y+3. */
void sgb_write_polynomial(sgb_text *text, const sgb_system *system, size_t index);

/* The same, for any run of terms under any names. */
void sgb_write_terms(sgb_text *text, sgb_polynomial f, const sgb_monomials *monomials,
                     char *const *names);

/* A whole file in msolve's format. */
void sgb_write_system(sgb_text *text, const sgb_system *system);

/* A script for "singular", "magma", "macaulay2" or "sage" that defines the ring R and the ideal
 * I. A Laurent system gains a variable, which keeps its solutions in the torus. */
sgb_status sgb_export_system(sgb_text *text, const sgb_system *system, const char *language);

#endif
