/* Whole solves on synthetic machines, against the planted solution and a run on one thread. */
#include <string.h>

#include "base/memory.h"
#include "bench/generate/generate.h"
#include "helpers/machines.h"
#include "helpers/test.h"
#include "solve/solve.h"

static bool lists_point(const sgb_answer *answer, const sgb_residue *point, size_t variables)
{
    for (size_t i = 0; i < answer->listed; i++) {
        if (memcmp(answer->points + i * variables, point, variables * sizeof *point) == 0) {
            return true;
        }
    }
    return false;
}

static void check_on_every_machine(sgb_context *context, sgb_algorithm algorithm,
                                   const char *family, uint32_t nx, uint32_t ny, uint32_t m)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCRATCH sgb_residue *planted = NULL;
    const sgb_generate_options shape = {family, (uint32_t[]){nx, ny, m}, 3, .seed = 1};
    assert_ok(context, sgb_generate(context, &system, &planted, &shape));
    const sgb_options options = {.algorithm = algorithm, .max_solutions = 100};
    const size_t variables = nx + ny;

    SGB_SCOPED(sgb_runtime) alone = {0};
    SGB_SCOPED(sgb_answer) expected = {0};
    assert_ok(context, sgb_runtime_init(&alone, context, SGB_GF(65521),
                                        &(sgb_runtime_options){.threads = 1}));
    assert_ok(context, sgb_solve(&alone, &expected, &system, &options));
    assert_true(lists_point(&expected, planted, variables));

    for (test_machine machine = 0; machine < TEST_MACHINE_COUNT; machine++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        assert_ok(context, test_runtime_on(&runtime, context, machine, 0, SGB_PLACEMENT_SPREAD));
        assert_ok(context, sgb_solve(&runtime, &answer, &system, &options));
        assert_int_equal(answer.verdict, expected.verdict);
        assert_int_equal(answer.degree, expected.degree);
        assert_int_equal(answer.listed, expected.listed);
        assert_memory_equal(answer.points, expected.points,
                            expected.listed * variables * sizeof *planted);
        assert_int_equal(runtime.multiply_adds, alone.multiply_adds);
    }
}

static void matrix_f5_gives_the_same_answer(void **state)
{
    check_on_every_machine(*state, SGB_MATRIX_F5, "bidegree", 3, 10, 24);
    check_on_every_machine(*state, SGB_MATRIX_F5, "bilinear", 2, 4, 6);
}

static void the_walk_gives_the_same_answer(void **state)
{
    check_on_every_machine(*state, SGB_WALK, "bilinear", 6, 19, 52);
    check_on_every_machine(*state, SGB_WALK, "bilinear", 3, 5, 8);
}

static void classical_f5_gives_the_same_answer(void **state)
{
    check_on_every_machine(*state, SGB_CLASSICAL_F5, "bilinear", 3, 6, 9);
}

typedef struct counts {
    uint64_t multiply_adds, other_work;
} counts;

static counts solve_with(sgb_context *context, sgb_answer *answer, sgb_text *trace,
                         const sgb_system *system, sgb_algorithm algorithm, uint32_t threads)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    const sgb_runtime_options settings = {threads, .placement = SGB_PLACEMENT_NONE, .trace = true,
                                          .eager = true};
    assert_ok(context, sgb_runtime_init(&runtime, context, &system->field, &settings));
    assert_ok(context, sgb_solve(&runtime, answer, system,
                                 &(sgb_options){.algorithm = algorithm, .max_solutions = 100}));
    assert_ok(context, sgb_write_trace(&runtime, trace));
    return (counts){runtime.multiply_adds, runtime.other_work};
}

/* Each system is large enough for the named loop or fork, whose cut depends on the threads. */
static void fine_cuts_change_no_answer_and_no_count(void **state)
{
    static const struct {
        const char *family;
        uint32_t size, prime;
        sgb_algorithm algorithm;
        const char *span;
    } cases[] = {
        {"katsura", 10, 65521, SGB_CLASSICAL_F5, "\"shares\""},
        {"katsura", 9, 65521, SGB_PURE_F5, "\"ranges\""},
        {"eco", 11, 2147483647, SGB_CLASSICAL_F5, "\"later columns\""},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCRATCH sgb_residue *planted = NULL;
        const sgb_generate_options shape = {cases[i].family, &cases[i].size, 1,
                                            .field = SGB_GF(cases[i].prime)};
        assert_ok(context, sgb_generate(context, &system, &planted, &shape));
        SGB_SCOPED(sgb_answer) expected = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        SGB_SCOPED(sgb_text) trace = {.context = context};
        const counts alone = solve_with(context, &expected, &trace, &system, cases[i].algorithm, 1);
        const counts shared = solve_with(context, &answer, &trace, &system, cases[i].algorithm, 9);
        assert_non_null(strstr(trace.data, cases[i].span));
        assert_int_equal(shared.multiply_adds, alone.multiply_adds);
        assert_int_equal(shared.other_work, alone.other_work);
        assert_int_equal(answer.degree, expected.degree);
        assert_int_equal(answer.listed, expected.listed);
        assert_memory_equal(answer.points, expected.points,
                            expected.listed * system.variables * sizeof *planted);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(matrix_f5_gives_the_same_answer),
        context_test(the_walk_gives_the_same_answer),
        context_test(classical_f5_gives_the_same_answer),
        context_test(fine_cuts_change_no_answer_and_no_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
