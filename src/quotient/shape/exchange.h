/* A basis with fewer and longer chains, for a map T with many dense rows.
 *
 * A few new chains grow: the images of their ends enter the basis, in exchange for the ends of the
 * old chains. For t chains and dimension D that takes about t D^2 multiply-adds, nearly all in
 * products, and no memory beyond that of the t dense rows. */
#ifndef SGB_QUOTIENT_SHAPE_EXCHANGE_H
#define SGB_QUOTIENT_SHAPE_EXCHANGE_H

#include "quotient/multiplication.h"

enum {
    SGB_MOST_GROWERS = 126, /* with as many, the products run at full speed */
};

/* Grows at most `count` chains, from the first of the vectors, which is not zero, and from random
 * ones, until they span a subspace that T keeps. If all the vectors lie in it, this sets `spans`,
 * and rewrites them and the map in its basis, which goes chain by chain from the first vector on.
 * Otherwise it clears the map. */
sgb_status sgb_exchange_chains(sgb_runtime *runtime, sgb_multiplication *map, sgb_matrix *vectors,
                               bool *spans, uint32_t count);

#endif
