/* Systems in one variable over Q, which need no primes. */
#ifndef SGB_RATIONAL_UNIVARIATE_H
#define SGB_RATIONAL_UNIVARIATE_H

#include "rational/answer.h"

/* Fills all of the answer but its ring and its points. The system has a polynomial, and no
 * negative exponent. */
sgb_status sgb_solve_univariate(sgb_context *context, sgb_rational_answer *answer,
                                const sgb_system *system);

#endif
