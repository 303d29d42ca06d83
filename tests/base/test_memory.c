#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "helpers/test.h"

static void a_request_over_the_budget_names_both_sizes(void **state)
{
    sgb_context *context = *state;
    context->memory_limit = 1 << 20;
    assert_null(sgb_allocate(context, 3, 1 << 20));
    assert_non_null(strstr(context->message, "needs 3 MiB"));
    assert_non_null(strstr(context->message, "limit is 1 MiB"));
}

static void a_size_that_overflows_is_refused(void **state)
{
    assert_null(sgb_allocate(*state, SIZE_MAX / 2 + 2, 2));
    assert_null(sgb_allocate_aligned(*state, NULL, SIZE_MAX - 8, 1));
}

static void a_refusal_is_told_from_the_budget_and_lasts_one_job(void **state)
{
    sgb_context *context = *state;
    context->memory_limit = 1000;
    assert_null(sgb_allocate(context, 1, 2000));
    assert_false(context->memory_refused);
    context->failing_allocation = 2;
    assert_null(sgb_allocate(context, 1, 1));
    assert_true(context->memory_refused);
    sgb_context_clear(context);
    assert_false(context->memory_refused);
}

static void aligned_blocks_start_on_a_cache_line(void **state)
{
    for (size_t size = 0; size < 200; size++) {
        SGB_SCRATCH char *block = sgb_allocate_aligned(*state, NULL, size, 1);
        assert_non_null(block);
        assert_int_equal((uintptr_t)block % SGB_CACHE_LINE, 0);
    }
}

static sgb_status write_numbers(sgb_context *context, const void *unused)
{
    (void)unused;
    SGB_SCOPED(sgb_text) text = {.context = context};
    for (uint64_t i = 0; i < 100; i++) {
        sgb_text_put_number(&text, i);
        sgb_text_printf(&text, "%c", ',');
    }
    SGB_TRY(text.status);
    assert_int_equal(text.length, 290);
    assert_string_equal(text.data + 284, "98,99,");
    return SGB_OK;
}

static void text_survives_each_failed_allocation(void **state)
{
    (void)state;
    test_each_allocation_failure(write_numbers, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(a_request_over_the_budget_names_both_sizes),
        context_test(a_size_that_overflows_is_refused),
        context_test(a_refusal_is_told_from_the_budget_and_lasts_one_job),
        context_test(aligned_blocks_start_on_a_cache_line),
        cmocka_unit_test(text_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
