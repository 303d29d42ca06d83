#include "helpers/supports.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "helpers/test.h"
#include "system/read.h"
#include "system/write.h"

test_exponents test_exponents_of(sgb_monomial monomial)
{
    test_exponents exponents = {0};
    for (size_t i = 0; i < monomial.count; i++) {
        exponents.of[monomial.factors[i].variable] = monomial.factors[i].exponent;
    }
    return exponents;
}

uint32_t test_insert_exponents(sgb_context *context, sgb_monomials *set, test_exponents exponents)
{
    sgb_factor factors[TEST_MAX_VARIABLES];
    size_t count = 0;
    for (uint32_t v = 0; v < TEST_MAX_VARIABLES; v++) {
        if (exponents.of[v] != 0) {
            factors[count++] = (sgb_factor){v, exponents.of[v]};
        }
    }
    uint32_t number = 0;
    assert_ok(context, sgb_monomials_insert(context, set, (sgb_monomial){factors, count}, &number));
    return number;
}

void test_random_support(sgb_context *context, sgb_monomials *support, sgb_random *random,
                         uint32_t variables, uint32_t count, int32_t low, int32_t high)
{
    for (uint32_t i = 0; i < count; i++) {
        test_exponents exponents = {0};
        for (uint32_t v = 0; v < variables; v++) {
            exponents.of[v] = low + (int32_t)sgb_random_below(random, (uint32_t)(high - low + 1));
        }
        test_insert_exponents(context, support, exponents);
    }
}

void test_support_power(sgb_context *context, sgb_monomials *power, const sgb_monomials *support,
                        uint32_t degree)
{
    if (degree == 0) {
        test_insert_exponents(context, power, (test_exponents){0});
        return;
    }
    SGB_SCOPED(sgb_monomials) lower = {0};
    test_support_power(context, &lower, support, degree - 1);
    for (uint32_t i = 0, number; i < lower.count; i++) {
        for (uint32_t j = 0; j < support->count; j++) {
            assert_ok(context,
                      sgb_monomials_insert_product(context, power, sgb_monomials_at(&lower, i),
                                                   sgb_monomials_at(support, j), 1, &number));
        }
    }
}

void test_add_generic(sgb_context *context, sgb_system *system, const sgb_monomials *support,
                      sgb_random *random)
{
    for (uint32_t i = 0; i < support->count; i++) {
        assert_ok(context, sgb_system_add_term(context, system, sgb_monomials_at(support, i),
                                               sgb_field_random_unit(&system->field, random)));
    }
    assert_ok(context, sgb_system_end_polynomial(context, system));
}

void test_system_from(sgb_context *context, sgb_system *system, const char *variables,
                      const char *polynomials)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_text_printf(&text, "%s\n65521\n%s\n", variables, polynomials);
    assert_ok(context, text.status);
    assert_ok(context, sgb_system_read_text(context, system, "test", text.data, text.length));
}

void test_check_monomials(sgb_context *context, const sgb_monomials *set, const sgb_system *system,
                          const char *expected)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_text_put(&text, "");
    for (uint32_t i = 0; i < set->count; i++) {
        sgb_text_put(&text, i > 0 ? ", " : "");
        sgb_write_monomial(&text, sgb_monomials_at(set, i), system->names);
    }
    assert_ok(context, text.status);
    assert_string_equal(text.data, expected);
}

void test_support_file_init(test_support_file *file, const char *monomials)
{
    *file = (test_support_file){"/tmp/sparsegb-support-XXXXXX"};
    const int descriptor = mkstemp(file->path);
    assert_true(descriptor >= 0);
    assert_int_equal(write(descriptor, monomials, strlen(monomials)), strlen(monomials));
    close(descriptor);
}

void test_support_file_clear(test_support_file *file)
{
    if (file->path[0] != '\0') {
        unlink(file->path);
    }
    *file = (test_support_file){0};
}

sgb_status test_compute_basis(sgb_context *context, sgb_basis *basis, const sgb_system *system,
                              sgb_options options)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(
        sgb_runtime_init(&runtime, context, &system->field, &(sgb_runtime_options){.threads = 1}));
    return sgb_compute_basis(&runtime, basis, system, &options);
}

void test_small_system(sgb_context *context, sgb_system *system, uint32_t trial, int32_t low)
{
    static const uint32_t primes[] = {65521, 2, 7, 2147483647, 3};
    sgb_random random = {trial};
    const uint32_t variables = 1 + sgb_random_below(&random, 3);
    SGB_SCOPED(sgb_monomials) support = {0};
    test_random_support(context, &support, &random, variables, 2 + sgb_random_below(&random, 3),
                        low, low + (variables == 1 ? 7 : 5 - (int32_t)variables));
    if (trial % 3 != 0) {
        test_insert_exponents(context, &support, (test_exponents){0});
    }
    assert_ok(context,
              sgb_system_init(context, system, SGB_GF(primes[trial % 5]), variables, NULL));
    for (uint32_t count = 1 + sgb_random_below(&random, variables + (trial % 7 == 0));
         count-- > 0;) {
        for (uint32_t i = 0; i < support.count; i++) {
            assert_ok(context, sgb_system_add_term(context, system, sgb_monomials_at(&support, i),
                                                   sgb_field_random(&system->field, &random)));
        }
        assert_ok(context, sgb_system_end_polynomial(context, system));
    }
}
