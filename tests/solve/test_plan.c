#include <string.h>

#include "base/memory.h"
#include "bench/generate/generate.h"
#include "helpers/solving.h"
#include "helpers/supports.h"
#include "helpers/test.h"
#include "solve/plan/plan.h"
#include "solve/solve.h"

typedef struct instance {
    const char *family;
    uint32_t parameters[7];
    uint32_t count;
    sgb_algorithm algorithm;
} instance;

static sgb_status generate(sgb_context *context, sgb_system *system, sgb_residue **planted,
                           const instance *row, uint64_t seed)
{
    const sgb_generate_options options = {row->family, row->parameters, row->count, seed, 0};
    return sgb_generate(context, system, planted, &options);
}

static sgb_status solve(sgb_context *context, sgb_answer *answer, const sgb_system *system,
                        sgb_algorithm algorithm)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(
        sgb_runtime_init(&runtime, context, &system->field, &(sgb_runtime_options){.threads = 1}));
    return sgb_solve(&runtime, answer, system, &(sgb_options){algorithm, .max_solutions = 4});
}

/* Each is large enough that the algorithm which finishes is the planner's doing. */
static void each_family_is_solved_by_its_algorithm(void **state)
{
    sgb_context *context = *state;
    const instance rows[] = {{"bilinear", {2, 29, 40}, 3, SGB_WALK},
                             {"bilinear", {4, 8, 12}, 3, SGB_WALK},
                             {"bidegree", {8, 3, 32}, 3, SGB_WALK},
                             {"multihomogeneous", {13, 2, 1, 2, 1, 7, 1}, 7, SGB_WALK},
                             {"fewnomial", {40, 160, 128}, 3, SGB_WALK},
                             {"mq", {16, 32}, 2, SGB_WALK},
                             {"support-minors", {8, 8, 4}, 3, SGB_WALK},
                             {"bilinear", {3, 4, 6}, 3, SGB_CLASSICAL_F5},
                             {"minrank", {4, 6, 4}, 3, SGB_CLASSICAL_F5},
                             {"root", {10, 40}, 2, SGB_CLASSICAL_F5},
                             {"katsura", {11}, 1, SGB_CLASSICAL_F5},
                             {"cyclic", {6}, 1, SGB_CLASSICAL_F5},
                             {"reimer", {5}, 1, SGB_CLASSICAL_F5}};
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        SGB_SCOPED(sgb_plan) plan = {0};
        assert_ok(context, generate(context, &system, NULL, &rows[i], 1));
        assert_ok(context, solve(context, &answer, &system, SGB_AUTO));
        assert_of_system(context, &system, answer.algorithm == rows[i].algorithm);
        assert_ok(context,
                  sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
        assert_ok(context, sgb_make_plan(context, &plan, &embedding));
        assert_of_system(context, &system,
                         (plan.algorithm == SGB_WALK) == (rows[i].algorithm == SGB_WALK));
    }
}

static void field_equations_do_not_hide_that_quadrics_are_generic(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_random random = {1};
    const int variables = 20;
    for (int v = 0; v < variables; v++) {
        sgb_text_printf(&text, "%sx%d", v > 0 ? "," : "", v);
    }
    sgb_text_put(&text, " / 2 / 0");
    for (int v = 0; v < variables; v++) {
        sgb_text_printf(&text, ", x%d^2+x%d", v, v);
    }
    for (int i = 0; i < 2 * variables; i++) {
        sgb_text_put(&text, ", 1");
        for (int pair = 0; pair < variables * variables; pair++) {
            sgb_text_printf(&text, "+%u*x%d*x%d", sgb_random_below(&random, 2), pair / variables,
                            pair % variables);
        }
    }
    test_parse_system(context, &system, text.data);
    assert_ok(context, solve(context, &answer, &system, SGB_AUTO));
    assert_int_equal(answer.algorithm, SGB_WALK);
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(sgb_plan) plan = {0};
    assert_ok(context,
              sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
    assert_ok(context, sgb_make_plan(context, &plan, &embedding));
    assert_true(sgb_plan_share(&plan, SGB_WALK, 0, true) == 32);
}

static void huge_exponents_do_not_stop_the_planner(void **state)
{
    sgb_context *context = *state;
    const char *const texts[] = {"x^1000000000-y, x^3*y-1", "x^2000000000*y^2000000000-x, x*y-y",
                                 "x^-1000000000-y, x*y-1"};
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        SGB_SCOPED(sgb_plan) plan = {0};
        test_system_from(context, &system, "x,y", texts[i]);
        assert_ok(context,
                  sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
        assert_ok(context, sgb_make_plan(context, &plan, &embedding));
        assert_int_not_equal(plan.algorithm, SGB_WALK);
    }
}

static void the_walk_passes_through_the_predicted_dimensions(void **state)
{
    sgb_context *context = *state;
    const size_t dimensions[] = {102, 126, 132, 120, 90, 42, 1};
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    assert_ok(context,
              generate(context, &system, NULL, &(instance){"bilinear", {2, 59, 78}, 3, 0}, 1));
    assert_ok(context, solve(context, &answer, &system, SGB_AUTO));
    assert_int_equal(context->journal.step_count, SGB_COUNT_OF(dimensions));
    for (size_t i = 0; i < SGB_COUNT_OF(dimensions); i++) {
        const sgb_step *step = &context->journal.steps[i];
        assert_int_equal(step->columns - step->rank, dimensions[i]);
    }
}

/* Multiplying every polynomial by one variable keeps them full enough to be planned for, and adds
 * a hyperplane of solutions. */
static void the_walk_hands_over_when_the_quotient_does_not_settle(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) generic = {0};
    SGB_SCOPED(sgb_system) system = {0};
    assert_ok(context,
              generate(context, &generic, NULL, &(instance){"bilinear", {1, 3, 6}, 3, 0}, 1));
    assert_ok(context, sgb_system_init_like(context, &system, &generic));
    for (size_t i = 0; i < generic.count; i++) {
        const sgb_polynomial f = sgb_system_at(&generic, i);
        for (size_t j = 0; j < f.count; j++) {
            sgb_term term = f.terms[j];
            assert_ok(context, sgb_monomials_insert_product(
                                   context, &system.monomials,
                                   sgb_monomials_at(&generic.monomials, term.monomial),
                                   (sgb_monomial){&(sgb_factor){0, 1}, 1}, 1, &term.monomial));
            assert_ok(context, sgb_system_push_term(context, &system, term));
        }
        assert_ok(context, sgb_system_end_polynomial(context, &system));
    }
    SGB_SCOPED(sgb_answer) answer = {0};
    assert_ok(context, solve(context, &answer, &system, SGB_AUTO));
    assert_int_equal(answer.verdict, SGB_INFINITELY_MANY);
    assert_int_equal(answer.dimension, 3);

    sgb_answer_clear(&answer);
    assert_ok(context, solve(context, &answer, &system, SGB_WALK));
    assert_int_equal(answer.dimension, 3);

    /* On its own support that hyperplane is one point. A curve in the torus stays a curve. */
    sgb_answer_clear(&answer);
    sgb_system_clear(&system);
    assert_ok(context, generate(context, &system, NULL, &(instance){"cyclic", {4}, 1, 0}, 1));
    assert_ok(context, solve(context, &answer, &system, SGB_WALK));
    assert_int_equal(answer.dimension, 1);
    assert_int_equal(answer.algorithm, SGB_CLASSICAL_F5);
}

/* Without constant terms every monomial vanishes, and only a toric ideal in 54 generators would let
 * the walk say more. */
static void classical_f5_has_its_turn_before_a_large_toric_ideal(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) generic = {0};
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    assert_ok(context,
              generate(context, &generic, NULL, &(instance){"fewnomial", {18, 54, 50}, 3, 0}, 1));
    assert_ok(context, sgb_system_init_like(context, &system, &generic));
    for (size_t i = 0; i < generic.count; i++) {
        const sgb_polynomial f = sgb_system_at(&generic, i);
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial = sgb_monomials_at(&generic.monomials, f.terms[j].monomial);
            assert_ok(context,
                      sgb_system_add_term(context, &system, monomial,
                                          monomial.count > 0 ? f.terms[j].coefficient : 0));
        }
        assert_ok(context, sgb_system_end_polynomial(context, &system));
    }
    assert_ok(context, solve(context, &answer, &system, SGB_AUTO));
    assert_int_equal(answer.verdict, SGB_INFINITELY_MANY);
    assert_int_equal(answer.algorithm, SGB_CLASSICAL_F5);
}

static void matrix_f5_gives_up_on_a_curve_before_its_matrices_grow_large(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    assert_ok(context, generate(context, &system, NULL, &(instance){"cyclic", {4}, 1, 0}, 1));
    assert_int_equal(solve(context, &answer, &system, SGB_MATRIX_F5), SGB_LIMIT);
    assert_non_null(strstr(context->message, "has not settled"));
    assert_true(context->journal.steps[context->journal.step_count - 1].columns < 10000);
}

/* The roots of x^2 + 17 are outside GF(65521), so k[x^2] cannot parametrise them. */
static void the_answer_names_the_algorithm_that_finished(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_system) system = {0};
    test_system_from(context, &system, "x", "x^2+17");
    assert_ok(context,
              sgb_runtime_init(&runtime, context, SGB_GF(65521), &(sgb_runtime_options){0}));
    for (int parametrize = 0; parametrize <= 1; parametrize++) {
        SGB_SCOPED(sgb_answer) answer = {0};
        const sgb_options options = {SGB_MATRIX_F5, .parametrize = parametrize};
        assert_ok(context, sgb_solve(&runtime, &answer, &system, &options));
        assert_int_equal(answer.algorithm, parametrize ? SGB_CLASSICAL_F5 : SGB_MATRIX_F5);
    }
}

static sgb_status generate_and_solve(sgb_context *context, const void *argument)
{
    const instance *row = argument;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    SGB_TRY(generate(context, &system, NULL, row, 1));
    return solve(context, &answer, &system, row->algorithm);
}

static void each_allocation_may_fail(void **state)
{
    (void)state;
    const instance rows[] = {{"bilinear", {2, 2, 4}, 3, SGB_MATRIX_F5},
                             {"fewnomial", {6, 18, 15}, 3, SGB_AUTO},
                             {"multihomogeneous", {4, 1, 1, 1, 1, 2, 1}, 7, SGB_AUTO}};
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        test_each_allocation_failure(generate_and_solve, &rows[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(each_family_is_solved_by_its_algorithm),
        context_test(field_equations_do_not_hide_that_quadrics_are_generic),
        context_test(huge_exponents_do_not_stop_the_planner),
        context_test(the_walk_passes_through_the_predicted_dimensions),
        context_test(the_walk_hands_over_when_the_quotient_does_not_settle),
        context_test(classical_f5_has_its_turn_before_a_large_toric_ideal),
        context_test(matrix_f5_gives_up_on_a_curve_before_its_matrices_grow_large),
        context_test(the_answer_names_the_algorithm_that_finished),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
