/* Ranks of plain Macaulay matrices, by FLINT. */
#ifndef SGB_TESTS_HELPERS_MACAULAY_H
#define SGB_TESTS_HELPERS_MACAULAY_H

#include "system/system.h"

/* The rank of the products of polynomial i with multipliers[i], which all lie in `columns`. */
size_t test_macaulay_rank(sgb_context *context, const sgb_system *system,
                          const sgb_monomials *multipliers, const sgb_monomials *columns);

#endif
