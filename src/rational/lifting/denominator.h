/* Finding the common denominator d of a vector from its images, as soon as they determine it.
 *
 * One fraction n/d is determined once the product M of the primes exceeds 2 n d. But k fractions
 * n_j/d have k independent integer relations a_0 + sum a_j n_j/d = 0, of about a k-th of their bits
 * each. Those hold modulo M, and stand out from all other relations modulo M once that has 1 + 1/k
 * times the bits of one numerator. So this keeps a reduced basis of the relations among k random
 * combinations of the values. A wrong image only makes the true relations a little longer. */
#ifndef SGB_RATIONAL_LIFTING_DENOMINATOR_H
#define SGB_RATIONAL_LIFTING_DENOMINATOR_H

#include "rational/lifting/image.h"
#include "rational/lifting/numbers.h"

enum {
    SGB_MOST_COMBINATIONS = 12
};

typedef struct sgb_relations {
    sgb_integer_matrix basis; /* rows (a_0, ..., a_k) */
    slong combinations;       /* k */
    uint64_t seed;
} sgb_relations;

/* For images with `count` values, at least one. More combinations need fewer primes, and more time
 * for each. */
void sgb_relations_init(sgb_relations *relations, size_t count, size_t combinations, uint64_t seed);
void sgb_relations_clear(sgb_relations *relations);

/* Keeps the relations that also hold modulo these images' primes. */
sgb_status sgb_relations_restrict(sgb_context *context, sgb_relations *relations,
                                  const sgb_image *images, size_t count);

/* Whether k relations stand out. If so, it sets `fractions` to (d, n_1, ..., n_k) with d > 0. The
 * values may still need a small factor more in their denominator. */
bool sgb_relations_solve(const sgb_relations *relations, fmpz *fractions);

/* Whether the image's combinations are these fractions. */
bool sgb_relations_admit(const sgb_relations *relations, const fmpz *fractions,
                         const sgb_image *image);

#endif
