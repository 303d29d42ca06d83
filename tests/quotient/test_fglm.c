/* From a loose relaxation to the exact quotient, and on to its lexicographic basis. */
#include "helpers/relaxations.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "quotient/algebra/exact.h"
#include "quotient/algebra/fglm.h"
#include "quotient/toric/relations.h"
#include <inttypes.h>

/* Unless `script` is NULL, asks Singular for the same basis. The basis stays zeroed if the quotient
 * is infinite. */
static sgb_status change_order(sgb_context *context, sgb_system *basis, const sgb_system *system,
                               sgb_random *random, sgb_text *script)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(test_relaxation) relaxation = {0};
    SGB_SCOPED(sgb_algebra) exact = {0};
    bool finite = false;
    SGB_TRY(sgb_runtime_init(&runtime, context, &system->field, &(sgb_runtime_options){0}));
    SGB_TRY(sgb_embedding_init(context, &embedding, system, &(sgb_embedding_options){0}));
    SGB_TRY(test_relaxation_init(&runtime, &relaxation, &finite, &embedding, random));
    if (!finite) {
        return SGB_OK;
    }
    SGB_TRY(test_exact_algebra(&runtime, &exact, &relaxation.quotient, embedding.system));
    assert_of_system(context, system, exact.dimension == relaxation.degree);
    SGB_TRY(sgb_system_init_like(context, basis, &relaxation.presentation));
    if (script != NULL) {
        test_singular_define(script, &relaxation.presentation, NULL);
        sgb_text_printf(script,
                        "i = std(i); ring s = %" PRIu64 ", (v(1..%u)), lp; ideal j = 1;\n"
                        "if (%d) { j = fglm(r, i); }\nemit(j);\n",
                        basis->field.prime, basis->variables, relaxation.degree > 0);
    }
    const sgb_quotient view = sgb_algebra_view(&exact);
    return sgb_fglm(&runtime, basis, &view);
}

static void compare_with_singular(sgb_context *context, sgb_system *bases, size_t count,
                                  const sgb_text *script)
{
    SGB_SCOPED(sgb_text) output = {.context = context};
    test_singular_run(script, &output);
    const char *cursor = output.data;
    for (size_t i = 0; i < count; i++) {
        SGB_SCOPED(sgb_system) expected = {0};
        assert_ok(context, sgb_system_init_like(context, &expected, &bases[i]));
        test_singular_read(context, &cursor, &expected);
        assert_of_system(context, &expected, test_systems_equal(&expected, &bases[i]));
        sgb_system_clear(&bases[i]);
    }
}

static void lexicographic_bases_equal_singulars(void **state)
{
    sgb_context *context = *state;
    enum {
        CASES = 360
    };
    static const uint32_t primes[] = {2, 3, 7, 65521, 2147483647};
    sgb_system bases[CASES] = {0};
    size_t count = 0;
    SGB_SCOPED(sgb_text) script = {.context = context};
    for (size_t i = 0; i < CASES; i++) {
        sgb_random random = {i};
        SGB_SCOPED(sgb_system) system = {0};
        test_draw_system(context, &system, i % TEST_KIND_COUNT,
                         SGB_GF(primes[i % SGB_COUNT_OF(primes)]), &random);
        assert_ok(context, change_order(context, &bases[count], &system, &random, &script));
        count += bases[count].variables > 0;
    }
    assert_true(count > CASES / 2);
    compare_with_singular(context, bases, count, &script);
}

static void staircases_larger_than_a_batch_are_walked(void **state)
{
    sgb_context *context = *state;
    static const char *const texts[] = {
        "x,y / 65521 / x^17+y^3+x-1, y^18+x*y+y+2",
        "x,y,z / 65521 / x^3+x+y*z, y^12+y^2*z+y, z^13+z^2+z",
    };
    sgb_system bases[SGB_COUNT_OF(texts)] = {0};
    SGB_SCOPED(sgb_text) script = {.context = context};
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_parse_system(context, &system, texts[i]);
        assert_ok(context, change_order(context, &bases[i], &system, &(sgb_random){i}, &script));
    }
    compare_with_singular(context, bases, SGB_COUNT_OF(texts), &script);
}

/* Euclid's algorithm on these exponents passes 2^31, though the one relation is H1 H2 = H3 H4. */
static void relations_survive_large_exponents(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_system) relations = {0};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    test_parse_system(context, &system,
                      "x,y,z / 7 / x^9001*y^7013*z^5003 + x^6007*y^9973*z^8009"
                      "+ x^7919*y^5011*z^9967 + x^7089*y^11975*z^3045");
    const sgb_semigroup semigroup = {3, .generators = system.monomials};
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(7), &(sgb_runtime_options){0}));
    assert_ok(context, sgb_torus_relations(&runtime, &relations, &semigroup, &system));
    assert_int_equal(relations.count, 2);
    const sgb_polynomial binomial = sgb_system_at(&relations, 0);
    assert_int_equal(binomial.count, 2);
    for (size_t j = 0; j < 2; j++) {
        const sgb_monomial term =
            sgb_monomials_at(&relations.monomials, binomial.terms[j].monomial);
        assert_true(term.count == 2 && sgb_monomial_degree(term) == 2);
        assert_int_equal(term.factors[0].variable / 2, term.factors[1].variable / 2);
    }
}

static sgb_status change_order_job(sgb_context *context, const void *system)
{
    SGB_SCOPED(sgb_system) basis = {0};
    return change_order(context, &basis, system, &(sgb_random){3}, NULL);
}

static void each_allocation_may_fail(void **state)
{
    SGB_SCOPED(sgb_system) system = {0};
    test_parse_system(*state, &system, "x / 7 / x^3-x^2");
    test_each_allocation_failure(change_order_job, &system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(lexicographic_bases_equal_singulars),
        context_test(staircases_larger_than_a_batch_are_walked),
        context_test(relations_survive_large_exponents),
        context_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
