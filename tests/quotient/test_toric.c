#include "groebner/classical/f5.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/supports.h"
#include "helpers/test.h"
#include "quotient/toric/toric.h"

static void put_elimination(sgb_text *script, const sgb_semigroup *semigroup, uint32_t prime)
{
    const uint32_t count = semigroup->generators.count;
    sgb_text_printf(script, "ring big = %u, (v(1..3), h(1..%u)), dp; ideal graph = 0", prime,
                    count);
    for (uint32_t g = 0; g < count; g++) {
        const test_exponents e = test_exponents_of(sgb_monomials_at(&semigroup->generators, g));
        sgb_text_printf(script, ", h(%u)-v(1)^%d*v(2)^%d*v(3)^%d", g + 1, e.of[0], e.of[1],
                        e.of[2]);
    }
    sgb_text_printf(script,
                    ";\nideal j = eliminate(graph, v(1)*v(2)*v(3));\n"
                    "ring r = %u, (h(1..%u)), dp; emit(std(imap(big, j))); kill big, r;\n",
                    prime, count);
}

static void toric_ideals_equal_singulars_elimination(void **state)
{
    enum {
        TRIALS = 90
    };
    sgb_context *context = *state;
    sgb_random random = {5};
    sgb_system bases[TRIALS] = {0};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        const uint32_t prime = trial % 2 == 0 ? 65521 : 2;
        const uint32_t variables = 1 + trial % 3;
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_monomials) support = {0};
        SGB_SCOPED(sgb_semigroup) semigroup = {0};
        SGB_SCOPED(sgb_system) relations = {0};
        sgb_classical_outcome outcome = SGB_BASIS_COMPLETE;
        test_random_support(context, &support, &random, variables, 3 + trial % 6,
                            variables == 1 ? 5 : 0, variables == 1 ? 20 : 7 - (int32_t)variables);
        assert_ok(context,
                  sgb_runtime_init(&runtime, context, SGB_GF(prime), &(sgb_runtime_options){0}));
        assert_ok(context, sgb_semigroup_init(context, &semigroup, 3, &support, &(sgb_order){0}));
        assert_ok(context, sgb_toric_ideal(&runtime, &relations, &semigroup, SGB_GF(prime)));
        assert_ok(context, test_classical_basis(&runtime, &bases[trial], &outcome, &relations,
                                                &(sgb_classical_options){0}));
        put_elimination(&script, &semigroup, prime);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        SGB_SCOPED(sgb_system) expected = {0};
        assert_ok(context, sgb_system_init_like(context, &expected, &bases[trial]));
        test_singular_read(context, &cursor, &expected);
        assert_true(test_systems_equal(&bases[trial], &expected));
        sgb_system_clear(&bases[trial]);
    }
}

/* The products x_i y_j satisfy the minors of order 2, and nothing else. */
static void a_segre_product_has_its_minors(void **state)
{
    enum {
        ROWS = 8,
        COLUMNS = 9, /* so that the generators outnumber the bits of a mask */
    };
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_SCOPED(sgb_semigroup) semigroup = {0};
    SGB_SCOPED(sgb_system) basis = {0};
    for (uint32_t k = 0, number; k < ROWS * COLUMNS; k++) {
        const sgb_factor factors[] = {{k / COLUMNS, 1}, {ROWS + k % COLUMNS, 1}};
        assert_ok(context,
                  sgb_monomials_insert(context, &support, (sgb_monomial){factors, 2}, &number));
    }
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(7), &(sgb_runtime_options){0}));
    assert_ok(context,
              sgb_semigroup_init(context, &semigroup, ROWS + COLUMNS, &support, &(sgb_order){0}));
    SGB_SCOPED(sgb_toric) toric = {&runtime, &semigroup, .field = SGB_GF(7)};
    size_t turns = 0;
    for (; !toric.done; turns++) {
        assert_ok(context, sgb_toric_advance(&toric, 1e8));
    }
    assert_true(turns > 2);
    sgb_classical_outcome outcome = SGB_BASIS_COMPLETE;
    assert_ok(context,
              test_classical_basis(&runtime, &basis, &outcome, &toric.relations,
                                   &(sgb_classical_options){.allow_zero_reductions = true}));
    assert_int_equal(basis.count, (ROWS * (ROWS - 1) / 2) * (COLUMNS * (COLUMNS - 1) / 2));
    for (uint32_t i = 0; i < basis.monomials.count; i++) {
        assert_int_equal(sgb_monomial_degree(sgb_monomials_at(&basis.monomials, i)), 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(toric_ideals_equal_singulars_elimination),
        context_test(a_segre_product_has_its_minors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
