/* Supports, and generic systems on them. Every function fails the test if anything goes wrong. */
#ifndef SGB_TESTS_HELPERS_SUPPORTS_H
#define SGB_TESTS_HELPERS_SUPPORTS_H

#include "base/random.h"
#include "solve/basis/basis.h"

enum {
    TEST_MAX_VARIABLES = 8
};

/* A monomial with all its exponents, for oracles that share no code with the product. */
typedef struct test_exponents {
    int32_t of[TEST_MAX_VARIABLES];
} test_exponents;

test_exponents test_exponents_of(sgb_monomial monomial);
uint32_t test_insert_exponents(sgb_context *context, sgb_monomials *set, test_exponents exponents);

/* Adds up to `count` monomials with exponents in [low, high]. */
void test_random_support(sgb_context *context, sgb_monomials *support, sgb_random *random,
                         uint32_t variables, uint32_t count, int32_t low, int32_t high);

/* Adds the products of `degree` monomials of `support`. */
void test_support_power(sgb_context *context, sgb_monomials *power, const sgb_monomials *support,
                        uint32_t degree);

/* Appends a polynomial with a random coefficient, never zero, for each monomial. */
void test_add_generic(sgb_context *context, sgb_system *system, const sgb_monomials *support,
                      sgb_random *random);

/* Initialises a system over GF(65521) from its variables and polynomials as text. */
void test_system_from(sgb_context *context, sgb_system *system, const char *variables,
                      const char *polynomials);

/* Checks a set's monomials, in their order and separated by ", ". */
void test_check_monomials(sgb_context *context, const sgb_monomials *set, const sgb_system *system,
                          const char *expected);

/* A temporary file for --support. Clearing it removes it. */
typedef struct test_support_file {
    char path[64];
} test_support_file;
void test_support_file_init(test_support_file *file, const char *monomials);
void test_support_file_clear(test_support_file *file);

/* Few monomials with small exponents: most of these semigroups are not normal, and many have a
 * lower rank or an index above 1. Every third system has no constant, so the origin solves it.
 * The least exponent is `low`. */
void test_small_system(sgb_context *context, sgb_system *system, uint32_t trial, int32_t low);

/* sgb_compute_basis on a runtime of its own. */
sgb_status test_compute_basis(sgb_context *context, sgb_basis *basis, const sgb_system *system,
                              sgb_options options);

#endif
