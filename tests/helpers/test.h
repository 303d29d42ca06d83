/* What every test needs: cmocka, and a context that must end with no memory in use. */
#ifndef SGB_TESTS_HELPERS_TEST_H
#define SGB_TESTS_HELPERS_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/context.h"

/* Fails the test with the context's message unless the call succeeds. */
#define assert_ok(context, call) test_check_ok(context, call, __FILE__, __LINE__)
_Noreturn void test_fail_with(const sgb_context *context, sgb_status status, const char *file,
                              int line);

static inline void test_check_ok(const sgb_context *context, sgb_status status, const char *file,
                                 int line)
{
    if (status != SGB_OK) {
        test_fail_with(context, status, file, line);
    }
}

/* A test whose *state is a fresh context. It fails if it leaves memory allocated. */
#define context_test(test) cmocka_unit_test_setup_teardown(test, test_setup, test_teardown)
int test_setup(void **state);
int test_teardown(void **state);

/* Runs the job once for each of its allocations, with that one refused. Every run must report
 * SGB_OUT_OF_MEMORY with a message, and leave nothing allocated. */
void test_each_allocation_failure(sgb_status (*job)(sgb_context *context, const void *argument),
                                  const void *argument);

#endif
