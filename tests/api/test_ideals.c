#include <string.h>

#include "helpers/problems.h"
#include "helpers/test.h"

static void options_derive_an_ideal_until_they_are_unset(void **state)
{
    (void)state;
    sgb_problem *problem = test_problem("t,x,y\n7\nx*(x-t^2), x*(y-t^3)");
    test_set(problem, "saturate", "x");
    test_set(problem, "eliminate", "t");
    assert_code(problem, sgb_problem_solve(problem), SGB_CODE_BAD_INPUT);
    assert_done(problem, sgb_problem_basis(problem));
    assert_string_equal(test_get(problem, "basis"), "x^3+6*y^2\n");
    assert_string_equal(test_get(problem, "variables"), "x\ny\n");
    assert_string_equal(test_get(problem, "dimension"), "1");
    assert_string_equal(test_get(problem, "hilbert-numerator"), "1\n0\n0\n-1\n");

    test_set(problem, "saturate", "");
    test_set(problem, "eliminate", "");
    assert_done(problem, sgb_problem_solve(problem));
    assert_string_equal(test_get(problem, "dimension"), "2");
    assert_done(problem, sgb_problem_reduce(problem, 2, (const char *[]){"x*t^2", "x^2-x*t^2"}));
    assert_string_equal(test_get(problem, "normal-forms"), "x^2\n0\n");
    assert_code(problem, sgb_problem_get(problem, "basis", &(const char *){NULL}),
                SGB_CODE_BAD_INPUT);
    assert_code(problem, sgb_problem_reduce(problem, 1, NULL), SGB_CODE_BAD_INPUT);
    assert_done(problem, sgb_problem_reduce(problem, 0, NULL));
    assert_string_equal(test_get(problem, "output"), "");
    sgb_problem_free(problem);
}

static void a_cancelled_hilbert_series_leaves_the_basis(void **state)
{
    (void)state;
    sgb_problem *problem = test_problem("x,y\n7\nx^2, x*y");
    test_set(problem, "support", "simplex");
    assert_done(problem, sgb_problem_basis(problem));
    sgb_problem_cancel(problem);
    assert_code(problem, sgb_problem_get(problem, "hilbert-numerator", &(const char *){NULL}),
                SGB_CODE_CANCELLED);
    assert_string_equal(test_get(problem, "hilbert-numerator"), "1\n0\n-2\n1\n");
    sgb_problem_free(problem);
}

static void a_prime_reduces_a_system_over_q_and_reading_leaves_warnings(void **state)
{
    (void)state;
    static const char text[] = "a,b\n0\na^2+b-7\n-a*b+6";
    sgb_problem *problem = sgb_problem_new();
    test_set(problem, "prime", "103");
    assert_done(problem, sgb_problem_read_text(problem, text, strlen(text)));
    assert_string_equal(test_get(problem, "prime"), "103");
    assert_non_null(strstr(test_get(problem, "warnings"), "text:4:"));

    test_set(problem, "prime", "");
    assert_done(problem, sgb_problem_read_text(problem, "x\n7\nx", 5));
    assert_string_equal(test_get(problem, "warnings"), "");
    sgb_problem_free(problem);
}

static void arrays_over_q_are_summed_exactly_and_give_real_points(void **state)
{
    (void)state;
    sgb_problem *problem = sgb_problem_new();
    assert_done(problem, sgb_problem_read_arrays(problem, 0, 1, NULL, 1, &(size_t){5},
                                                 (const int64_t[]){INT64_MIN, INT64_MIN, 3, 7, -7},
                                                 (const int32_t[]){0, 0, 1, 2, 2}));
    assert_string_equal(test_get(problem, "prime"), "0");
    assert_done(problem, sgb_problem_basis(problem));
    assert_string_equal(test_get(problem, "basis"), "x1-18446744073709551616/3\n");
    assert_done(problem, sgb_problem_solve(problem));
    assert_string_equal(test_get(problem, "count"), "1");
    assert_string_equal(test_get(problem, "real-points"),
                        "18446744073709551616/3 18446744073709551616/3\n");
    size_t count = 1;
    sgb_problem_points(problem, &count, NULL);
    assert_int_equal(count, 0);
    sgb_problem_free(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_derive_an_ideal_until_they_are_unset),
        cmocka_unit_test(arrays_over_q_are_summed_exactly_and_give_real_points),
        cmocka_unit_test(a_cancelled_hilbert_series_leaves_the_basis),
        cmocka_unit_test(a_prime_reduces_a_system_over_q_and_reading_leaves_warnings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
