/* Tests that write files. */
#ifndef SGB_TESTS_HELPERS_SCRATCH_H
#define SGB_TESTS_HELPERS_SCRATCH_H

#include "helpers/test.h"

/* As context_test, with a new, empty working directory that is removed afterwards. */
#define scratch_test(test)                                                                         \
    cmocka_unit_test_setup_teardown(test, test_enter_scratch, test_leave_scratch)
int test_enter_scratch(void **state);
int test_leave_scratch(void **state);

/* Whether the file, which must exist, has this text somewhere in it. */
bool test_file_holds(sgb_context *context, const char *path, const char *part);

#endif
