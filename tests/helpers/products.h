/* Seeded systems on products of simplices, with their groups disguised. */
#ifndef SGB_TESTS_HELPERS_PRODUCTS_H
#define SGB_TESTS_HELPERS_PRODUCTS_H

#include "helpers/supports.h"

typedef struct test_product {
    uint32_t variables, groups;
    uint32_t group_of[TEST_MAX_VARIABLES]; /* in no order */
    uint32_t degrees[TEST_MAX_VARIABLES];  /* per group */
} test_product;

/* One to three groups of degree 1 or 2, with `variables` variables in all. */
test_product test_draw_product(sgb_random *random, uint32_t variables);

/* Adds the monomials with at most these degrees in the product's groups. */
void test_list_product(sgb_context *context, sgb_monomials *set, const test_product *product,
                       const uint32_t *degrees);

/* Appends a polynomial with about `percent` of those monomials. It vanishes at `point`, if given.
 */
void test_add_on_product(sgb_context *context, sgb_system *system, const test_product *product,
                         const uint32_t *degrees, uint32_t percent, const sgb_residue *point,
                         sgb_random *random);

#endif
