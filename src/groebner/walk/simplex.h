/* The homogeneous monomials of one block, numbered as a stage without relations would number them:
 * by last variable, then by parent. Products are looked up in tables. */
#ifndef SGB_GROEBNER_WALK_SIMPLEX_H
#define SGB_GROEBNER_WALK_SIMPLEX_H

#include "base/context.h"

typedef struct sgb_simplex {
    uint32_t variables; /* the homogenising one included */
    uint32_t degree;
    uint32_t *first;    /* per degree and variable: the first monomial with that last variable */
    size_t *offsets;    /* per degree, into `products` */
    uint32_t *products; /* per monomial of a lower degree, and per variable */
} sgb_simplex;

/* Needs fewer than 2^31 monomials in the top degree. */
sgb_status sgb_simplex_init(sgb_context *context, sgb_simplex *simplex, uint32_t variables,
                            uint32_t degree);
void sgb_simplex_clear(sgb_simplex *simplex);

/* Entry j is the number of monomials of the degree whose last variable is below j. */
static inline const uint32_t *sgb_simplex_first(const sgb_simplex *simplex, uint32_t degree)
{
    return simplex->first + (size_t)degree * (simplex->variables + 1);
}

static inline uint32_t sgb_simplex_size(const sgb_simplex *simplex, uint32_t degree)
{
    return sgb_simplex_first(simplex, degree)[simplex->variables];
}

static inline uint32_t sgb_simplex_times(const sgb_simplex *simplex, uint32_t monomial,
                                         uint32_t degree, uint32_t variable)
{
    return simplex
        ->products[simplex->offsets[degree] + (size_t)monomial * simplex->variables + variable];
}

uint32_t sgb_simplex_multiply(const sgb_simplex *simplex, uint32_t a, uint32_t a_degree, uint32_t b,
                              uint32_t b_degree);

#endif
