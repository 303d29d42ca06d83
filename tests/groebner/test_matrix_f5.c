#include "base/memory.h"
#include "bench/generate/generate.h"
#include "groebner/matrix_f5/matrix_f5.h"
#include "groebner/walk/grading/coincidences.h"
#include "helpers/macaulay.h"
#include "helpers/matrices.h"
#include "helpers/products.h"
#include "helpers/test.h"
#include "solve/solve.h"

enum {
    MOST_POLYNOMIALS = 8,
    TOP_DEGREE = 4
};

/* Runs Algorithm 1 in the embedding, checks every rank, and returns the reductions to zero. */
static size_t check_ranks(sgb_runtime *runtime, const sgb_embedding *embedding,
                          const uint32_t *degrees)
{
    sgb_context *context = runtime->context;
    const sgb_system *system = embedding->system;
    SGB_SCOPED(sgb_matrix_f5) f5 = {0};
    assert_ok(context, sgb_matrix_f5_init(runtime, &f5, embedding));
    size_t zero_reductions = 0;
    for (uint32_t degree = 1; degree <= TOP_DEGREE && f5.piece.monomials.count < 150; degree++) {
        assert_ok(context, sgb_matrix_f5_advance(runtime, &f5));
        SGB_SCOPED(sgb_monomials) columns = {0};
        sgb_monomials multipliers[MOST_POLYNOMIALS] = {0};
        test_support_power(context, &columns, &embedding->support, degree);
        for (size_t i = 0; i < system->count; i++) {
            if (degrees[i] <= degree) {
                test_support_power(context, &multipliers[i], &embedding->support,
                                   degree - degrees[i]);
            }
        }
        const sgb_step *step = &context->journal.steps[context->journal.step_count - 1];
        assert_int_equal(step->columns, columns.count);
        assert_int_equal(step->rank, test_macaulay_rank(context, system, multipliers, &columns));
        zero_reductions += step->zero_reductions;
        for (size_t i = 0; i < system->count; i++) {
            sgb_monomials_clear(&multipliers[i]);
        }
    }
    return zero_reductions;
}

static void ranks_equal_flints_on_any_support(void **state)
{
    sgb_context *context = *state;
    const uint32_t degrees[MOST_POLYNOMIALS] = {1, 1, 1, 1, 1, 1, 1, 1};
    sgb_random random = {1};
    for (size_t trial = 0; trial < 150; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        test_trial_runtime(&runtime, context, trial);
        assert_ok(context, sgb_system_init(context, &system, &runtime.field, 3, NULL));
        for (uint32_t i = 1 + sgb_random_below(&random, 5); i > 0; i--) {
            SGB_SCOPED(sgb_monomials) support = {0};
            sgb_random same = {trial};
            test_random_support(context, &support, trial % 2 ? &same : &random, 3,
                                trial % 2 ? 9 : 3, -(int32_t)(trial % 3 == 0), 2);
            test_add_generic(context, &system, &support, &random);
        }
        assert_ok(context,
                  sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
        check_ranks(&runtime, &embedding, degrees);
    }
}

/* Generic polynomials, at most one per variable, on a product of simplices or of mixed degrees. */
static void regular_sequences_have_no_reduction_to_zero(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {2};
    for (size_t trial = 0; trial < 60; trial++) {
        const bool dense = trial % 2 == 0;
        const test_product product =
            dense ? (test_product){4, 1, {0}, {1}} : test_draw_product(&random, 3);
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(2147483647),
                                            &(sgb_runtime_options){0}));
        assert_ok(context,
                  sgb_system_init(context, &system, SGB_GF(2147483647), product.variables, NULL));
        uint32_t degrees[MOST_POLYNOMIALS] = {0};
        for (uint32_t i = 0; i < product.variables - (trial % 3 == 0); i++) {
            degrees[i] = dense ? 1 + sgb_random_below(&random, 3) : 1;
            test_add_on_product(context, &system, &product, dense ? &degrees[i] : product.degrees,
                                100, NULL, &random);
        }
        const sgb_embedding_options options = {.simplex = dense};
        assert_ok(context, sgb_embedding_init(context, &embedding, &system, &options));
        assert_int_equal(check_ranks(&runtime, &embedding, degrees), 0);
    }
}

static void coincidences_span_the_quadratic_relations(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {3};
    for (uint32_t size = 1; size < 120; size += 7) {
        SGB_SCOPED(sgb_monomials) support = {0};
        SGB_SCOPED(sgb_monomials) products = {0};
        SGB_SCRATCH sgb_coincidence *found = NULL;
        size_t count = 0;
        test_random_support(context, &support, &random, 6, size, 0, 2);
        test_support_power(context, &products, &support, 2);
        assert_ok(context, sgb_find_coincidences(context, &found, &count, &support, SIZE_MAX));
        assert_int_equal(count, support.count * (support.count + 1) / 2 - products.count);
    }
}

/* An ordering that the user names is kept, so grevlex spelt as weights is the control. */
static void the_chosen_ordering_saves_work_and_keeps_the_solution(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCRATCH sgb_residue *planted = NULL;
    const sgb_generate_options row = {"bidegree", (const uint32_t[]){7, 5, 45}, 3, 1, 0};
    assert_ok(context, sgb_generate(context, &system, &planted, &row));
    int32_t ones[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    const sgb_order orders[] = {{0}, {SGB_COUNT_OF(ones), 1, ones, SGB_GREVLEX}};
    uint64_t work[2];
    for (size_t i = 0; i < 2; i++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        const sgb_options options = {SGB_MATRIX_F5, {.order = orders[i]}, .max_solutions = 1};
        assert_ok(context,
                  sgb_runtime_init(&runtime, context, &system.field, &(sgb_runtime_options){0}));
        assert_ok(context, sgb_solve(&runtime, &answer, &system, &options));
        assert_int_equal(answer.listed, 1);
        assert_memory_equal(answer.points, planted, system.variables * sizeof *planted);
        work[i] = runtime.multiply_adds;
    }
    assert_true(work[0] < work[1] * 3 / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(ranks_equal_flints_on_any_support),
        context_test(regular_sequences_have_no_reduction_to_zero),
        context_test(coincidences_span_the_quadratic_relations),
        context_test(the_chosen_ordering_saves_work_and_keeps_the_solution),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
