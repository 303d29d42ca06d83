#include "helpers/products.h"
#include "helpers/test.h"
#include "semigroup/groups.h"

static void check_groups(sgb_context *context, const sgb_monomials *support,
                         const test_product *product)
{
    SGB_SCOPED(sgb_groups) groups = {0};
    assert_ok(context, sgb_groups_find(context, &groups, product->variables, support));
    assert_int_equal(groups.count, product->groups);
    for (uint32_t u = 0; u < product->variables; u++) {
        assert_int_equal(groups.degrees[groups.group_of[u]],
                         product->degrees[product->group_of[u]]);
        for (uint32_t v = 0; v < u; v++) {
            assert_int_equal(groups.group_of[u] == groups.group_of[v],
                             product->group_of[u] == product->group_of[v]);
        }
    }
}

static void shuffled_products_are_recognised(void **state)
{
    sgb_random random = {1};
    for (size_t trial = 0; trial < 200; trial++) {
        const test_product product = test_draw_product(&random, 1 + trial % TEST_MAX_VARIABLES);
        SGB_SCOPED(sgb_monomials) support = {0};
        test_list_product(*state, &support, &product, product.degrees);
        check_groups(*state, &support, &product);
    }
}

static void missing_monomials_do_not_hide_the_groups(void **state)
{
    sgb_context *context = *state;
    const test_product products[] = {{8, 2, {0, 1, 1, 0, 1, 0, 0, 1}, {1, 1}},
                                     {8, 2, {1, 0, 0, 1, 0, 1, 0, 0}, {2, 1}},
                                     {8, 3, {2, 0, 1, 1, 2, 0, 2, 1}, {1, 1, 1}}};
    sgb_random random = {2};
    for (size_t trial = 0; trial < 90; trial++) {
        const test_product *product = &products[trial % SGB_COUNT_OF(products)];
        SGB_SCOPED(sgb_monomials) all = {0};
        SGB_SCOPED(sgb_monomials) support = {0};
        test_list_product(context, &all, product, product->degrees);
        for (uint32_t i = 0; i < all.count; i++) {
            const sgb_monomial monomial = sgb_monomials_at(&all, i);
            const bool has_square = sgb_monomial_degree(monomial) > (int64_t)monomial.count;
            if (!(has_square && trial % 2 == 0) && sgb_random_below(&random, 10) > 0) {
                test_insert_exponents(context, &support, test_exponents_of(monomial));
            }
        }
        check_groups(context, &support, product);
    }
}

static void unused_variables_form_a_group_of_degree_0(void **state)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_groups) groups = {0};
    test_system_from(*state, &system, "a,x,b,y", "x*y+x+y+1");
    assert_ok(*state, sgb_groups_find(*state, &groups, 4, &system.monomials));
    assert_int_equal(groups.count, 3);
    assert_int_equal(groups.group_of[0], groups.group_of[2]);
    assert_int_equal(groups.degrees[groups.group_of[0]], 0);
    assert_true(sgb_groups_point_count(&groups) == 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(shuffled_products_are_recognised),
        context_test(missing_monomials_do_not_hide_the_groups),
        context_test(unused_variables_form_a_group_of_degree_0),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
