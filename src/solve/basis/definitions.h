/* Polynomials that lead with a variable, and so define it by smaller ones. In grevlex they may be
 * the hard part of a system, while in the ordering that is wanted they are mere substitutions. */
#ifndef SGB_SOLVE_BASIS_DEFINITIONS_H
#define SGB_SOLVE_BASIS_DEFINITIONS_H

#include "runtime/runtime.h"
#include "semigroup/order.h"
#include "system/system.h"

typedef struct sgb_substituted {
    bool *is_defined;       /* per variable */
    sgb_system definitions; /* one for each of those */

    /* The other polynomials without those variables, and each of the variables by itself, which
     * keeps the ring and the ordering as they are. */
    sgb_system rest;
} sgb_substituted;

/* Sets `found` if some definition is not linear, and substituting them all is cheap and does not
 * raise Bezout's bound. */
sgb_status sgb_substitute_leaders(sgb_runtime *runtime, sgb_substituted *parts, bool *found,
                                  const sgb_system *system, const sgb_order *order);
void sgb_substituted_clear(sgb_substituted *parts);

/* The number of the leading monomial of a polynomial whose terms are in any order. */
uint32_t sgb_find_leader(const sgb_system *system, size_t index, const sgb_order *order);

#endif
