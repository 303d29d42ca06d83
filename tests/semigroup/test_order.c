#include <string.h>

#include "helpers/supports.h"
#include "helpers/test.h"
#include "semigroup/order.h"

enum {
    VARIABLES = 3
};

/* The textbook definition, on all the exponents. */
static int reference_compare(const sgb_order *order, test_exponents a, test_exponents b)
{
    int64_t keys[16] = {0};
    size_t count = 0;
    for (size_t form = 0; form < order->form_count; form++, count++) {
        for (size_t v = 0; v < VARIABLES; v++) {
            keys[count] += (int64_t)order->forms[form * VARIABLES + v] * (a.of[v] - b.of[v]);
        }
    }
    for (size_t v = 0; v < VARIABLES; v++) {
        if (order->tie_break == SGB_LEX) {
            keys[count + v] = a.of[v] - b.of[v];
        } else {
            keys[count] += a.of[v] - b.of[v];
            keys[count + VARIABLES - v] = b.of[v] - a.of[v];
        }
    }
    for (size_t k = 0; k < SGB_COUNT_OF(keys); k++) {
        if (keys[k] != 0) {
            return keys[k] > 0 ? 1 : -1;
        }
    }
    return 0;
}

static void comparing_and_sorting_follow_the_definition(void **state)
{
    static const char *const orders[] = {"grevlex", "lex", "1,1,1;lex", "0,-1,2", "1, 0,1 ;0,2,-1"};
    sgb_context *context = *state;
    sgb_random random = {1};
    SGB_SCOPED(sgb_monomials) set = {0};
    test_random_support(context, &set, &random, VARIABLES, 200, -2, 2);
    for (size_t o = 0; o < SGB_COUNT_OF(orders); o++) {
        SGB_SCOPED(sgb_order) order = {0};
        uint32_t numbers[200];
        assert_ok(context, sgb_order_parse(context, &order, VARIABLES, orders[o]));
        for (uint32_t i = 0; i < set.count; i++) {
            numbers[i] = i;
        }
        assert_ok(context, sgb_order_sort(context, &order, &set, numbers, set.count));
        for (uint32_t i = 0; i < set.count; i++) {
            for (uint32_t j = 0; j < set.count; j++) {
                const sgb_monomial a = sgb_monomials_at(&set, numbers[i]);
                const sgb_monomial b = sgb_monomials_at(&set, numbers[j]);
                const int expected = (i < j) - (i > j);
                assert_int_equal(sgb_order_compare(&order, a, b), expected);
                assert_int_equal(
                    reference_compare(&order, test_exponents_of(a), test_exponents_of(b)),
                    expected);
            }
        }
    }
}

static void extreme_weights_do_not_overflow(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_order) order = {0};
    assert_ok(context, sgb_order_parse(context, &order, 3, "2147483647,2147483647,2147483647"));
    const sgb_factor large[] = {{0, INT32_MAX}, {1, INT32_MAX}, {2, INT32_MAX}};
    assert_true(sgb_order_compare(&order, (sgb_monomial){large, 3}, (sgb_monomial){0}) > 0);
}

static void a_malformed_ordering_is_refused(void **state)
{
    static const char *const cases[][2] = {
        {"deglex", "expected grevlex"}, {"", "expected grevlex"}, {"1,1;", "expected grevlex"},
        {"1,,1", "expected grevlex"},   {"1,1x", "\"1x\""},       {"1", "2, not 1"},
        {"1,1;1,2,3", "form 2"},        {"1,9999999999", "2^31"}, {"lex;1,1", "expected grevlex"},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_order) order = {0};
        assert_int_equal(sgb_order_parse(context, &order, 2, cases[i][0]), SGB_BAD_INPUT);
        assert_non_null(strstr(context->message, cases[i][1]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(comparing_and_sorting_follow_the_definition),
        context_test(extreme_weights_do_not_overflow),
        context_test(a_malformed_ordering_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
