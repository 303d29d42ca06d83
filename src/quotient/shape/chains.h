/* A basis as chains v, v T, v T^2, ... under a map T. Only the image of a chain's end is not the
 * next link, so those images present the space: for t chains and dimension D, they are a t by t
 * matrix of polynomials in T with t D coefficients. */
#ifndef SGB_QUOTIENT_SHAPE_CHAINS_H
#define SGB_QUOTIENT_SHAPE_CHAINS_H

#include "quotient/multiplication.h"

typedef struct sgb_chains {
    const sgb_multiplication *map;
    uint32_t count;
    uint32_t *starts;    /* chain j has the positions from starts[j] up to starts[j + 1] */
    uint32_t *positions; /* per basis vector */
    uint32_t *ended;     /* per basis vector: the chain whose end it is, or SGB_ABSENT */
} sgb_chains;

/* Follows the unit rows of a map, which outlives the chains. A cycle is cut open. */
sgb_status sgb_chains_init(sgb_context *context, sgb_chains *chains, const sgb_multiplication *map);
void sgb_chains_clear(sgb_chains *chains);

static inline uint32_t sgb_chain_length(const sgb_chains *chains, size_t chain)
{
    return chains->starts[chain + 1] - chains->starts[chain];
}

#endif
