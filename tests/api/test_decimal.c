/* Decimals for people show only digits that the whole interval agrees on. */
#include "api/formats/decimal.h"
#include "helpers/test.h"

static void an_interval_gives_the_digits_to_which_all_of_it_rounds(void **state)
{
    static const struct {
        const char *lower, *upper;
        size_t digits;
        const char *text;
    } cases[] = {
        {"0", "0", 5, "0"},
        {"-3/8", "-3/8", 5, "-3/8"},
        {"-2000000000001/3000001", "-2000000000001/3000001", 8,
         "-2000000000001/3000001 (-666666.44)"},
        {"141421/100000", "141422/100000", 15, "1.4142"},
        {"141421/100000", "141422/100000", 3, "1.41"},
        {"-141422/100000", "-141421/100000", 3, "-1.41"},
        {"12344999/10000000", "12345001/10000000", 4, "1.23"},
        {"999999/1000000", "1000001/1000000", 4, "1.000"},
        {"99996/10000", "99997/10000", 4, "10.00"},
        {"12341/100000000", "12342/100000000", 9, "0.0001234"},
        {"12341/1000000000", "12342/1000000000", 9, "0.00001234"},
        {"12341/10000000000", "12342/10000000000", 9, "1.234e-6"},
        {"12341/10", "12342/10", 9, "1.234e+3"},
        {"1234100", "1234200", 1, "1e+6"},
        {"5/4", "7/4", 9, "[5/4, 7/4]"},
        {"-1/1024", "1/1024", 9, "[-1/1024, 1/1024]"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_text) text = {.context = *state};
        sgb_interval interval = {{0, 1}, {0, 1}};
        assert_int_equal(fmpq_set_str(&interval.lower, cases[i].lower, 10), 0);
        assert_int_equal(fmpq_set_str(&interval.upper, cases[i].upper, 10), 0);
        sgb_write_real(&text, &interval, cases[i].digits);
        assert_string_equal(text.data, cases[i].text);
        fmpq_clear(&interval.lower);
        fmpq_clear(&interval.upper);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(an_interval_gives_the_digits_to_which_all_of_it_rounds),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    flint_cleanup();
    return failures;
}
