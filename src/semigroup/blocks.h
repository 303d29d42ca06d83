/* The blocks of variables in which a support is multihomogeneous (section 6). */
#ifndef SGB_SEMIGROUP_BLOCKS_H
#define SGB_SEMIGROUP_BLOCKS_H

#include "semigroup/monomials.h"

/* A small product of scaled simplices that holds the support. */
typedef struct sgb_blocks {
    uint32_t variables;
    uint32_t count;
    uint32_t *block_of; /* per variable */
    uint32_t *sizes;    /* per block: its number of variables */
    uint32_t *degrees; /* per block: the support's degree in it; 0 for variables that never occur */
} sgb_blocks;

/* Needs a support without negative exponents. */
sgb_status sgb_blocks_find(sgb_context *context, sgb_blocks *blocks, uint32_t variables,
                           const sgb_monomials *support);
void sgb_blocks_clear(sgb_blocks *blocks);

/* The number of monomials of at most this degree in so many variables. */
double sgb_simplex_point_count(uint64_t variables, uint64_t degree);

/* The number of lattice points in the product. The support is all of it if the counts agree. */
double sgb_blocks_point_count(const sgb_blocks *blocks);

#endif
