/* Singular as an oracle. It starts slowly, so put many systems in one script.
 * Every function fails the test if anything goes wrong. */
#ifndef SGB_TESTS_HELPERS_SINGULAR_H
#define SGB_TESTS_HELPERS_SINGULAR_H

#include "base/text.h"
#include "semigroup/order.h"
#include "system/system.h"

/* What stands before and after the variables and the ordering of a ring. */
void test_singular_begin_ring(sgb_text *script, const char *name, const sgb_field *field);
void test_singular_end_ring(sgb_text *script, const sgb_field *field);

/* Appends the definition of the ring `r`, whose variables are v(1), v(2), ..., and of the ideal
 * `i`, replacing earlier ones. The order may be NULL for grevlex. No exponent is negative. */
void test_singular_define(sgb_text *script, const sgb_system *system, const sgb_order *order);

/* Runs the script and appends what it prints to `output`. The script may call emit(ideal), which
 * prints the ideal's generators, made monic, for test_singular_read. It has option(redSB), so
 * emit(std(i)) is the reduced basis by increasing leading monomial. */
void test_singular_run(const sgb_text *script, sgb_text *output);

/* Each reads at *cursor, which starts at output.data, and moves it on. The first adds the
 * polynomials of one emit to an initialised system; the second reads one printed integer. */
void test_singular_read(sgb_context *context, const char **cursor, sgb_system *system);
long test_singular_read_number(const char **cursor);

/* Whether both list the same polynomials, with their terms in the same order. */
bool test_systems_equal(const sgb_system *a, const sgb_system *b);

#endif
