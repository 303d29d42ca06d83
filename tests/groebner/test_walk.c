#include <string.h>

#include "groebner/walk/position.h"
#include "helpers/macaulay.h"
#include "helpers/matrices.h"
#include "helpers/products.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "solve/solve.h"

enum {
    MOST_POLYNOMIALS = 10
};

/* Square or overdetermined, with a planted point. Some have polynomials of lower multidegrees,
 * missing monomials, or one polynomial twice. */
static void draw_system(sgb_context *context, sgb_system *system, const sgb_field *field,
                        uint32_t variables, sgb_random *random)
{
    const test_product product = test_draw_product(random, variables);
    const bool mixed = sgb_random_below(random, 3) == 0;
    const uint32_t percent = sgb_random_below(random, 3) == 0 ? 60 : 100;
    sgb_residue point[TEST_MAX_VARIABLES];
    for (uint32_t v = 0; v < variables; v++) {
        point[v] = sgb_field_random(field, random);
    }
    assert_ok(context, sgb_system_init(context, system, field, variables, NULL));
    for (uint32_t i = variables + sgb_random_below(random, 3); i > 0; i--) {
        uint32_t degrees[TEST_MAX_VARIABLES] = {0};
        for (uint32_t b = 0; b < product.groups; b++) {
            degrees[b] = product.degrees[b] - (mixed && sgb_random_below(random, 4) == 0);
        }
        sgb_random same = *random;
        test_add_on_product(context, system, &product, degrees, percent, point, random);
        if (i == 1 && sgb_random_below(random, 4) == 0) {
            test_add_on_product(context, system, &product, degrees, percent, point, &same);
        }
    }
}

static size_t flint_dimension(sgb_context *context, const sgb_grading *grading,
                              const sgb_multidegree *degree)
{
    const sgb_system *system = grading->system;
    test_product product = {system->variables, grading->groups.count, {0}, {0}};
    memcpy(product.group_of, grading->groups.group_of, system->variables * sizeof(uint32_t));
    SGB_SCOPED(sgb_monomials) columns = {0};
    sgb_monomials multipliers[MOST_POLYNOMIALS] = {0};
    test_list_product(context, &columns, &product, degree->in);
    for (size_t i = 0; i < system->count; i++) {
        for (uint32_t b = 0; b < product.groups; b++) {
            product.degrees[b] =
                degree->in[b] - grading->classes[grading->class_of[i]].degree.in[b];
        }
        test_list_product(context, &multipliers[i], &product, product.degrees);
    }
    const size_t rank = test_macaulay_rank(context, system, multipliers, &columns);
    for (size_t i = 0; i < system->count; i++) {
        sgb_monomials_clear(&multipliers[i]);
    }
    return columns.count - rank;
}

/* Takes one step, in turns so short that it is set aside wherever it can be. */
static void take_step(sgb_runtime *runtime, sgb_walk_position *position, size_t *waits)
{
    sgb_guide guide = {0};
    assert_ok(runtime->context,
              sgb_walk_position_begin_step(runtime, position, position->grading, &guide));
    guide.foreseen = 0;
    while (guide.is_open) {
        sgb_guide_resume(&guide, guide.wanted);
        assert_ok(runtime->context, sgb_walk_position_advance(runtime, position, &guide));
        *waits += guide.is_open;
    }
}

static void dimensions_equal_flints_along_any_path(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {1};
    size_t turns = 0;
    size_t waits = 0;
    for (size_t trial = 0; trial < 200; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_grading) grading = {0};
        SGB_SCOPED(sgb_walk_position) position = {0};
        test_trial_runtime(&runtime, context, trial);
        draw_system(context, &system, &runtime.field, 2 + trial % 4, &random);
        assert_ok(context, sgb_grading_init(context, &grading, &system, SGB_SMALLEST_PRODUCT));
        if (grading.obstacle != NULL) {
            continue;
        }
        const uint32_t groups = grading.groups.count;
        assert_ok(context, sgb_walk_position_init(&runtime, &position, &grading,
                                                  sgb_random_below(&random, groups), UINT32_MAX));
        while (position.start != NULL) {
            take_step(&runtime, &position, &waits);
        }
        while (sgb_walk_position_dimension(&position) > 1 &&
               sgb_grading_monomials(&grading, &position.degree) < 250 &&
               position.degree.in[position.group] < 8) {
            assert_int_equal(sgb_walk_position_dimension(&position),
                             flint_dimension(context, &grading, &position.degree));
            const uint32_t group = sgb_random_below(&random, groups);
            if (group != position.group) {
                assert_ok(context, sgb_walk_position_turn(&runtime, &position, group, true));
                turns++;
            }
            take_step(&runtime, &position, &waits);
        }
    }
    assert_true(turns > 100 && waits > 100);
}

static bool same_answer(const sgb_answer *a, const sgb_answer *b, size_t variables)
{
    if (a->verdict != b->verdict || a->verdict != SGB_FINITELY_MANY) {
        return a->verdict == b->verdict;
    }
    return strcmp(a->count, b->count) == 0 && (a->ring != b->ring || a->degree == b->degree) &&
           (a->listed == 0 ||
            memcmp(a->points, b->points, a->listed * variables * sizeof *a->points) == 0);
}

static void answers_equal_the_other_algorithms(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {2};
    size_t finite = 0;
    size_t finished[SGB_ALGORITHM_COUNT] = {0};
    for (size_t trial = 0; trial < 300; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) expected = {0};
        test_trial_runtime(&runtime, context, trial);
        draw_system(context, &system, &runtime.field, 2 + sgb_random_below(&random, 3), &random);
        sgb_options options = {SGB_CLASSICAL_F5, .max_solutions = SGB_DEFAULT_MAX_SOLUTIONS};
        assert_ok(context, sgb_solve(&runtime, &expected, &system, &options));
        finite += expected.verdict == SGB_FINITELY_MANY;
        for (options.algorithm = SGB_AUTO; options.algorithm <= SGB_WALK; options.algorithm++) {
            SGB_SCOPED(sgb_answer) answer = {0};
            options.max_degree = options.algorithm == SGB_MATRIX_F5 ? 4 : 0;
            const sgb_status status = sgb_solve(&runtime, &answer, &system, &options);
            if (status != SGB_LIMIT || options.algorithm == SGB_AUTO) {
                assert_ok(context, status);
                assert_of_system(context, &system,
                                 same_answer(&answer, &expected, system.variables));
                finished[options.algorithm]++;
            }
        }
    }
    assert_true(finished[SGB_WALK] >= finite * 19 / 20);
    assert_true(finished[SGB_MATRIX_F5] >= finite * 3 / 4);
}

static void a_point_at_infinity_in_another_group_is_removed(void **state)
{
    sgb_context *context = *state;
    const char *const texts[] = {"x*y-1, x*y+x-2", "x*y-1, x*y+y-2"};
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_system_from(context, &system, "x,y", texts[i]);
        assert_ok(context,
                  sgb_runtime_init(&runtime, context, SGB_GF(65521), &(sgb_runtime_options){0}));
        assert_ok(context, sgb_solve(&runtime, &answer, &system,
                                     &(sgb_options){SGB_WALK, .max_solutions = 9}));
        assert_int_equal(answer.degree, 1);
        assert_int_equal(answer.listed, 1);
        assert_true(answer.points[0] == 1 && answer.points[1] == 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(dimensions_equal_flints_along_any_path),
        context_test(answers_equal_the_other_algorithms),
        context_test(a_point_at_infinity_in_another_group_is_removed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
