/* Exact division by a list of polynomials over Q, in the polynomial ring. */
#ifndef SGB_RATIONAL_BASIS_DIVISION_H
#define SGB_RATIONAL_BASIS_DIVISION_H

#include "runtime/runtime.h"
#include "semigroup/order.h"
#include "system/rational.h"

/* Monic polynomials with decreasing terms, each also scaled to have integer coefficients. The
 * system and the order outlive it. Any number of threads may divide by it. */
typedef struct sgb_reducers {
    const sgb_system *system;
    const sgb_order *order;
    fmpz *integers;  /* one for each term */
    uint64_t *masks; /* of each leading monomial: bit v mod 64 for each variable v */
    sgb_digits digits;
} sgb_reducers;

sgb_status sgb_reducers_init(sgb_context *context, sgb_reducers *reducers, const sgb_system *system,
                             const sgb_order *order);
void sgb_reducers_clear(sgb_reducers *reducers);

/* Adds the remainder of f, some terms of `source`, to the polynomial under construction in
 * `target`, by decreasing monomial. */
sgb_status sgb_add_remainder(sgb_context *context, sgb_system *target, const sgb_reducers *reducers,
                             const sgb_system *source, sgb_polynomial f);

/* Whether every polynomial of the system leaves the remainder 0. */
sgb_status sgb_reducers_reduce_all(sgb_runtime *runtime, const sgb_reducers *reducers,
                                   const sgb_system *system, bool *holds);

/* Buchberger's criterion: whether they are a Groebner basis. */
sgb_status sgb_reducers_are_basis(sgb_runtime *runtime, const sgb_reducers *reducers, bool *holds);

#endif
