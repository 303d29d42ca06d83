#include "base/memory.h"
#include "helpers/singular.h"
#include "helpers/supports.h"
#include "helpers/test.h"
#include <inttypes.h>

/* In Singular, v(n + i) is the inverse of v(i). */
static void put_laurent(sgb_text *script, sgb_monomial monomial, uint32_t variables)
{
    sgb_text_put(script, "1");
    for (size_t i = 0; i < monomial.count; i++) {
        const sgb_factor factor = monomial.factors[i];
        sgb_text_printf(script, "*v(%u)^%d",
                        factor.variable + 1 + (factor.exponent < 0) * variables,
                        factor.exponent < 0 ? -factor.exponent : factor.exponent);
    }
}

static void put_polynomials(sgb_text *script, const sgb_system *system)
{
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t j = 0; j < f.count; j++) {
            sgb_text_printf(script, "%s%" PRIu64 "*", j == 0 ? "," : "+", f.terms[j].coefficient);
            put_laurent(script, sgb_monomials_at(&system->monomials, f.terms[j].monomial),
                        system->variables);
        }
    }
}

/* In the torus the answer is the preimage of the ideal of Laurent polynomials. Otherwise it is the
 * toric ideal plus a preimage of each polynomial, which is its normal form by the graph. */
static void put_elimination(sgb_text *script, const sgb_system *system, const sgb_monomials *map,
                            bool torus)
{
    const uint32_t n = system->variables;
    sgb_text_printf(script,
                    "ring big = %" PRIu64 ", (v(1..%u), h(1..%u)), (dp(%u), dp); ideal graph = 0",
                    system->field.prime, 2 * n, map->count, 2 * n);
    for (uint32_t i = 0; i < map->count; i++) {
        sgb_text_printf(script, ", h(%u)-", i + 1);
        put_laurent(script, sgb_monomials_at(map, i), n);
    }
    for (uint32_t i = 1; torus && i <= n; i++) {
        sgb_text_printf(script, ", v(%u)*v(%u)-1", i, n + i);
    }
    sgb_text_put(script, ";\nideal f = 0");
    put_polynomials(script, system);
    sgb_text_printf(
        script,
        torus ? ";\nideal j = nselect(std(graph + f), 1..%u);\n"
              : ";\ngraph = std(graph); ideal j = nselect(graph, 1..%u) + reduce(f, graph);\n",
        2 * n);
    sgb_text_printf(script,
                    "ring r = %" PRIu64 ", (h(1..%u)), lp; emit(std(imap(big, j))); kill big, r;\n",
                    system->field.prime, map->count);
}

static void lexicographic_bases_equal_singulars_elimination(void **state)
{
    enum {
        TRIALS = 240
    };
    sgb_context *context = *state;
    SGB_SCRATCH sgb_basis *bases = NULL;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    assert_ok(context, SGB_NEW(context, &bases, TRIALS));
    sgb_text_put(&script, "LIB \"elim.lib\";\n");
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        const sgb_options options = {
            .algorithm = trial / 4 % 2 ? SGB_MATRIX_F5 : SGB_AUTO,
            .embedding = {.torus = trial % 4 >= 2, .order.tie_break = SGB_LEX}};
        SGB_SCOPED(sgb_system) system = {0};
        test_small_system(context, &system, trial, trial % 4 == 3 ? -1 : 0);
        assert_ok(context, test_compute_basis(context, &bases[trial], &system, options));
        assert_true(bases[trial].complete);
        if (bases[trial].monomial_map.count > 0) {
            put_elimination(&script, &system, &bases[trial].monomial_map, options.embedding.torus);
        }
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        SGB_SCOPED(sgb_system) expected = {0};
        assert_ok(context, sgb_system_init_like(context, &expected, &bases[trial].polynomials));
        if (bases[trial].monomial_map.count > 0) {
            test_singular_read(context, &cursor, &expected);
            if (!test_systems_equal(&bases[trial].polynomials, &expected)) {
                fail_msg("trial %u differs", trial);
            }
        }
        sgb_basis_clear(&bases[trial]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(lexicographic_bases_equal_singulars_elimination),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
