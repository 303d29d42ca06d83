/* Every algorithm's answers against trying every point, and against Singular. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/generate/generate.h"
#include "helpers/fields.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "solve/solve.h"

enum {
    MOST_POINTS = 30000, /* that are tried one by one */

    /* These only shorten the runs that would give up anyway. */
    MOST_WALK_DEGREE = 16,
    MATRIX_F5_BUDGET = 26, /* degree times variables */
};

/* For a longer search: SGB_TEST_ROUND=1, 2, ... draws other systems. */
static uint64_t first_seed(void)
{
    const char *round = getenv("SGB_TEST_ROUND");
    return round != NULL ? strtoull(round, NULL, 10) << 32 : 0;
}

static bool may_give_up(sgb_algorithm algorithm)
{
    return algorithm == SGB_MATRIX_F5 || algorithm == SGB_WALK;
}

/* False if an algorithm that need not finish has given up. */
static bool solve(sgb_context *context, sgb_answer *answer, const sgb_system *system,
                  const sgb_options *options)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context,
              sgb_runtime_init(&runtime, context, &system->field, &(sgb_runtime_options){0}));
    const sgb_status status = sgb_solve(&runtime, answer, system, options);
    assert_of_system(context, system,
                     status == SGB_OK || (status == SGB_LIMIT && may_give_up(options->algorithm)));
    return status == SGB_OK;
}

typedef struct trial {
    sgb_system system;
    bool torus;
    bool finished[SGB_ALGORITHM_COUNT];
    sgb_answer answers[SGB_ALGORITHM_COUNT];
} trial;

static void trial_clear(trial *self)
{
    for (size_t a = 0; a < SGB_ALGORITHM_COUNT; a++) {
        sgb_answer_clear(&self->answers[a]);
    }
    sgb_system_clear(&self->system);
}

static bool names_semigroup(const trial *self)
{
    bool named = false;
    for (size_t a = 0; a < SGB_ALGORITHM_COUNT; a++) {
        named = named || (self->finished[a] && self->answers[a].ring == SGB_RING_SEMIGROUP);
    }
    return named;
}

static bool same_points(const sgb_answer *a, const sgb_answer *b, size_t variables)
{
    return a->verdict == b->verdict &&
           (a->verdict == SGB_INFINITELY_MANY ||
            (strcmp(a->count, b->count) == 0 && a->listed == b->listed &&
             memcmp(a->points, b->points, a->listed * variables * sizeof *a->points) == 0));
}

static void run_trial(sgb_context *context, trial *self, size_t limit, sgb_text *script)
{
    const sgb_system *system = &self->system;
    const uint32_t most_degree[SGB_ALGORITHM_COUNT] = {
        [SGB_MATRIX_F5] = MATRIX_F5_BUDGET / system->variables, [SGB_WALK] = MOST_WALK_DEGREE};
    for (sgb_algorithm a = 0; a < SGB_ALGORITHM_COUNT; a++) {
        const sgb_options options = {
            a, {.torus = self->torus}, most_degree[a], .max_solutions = limit};
        sgb_answer *answer = &self->answers[a];
        self->finished[a] = solve(context, answer, system, &options);
        if (!self->finished[a]) {
            continue;
        }
        assert_of_system(context, system, same_points(answer, self->answers, system->variables));
        if (pow((double)system->field.size, system->variables) <= MOST_POINTS &&
            (a == 0 || answer->verdict == SGB_INFINITELY_MANY)) {
            test_check_by_exhaustion(context, system, self->torus, limit, answer);
        } else {
            test_check_points(context, system, self->torus, answer);
        }
    }
    test_ask_degree(script, system, self->torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL);
    if (names_semigroup(self)) {
        test_ask_degree(script, system, SGB_RING_SEMIGROUP);
    }
}

static void compare_degrees(sgb_context *context, const trial *self, const char **cursor)
{
    const sgb_system *system = &self->system;
    const long degree = test_singular_read_number(cursor);
    const long in_semigroup = names_semigroup(self) ? test_singular_read_number(cursor) : -1;
    const sgb_verdict verdict = degree < 0   ? SGB_INFINITELY_MANY
                                : degree > 0 ? SGB_FINITELY_MANY
                                             : SGB_NO_SOLUTION;
    for (size_t a = 0; a < SGB_ALGORITHM_COUNT; a++) {
        const sgb_answer *answer = &self->answers[a];
        if (self->finished[a]) {
            const long expected = answer->ring == SGB_RING_SEMIGROUP ? in_semigroup : degree;
            assert_of_system(context, system, answer->verdict == verdict);
            assert_of_system(context, system,
                             answer->dimension == self->answers[SGB_PURE_F5].dimension);
            assert_of_system(context, system,
                             a == SGB_MATRIX_F5 || answer->ring != SGB_RING_SEMIGROUP);
            assert_of_system(context, system, (answer->ring == SGB_RING_TORUS) == self->torus);
            assert_of_system(context, system,
                             (answer->has_degree ? (long)answer->degree : -1) == expected);
        }
    }
}

/* Initialises system number `index` of a series. */
typedef void drawer(sgb_context *context, sgb_system *system, size_t index, const sgb_field *field,
                    sgb_random *random);

static void draw_any_kind(sgb_context *context, sgb_system *system, size_t index,
                          const sgb_field *field, sgb_random *random)
{
    test_draw_system(context, system, index % TEST_KIND_COUNT, field, random);
}

static void draw_square_family(sgb_context *context, sgb_system *system, size_t index,
                               const sgb_field *field, sgb_random *random)
{
    static const struct {
        const char *name;
        size_t count;
        uint32_t parameters[3];
    } families[] = {
        {"bilinear", 3, {2, 3, 5}}, {"bilinear", 3, {3, 3, 6}},  {"bilinear", 3, {2, 4, 7}},
        {"bilinear", 3, {1, 5, 6}}, {"bidegree", 3, {1, 3, 4}},  {"bidegree", 3, {2, 2, 4}},
        {"bidegree", 3, {2, 3, 6}}, {"fewnomial", 3, {4, 7, 4}}, {"fewnomial", 3, {5, 8, 5}},
        {"katsura", 1, {4}},        {"cyclic", 1, {4}},          {"eco", 1, {5}},
    };
    index %= SGB_COUNT_OF(families);
    const sgb_generate_options options = {families[index].name, families[index].parameters,
                                          families[index].count, sgb_random_next(random), field};
    assert_ok(context, sgb_generate(context, system, NULL, &options));
}

static void compare_on_seeded_systems(sgb_context *context, drawer *draw, const char *const *fields,
                                      uint32_t field_count, size_t count)
{
    SGB_SCRATCH trial *trials = NULL;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    assert_ok(context, SGB_NEW(context, &trials, count));
    for (size_t i = 0; i < count; i++) {
        sgb_random random = {first_seed() + i + test_field(context, fields[0]).size * count};
        const sgb_field field = test_field(context, fields[sgb_random_below(&random, field_count)]);
        draw(context, &trials[i].system, i, &field, &random);
        trials[i].torus =
            sgb_random_below(&random, 4) == 0 || sgb_system_is_laurent(&trials[i].system);
        run_trial(context, &trials[i], sgb_random_below(&random, 4) == 0 ? 2 : 5000, &script);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    size_t verdicts[3] = {0};
    size_t finished[SGB_ALGORITHM_COUNT] = {0};
    for (size_t i = 0; i < count; i++) {
        compare_degrees(context, &trials[i], &cursor);
        verdicts[trials[i].answers[0].verdict]++;
        for (size_t a = 0; a < SGB_ALGORITHM_COUNT; a++) {
            finished[a] += trials[i].finished[a];
        }
        trial_clear(&trials[i]);
    }
    print_message("%zu none, %zu finite, %zu infinite; matrix-f5 finished %zu and walk %zu\n",
                  verdicts[0], verdicts[1], verdicts[2], finished[SGB_MATRIX_F5],
                  finished[SGB_WALK]);
    assert_true(verdicts[SGB_FINITELY_MANY] > count / 4 &&
                verdicts[SGB_INFINITELY_MANY] > count / 50);
    assert_true(finished[SGB_MATRIX_F5] > count / 2 && finished[SGB_WALK] > count / 2);
}

static void answers_are_right_over_tiny_fields(void **state)
{
    static const char *const fields[] = {"2", "3", "5", "7", "11", "13"};
    compare_on_seeded_systems(*state, draw_any_kind, fields, SGB_COUNT_OF(fields), 900);
}

static void answers_are_right_over_large_fields(void **state)
{
    static const char *const fields[] = {"251", "32003", "65521", "65537", "2147483647"};
    compare_on_seeded_systems(*state, draw_any_kind, fields, SGB_COUNT_OF(fields), 270);
}

static void answers_are_right_modulo_primes_of_a_word(void **state)
{
    static const char *const fields[] = {TEST_WIDE_PRIMES};
    compare_on_seeded_systems(*state, draw_any_kind, fields, SGB_COUNT_OF(fields), 135);
}

static void answers_are_right_over_binary_fields(void **state)
{
    static const char *const fields[] = {TEST_BINARY_FIELDS};
    compare_on_seeded_systems(*state, draw_any_kind, fields, SGB_COUNT_OF(fields), 360);
    compare_on_seeded_systems(*state, draw_square_family, fields, SGB_COUNT_OF(fields), 48);
}

static void square_families_are_solved_in_full(void **state)
{
    static const char *const fields[] = {"2", "3", "5", "7", "31", "65521"};
    compare_on_seeded_systems(*state, draw_square_family, fields, SGB_COUNT_OF(fields), 180);
}

static void awkward_inputs_have_their_known_answers(void **state)
{
    sgb_context *context = *state;
    static const struct {
        const char *text;
        sgb_verdict verdict;
        size_t count;
        sgb_residue points[8];
        size_t degree; /* in the polynomial ring, if it is not 0 */
    } cases[] = {
        {"x,y / 17 / 0, x-3, 17*y, y-x", SGB_FINITELY_MANY, 1, {3, 3}, 1},
        {"x / 17 / 0", SGB_INFINITELY_MANY, 0, {0}, 0},
        {"x / 11 / 5*x+1-3*x", SGB_FINITELY_MANY, 1, {5}, 1},
        {"x,y / 11 / x*y*x-8, x-2", SGB_FINITELY_MANY, 1, {2, 2}, 1},
        {"x,y / 11 / x/3-1, 1/2*y-1", SGB_FINITELY_MANY, 1, {3, 2}, 1},
        {"x,y / 11 / -(x-1)^2, 2*(y-(x+1))", SGB_FINITELY_MANY, 1, {1, 2}, 2},
        {"x / 7 / x-100000000000000000000", SGB_FINITELY_MANY, 1, {2}, 1},
        {"a,ab,a_1 / 7 / ab-2, a_1-3, a-1", SGB_FINITELY_MANY, 1, {1, 2, 3}, 1},
        {"x,y / 2 / x*y+1, x", SGB_NO_SOLUTION, 0, {0}, 0},
        {"x,y / 7 / x+y-1, x+y-2", SGB_NO_SOLUTION, 0, {0}, 0},
        {"x / 7 / x^2+1", SGB_FINITELY_MANY, 0, {0}, 2},
        {"x,y / 7 / x^2-1, y^2-1", SGB_FINITELY_MANY, 4, {1, 1, 1, 6, 6, 1, 6, 6}, 4},
        {"x,y / 2 / x^2+x, y^2+y", SGB_FINITELY_MANY, 4, {0, 0, 0, 1, 1, 0, 1, 1}, 4},
        {"x,y / 7 / x^2, x*y, y^2", SGB_FINITELY_MANY, 1, {0, 0}, 3},
        {"x / 3 / x^3-2", SGB_FINITELY_MANY, 1, {2}, 3},
        {"x,y / 7 / x^-1-2, x*y^(-2)-1", SGB_FINITELY_MANY, 2, {4, 2, 4, 5}, 0},
        {"x,y / 7 / x*y-1, x*y+x-2", SGB_FINITELY_MANY, 1, {1, 1}, 1},
        {"x,y,z / 7 / x, x*y-1, x*z*(x*y-1)", SGB_NO_SOLUTION, 0, {0}, 0},
        {"x,y / 7 / 3", SGB_NO_SOLUTION, 0, {0}, 0},
        {"x,y / 7 / x^2+1", SGB_INFINITELY_MANY, 0, {0}, 0},
        {"x,y,z / 3 / 2+2*y*z+2*y^2*z+x*y*z, 1+x^2*z^2+x*y*z, 1+2*z^2+2*x^2*z^2+2*x*y*z",
         SGB_FINITELY_MANY,
         0,
         {0},
         8},
        /* The line y = 0 lies over a point of k[S] that is not rational. */
        {"x,y,z / 7 / x^2+x+3, y^2+y, y*z-y", SGB_INFINITELY_MANY, 0, {0}, 0},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases) * SGB_ALGORITHM_COUNT; i++) {
        const size_t c = i / SGB_ALGORITHM_COUNT;
        const sgb_options options = {i % SGB_ALGORITHM_COUNT, .max_solutions = 10};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_parse_system(context, &system, cases[c].text);
        if (!solve(context, &answer, &system, &options)) {
            continue;
        }
        assert_of_system(context, &system, answer.verdict == cases[c].verdict);
        if (answer.verdict == SGB_FINITELY_MANY) {
            assert_int_equal(answer.listed, cases[c].count);
            assert_memory_equal(answer.points, cases[c].points,
                                answer.listed * system.variables * sizeof *answer.points);
            assert_true(answer.ring != SGB_RING_POLYNOMIAL || answer.degree == cases[c].degree);
        }
    }
}

static bool lists_planted_values(const sgb_system *system, const sgb_answer *answer,
                                 const sgb_residue *planted)
{
    for (size_t i = 0; i < answer->listed; i++) {
        const sgb_residue *point = answer->points + i * system->variables;
        bool same = true;
        for (uint32_t m = 0; same && m < system->monomials.count; m++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, m);
            same = sgb_monomial_value(monomial, point, &system->field) ==
                   sgb_monomial_value(monomial, planted, &system->field);
        }
        if (same) {
            return true;
        }
    }
    return false;
}

static void planted_roots_are_found_over_small_fields(void **state)
{
    sgb_context *context = *state;
    static const uint32_t primes[] = {251, 31, 7};
    static const struct {
        const char *family;
        uint32_t parameters[3];
    } shapes[] = {
        {"bilinear", {2, 5, 10}},   {"bilinear", {3, 4, 11}},    {"bidegree", {1, 5, 7}},
        {"bidegree", {2, 4, 10}},   {"fewnomial", {10, 30, 25}}, {"fewnomial", {16, 32, 29}},
        {"fewnomial", {8, 24, 17}},
    };
    size_t runs = 0;
    size_t finished = 0;
    for (size_t i = 0; i < 10 * SGB_COUNT_OF(primes) * SGB_COUNT_OF(shapes); i++) {
        const size_t s = i % SGB_COUNT_OF(shapes);
        const sgb_generate_options family = {shapes[s].family, shapes[s].parameters, 3,
                                             first_seed() + i,
                                             SGB_GF(primes[i % SGB_COUNT_OF(primes)])};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCRATCH sgb_residue *planted = NULL;
        assert_ok(context, sgb_generate(context, &system, &planted, &family));
        for (sgb_algorithm a = 0; a < SGB_ALGORITHM_COUNT; a++) {
            if (a == SGB_WALK && strcmp(family.family, "fewnomial") == 0) {
                continue;
            }
            SGB_SCOPED(sgb_answer) answer = {0};
            runs++;
            if (solve(context, &answer, &system, &(sgb_options){a, .max_solutions = 1000})) {
                finished++;
                test_check_points(context, &system, false, &answer);
                assert_of_system(context, &system, lists_planted_values(&system, &answer, planted));
            }
        }
    }
    assert_true(finished > runs * 9 / 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(awkward_inputs_have_their_known_answers),
        context_test(answers_are_right_over_tiny_fields),
        context_test(answers_are_right_over_large_fields),
        context_test(answers_are_right_modulo_primes_of_a_word),
        context_test(answers_are_right_over_binary_fields),
        context_test(square_families_are_solved_in_full),
        context_test(planted_roots_are_found_over_small_fields),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
