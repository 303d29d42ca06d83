/* What every walk of Algorithm 2 does with the vectors of its monomials: it keeps those that are
 * independent of the earlier ones, and in the end writes the corners on those that it has kept. */
#ifndef SGB_QUOTIENT_ALGEBRA_SIEVE_H
#define SGB_QUOTIENT_ALGEBRA_SIEVE_H

#include "linalg/matrix.h"
#include "system/system.h"

typedef struct sgb_sieve {
    sgb_matrix projection; /* from the whole space onto its quotient by the vectors kept */
} sgb_sieve;

sgb_status sgb_sieve_init(sgb_runtime *runtime, sgb_sieve *sieve, size_t dimension);
void sgb_sieve_clear(sgb_sieve *sieve);

/* Keeps, and marks, the candidates that are independent of those kept and of those before them. */
sgb_status sgb_sieve_keep(sgb_runtime *runtime, sgb_sieve *sieve, sgb_matrix candidates,
                          bool *independent);

/* Monomials, with a row of `vectors` for each. */
typedef struct sgb_monomial_vectors {
    const sgb_monomials *set;
    const uint32_t *numbers; /* in the set; NULL for 0, 1, 2, ... */
    sgb_matrix vectors;
} sgb_monomial_vectors;

/* Appends each corner less its combination of the staircase, whose monomials increase. */
sgb_status sgb_append_corners(sgb_runtime *runtime, sgb_system *basis, sgb_monomial_vectors corners,
                              sgb_monomial_vectors staircase);

#endif
