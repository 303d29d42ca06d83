/* The homogeneous monomials of one group, numbered as a stage without relations would number them:
 * by last variable, then by parent. Products are looked up in tables. */
#ifndef SGB_GROEBNER_WALK_NUMBERING_H
#define SGB_GROEBNER_WALK_NUMBERING_H

#include "base/context.h"

typedef struct sgb_numbering {
    uint32_t variables; /* the homogenising one included */
    uint32_t degree;
    uint32_t *first;    /* per degree and variable: the first monomial with that last variable */
    size_t *offsets;    /* per degree, into `products` */
    uint32_t *products; /* per monomial of a lower degree, and per variable */
} sgb_numbering;

/* Needs fewer than 2^31 monomials in the top degree. */
sgb_status sgb_numbering_init(sgb_context *context, sgb_numbering *numbering, uint32_t variables,
                              uint32_t degree);
void sgb_numbering_clear(sgb_numbering *numbering);

/* Entry j is the number of monomials of the degree whose last variable is below j. */
static inline const uint32_t *sgb_numbering_first(const sgb_numbering *numbering, uint32_t degree)
{
    return numbering->first + (size_t)degree * (numbering->variables + 1);
}

static inline uint32_t sgb_numbering_size(const sgb_numbering *numbering, uint32_t degree)
{
    return sgb_numbering_first(numbering, degree)[numbering->variables];
}

static inline uint32_t sgb_numbering_times(const sgb_numbering *numbering, uint32_t monomial,
                                           uint32_t degree, uint32_t variable)
{
    return numbering
        ->products[numbering->offsets[degree] + (size_t)monomial * numbering->variables + variable];
}

uint32_t sgb_numbering_multiply(const sgb_numbering *numbering, uint32_t a, uint32_t a_degree,
                                uint32_t b, uint32_t b_degree);

#endif
