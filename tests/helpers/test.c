#include "helpers/test.h"

#include <stdlib.h>

void test_fail_with(const sgb_context *context, sgb_status status, const char *file, int line)
{
    print_error("status %d: %s\n", (int)status, context->message);
    _fail(file, line);
    abort(); /* not reached, though cmocka does not declare that */
}

int test_setup(void **state)
{
    sgb_context *context = malloc(sizeof *context);
    if (context == NULL) {
        return -1;
    }
    sgb_context_init(context);
    *state = context;
    return 0;
}

int test_teardown(void **state)
{
    sgb_context *context = *state;
    sgb_context_clear(context);
    const size_t leaked = context->memory_used;
    free(context);
    assert_int_equal(leaked, 0);
    return 0;
}

void test_each_allocation_failure(sgb_status (*job)(sgb_context *context, const void *argument),
                                  const void *argument)
{
    for (size_t failing = 1;; failing++) {
        sgb_context context;
        sgb_context_init(&context);
        context.failing_allocation = failing;
        const sgb_status status = job(&context, argument);
        sgb_context_clear(&context);
        assert_int_equal(context.memory_used, 0);
        if (context.allocations < failing) {
            assert_ok(&context, status);
            assert_true(failing > 1);
            return;
        }
        if (status != SGB_OUT_OF_MEMORY || context.message[0] == '\0') {
            fail_msg("allocation %zu: status %d, \"%s\"", failing, (int)status, context.message);
        }
    }
}
