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
                         const uint32_t *degrees, uint32_t percent, const sgb_residue *point,
                         sgb_random *random)
{
    const sgb_field *field = &system->field;
    SGB_SCOPED(sgb_monomials) set = {0};
    test_list_product(context, &set, product, degrees);
    sgb_residue value = 0;
    for (uint32_t i = 1; i < set.count; i++) { /* monomial 0 is the constant */
        const sgb_monomial monomial = sgb_monomials_at(&set, i);
        const sgb_residue coefficient = sgb_field_random(field, random);
        if (sgb_random_below(random, 100) < percent) {
            assert_ok(context, sgb_system_add_term(context, system, monomial, coefficient));
            const sgb_residue at = point != NULL ? sgb_monomial_value(monomial, point, field) : 0;
            value = sgb_field_multiply_add(field, value, coefficient, at);
        }
    }
    const sgb_residue constant =
        point != NULL ? sgb_field_negate(field, value) : sgb_field_random(field, random);
    assert_ok(context, sgb_system_add_term(context, system, (sgb_monomial){0}, constant));
    assert_ok(context, sgb_system_end_polynomial(context, system));
}
