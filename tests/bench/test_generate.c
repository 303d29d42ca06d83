#include <flint/nmod_mat.h>
#include <string.h>

#include "base/memory.h"
#include "bench/generate/generate.h"
#include "helpers/fields.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "system/write.h"

#define RECIPE(name, ...)                                                                          \
    {                                                                                              \
        .family = (name), .parameters = (const uint32_t[]){__VA_ARGS__},                           \
        .parameter_count = SGB_COUNT_OF(((const uint32_t[]){__VA_ARGS__}))                         \
    }

static const struct {
    sgb_generate_options options;
    uint32_t variables, equations, monomials;
} planted_cases[] = {
    {RECIPE("bilinear", 2, 29, 40), 31, 40, 3 * 30},
    {RECIPE("bidegree", 3, 10, 24), 13, 24, 10 * 11},
    {RECIPE("fewnomial", 40, 160, 128), 40, 128, 161},
    {RECIPE("fewnomial", 4, 10, 3), 4, 3, 11},
    {RECIPE("multihomogeneous", 6, 2, 3, 1, 4, 3, 2), 6, 6, 10 * 5 * 10},
    {RECIPE("multihomogeneous", 8, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1), 8, 8, 256},
    {RECIPE("minrank", 8, 6, 3), 17, 18, 9 * 10},
    {RECIPE("cross", 5, 7), 5, 7, 11},
    {RECIPE("root", 4, 4), 4, 4, 21},
    {RECIPE("squarefree", 6, 3, 8), 6, 8, 1 + 6 + 15 + 20},
    {RECIPE("weighted", 4, 6, 3, 1, 2), 3, 4, 16 + 6 + 1},
    {RECIPE("scroll", 5, 2, 1, 3, 2), 4, 5, 3 + 10 + 6},
    {RECIPE("cycle", 7, 7), 7, 7, 15},
    {RECIPE("graph", 9, 20, 12), 9, 12, 30},
    {RECIPE("edges", 3, 4, 1, 2, 4, 2, 2, 1), 4, 3, 7},
    {RECIPE("pole", 3, 4), 12, 12, 1 + 12 + 36 + 24},
    {RECIPE("stewart", 6), 12, 12, 1 + 12 + 12 + 15},
    {RECIPE("nash", 3, 4), 9, 9, 1 + 9 + 27},
    {RECIPE("quadrature", 3), 6, 6, 1 + 3 * 6},
    {RECIPE("fewnomial-draws", 4, 200, 3), 4, 3, 11},
    {RECIPE("mq", 5, 9), 5, 9, 21},
    {RECIPE("minors", 3, 5, 2), 3, 10 * 10, 20},
    {RECIPE("support-minors", 4, 5, 3), 4 + 9, 5 * 5, 5 * 10},
};

static void each_random_family_has_its_shape_and_its_planted_point(void **state)
{
    static const char *const fields[] = {"65521", "2", "7", "4294967291", "18446744073709551557"};
    for (size_t i = 0; i < SGB_COUNT_OF(planted_cases); i++) {
        for (size_t j = 0; j < SGB_COUNT_OF(fields); j++) {
            const sgb_field field = test_field(*state, fields[j]);
            sgb_generate_options options = planted_cases[i].options;
            options.field = &field;
            options.seed = j;
            SGB_SCOPED(sgb_system) system = {0};
            SGB_SCRATCH sgb_residue *point = NULL;
            assert_ok(*state, sgb_generate(*state, &system, &point, &options));
            bool vanishes = false;
            assert_ok(*state, sgb_system_vanishes_at(*state, &system, point, &vanishes));
            assert_true(vanishes);
            assert_int_equal(system.variables, planted_cases[i].variables);
            if (system.field.prime > 7) {
                assert_int_equal(system.count, planted_cases[i].equations);
                assert_int_equal(system.monomials.count, planted_cases[i].monomials);
            }
        }
    }
}

static void assert_text(sgb_context *context, sgb_generate_options options, const char *expected)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) text = {.context = context};
    assert_ok(context, sgb_generate(context, &system, NULL, &options));
    sgb_write_system(&text, &system);
    assert_ok(context, text.status);
    assert_string_equal(text.data, expected);
}

static void the_classic_families_match_their_definitions(void **state)
{
    assert_text(*state, (sgb_generate_options)RECIPE("katsura", 3),
                "x1,x2,x3\n65521\nx1+2*x2+2*x3+65520,\nx1^2+2*x2^2+2*x3^2+65520*x1,\n"
                "2*x1*x2+2*x2*x3+65520*x2\n");
    assert_text(*state, (sgb_generate_options)RECIPE("cyclic", 3),
                "x1,x2,x3\n65521\nx1+x2+x3,\nx1*x2+x2*x3+x1*x3,\nx1*x2*x3+65520\n");
    assert_text(*state, (sgb_generate_options)RECIPE("eco", 3),
                "x1,x2,x3\n65521\nx1*x2*x3+x1*x3+65520,\nx2*x3+65519,\nx1+x2+1\n");
    assert_text(*state, (sgb_generate_options)RECIPE("noon", 2),
                "x1,x2\n65521\n10*x1*x2^2+65510*x1+10,\n10*x1^2*x2+65510*x2+10\n");
    assert_text(*state, (sgb_generate_options)RECIPE("reimer", 2),
                "x1,x2\n65521\n2*x1^2+65519*x2^2+65520,\n2*x1^3+65519*x2^3+65520\n");
}

/* The counts are the literature's, or the polytope's volume, and Singular does the counting. */
static void each_family_has_its_known_number_of_solutions(void **state)
{
    const struct {
        sgb_generate_options options;
        long solutions;
    } cases[] = {
        {RECIPE("cross", 4, 4), 16},                    /* 2^n */
        {RECIPE("root", 3, 3), 20},                     /* 2n choose n */
        {RECIPE("squarefree", 4, 3, 4), 1 + 11 + 11},   /* Eulerian numbers */
        {RECIPE("weighted", 3, 6, 1, 2, 3), 6 * 3 * 2}, /* the product of the D / w */
        {RECIPE("scroll", 4, 2, 1, 2, 3), 25},          /* the sum of the D_i D_j for i <= j */
        {RECIPE("cycle", 6, 6), 17},                    /* a Lucas number less 1 */
        {RECIPE("graph", 4, 6, 4), 1 + 11},             /* complete, so square-free of degree 2 */
        {RECIPE("edges", 3, 3, 1, 2, 1, 3), 3},         /* a star is bilinear */
        {RECIPE("pole", 2, 4), 14},                     /* the degrees of Grassmannians */
        {RECIPE("pole", 3, 2), 5},
        {RECIPE("pole", 3, 3), 42},
        {RECIPE("stewart", 3), 16},
        {RECIPE("stewart", 4), 32},
        {RECIPE("stewart", 6), 40},
        {RECIPE("nash", 5, 2), 44}, /* derangements */
        {RECIPE("nash", 3, 3), 10},
        {RECIPE("quadrature", 4), 24}, /* one rule, with its nodes in any order */
        {RECIPE("mq", 4, 4), 16},
        {RECIPE("minors", 4, 4, 2), 20}, /* the degree of the determinantal variety */
        {RECIPE("minors", 1, 5, 4), 5},
        {RECIPE("support-minors", 4, 4, 2), 20},
        {RECIPE("noon", 4), 81 - 8},
        {RECIPE("reimer", 4), 36},
    };
    SGB_SCOPED(sgb_text) script = {.context = *state};
    SGB_SCOPED(sgb_text) output = {.context = *state};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        assert_ok(*state, sgb_generate(*state, &system, NULL, &cases[i].options));
        test_ask_degree(&script, &system,
                        sgb_system_is_laurent(&system) ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        assert_int_equal(test_singular_read_number(&cursor), cases[i].solutions);
    }
}

/* Recorded results name a system by its seed alone, so these digests must never change. */
static void a_seed_always_gives_the_same_bytes(void **state)
{
    static const uint64_t digests[] = {
        0x7cd72446b34f7856, 0xd3bb505e6b606100, 0xcc8ed50e7ccfaec1, 0x30d64fda1f176f73,
        0x2e02190aa2e062c7, 0x514472a0f7a7b5bb, 0x80a8ba2c4e925c74, 0x2bbeaf5d87a91f26,
        0x2881fadc9d1f1f1d, 0x52ca91d616fafbd0, 0x04e915c0dd33fc3f, 0xfa41cf57cbb8bcb3,
        0x420b808ae093bd07, 0x280c48c8143fdd0f, 0x055dab04f4794a8f, 0x53cfb709421b2319,
        0x2156a6b835b6ba4a, 0xb9a5a19a9a0305f3, 0x295fbe31e85207ae, 0x389c70b9776ee6f1,
        0x3b59179d599c049d, 0x779da2f95e1a0d2e, 0xe67236f4f89cfbef};
    for (size_t i = 0; i < SGB_COUNT_OF(planted_cases); i++) {
        uint64_t digest[2] = {0};
        for (uint64_t seed = 0; seed < 2; seed++) {
            sgb_generate_options options = planted_cases[i].options;
            options.seed = seed;
            SGB_SCOPED(sgb_system) system = {0};
            SGB_SCOPED(sgb_text) text = {.context = *state};
            assert_ok(*state, sgb_generate(*state, &system, NULL, &options));
            sgb_write_system(&text, &system);
            for (size_t j = 0; j < text.length; j++) {
                digest[seed] = digest[seed] * 1000003 + (unsigned char)text.data[j];
            }
        }
        assert_int_not_equal(digest[0], digest[1]);
        assert_int_equal(digest[1], digests[i]);
    }
}

/* The matrix is read back from the equations: it must be one matrix for every column of Y. */
static void the_planted_scalars_give_the_matrix_its_rank(void **state)
{
    enum {
        SCALARS = 8,
        SIZE = 7,
        RANK = 4,
        CORANK = SIZE - RANK
    };
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCRATCH sgb_residue *point = NULL;
    const sgb_generate_options options = RECIPE("minrank", SCALARS, SIZE, RANK);
    assert_ok(*state, sgb_generate(*state, &system, &point, &options));
    for (size_t i = SCALARS; i < system.variables; i++) {
        point[i] = 1;
    }
    nmod_mat_t matrix;
    nmod_mat_init(matrix, SIZE, SIZE, system.field.prime);
    for (size_t i = 0; i < system.count; i++) {
        const sgb_polynomial f = sgb_system_at(&system, i);
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial = sgb_monomials_at(&system.monomials, f.terms[j].monomial);
            const size_t last =
                monomial.count > 0 ? monomial.factors[monomial.count - 1].variable : 0;
            if (last < SCALARS + RANK) {
                const size_t column = last < SCALARS ? i % CORANK : CORANK + last - SCALARS;
                ulong *entry = &nmod_mat_entry(matrix, (slong)(i / CORANK), (slong)column);
                *entry += (ulong)f.terms[j].coefficient *
                          sgb_monomial_value(monomial, point, &system.field);
                *entry %= system.field.prime;
            }
        }
    }
    assert_int_equal(nmod_mat_rank(matrix), RANK);
    nmod_mat_clear(matrix);
}

/* T draws from Q monomials leave Q (1 - (1 - 1/Q)^T) distinct ones on average: 145.5 here, and the
 * mean of 20 seeds has a standard deviation of 0.8. */
static void drawn_monomials_repeat_as_often_as_uniform_draws_do(void **state)
{
    sgb_generate_options options = RECIPE("fewnomial-draws", 40, 160, 1);
    uint32_t total = 0;
    for (options.seed = 0; options.seed < 20; options.seed++) {
        SGB_SCOPED(sgb_system) system = {0};
        assert_ok(*state, sgb_generate(*state, &system, NULL, &options));
        total += system.monomials.count - 1;
    }
    assert_in_range(total, 20 * 143, 20 * 148);
}

static void both_modellings_by_minors_plant_the_same_scalars(void **state)
{
    const sgb_generate_options options[] = {RECIPE("minors", 3, 4, 2),
                                            RECIPE("support-minors", 3, 4, 2)};
    SGB_SCOPED(sgb_system) minors = {0};
    SGB_SCOPED(sgb_system) support = {0};
    SGB_SCRATCH sgb_residue *point = NULL;
    assert_ok(*state, sgb_generate(*state, &minors, NULL, &options[0]));
    assert_ok(*state, sgb_generate(*state, &support, &point, &options[1]));
    bool vanishes = false;
    assert_ok(*state, sgb_system_vanishes_at(*state, &minors, point, &vanishes));
    assert_true(vanishes);
}

static void bad_parameters_are_refused_with_the_reason(void **state)
{
    sgb_context *context = *state;
    context->memory_limit = 1 << 28;
    const struct {
        sgb_generate_options options;
        sgb_status status;
        const char *reason;
    } cases[] = {
        {RECIPE("linear", 1), SGB_BAD_INPUT, "bilinear, bidegree"},
        {RECIPE("bilinear", 1, 2), SGB_BAD_INPUT, "NX NY M"},
        {RECIPE("bilinear", 1, 0, 2), SGB_BAD_INPUT, "positive"},
        {RECIPE("multihomogeneous", 4, 1, 1, 2), SGB_BAD_INPUT, "SIZE DEGREE"},
        {RECIPE("fewnomial", 4, 11, 2), SGB_BAD_INPUT, "10 quadratic monomials"},
        {RECIPE("minrank", 2, 3, 3), SGB_BAD_INPUT, "below"},
        {RECIPE("minors", 2, 3, 3), SGB_BAD_INPUT, "below"},
        {RECIPE("minors", 1, 200, 199), SGB_OUT_OF_MEMORY, "needs"},
        {RECIPE("minors", 1, UINT32_MAX, 1), SGB_OUT_OF_MEMORY, "needs"},
        {RECIPE("minors", UINT32_MAX, UINT32_MAX, 1U << 31), SGB_LIMIT, "monomials"},
        {RECIPE("support-minors", 1, UINT32_MAX, 1U << 31), SGB_LIMIT, "monomials"},
        {RECIPE("weighted", 2, 3), SGB_BAD_INPUT, "WEIGHT"},
        {RECIPE("weighted", 2, 3, 1, 4), SGB_BAD_INPUT, "would not occur"},
        {RECIPE("cycle", 2, 2), SGB_BAD_INPUT, "at least 3"},
        {RECIPE("graph", 4, 7, 4), SGB_BAD_INPUT, "6 pairs"},
        {RECIPE("edges", 3, 3, 1, 4), SGB_BAD_INPUT, "edge 1 4"},
        {RECIPE("edges", 3, 3, 2, 2), SGB_BAD_INPUT, "edge 2 2"},
        {RECIPE("stewart", 7), SGB_BAD_INPUT, "3 to 6"},
        {RECIPE("nash", 3, 1), SGB_BAD_INPUT, "2 strategies"},
        {RECIPE("nash", 2, UINT32_MAX), SGB_LIMIT, "monomials"},
        {RECIPE("pole", UINT32_MAX, UINT32_MAX), SGB_LIMIT, "monomials"},
        {RECIPE("root", UINT32_MAX, 1), SGB_LIMIT, "monomials"},
        {RECIPE("squarefree", 99, 99, 1), SGB_LIMIT, "monomials"},
        {RECIPE("weighted", 1, UINT32_MAX, UINT32_MAX, 1), SGB_LIMIT, "monomials"},
        {RECIPE("scroll", 1, 9, 1, 999), SGB_LIMIT, "monomials"},
        {RECIPE("eco", 1), SGB_BAD_INPUT, "at least 2"},

        {RECIPE("katsura", UINT32_MAX), SGB_LIMIT, "variables"},
        {RECIPE("minrank", 1, UINT32_MAX, 1U << 31), SGB_LIMIT, "variables"},
        {RECIPE("multihomogeneous", 1, UINT32_MAX, UINT32_MAX), SGB_LIMIT, "monomials"},
        {RECIPE("bilinear", 9, 9, UINT32_MAX), SGB_OUT_OF_MEMORY, "needs"},
        {RECIPE("cyclic", 2000), SGB_OUT_OF_MEMORY, "needs"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        assert_int_equal(sgb_generate(context, &system, NULL, &cases[i].options), cases[i].status);
        assert_non_null(strstr(context->message, cases[i].reason));
    }
}

static sgb_status generate(sgb_context *context, const void *options)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCRATCH sgb_residue *point = NULL;
    return sgb_generate(context, &system, &point, options);
}

static void generation_survives_each_failed_allocation(void **state)
{
    (void)state;
    const sgb_generate_options cases[] = {RECIPE("bidegree", 2, 2, 3),
                                          RECIPE("fewnomial", 4, 5, 3),
                                          RECIPE("minrank", 1, 3, 1),
                                          RECIPE("cyclic", 4),
                                          RECIPE("scroll", 2, 1, 1, 2),
                                          RECIPE("root", 2, 2),
                                          RECIPE("pole", 2, 2),
                                          RECIPE("stewart", 3),
                                          RECIPE("nash", 3, 2),
                                          RECIPE("minors", 2, 3, 1),
                                          RECIPE("support-minors", 2, 3, 1)};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        test_each_allocation_failure(generate, &cases[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(each_random_family_has_its_shape_and_its_planted_point),
        context_test(the_classic_families_match_their_definitions),
        context_test(each_family_has_its_known_number_of_solutions),
        context_test(a_seed_always_gives_the_same_bytes),
        context_test(the_planted_scalars_give_the_matrix_its_rank),
        context_test(drawn_monomials_repeat_as_often_as_uniform_draws_do),
        context_test(both_modellings_by_minors_plant_the_same_scalars),
        context_test(bad_parameters_are_refused_with_the_reason),
        cmocka_unit_test(generation_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
