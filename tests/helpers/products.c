#include "helpers/products.h"

#include "helpers/test.h"

test_product test_draw_product(sgb_random *random, uint32_t variables)
{
    test_product product = {.variables = variables};
    product.groups = 1 + sgb_random_below(random, SGB_MIN(variables, 3));
    for (uint32_t v = 0; v < variables; v++) {
        const uint32_t other = sgb_random_below(random, v + 1);
        product.group_of[v] = product.group_of[other];
        product.group_of[other] = v < product.groups ? v : sgb_random_below(random, product.groups);
    }
    for (uint32_t b = 0; b < product.groups; b++) {
        product.degrees[b] = product.groups == 1 || sgb_random_below(random, 3) == 0 ? 2 : 1;
    }
    return product;
}

static void list_from(sgb_context *context, sgb_monomials *set, const test_product *product,
                      test_exponents left, test_exponents exponents, uint32_t variable)
{
    if (variable == product->variables) {
        test_insert_exponents(context, set, exponents);
        return;
    }
    for (int32_t *room = &left.of[product->group_of[variable]]; *room >= 0; --*room) {
        list_from(context, set, product, left, exponents, variable + 1);
        exponents.of[variable]++;
    }
}

void test_list_product(sgb_context *context, sgb_monomials *set, const test_product *product,
                       const uint32_t *degrees)
{
    test_exponents left = {0};
    for (uint32_t b = 0; b < product->groups; b++) {
        left.of[b] = (int32_t)degrees[b];
    }
    list_from(context, set, product, left, (test_exponents){0}, 0);
}

void test_add_on_product(sgb_context *context, sgb_system *system, const test_product *product,
                         const uint32_t *degrees, uint32_t percent, const uint32_t *point,
                         sgb_random *random)
{
    const uint64_t p = system->prime;
    SGB_SCOPED(sgb_monomials) set = {0};
    test_list_product(context, &set, product, degrees);
    uint64_t value = 0;
    for (uint32_t i = 1; i < set.count; i++) { /* monomial 0 is the constant */
        const sgb_monomial monomial = sgb_monomials_at(&set, i);
        const uint32_t coefficient = sgb_random_below(random, system->prime);
        if (sgb_random_below(random, 100) < percent) {
            assert_ok(context, sgb_system_add_term(context, system, monomial, coefficient));
            const uint64_t at =
                point != NULL ? sgb_monomial_value(monomial, point, system->prime) : 0;
            value = (value + coefficient * at) % p;
        }
    }
    const uint32_t constant =
        point != NULL ? (uint32_t)((p - value) % p) : sgb_random_below(random, system->prime);
    assert_ok(context, sgb_system_add_term(context, system, (sgb_monomial){0}, constant));
    assert_ok(context, sgb_system_end_polynomial(context, system));
}
