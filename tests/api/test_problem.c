/* The contract that sparsegb.h states. */
#include <string.h>

#include "helpers/problems.h"
#include "helpers/test.h"

static const char two_points[] = "x,y\n7\nx+y-5, x*y-6";

static void assert_points(const sgb_problem *problem, const uint32_t *wanted, size_t rows)
{
    size_t count = 0;
    size_t variables = 0;
    const uint32_t *points = sgb_problem_points(problem, &count, &variables);
    assert_int_equal(count, rows);
    assert_int_equal(variables, 2);
    assert_memory_equal(points, wanted, 2 * rows * sizeof *wanted);
}

static void a_problem_gives_its_points_and_then_its_basis(void **state)
{
    (void)state;
    sgb_problem *problem = test_problem(two_points);
    test_set(problem, "algorithm", "classical-f5");
    assert_done(problem, sgb_problem_solve(problem));
    assert_points(problem, (const uint32_t[]){2, 3, 3, 2}, 2);
    assert_string_equal(test_get(problem, "status"), "finite");
    assert_string_equal(test_get(problem, "count"), "2");
    assert_string_equal(test_get(problem, "degree"), "2");
    assert_string_equal(test_get(problem, "ring"), "polynomial");
    assert_string_equal(test_get(problem, "algorithm"), "classical-f5");
    assert_string_equal(test_get(problem, "variables"), "x\ny\n");
    assert_string_equal(test_get(problem, "trace"), "");

    assert_done(problem, sgb_problem_basis(problem));
    assert_string_equal(test_get(problem, "basis"), "x+y+2\ny^2+2*y+6\n");
    assert_string_equal(test_get(problem, "complete"), "true");
    assert_string_equal(test_get(problem, "monomial-map"), "");
    size_t count = 1;
    sgb_problem_points(problem, &count, NULL);
    assert_int_equal(count, 0);
    sgb_problem_free(problem);
}

static void calls_out_of_order_are_refused(void **state)
{
    (void)state;
    sgb_problem *problem = sgb_problem_new();
    const char *value = NULL;
    assert_string_equal(sgb_problem_error(problem), "");
    assert_code(problem, sgb_problem_solve(problem), SGB_CODE_BAD_INPUT);
    assert_code(problem, sgb_problem_get(problem, "output", &value), SGB_CODE_BAD_INPUT);
    assert_code(problem, sgb_problem_read_text(problem, NULL, 0), SGB_CODE_BAD_INPUT);

    assert_done(problem, sgb_problem_read_text(problem, two_points, strlen(two_points)));
    assert_done(problem, sgb_problem_solve(problem));
    assert_code(problem, sgb_problem_get(problem, "basis", &value), SGB_CODE_BAD_INPUT);

    /* Neither the old system nor half of the new one is left to be solved by mistake. */
    assert_code(problem, sgb_problem_read_text(problem, "x\n7\nx-1, z", 10), SGB_CODE_BAD_INPUT);
    assert_non_null(strstr(sgb_problem_error(problem), "text:3:6:"));
    assert_code(problem, sgb_problem_get(problem, "status", &value), SGB_CODE_BAD_INPUT);
    assert_code(problem, sgb_problem_solve(problem), SGB_CODE_BAD_INPUT);
    sgb_problem_free(problem);
    sgb_problem_free(NULL);
}

static void a_bad_option_changes_nothing(void **state)
{
    (void)state;
    static const char *const bad[][2] = {
        {"colour", "red"},      {"torus", "maybe"}, {"max-solutions", "-1"}, {"timeout", "1e-9s"},
        {"max-memory", "1KBs"}, {"threads", ""},    {"algorithm", "f4"},     {"format", "xml"},
    };
    sgb_problem *problem = test_problem(two_points);
    for (size_t i = 0; i < SGB_COUNT_OF(bad); i++) {
        assert_code(problem, sgb_problem_set(problem, bad[i][0], bad[i][1]), SGB_CODE_BAD_INPUT);
        assert_non_null(strstr(sgb_problem_error(problem), bad[i][0]));
    }
    assert_done(problem, sgb_problem_solve(problem));
    assert_points(problem, (const uint32_t[]){2, 3, 3, 2}, 2);
    sgb_problem_free(problem);
}

static void arrays_may_repeat_monomials_and_hold_any_integer(void **state)
{
    (void)state;
    /* 5x + 1 - 3x + 3/y - 3/y, an empty polynomial, and y + INT64_MIN, which is y + 3 mod 11.
     * The poles cancel, so this is no Laurent system. */
    const size_t lengths[] = {5, 0, 2};
    const int64_t coefficients[] = {5, 1, -3, 3, -3, 1, INT64_MIN};
    const int32_t exponents[] = {1, 0, 0, 0, 1, 0, 0, -1, 0, -1, 0, 1, 0, 0};
    sgb_problem *problem = sgb_problem_new();
    assert_done(problem,
                sgb_problem_read_arrays(problem, 11, 2, NULL, 3, lengths, coefficients, exponents));
    assert_done(problem, sgb_problem_solve(problem));
    assert_points(problem, (const uint32_t[]){5, 8}, 1);
    assert_string_equal(test_get(problem, "variables"), "x1\nx2\n");
    assert_string_equal(test_get(problem, "ring"), "polynomial");
    sgb_problem_free(problem);
}

static void arrays_meet_the_rules_of_files(void **state)
{
    (void)state;
    static const char *const names[][2] = {{"x", "x"},      {"x", "y,z"}, {"x", ""},
                                           {"x", NULL},     {"x", "\""},  {"x", "y # z"},
                                           {"x\n7\n#", "y"}};
    sgb_problem *problem = sgb_problem_new();
    for (size_t i = 0; i < SGB_COUNT_OF(names); i++) {
        assert_code(problem, sgb_problem_read_arrays(problem, 7, 2, names[i], 0, NULL, NULL, NULL),
                    SGB_CODE_BAD_INPUT);
    }
    assert_code(problem, sgb_problem_read_arrays(problem, 15, 2, NULL, 0, NULL, NULL, NULL),
                SGB_CODE_BAD_INPUT);
    assert_code(problem, sgb_problem_read_arrays(problem, 7, 0, NULL, 0, NULL, NULL, NULL),
                SGB_CODE_BAD_INPUT);
    assert_code(problem, sgb_problem_read_arrays(problem, 7, 1, NULL, 1, NULL, NULL, NULL),
                SGB_CODE_BAD_INPUT);
    assert_code(problem,
                sgb_problem_read_arrays(problem, 7, 1, NULL, 1, &(size_t){1}, &(int64_t){1},
                                        &(int32_t){INT32_MIN}),
                SGB_CODE_LIMIT);
    sgb_problem_free(problem);
}

static void cancel_at_a_step(void *problem, const sgb_progress *progress)
{
    assert_non_null(progress->phase);
    assert_true(progress->fraction <= 1);
    if (progress->step != NULL) {
        assert_non_null(strstr(progress->step, "zero reductions"));
        sgb_problem_cancel(problem);
    }
}

static void a_stopped_problem_can_be_solved_again(void **state)
{
    static const char *const algorithms[] = {"auto", "matrix-f5", "walk", "classical-f5"};
    SGB_SCOPED(sgb_text) text = {.context = *state};
    test_family_text(&text, NULL, "bilinear", (const uint32_t[]){2, 9, 14}, 0, 1);
    for (size_t i = 0; i < SGB_COUNT_OF(algorithms); i++) {
        sgb_problem *problem = test_problem(text.data);
        test_set(problem, "algorithm", algorithms[i]);
        sgb_problem_cancel(problem);
        assert_code(problem, sgb_problem_solve(problem), SGB_CODE_CANCELLED);
        sgb_problem_watch(problem, cancel_at_a_step, problem);
        assert_code(problem, sgb_problem_solve(problem), SGB_CODE_CANCELLED);
        sgb_problem_watch(problem, NULL, NULL);

        test_set(problem, "timeout", "1e-9");
        assert_code(problem, sgb_problem_solve(problem), SGB_CODE_TIMED_OUT);
        test_set(problem, "timeout", "1e6");
        test_set(problem, "max-memory", "1K");
        assert_code(problem, sgb_problem_solve(problem), SGB_CODE_OUT_OF_MEMORY);
        test_set(problem, "max-memory", "1G");

        assert_done(problem, sgb_problem_solve(problem));
        assert_string_equal(test_get(problem, "count"), "1");
        sgb_problem_free(problem);
    }
}

static void many_systems_each_have_a_result_or_an_error(void **state)
{
    (void)state;
    sgb_problem *problem = test_problem("x,y\n7\nx+y-1, x*y-1");
    static const int64_t integers[] = {1, 1, 5, 1, 6, 1, 1, 3, 1, 2, 1, 0, 4, 1, -4};
    assert_int_equal(sgb_problem_solve_many(problem, 3, 4, integers), SGB_CODE_BAD_INPUT);
    assert_done(problem, sgb_problem_solve_many(problem, 3, 5, integers));
    assert_done(problem, sgb_problem_select(problem, 0));
    assert_points(problem, (const uint32_t[]){2, 3, 3, 2}, 2);
    assert_done(problem, sgb_problem_select(problem, 1));
    assert_points(problem, (const uint32_t[]){1, 2, 2, 1}, 2);
    assert_done(problem, sgb_problem_select(problem, 2));
    assert_points(problem, (const uint32_t[]){4, 6}, 1);
    assert_int_equal(sgb_problem_select(problem, 3), SGB_CODE_BAD_INPUT);

    static const char *const texts[] = {"1", "1/7", "1", "1", "1", "1", "1", "1/3", "1", "6"};
    assert_done(problem, sgb_problem_solve_many_texts(problem, 2, 5, texts));
    assert_int_equal(sgb_problem_select(problem, 0), SGB_CODE_BAD_INPUT);
    assert_non_null(strstr(sgb_problem_error(problem), "coefficient 2"));
    assert_done(problem, sgb_problem_select(problem, 1));
    assert_string_equal(test_get(problem, "count"), "2");
    sgb_problem_free(problem);
}

static void conditions_hide_their_inverses_and_points_have_multiplicities(void **state)
{
    (void)state;
    sgb_problem *problem = test_problem("x,y\n7\n(x-1)^2*(x-2)*(x-3), y-1/(x-2)");
    test_set(problem, "multiplicities", "true");
    assert_done(problem, sgb_problem_solve(problem));
    assert_points(problem, (const uint32_t[]){1, 6, 3, 1}, 2);
    assert_string_equal(test_get(problem, "variables"), "x\ny\n");
    assert_string_equal(test_get(problem, "multiplicities"), "2\n1\n");
    sgb_problem_free(problem);

    problem = test_problem("x\n0\n(x+1)^2*(2*x-1), x < 0");
    test_set(problem, "multiplicities", "true");
    test_set(problem, "complex", "true");
    assert_done(problem, sgb_problem_solve(problem));
    assert_string_equal(test_get(problem, "real-points"), "-1 -1\n");
    assert_string_equal(test_get(problem, "complex-points"), "-1 -1 0 0\n1/2 1/2 0 0\n");
    assert_string_equal(test_get(problem, "complex-multiplicities"), "2\n1\n");
    sgb_problem_free(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_systems_each_have_a_result_or_an_error),
        cmocka_unit_test(conditions_hide_their_inverses_and_points_have_multiplicities),
        cmocka_unit_test(a_problem_gives_its_points_and_then_its_basis),
        cmocka_unit_test(calls_out_of_order_are_refused),
        cmocka_unit_test(a_bad_option_changes_nothing),
        cmocka_unit_test(arrays_may_repeat_monomials_and_hold_any_integer),
        cmocka_unit_test(arrays_meet_the_rules_of_files),
        context_test(a_stopped_problem_can_be_solved_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
