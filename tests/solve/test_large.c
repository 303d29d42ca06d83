/* Systems with many solutions: their memory, inputs that are a basis, and chains of definitions.
 * The references are classical F5 in grevlex, which uses none of those rules, and trying every
 * point. */
#include <string.h>

#include "base/memory.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "solve/simplify/degrees.h"
#include "solve/solve.h"

static const char *const fields[] = {"65521", "2130706433",           "7",
                                     "2",     "18446744069414584321", "GF(2)[a]/(a^8+a^4+a^3+a+1)"};

static sgb_status solve(sgb_context *context, sgb_answer *answer, const sgb_system *system,
                        sgb_options options)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(
        sgb_runtime_init(&runtime, context, &system->field, &(sgb_runtime_options){.threads = 1}));
    options.max_solutions = SGB_DEFAULT_MAX_SOLUTIONS;
    return sgb_solve(&runtime, answer, system, &options);
}

typedef struct watch {
    const char *words;
    bool is_seen;
} watch;

static void look_for_note(void *state, const sgb_event *event)
{
    watch *self = state;
    self->is_seen |= event->note != NULL && strstr(event->note, self->words) != NULL;
}

/* Compares with the reference, and tells whether a note had these words. */
static bool check(sgb_context *context, const sgb_system *system, sgb_options options,
                  const char *words)
{
    SGB_SCOPED(sgb_answer) answer = {0};
    SGB_SCOPED(sgb_answer) expected = {0};
    watch note = {.words = words};
    context->journal.observe = look_for_note;
    context->journal.observer = &note;
    assert_ok(context, solve(context, &answer, system, options));
    context->journal.observe = NULL;
    assert_ok(context, solve(context, &expected, system,
                             (sgb_options){SGB_CLASSICAL_F5, .parametrize = options.parametrize}));
    assert_of_system(context, system,
                     answer.verdict == expected.verdict && answer.dimension == expected.dimension);
    if (answer.verdict == SGB_FINITELY_MANY) {
        const sgb_parametrization *own = &answer.parametrization,
                                  *other = &expected.parametrization;
        assert_of_system(context, system, answer.degree == expected.degree && answer.certified);
        assert_string_equal(answer.count, expected.count);
        test_check_points(context, system, false, &answer);
        assert_int_equal(own->degree, other->degree);
        for (size_t k = 0; k < own->degree * system->variables; k++) {
            assert_int_equal(own->coordinates[k], other->coordinates[k]);
            assert_int_equal(own->eliminant[k % own->degree], other->eliminant[k % own->degree]);
        }
    }
    return note.is_seen;
}

/* A square map would take 98 MB, and there are far fewer points in the field than solutions. */
static void sparse_curves_take_memory_near_their_degree(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    test_parse_system(context, &system, "x,y / 257 / x^84+x*y+y-3, y^84+2*x*y+x-4");
    context->memory_limit = 8 << 20;
    assert_ok(context,
              solve(context, &answer, &system, (sgb_options){.algorithm = SGB_CLASSICAL_F5}));
    assert_int_equal(answer.degree, 84 * 84);
    assert_true(answer.listed > 0);
    test_check_by_exhaustion(context, &system, false, SGB_DEFAULT_MAX_SOLUTIONS, &answer);
}

/* Each has a fat point, or many points with one value of the last variable. The fat points of the
 * last lie outside the field. */
static void fibres_serve_where_the_last_variable_fails(void **state)
{
    static const char *const texts[] = {
        "x,y / 257 / x^60+x*y+y^2, y^60+2*x*y+x^2",
        "x,y / 241 / x^60+x*y+y-1, y^60+2*x*y+y",
        "x,y / 2 / x^40+x*y+y^2+x^3, y^41+x*y+x^2",
        "x,y / GF(2)[a]/(a^4+a+1) / x^45+a*x*y+y+1, y^40+x*y+a*y",
        "x,y,z / 13 / x^12+x*z+y*z-1, y^12+x*z+z-1, z^9+x*y*z+2*z",
        "x,y / 7 / (x^2+1)^20+(y^2+1)^2*x, (y^2+1)^20+(x^2+1)^2*y",
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        watch note = {.words = "taking its fibres"};
        test_parse_system(context, &system, texts[i]);
        context->memory_limit = 8 << 20;
        context->journal.observe = look_for_note;
        context->journal.observer = &note;
        assert_ok(context,
                  solve(context, &answer, &system, (sgb_options){SGB_CLASSICAL_F5, .exact = true}));
        context->journal.observe = NULL;
        size_t bezout = 1;
        for (size_t k = 0; k < system.count; k++) {
            bezout *= (size_t)sgb_degree_of(&system, sgb_system_at(&system, k));
        }
        assert_of_system(context, &system, note.is_seen && answer.verdict == SGB_FINITELY_MANY);
        assert_int_equal(answer.degree, bezout);
        test_check_by_exhaustion(context, &system, false, SGB_DEFAULT_MAX_SOLUTIONS, &answer);
    }
}

/* Every monomial in x, y and z of weight below `bound`, with y and z at most squared. */
static void put_tail(sgb_text *text, uint32_t bound, sgb_random *random)
{
    for (uint32_t k = 0; k < 9; k++) {
        const uint32_t weight = 2 * (k % 3) + 8 * (k / 3);
        for (uint32_t e = 0; weight + 3 * e < bound; e++) {
            sgb_text_printf(text, "+%u*x^%u*y^%u*z^%u", sgb_random_below(random, 1000), e, k % 3,
                            k / 3);
        }
    }
}

/* The leads are y^3, z^3 and x^49, and the last tail is long enough to be reduced by slices. */
static void a_tower_is_solved_under_its_weights(void **state)
{
    for (size_t trial = 0; trial < SGB_COUNT_OF(fields); trial++) {
        sgb_random random = {trial};
        SGB_SCOPED(sgb_text) text = {.context = *state};
        SGB_SCOPED(sgb_system) system = {0};
        sgb_text_printf(&text, "z,y,x / %s / y^3", fields[trial]);
        put_tail(&text, 6, &random);
        sgb_text_put(&text, ", z^3");
        put_tail(&text, 24, &random);
        sgb_text_put(&text, ", x^49");
        put_tail(&text, 147, &random);
        test_parse_system(*state, &system, text.data);
        const sgb_options options = {.embedding.order = {3, 1, .forms = (int32_t[]){8, 2, 3}},
                                     .parametrize = trial < 2};
        assert_true(check(*state, &system, options, "taken as a basis"));
    }
}

static void only_a_likely_basis_is_taken_as_one(void **state)
{
    static const struct {
        const char *text;
        bool is_taken;
    } cases[] = {
        {"x,y / 101 / x^2-x, x*y-x, y^2-3*y+2*x", true},
        {"x,y / 101 / x^2-x, x*y-x, y^2-3*y+5*x", false}, /* an S-polynomial is left over */
        {"x,y / 101 / x^2+y^5, x*y+3", false},            /* x has no power among the leads */
        {"x,y / 101 / x^2-1, y^2-4, y^2-4*x", false},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_parse_system(*state, &system, cases[i].text);
        const sgb_options options = {.embedding.order = {2, 1, .forms = (int32_t[]){3, 2}}};
        assert_int_equal(check(*state, &system, options, "taken as a basis"), cases[i].is_taken);
    }
}

/* The sample passes over the one polynomial that is not in the ideal of the others. */
static void the_certificate_mends_a_wrong_guess(void **state)
{
    SGB_SCOPED(sgb_text) text = {.context = *state};
    SGB_SCOPED(sgb_system) system = {0};
    sgb_text_put(&text, "x,y / 101 / x^2-1, y^2-4");
    for (uint32_t k = 1; k <= 15; k++) {
        sgb_text_printf(&text, ", x^%u*(x^2-1)", k);
    }
    sgb_text_put(&text, ", x^20*y^20*(y-2*x)");
    test_parse_system(*state, &system, text.data);
    const sgb_options options = {.embedding.order = {2, 1, .forms = (int32_t[]){3, 2}}};
    assert_true(check(*state, &system, options, "taken as a basis"));
}

/* Each z_i is a quadric or a cubic in the last two values, and as many conditions as there are free
 * variables follow, or one more. */
static void put_chain(sgb_text *text, const char *field, uint32_t free, uint32_t conditions,
                      sgb_random *random)
{
    const uint32_t last = 4;
    sgb_text_printf(text, "z4,z3,z2,z1,z0 / %s / ", field);
    for (uint32_t i = free; i <= last; i++) {
        sgb_text_printf(text, "3*z%u-(z%u+%u*z%u+%u)^%u, ", i, i - 1, sgb_random_below(random, 9),
                        i - SGB_MIN(i, 2), sgb_random_below(random, 99),
                        2 + sgb_random_below(random, 2));
    }
    for (uint32_t k = 0; k < conditions; k++) {
        sgb_text_printf(text, "%s(z%u+%u*z0+%u)^2+z1", k > 0 ? ", " : "",
                        last - k / 2 * 2 - (free - 1) * (k % 2) * 3,
                        1 + sgb_random_below(random, 9), sgb_random_below(random, 99));
    }
}

static void chains_of_definitions_keep_the_answer(void **state)
{
    size_t substituted[2] = {0};
    for (uint32_t trial = 0; trial < 8 * SGB_COUNT_OF(fields); trial++) {
        const uint32_t kind = trial / SGB_COUNT_OF(fields), free = 1 + kind % 2;
        sgb_random random = {trial};
        SGB_SCOPED(sgb_text) text = {.context = *state};
        SGB_SCOPED(sgb_system) system = {0};
        put_chain(&text, fields[trial % SGB_COUNT_OF(fields)], free, free + (kind >= 6), &random);
        test_parse_system(*state, &system, text.data);
        const sgb_options options = {.parametrize = kind < 2 && system.field.size > 256};
        substituted[free - 1] += check(*state, &system, options, "definitions substituted");
    }
    assert_true(substituted[0] >= 12 && substituted[1] >= 6);
}

static sgb_status chain_job(sgb_context *context, const void *system)
{
    SGB_SCOPED(sgb_answer) answer = {0};
    return solve(context, &answer, system, (sgb_options){0});
}

static sgb_status basis_job(sgb_context *context, const void *system)
{
    SGB_SCOPED(sgb_answer) answer = {0};
    return solve(context, &answer, system,
                 (sgb_options){.embedding.order = {2, 1, .forms = (int32_t[]){3, 2}}});
}

static void each_allocation_may_fail(void **state)
{
    SGB_SCOPED(sgb_system) chain = {0};
    SGB_SCOPED(sgb_system) basis = {0};
    test_parse_system(*state, &chain, "z,y,x / 101 / y-(x+1)^2, z-(x+y)^2, z+x+y-7");
    test_parse_system(*state, &basis, "x,y / 101 / x^2-x, x*y-x, y^2-3*y+2*x");
    test_each_allocation_failure(chain_job, &chain);
    test_each_allocation_failure(basis_job, &basis);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(sparse_curves_take_memory_near_their_degree),
        context_test(fibres_serve_where_the_last_variable_fails),
        context_test(a_tower_is_solved_under_its_weights),
        context_test(only_a_likely_basis_is_taken_as_one),
        context_test(the_certificate_mends_a_wrong_guess),
        context_test(chains_of_definitions_keep_the_answer),
        context_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
