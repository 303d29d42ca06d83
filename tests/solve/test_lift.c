#include <math.h>

/* The inverse of the monomial map, from a relaxation of dimension 1. */
#include <string.h>

#include "base/memory.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "solve/certify/certify.h"

/* Each polynomial is a monomial, less a constant or not. The relaxation gives each monomial its
 * value, and treats them as generators even where one is a product of others. */
static sgb_status solve_fibre(sgb_context *context, sgb_answer *answer, const sgb_system *system,
                              bool torus, size_t limit)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_semigroup) semigroup = {.variables = system->variables};
    SGB_SCOPED(sgb_quotient) relaxation = {&semigroup, .dimension = 1};
    SGB_TRY(sgb_runtime_init(&runtime, context, &system->field, &(sgb_runtime_options){0}));
    SGB_TRY(sgb_matrix_init(&runtime, &relaxation.coordinates, 1 + system->count, 1));
    sgb_matrix_set(&relaxation.coordinates, 0, 0, 1);
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        uint32_t number = 0;
        sgb_residue value = 0;
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
            if (monomial.count > 0) {
                SGB_TRY(sgb_monomials_insert(context, &semigroup.generators, monomial, &number));
            } else {
                value = system->field.prime - f.terms[j].coefficient;
            }
        }
        sgb_matrix_set(&relaxation.coordinates, 1 + number, 0, value);
    }
    relaxation.coordinates.rows = 1 + semigroup.generators.count;
    const sgb_options options = {.max_solutions = limit};
    sgb_certifier certifier = {&runtime, system, torus, &options, .answer = answer};
    sgb_ruling ruling = {0};
    SGB_TRY(sgb_certify(&certifier, &relaxation, INFINITY, &ruling));
    assert_true(ruling.is_accepted);
    return SGB_OK;
}

static void add_equation(sgb_context *context, sgb_system *system, sgb_monomial monomial,
                         sgb_residue value)
{
    if (monomial.count > 0 && sgb_monomials_find(&system->monomials, monomial) == SGB_ABSENT) {
        assert_ok(context, sgb_system_add_term(context, system, monomial, 1));
        assert_ok(context,
                  sgb_system_add_term(context, system, (sgb_monomial){0},
                                      (system->field.prime - value) % system->field.prime));
        assert_ok(context, sgb_system_end_polynomial(context, system));
    }
}

/* Values at a random point, with one in six of them changed. */
static void draw_fibre(sgb_context *context, sgb_system *system, uint32_t prime, sgb_random *random)
{
    const uint32_t variables = 1 + sgb_random_below(random, prime > 7 ? 3 : 5);
    const uint32_t highest = 1 + sgb_random_below(random, variables > 3 ? 2 : 6);
    assert_ok(context, sgb_system_init(context, system, SGB_GF(prime), variables, NULL));
    sgb_residue point[5];
    for (uint32_t v = 0; v < variables; v++) {
        point[v] = sgb_random_below(random, 5) == 0 ? 0 : sgb_random_below(random, prime);
    }
    for (uint32_t left = variables + sgb_random_below(random, 3); left > 0; left--) {
        sgb_factor factors[5];
        sgb_monomial monomial = {factors, 0};
        for (uint32_t v = 0; v < variables; v++) {
            if (sgb_random_below(random, 5) < 3) {
                factors[monomial.count++] =
                    (sgb_factor){v, 1 + (int32_t)sgb_random_below(random, highest)};
            }
        }
        add_equation(context, system, monomial,
                     sgb_random_below(random, 6) == 0
                         ? sgb_random_below(random, prime)
                         : sgb_monomial_value(monomial, point, SGB_GF(prime)));
    }
}

static void fibres_agree_with_exhaustion_and_singular(void **state)
{
    sgb_context *context = *state;
    enum {
        CASES = 900
    };
    static const uint32_t primes[] = {2, 3, 5, 7, 13, 17};
    sgb_verdict verdicts[CASES];
    long degrees[CASES];
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    for (size_t i = 0; i < CASES; i++) {
        sgb_random random = {i};
        const bool torus = sgb_random_below(&random, 3) == 0;
        const size_t limit = sgb_random_below(&random, 2) ? sgb_random_below(&random, 8) : 5000;
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        draw_fibre(context, &system, primes[i % SGB_COUNT_OF(primes)], &random);
        assert_ok(context, solve_fibre(context, &answer, &system, torus, limit));
        test_check_by_exhaustion(context, &system, torus, limit, &answer);
        test_ask_degree(&script, &system, torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL);
        verdicts[i] = answer.verdict;
        degrees[i] = torus && answer.has_degree ? (long)answer.degree : -1;
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    size_t seen[3] = {0};
    for (size_t i = 0; i < CASES; i++) {
        const long degree = test_singular_read_number(&cursor);
        assert_int_equal(verdicts[i], degree < 0   ? SGB_INFINITELY_MANY
                                      : degree > 0 ? SGB_FINITELY_MANY
                                                   : SGB_NO_SOLUTION);
        assert_true(degrees[i] < 0 || degrees[i] == degree);
        seen[verdicts[i]]++;
    }
    assert_true(seen[0] > CASES / 10 && seen[1] > CASES / 10 && seen[2] > CASES / 10);
}

static void a_huge_fibre_is_counted_and_its_first_points_listed(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    assert_ok(context, sgb_system_init(context, &system, SGB_GF(65521), 100, NULL));
    for (uint32_t v = 0; v < 100; v++) {
        add_equation(context, &system, (sgb_monomial){&(sgb_factor){v, 2}, 1}, 9);
    }
    assert_ok(context, solve_fibre(context, &answer, &system, false, 50));
    test_check_points(context, &system, false, &answer);
    assert_string_equal(answer.count, "1267650600228229401496703205376");
    assert_int_equal(answer.listed, 50);
    for (size_t i = 0; i < 50; i++) {
        for (size_t v = 0; v < 100; v++) {
            const bool negative = 99 - v < 6 && (i >> (99 - v)) % 2 == 1;
            assert_int_equal(answer.points[i * 100 + v], negative ? 65518 : 3);
        }
    }
}

static void large_primes_and_exponents_are_lifted(void **state)
{
    sgb_context *context = *state;
    static const struct {
        const char *text, *count;
        size_t listed;
    } cases[] = {
        {"x / 4294967291 / x^10-1024", "10", 10},
        {"x / 4294967087 / x^2-4", "2", 2}, /* p - 1 is twice a prime */
        {"x,y / 65521 / x^65520-1, y^65520-1", "4292870400", 20},
        {"x,y / 2147483647 / x^462*y^-924-1, y^331-1", "152922", 20},
        {"a,b,c,d,e / 101 / a^50000*b-1, b^50000*c-1, c^50000*d-1, d^50000*e-1, e^3*a^20-1", "20",
         20},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_parse_system(context, &system, cases[i].text);
        assert_ok(context, solve_fibre(context, &answer, &system, true, 20));
        test_check_points(context, &system, true, &answer);
        assert_string_equal(answer.count, cases[i].count);
        assert_int_equal(answer.listed, cases[i].listed);
    }
}

static void each_component_of_a_family_has_a_point_and_a_dimension(void **state)
{
    sgb_context *context = *state;
    static const struct {
        const char *text;
        size_t listed;
        sgb_residue points[16];
        uint32_t dimensions[4];
    } cases[] = {
        {"x,y / 7 / x*y-3", 1, {1, 3}, {1}},
        {"x,y / 7 / x^2-4", 2, {2, 1, 5, 1}, {1, 1}},
        {"x,y / 7 / x^2-3", 0, {0}, {0}},
        {"x,y,z / 7 / x*y, x*z", 2, {0, 1, 1, 1, 0, 0}, {2, 1}},
        {"a,b,c,d / 7 / a*b, b*c, c*d", 3, {0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1, 0}, {2, 2, 2}},
        {"a,b,c,d / 7 / a*b-2, a*c, d*c", 1, {1, 2, 0, 1}, {2}},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_parse_system(context, &system, cases[i].text);
        assert_ok(context, solve_fibre(context, &answer, &system, false, 100));
        assert_int_equal(answer.verdict, SGB_INFINITELY_MANY);
        assert_int_equal(answer.listed, cases[i].listed);
        assert_memory_equal(answer.points, cases[i].points,
                            answer.listed * system.variables * sizeof(sgb_residue));
        assert_memory_equal(answer.family_dimensions, cases[i].dimensions,
                            answer.listed * sizeof(uint32_t));
    }
}

static void a_hard_covering_problem_still_gives_points(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    sgb_random random = {1};
    assert_ok(context, sgb_system_init(context, &system, SGB_GF(7), 300, NULL));
    for (size_t i = 0; i < 900; i++) {
        const uint32_t first = sgb_random_below(&random, 299);
        const uint32_t second = first + 1 + sgb_random_below(&random, 299 - first);
        const sgb_factor edge[] = {{first, 1}, {second, 1}};
        add_equation(context, &system, (sgb_monomial){edge, 2}, 0);
    }
    assert_ok(context, solve_fibre(context, &answer, &system, false, SIZE_MAX));
    assert_int_equal(answer.verdict, SGB_INFINITELY_MANY);
    assert_true(answer.listed > 0);
    test_check_points(context, &system, false, &answer);
}

static sgb_status lift_job(sgb_context *context, const void *system)
{
    SGB_SCOPED(sgb_answer) answer = {0};
    return solve_fibre(context, &answer, system, false, 3);
}

static void each_allocation_may_fail(void **state)
{
    static const char *const texts[] = {
        "a,b,c,d,e / 13 / a^2*b^4-1, a^6*b^3-1, a*c-2, d*e",
        "x,y / 7 / x^2-3, y^2",
    };
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_parse_system(*state, &system, texts[i]);
        test_each_allocation_failure(lift_job, &system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(fibres_agree_with_exhaustion_and_singular),
        context_test(a_huge_fibre_is_counted_and_its_first_points_listed),
        context_test(large_primes_and_exponents_are_lifted),
        context_test(each_component_of_a_family_has_a_point_and_a_dimension),
        context_test(a_hard_covering_problem_still_gives_points),
        context_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
