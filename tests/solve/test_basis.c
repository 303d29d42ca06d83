#include <string.h>

#include "base/memory.h"
#include "bench/generate/generate.h"
#include "helpers/singular.h"
#include "helpers/supports.h"
#include "helpers/test.h"
#include "system/write.h"

static void check_polynomials(sgb_context *context, const sgb_system *system, const char *expected)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_text_put(&text, "");
    for (size_t i = 0; i < system->count; i++) {
        sgb_text_put(&text, i > 0 ? ", " : "");
        sgb_write_polynomial(&text, system, i);
    }
    assert_string_equal(text.data, expected);
}

static void each_ring_has_its_own_basis(void **state)
{
    static const struct {
        const char *polynomials;
        sgb_options options;
        sgb_ring ring;
        const char *basis;
    } cases[] = {
        {"x, x*y+1", {0}, SGB_RING_SEMIGROUP, "x, x*y+1"},
        {"x, x*y+1", {.algorithm = SGB_CLASSICAL_F5}, SGB_RING_POLYNOMIAL, "1"},
        {"x, x*y+1", {.embedding.simplex = true}, SGB_RING_POLYNOMIAL, "1"},
        {"x^2+1, x^3+y",
         {.embedding.order.tie_break = SGB_LEX},
         SGB_RING_SEMIGROUP,
         "H3^2+1, H2+1, H1+H3"},
        {"x^2+y, y^2+x",
         {SGB_CLASSICAL_F5, {.order.tie_break = SGB_LEX}, .max_degree = 0},
         SGB_RING_POLYNOMIAL,
         "y^4+y, x+y^2"},
        {"x^2+y, y^2+x",
         {SGB_CLASSICAL_F5, {true, .order.tie_break = SGB_LEX}, .max_degree = 0},
         SGB_RING_TORUS,
         "y^3+1, x+y^2"},
        {"x*y+x+y+1, x*y+x+2*y+1", {.embedding.torus = true}, SGB_RING_TORUS, "1"},
        {"x^2*y+x*y", {SGB_CLASSICAL_F5, {.torus = true}, .max_degree = 0}, SGB_RING_TORUS, "x+1"},
        {"x^2+x, x+y+1", {.max_degree = 1000000}, SGB_RING_SEMIGROUP, "x+y+1, y^2+y"},
        {"0", {0}, SGB_RING_SEMIGROUP, ""},
        {"5", {.embedding.order.tie_break = SGB_LEX}, SGB_RING_SEMIGROUP, "1"},
        {"5, x", {.max_degree = 1}, SGB_RING_SEMIGROUP, "1"},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_basis) basis = {0};
        test_system_from(context, &system, "x,y", cases[i].polynomials);
        assert_ok(context, test_compute_basis(context, &basis, &system, cases[i].options));
        check_polynomials(context, &basis.polynomials, cases[i].basis);
        assert_int_equal(basis.ring, cases[i].ring);
        assert_true(basis.complete);
    }
}

static void every_algorithm_finds_the_same_basis_of_a_product(void **state)
{
    static const uint32_t shapes[][3] = {{2, 3, 5}, {2, 4, 9}, {1, 5, 6}};
    static const sgb_order orders[] = {{0}, {.tie_break = SGB_LEX}};
    sgb_context *context = *state;
    for (size_t i = 0; i < 2 * SGB_COUNT_OF(shapes); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_basis) expected = {0};
        assert_ok(context,
                  sgb_generate(context, &system, NULL,
                               &(sgb_generate_options){"bilinear", shapes[i / 2], 3, i, 0}));
        sgb_options options = {.algorithm = SGB_CLASSICAL_F5, .embedding.order = orders[i % 2]};
        assert_ok(context, test_compute_basis(context, &expected, &system, options));
        for (options.algorithm = SGB_MATRIX_F5; options.algorithm <= SGB_WALK;
             options.algorithm++) {
            SGB_SCOPED(sgb_basis) basis = {0};
            assert_ok(context, test_compute_basis(context, &basis, &system, options));
            assert_int_equal(basis.algorithm, options.algorithm);
            assert_true(test_systems_equal(&basis.polynomials, &expected.polynomials));
        }
    }
}

static void a_fewnomial_basis_gives_each_monomial_its_planted_value(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_basis) basis = {0};
    SGB_SCRATCH sgb_residue *planted = NULL;
    assert_ok(context, sgb_generate(context, &system, &planted,
                                    &(sgb_generate_options){"fewnomial", (uint32_t[]){40, 120, 112},
                                                            3, 1, 0}));
    assert_ok(context, test_compute_basis(context, &basis, &system, (sgb_options){0}));
    bool vanishes = false;
    assert_ok(context, sgb_system_vanishes_at(context, &basis.polynomials, planted, &vanishes));
    assert_true(vanishes && basis.complete);
    assert_int_equal(basis.polynomials.count, 120);
    assert_int_equal(basis.polynomials.monomials.count, 121);
}

static void what_does_not_apply_is_refused(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_basis) walked = {0};
    SGB_SCOPED(sgb_basis) lex = {0};
    test_system_from(context, &system, "x,y", "x*y+x+2*y+3, x*y+5*x+7*y+11");
    assert_int_equal(test_compute_basis(context, &walked, &system,
                                        (sgb_options){.algorithm = SGB_WALK, .max_degree = 2}),
                     SGB_BAD_INPUT);
    assert_int_equal(
        test_compute_basis(context, &lex, &system,
                           (sgb_options){.embedding.order.tie_break = SGB_LEX, .max_degree = 1}),
        SGB_LIMIT);
    assert_non_null(strstr(context->message, "not complete in degree 1"));

    SGB_SCOPED(sgb_system) even = {0};
    test_system_from(context, &even, "x,y", "x^2-1, y^2-1");
    assert_int_equal(
        test_compute_basis(context, &walked, &even, (sgb_options){.algorithm = SGB_WALK}),
        SGB_BAD_INPUT);
    assert_non_null(strstr(context->message, "--support simplex"));
}

typedef struct basis_case {
    const sgb_system *system;
    sgb_options options;
} basis_case;

static sgb_status compute_case(sgb_context *context, const void *argument)
{
    const basis_case *job = argument;
    SGB_SCOPED(sgb_basis) basis = {0};
    return test_compute_basis(context, &basis, job->system, job->options);
}

static void bases_survive_each_failed_allocation(void **state)
{
    static const struct {
        const char *polynomials;
        sgb_options options;
    } cases[] = {
        {"x^2+x*y+y^2+1, x^2+3*x*y+5", {.algorithm = SGB_MATRIX_F5}},
        {"x^2+x*y+y^2+1, x^2+3*x*y+5", {.max_degree = 1}},
        {"x^3+x^2*y+x*y^2+y^3+1", {0}},
        {"x^2+x^3+y+1", {.embedding = {.torus = true, .order.tie_break = SGB_LEX}}},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_system_from(*state, &system, "x,y", cases[i].polynomials);
        test_each_allocation_failure(compute_case, &(basis_case){&system, cases[i].options});
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(each_ring_has_its_own_basis),
        context_test(every_algorithm_finds_the_same_basis_of_a_product),
        context_test(a_fewnomial_basis_gives_each_monomial_its_planted_value),
        context_test(what_does_not_apply_is_refused),
        context_test(bases_survive_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
