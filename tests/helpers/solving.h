/* Seeded systems of every awkward kind, and checks of an answer that use none of the solver. */
#ifndef SGB_TESTS_HELPERS_SOLVING_H
#define SGB_TESTS_HELPERS_SOLVING_H

#include "base/random.h"
#include "runtime/runtime.h"
#include "solve/answer.h"

typedef enum test_kind {
    TEST_DENSE,
    TEST_SPARSE,      /* a few terms each */
    TEST_BINOMIAL,    /* and monomial */
    TEST_ODD_SUPPORT, /* unmixed, on a few random monomials */
    TEST_SUBLATTICE,  /* unmixed, in a lattice of index above 1 or of lower rank */
    TEST_LAURENT,
    TEST_BILINEAR,
    TEST_DEGENERATE, /* products of a few shared linear forms: multiple points and curves */
    TEST_GRID,       /* univariate products and more: many points, and no separating form */
    TEST_KIND_COUNT,
} test_kind;

/* Initialises a system in one to three variables, or four if it is bilinear. */
void test_draw_system(sgb_context *context, sgb_system *system, test_kind kind,
                      const sgb_field *field, sgb_random *random);

/* Runs the classical engine from its start to its reduced basis. */
sgb_status test_classical_basis(sgb_runtime *runtime, sgb_system *basis,
                                sgb_classical_outcome *outcome, const sgb_system *system,
                                const sgb_classical_options *options);

/* Reads a system in which " / " separates lines. */
void test_parse_system(sgb_context *context, sgb_system *system, const char *text);

/* Fails the test, and prints the system, unless `holds`. */
#define assert_of_system(context, system, holds)                                                   \
    test_check_of_system(context, system, holds, #holds, __FILE__, __LINE__)
void test_check_of_system(sgb_context *context, const sgb_system *system, bool holds,
                          const char *what, const char *file, int line);

/* The listed points are increasing and solve the system, and the families' values are theirs. */
void test_check_points(sgb_context *context, const sgb_system *system, bool torus,
                       const sgb_answer *answer);

/* Tries every point. A finite answer has counted them all and listed the first `limit`. An infinite
 * one that names monomials has a point for each set of their values. */
void test_check_by_exhaustion(sgb_context *context, const sgb_system *system, bool torus,
                              size_t limit, const sgb_answer *answer);

/* Appends to a Singular script a request for the system's degree in the ring: -1 if infinite. */
void test_ask_degree(sgb_text *script, const sgb_system *system, sgb_ring ring);

#endif
