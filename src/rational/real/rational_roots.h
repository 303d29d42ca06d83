/* The rational roots of a polynomial over Z, from its roots modulo a prime. */
#ifndef SGB_RATIONAL_REAL_RATIONAL_ROOTS_H
#define SGB_RATIONAL_REAL_RATIONAL_ROOTS_H

#include "rational/lifting/numbers.h"

typedef struct sgb_fractions {
    fmpq *at;
    size_t count, capacity;
} sgb_fractions;

void sgb_fractions_clear(sgb_fractions *fractions);

/* Appends the rational roots of a square-free polynomial, and divides it by their factors. */
sgb_status sgb_remove_rational_roots(sgb_context *context, sgb_fractions *roots,
                                     sgb_integer_polynomial *f);

#endif
