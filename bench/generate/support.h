/* Listing the monomials of a product of simplices, each of which may be weighted or cut off. */
#ifndef SGB_BENCH_GENERATE_SUPPORT_H
#define SGB_BENCH_GENERATE_SUPPORT_H

#include "semigroup/monomials.h"

/* The monomials of degree at most `degree` in `size` consecutive variables. */
typedef struct sgb_simplex {
    uint32_t first, size, degree;
    const uint32_t *weights; /* of these variables in the degree; NULL for all 1 */
    bool square_free;
} sgb_simplex;

/* How many monomials the product has: exactly, or a lower bound where there are weights. */
double sgb_product_monomials(const sgb_simplex *simplices, size_t count);

/* Refuses a support of so many monomials if it cannot be numbered or will not fit. */
sgb_status sgb_require_support(sgb_context *context, double monomials);

/* Adds the product's monomials other than 1, in decreasing lexicographic order. The simplices have
 * increasing variables, and their number of monomials has passed sgb_require_support. */
sgb_status sgb_list_product(sgb_context *context, sgb_monomials *support,
                            const sgb_simplex *simplices, size_t count);

/* Adds one monomial, and polls now and then. */
sgb_status sgb_list_monomial(sgb_context *context, sgb_monomials *support, sgb_monomial monomial);

#endif
