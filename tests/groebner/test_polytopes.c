/* The walk and the mixed volume on supports that are not products of simplices. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench/generate/generate.h"
#include "groebner/walk/grading/mixed_volume.h"
#include "groebner/walk/plan.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/supports.h"
#include "helpers/test.h"
#include "semigroup/polytope/triangulation.h"
#include "solve/solve.h"

static sgb_status solve(sgb_context *context, sgb_answer *answer, const sgb_system *system,
                        sgb_algorithm algorithm, bool torus)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(
        sgb_runtime_init(&runtime, context, &system->field, &(sgb_runtime_options){.threads = 1}));
    return sgb_solve(&runtime, answer, system,
                     &(sgb_options){algorithm, {.torus = torus}, .max_solutions = 100});
}

static uint64_t mixed_volume(sgb_context *context, const sgb_system *system)
{
    fmpz_t volume;
    fmpz_init(volume);
    assert_ok(context, sgb_mixed_volume(context, volume, system, false, INFINITY));
    const uint64_t value = fmpz_get_ui(volume);
    fmpz_clear(volume);
    return value;
}

/* Gfan reads polynomials, so the supports are moved into the orthant. */
static uint64_t gfans_mixed_volume(const sgb_system *system, int32_t shift)
{
    char path[] = "/tmp/sparsegb-gfan-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    assert_non_null(file);
    for (uint32_t v = 0; v < system->variables; v++) {
        fprintf(file, "%s%c", v == 0 ? "Q[" : ",", 'a' + v);
    }
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t t = 0; t < f.count; t++) {
            const test_exponents exponents =
                test_exponents_of(sgb_monomials_at(&system->monomials, f.terms[t].monomial));
            fputs(t > 0 ? "+1" : i > 0 ? ",1" : "]{1", file);
            for (uint32_t v = 0; v < system->variables; v++) {
                fprintf(file, "*%c^%" PRId32, 'a' + v, exponents.of[v] + shift);
            }
        }
    }
    fputs("}\n", file);
    assert_int_equal(fclose(file), 0);
    char line[128];
    snprintf(line, sizeof line, "gfan _mixedvolume <%s 2>/dev/null", path);
    FILE *pipe = popen(line, "r");
    assert_non_null(pipe);
    const bool answered = fgets(line, sizeof line, pipe) != NULL;
    const int status = pclose(pipe);
    unlink(path);
    if (!answered || status != 0) {
        fail_msg("gfan failed, or is not installed");
    }
    return strtoull(line, NULL, 10);
}

static void mixed_volumes_equal_gfans(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {1};
    size_t positive = 0;
    for (uint32_t trial = 0; trial < 180; trial++) {
        const uint32_t variables = 2 + sgb_random_below(&random, 4);
        const int32_t low = trial % 5 == 0 ? -2 : 0;
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_monomials) support = {0};
        assert_ok(context, sgb_system_init(context, &system, SGB_GF(65521), variables, NULL));
        for (uint32_t i = 0; i < variables; i++) {
            if (i == 0 || trial % 3 != 0) {
                sgb_monomials_clear(&support);
                test_random_support(context, &support, &random, variables,
                                    2 + sgb_random_below(&random, 10), low,
                                    1 + (int32_t)(trial % 7));
            }
            /* Every other unmixed system has gaps. */
            SGB_SCOPED(sgb_monomials) own = {0};
            for (uint32_t m = 0; m < support.count; m++) {
                if (m == 0 || trial % 6 != 0 || sgb_random_below(&random, 7) != 0) {
                    test_insert_exponents(context, &own,
                                          test_exponents_of(sgb_monomials_at(&support, m)));
                }
            }
            test_add_generic(context, &system, &own, &random);
        }
        const uint64_t volume = mixed_volume(context, &system);
        assert_of_system(context, &system, volume == gfans_mixed_volume(&system, -low));
        positive += volume > 0;
    }
    assert_true(positive > 130);
}

/* The groups are (a, b), (c) and (d), and a polynomial may leave any of them out. */
static void products_with_gaps_have_gfans_mixed_volume(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {2};
    for (uint32_t trial = 0; trial < 80; trial++) {
        SGB_SCOPED(sgb_system) system = {0};
        assert_ok(context, sgb_system_init(context, &system, SGB_GF(65521), 4, NULL));
        for (uint32_t i = 0; i < 4; i++) {
            const uint32_t groups = 1 + sgb_random_below(&random, 7);
            SGB_SCOPED(sgb_monomials) own = {0};
            for (int32_t m = 0; m < 12; m++) {
                const test_exponents point = {{m % 3 == 1, m % 3 == 2, m / 3 % 2, m / 6}};
                const uint32_t used = (m % 3 > 0 ? 1U : 0) | (uint32_t)(m / 3) << 1;
                if ((used & ~groups) == 0 &&
                    (m == 0 || sgb_random_below(&random, 3 + trial % 8) != 0)) {
                    test_insert_exponents(context, &own, point);
                }
            }
            test_add_generic(context, &system, &own, &random);
        }
        assert_of_system(context, &system,
                         mixed_volume(context, &system) == gfans_mixed_volume(&system, 0));
    }
}

/* Twelve players of two strategies have as many equilibria as there are derangements. One of the
 * 24,576 coefficients is often zero, and the mixed cells are far too many to list. */
static void a_missing_vertex_leaves_the_bezout_number(void **state)
{
    enum {
        PLAYERS = 12
    };
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    assert_ok(context, sgb_system_init(context, &system, SGB_GF(65521), PLAYERS, NULL));
    for (uint32_t i = 0; i < PLAYERS; i++) {
        for (uint32_t others = i == 0; others < 1U << PLAYERS; others++) {
            sgb_factor factors[PLAYERS];
            sgb_monomial monomial = {factors, 0};
            for (uint32_t v = 0; v < PLAYERS; v++) {
                factors[monomial.count] = (sgb_factor){v, 1};
                monomial.count += others >> v & 1;
            }
            assert_ok(context, sgb_system_add_term(context, &system, monomial, ~others >> i & 1));
        }
        assert_ok(context, sgb_system_end_polynomial(context, &system));
    }
    fmpz_t volume;
    fmpz_init(volume);
    assert_ok(context, sgb_mixed_volume(context, volume, &system, false, 1e10));
    assert_int_equal(fmpz_get_ui(volume), 176214841);
    fmpz_clear(volume);
}

static void mixed_volumes_pass_64_bits(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    fmpz_t volume;
    char digits[64];
    fmpz_init(volume);
    test_system_from(context, &system, "x,y,z",
                     "x^1000000000+1, y^2000000000+x^1000000000+1, z^700000000+x^1000000000");
    assert_ok(context, sgb_mixed_volume(context, volume, &system, false, INFINITY));
    assert_string_equal(fmpz_get_str(digits, 10, volume), "1400000000000000000000000000");
    fmpz_clear(volume);
}

/* Words count the semigroup's monomials, and a polygon's lattice points are a normal semigroup. */
static void the_ehrhart_series_counts_the_monomials_of_a_polygon(void **state)
{
    sgb_context *context = *state;
    for (int32_t radius = 1; radius < 30; radius += 3) {
        SGB_SCOPED(sgb_monomials) points = {0};
        for (int32_t i = 0; i < 13 * 13; i++) {
            const int32_t x = i % 13 - 6;
            const int32_t y = i / 13 - 6;
            if (x * x + x * y + 2 * y * y <= radius + 1) {
                test_insert_exponents(context, &points, (test_exponents){{x, x + y, 2 * y}});
            }
        }
        SGB_SCOPED(sgb_triangulation) cells = {0};
        SGB_SCOPED(sgb_words) words = {0};
        assert_ok(context, sgb_triangulate(context, &cells, 3, &points,
                                           (sgb_triangulation_limits){3, INFINITY, true}));
        assert_int_equal(cells.dimension, 2);
        assert_ok(context, sgb_words_init(context, &words, &points));
        for (uint32_t d = 1; d < 5; d++) {
            SGB_SCOPED(sgb_monomials) products = {0};
            test_support_power(context, &products, &points, d);
            assert_ok(context, sgb_words_advance(context, &words, false));
            double count = 0;
            for (uint32_t k = 0; k <= SGB_MIN(d, 2); k++) {
                count += cells.numerator[k] * sgb_simplex_point_count(2, d - k);
            }
            assert_int_equal(words.layers[d].count, products.count);
            assert_int_equal((uint64_t)count, products.count);
        }
    }
}

typedef enum degeneracy {
    GENERIC,
    SMALL_COEFFICIENTS, /* 1 and -1 */
    SHARED_FACE,        /* the polynomials differ in two terms only */
    OVERDETERMINED,
    DEGENERACY_COUNT,
} degeneracy;

static void draw_system(sgb_context *context, sgb_system *system, uint32_t prime, uint32_t trial)
{
    sgb_random random = {trial};
    const uint32_t variables = 2 + sgb_random_below(&random, 3);
    const degeneracy kind = trial / 5 % DEGENERACY_COUNT;
    const int32_t low = sgb_random_below(&random, 3) == 0 ? -1 : 0;
    SGB_SCOPED(sgb_monomials) support = {0};
    test_insert_exponents(context, &support, (test_exponents){{0}});
    test_random_support(context, &support, &random, variables,
                        variables + 1 + sgb_random_below(&random, 4), low,
                        low + (variables < 4 ? 3 : 2) - (variables > 2 && low < 0));
    assert_ok(context, sgb_system_init(context, system, SGB_GF(prime), variables, NULL));
    for (uint32_t i = 0; i < variables + (kind == OVERDETERMINED); i++) {
        sgb_random shared = {trial};
        sgb_residue sum = 0;
        for (uint32_t m = support.count; m-- > 0;) {
            sgb_residue c =
                sgb_random_below(kind == SHARED_FACE && m > 2 + i ? &shared : &random, prime);
            c = kind != SMALL_COEFFICIENTS ? c : c % 2 == 0 ? 1 : prime - 1;
            c = kind == OVERDETERMINED && m == 0 ? sgb_field_negate(SGB_GF(prime), sum) : c;
            sum = sgb_field_add(SGB_GF(prime), sum, c);
            assert_ok(context,
                      sgb_system_add_term(context, system, sgb_monomials_at(&support, m), c));
        }
        assert_ok(context, sgb_system_end_polynomial(context, system));
    }
}

static void degrees_equal_singulars_on_random_supports(void **state)
{
    enum {
        TRIALS = 240
    };
    static const uint32_t primes[] = {2, 3, 101, 65521, 2147483647};
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    long degrees[TRIALS];
    size_t finite = 0;
    size_t walked = 0;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        draw_system(context, &system, primes[trial % SGB_COUNT_OF(primes)], trial);
        const bool torus = trial % 2 == 0 || sgb_system_is_laurent(&system);
        assert_ok(context, solve(context, &answer, &system, SGB_WALK, torus));
        test_check_points(context, &system, torus, &answer);
        test_ask_degree(&script, &system, answer.ring);
        degrees[trial] = answer.verdict == SGB_INFINITELY_MANY ? -1 : (long)answer.degree;
        finite += degrees[trial] >= 0;
        walked += degrees[trial] >= 0 && answer.algorithm == SGB_WALK;
        if (torus && system.field.prime > 1U << 30 && trial / 5 % DEGENERACY_COUNT == GENERIC &&
            degrees[trial] >= 0) {
            assert_of_system(context, &system, answer.degree == mixed_volume(context, &system));
            assert_of_system(context, &system, answer.algorithm == SGB_WALK);
        }
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        assert_int_equal(degrees[trial], test_singular_read_number(&cursor));
    }
    print_message("the walk finished %zu of %zu finite systems\n", walked, finite);
    assert_true(finite > TRIALS / 2 && walked >= finite * 4 / 5);
}

/* The monomials x^a y_j with w a + shift_j at most the degree, in shuffled variables. */
typedef struct graded_case {
    uint32_t variables, own; /* the first `own` are the x */
    uint32_t weights[6], first_shift;
    uint32_t degrees[7];
} graded_case;

static void draw_graded(sgb_context *context, sgb_system *system, const graded_case *shape)
{
    const uint32_t n = shape->variables;
    sgb_random random = {n};
    assert_ok(context, sgb_system_init(context, system, SGB_GF(65521), n, NULL));
    for (size_t i = 0; i < SGB_COUNT_OF(shape->degrees) && shape->degrees[i] > 0; i++) {
        SGB_SCOPED(sgb_monomials) support = {0};
        uint32_t a[7] = {0};
        while (a[n] == 0) {
            test_exponents exponents = {{0}};
            uint32_t degree = 0;
            uint32_t linear = 0;
            for (uint32_t v = 0; v < n; v++) {
                exponents.of[(v + 2) % n] = (int32_t)a[v];
                degree += a[v] * shape->weights[v];
                linear += v >= shape->own ? a[v] : 0;
            }
            if (linear <= 1 &&
                degree + (linear == 0 ? shape->first_shift : 0) <= shape->degrees[i]) {
                test_insert_exponents(context, &support, exponents);
            }
            for (uint32_t v = 0; ++a[v] > (v < shape->own ? shape->degrees[i] : 1) && v < n; v++) {
                a[v] = 0;
            }
        }
        test_add_generic(context, system, &support, &random);
    }
}

static void weights_and_shifts_are_found_in_mixed_systems(void **state)
{
    static const graded_case cases[] = {
        {4, 4, {1, 1, 2, 3}, 0, {6, 6, 6, 6}},
        {4, 4, {1, 2, 2, 4}, 0, {4, 8, 8, 12}},
        {3, 3, {2, 3, 6}, 0, {12, 18, 12}},
        {4, 4, {1, 1, 2, 3}, 0, {5, 6, 7, 6, 4}},
        {6, 2, {1, 1, 0, 1, 2, 3}, 2, {3, 3, 3, 3, 3, 3}},
        {6, 2, {1, 1, 0, 1, 2, 0}, 1, {3, 4, 3, 5, 2, 3}},
        {5, 3, {1, 1, 2, 2, 0}, 2, {4, 6, 4, 4, 6}},
        {5, 3, {1, 1, 1, 2, 1}, 0, {3, 3, 3, 3, 3}},
        {5, 3, {1, 1, 1, 2, 1}, 0, {3, 3, 4, 3, 3, 3}},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        SGB_SCOPED(sgb_walk_plan) plan = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        draw_graded(context, &system, &cases[i]);
        assert_ok(context,
                  sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
        assert_ok(context, sgb_walk_plan_init(context, &plan, &embedding, INFINITY));
        assert_true(plan.kind == SGB_WALK_WEIGHTED || plan.kind == SGB_WALK_SHIFTED);
        assert_true(plan.density == 1);
        assert_ok(context, solve(context, &answer, &system, SGB_WALK, false));
        assert_int_equal(answer.algorithm, SGB_WALK);
        const bool is_square = system.count == system.variables;
        assert_int_equal(answer.degree, is_square ? mixed_volume(context, &system) : 0);
        assert_true(!is_square || plan.solutions == (double)answer.degree);
    }
}

/* The cycles have relations of degree 3 and 5, which are listed, and 6, which shows as a degree
 * fall. The two far triangles make a semigroup that is not normal. The weights do not divide the
 * degrees, so those walks go by sparse degree, from its Macaulay matrix. */
static void each_family_is_walked_to_its_volume(void **state)
{
    static const struct {
        const char *family;
        uint32_t parameters[20];
        size_t count;
    } cases[] = {
        {"cross", {7, 7}, 2},
        {"root", {4, 4}, 2},
        {"squarefree", {5, 3, 5}, 3},
        {"weighted", {3, 7, 1, 2, 4}, 5},
        {"weighted", {4, 5, 1, 1, 2, 2}, 6},
        {"cycle", {6, 6}, 2},
        {"cycle", {10, 10}, 2},
        {"cycle", {12, 12}, 2},
        {"graph", {9, 14, 9}, 3},
        {"edges", {7, 7, 1, 2, 2, 3, 1, 3, 3, 4, 4, 5, 5, 6, 6, 7, 5, 7}, 18},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        const sgb_generate_options options = {cases[i].family, cases[i].parameters, cases[i].count,
                                              1, 0};
        assert_ok(context, sgb_generate(context, &system, NULL, &options));
        assert_ok(context, solve(context, &answer, &system, SGB_WALK, false));
        assert_int_equal(answer.algorithm, SGB_WALK);
        assert_int_equal(answer.degree, mixed_volume(context, &system));
        assert_true(answer.listed > 0);
    }
}

/* The first is degenerate on a face, and the second has a relation of high degree. */
static void a_walk_that_cannot_settle_hands_over_early(void **state)
{
    static const struct {
        const char *variables, *polynomials;
        bool torus;
    } cases[] = {
        {"x,y,z", "x*y+2*x*z+3*y*z+4*x*y*z, x*y+2*x*z+3*y*z+5*x*y*z^2, x^2*y+x*z+y^2*z+x*y*z",
         true},
        {"x,y,z,u", "2*x^90, z+x^2+1, 2*u+x^3, y+x^3+1", false},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        SGB_SCOPED(sgb_answer) expected = {0};
        test_system_from(context, &system, cases[i].variables, cases[i].polynomials);
        assert_ok(context,
                  sgb_runtime_init(&runtime, context, &system.field, &(sgb_runtime_options){0}));
        assert_ok(context, sgb_solve(&runtime, &answer, &system,
                                     &(sgb_options){
                                         SGB_WALK, {.torus = cases[i].torus}, .max_solutions = 1}));
        assert_ok(context, solve(context, &expected, &system, SGB_CLASSICAL_F5, cases[i].torus));
        assert_int_equal(answer.degree, expected.degree);
        assert_true(sgb_work_done(&runtime) < 2e9);
    }
}

/* A triangle and one point inside it: the semigroup's one relation has degree 11. */
static void a_semigroup_with_gaps_is_planned_for_its_volume(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(sgb_walk_plan) plan = {0};
    test_system_from(context, &system, "x,y", "x^3+2*y^2+3*x^-1*y^-1+4, 5*x^3+y^2+7*x^-1*y^-1+2");
    assert_ok(context,
              sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
    assert_ok(context, sgb_walk_plan_init(context, &plan, &embedding, INFINITY));
    assert_true(plan.solutions == 11);
}

static sgb_status walk_a_triangle(sgb_context *context, const void *argument)
{
    SGB_SCOPED(sgb_answer) answer = {0};
    return solve(context, &answer, argument, SGB_WALK, true);
}

static void refused_allocations_leak_nothing(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    test_system_from(context, &system, "x,y", "x+2*y+3*x^-1*y^-1+4, 5*x+y+7*x^-1*y^-1+2");
    test_each_allocation_failure(walk_a_triangle, &system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(mixed_volumes_equal_gfans),
        context_test(products_with_gaps_have_gfans_mixed_volume),
        context_test(a_missing_vertex_leaves_the_bezout_number),
        context_test(mixed_volumes_pass_64_bits),
        context_test(the_ehrhart_series_counts_the_monomials_of_a_polygon),
        context_test(degrees_equal_singulars_on_random_supports),
        context_test(weights_and_shifts_are_found_in_mixed_systems),
        context_test(each_family_is_walked_to_its_volume),
        context_test(a_walk_that_cannot_settle_hands_over_early),
        context_test(a_semigroup_with_gaps_is_planned_for_its_volume),
        context_test(refused_allocations_leak_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
