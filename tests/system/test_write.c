#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "system/write.h"

static void check_spelling(uint32_t number)
{
    char ours[SGB_SPELLING_ROOM + 1];
    char theirs[SGB_SPELLING_ROOM + 1];
    *sgb_spell_number(ours, number) = '\0';
    snprintf(theirs, sizeof theirs, "%u", number);
    assert_string_equal(ours, theirs);
}

static void numbers_are_spelt_as_by_printf(void **state)
{
    (void)state;
    sgb_random random = {3};
    for (uint32_t k = 0; k <= 10000; k++) {
        check_spelling(k);
        check_spelling(k * 10000);
        check_spelling(k * 400000 - 1);
        check_spelling((uint32_t)sgb_random_next(&random) >> k % 32);
    }
}

static sgb_status collect(void *sink, const char *bytes, size_t length)
{
    sgb_text_append(sink, bytes, length);
    return ((sgb_text *)sink)->status;
}

/* It has monomials that are short, long, constant and Laurent, and is long enough to be drained. */
static void a_list_is_its_polynomials_whether_drained_or_not(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) input = {.context = context};
    sgb_text_put(&input,
                 "x, a_name_that_is_longer_than_one_piece_of_a_copy, z / 4294967291 / 1, x");
    for (int k = 1; k < 28; k++) {
        sgb_text_printf(&input,
                        ", (x + a_name_that_is_longer_than_one_piece_of_a_copy - z^-1 + 3)^%d", k);
    }
    SGB_SCOPED(sgb_system) system = {0};
    test_parse_system(context, &system, input.data);
    SGB_SCOPED(sgb_text) singly = {.context = context};
    for (size_t i = 0; i < system.count; i++) {
        sgb_text_put(&singly, i > 0 ? "; " : "");
        sgb_write_polynomial(&singly, &system, i);
    }
    SGB_SCOPED(sgb_text) whole = {.context = context};
    SGB_SCOPED(sgb_text) drained = {.context = context};
    SGB_SCOPED(sgb_text) window = {.context = context, .drain = collect, .sink = &drained};
    sgb_write_polynomials(&whole, &system, &(sgb_listing){.separator = "; "});
    sgb_write_polynomials(&window, &system, &(sgb_listing){.separator = "; "});
    assert_true(window.length < singly.length / 2);
    sgb_text_drain(&window, 0);
    assert_true(strcmp(whole.data, singly.data) == 0 && strcmp(drained.data, singly.data) == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_spelt_as_by_printf),
        context_test(a_list_is_its_polynomials_whether_drained_or_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
