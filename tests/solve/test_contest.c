#include <math.h>
#include <string.h>

#include "base/text.h"
#include "bench/generate/generate.h"
#include "helpers/test.h"
#include "solve/plan/contest.h"
#include "solve/solve.h"

/* Stands in for classical F5, on a problem of a chosen cost. */
typedef struct rival {
    sgb_runtime *runtime;
    double cost;
    double spent;
} rival;

static sgb_status advance(void *state, double work, sgb_yield *yield)
{
    rival *self = state;
    const double taken = fmin(work, self->cost - self->spent);
    sgb_count_work(self->runtime, (uint64_t)taken);
    self->spent += taken;
    yield->is_done = taken < work;
    return SGB_OK;
}

static sgb_forecast forecast(const void *state)
{
    (void)state;
    return sgb_classical_forecast(0);
}

static void release(void *state)
{
    (void)state;
}

static sgb_status decide(void *accepts, const sgb_quotient *quotient, double work,
                         sgb_ruling *ruling)
{
    (void)quotient;
    (void)work;
    ruling->is_accepted = *(const bool *)accepts;
    return SGB_OK;
}

typedef struct instance {
    const char *family;
    uint32_t parameters[3];
    size_t count;
} instance;

static void generate(sgb_context *context, sgb_system *system, instance row)
{
    const sgb_generate_options options = {row.family, row.parameters, row.count, .seed = 1};
    assert_ok(context, sgb_generate(context, system, NULL, &options));
}

/* Races the sparse algorithms against a rival, and returns its work over theirs. */
static double race_against(sgb_context *context, instance row, double cost, bool accepts,
                           sgb_algorithm expected)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    generate(context, &system, row);
    assert_ok(context,
              sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
    assert_ok(context, sgb_runtime_init(&runtime, context, &system.field,
                                        &(sgb_runtime_options){.threads = 1}));
    rival other = {&runtime, .cost = cost};
    const sgb_contest contest = {&embedding,
                                 SGB_GOAL_SOLUTIONS,
                                 &(sgb_options){0},
                                 {decide, &accepts},
                                 .classical = {advance, forecast, release, &other}};
    sgb_algorithm winner = SGB_AUTO;
    assert_ok(context, sgb_hold_contest(&runtime, &winner, &contest));
    assert_int_equal(winner, expected);
    return other.spent / (sgb_work_done(&runtime) - other.spent);
}

/* Each of these walks costs tens of classical F5's shortest turns, so that the shares show. */
static void a_generic_system_leaves_the_rival_a_small_share(void **state)
{
    const instance rows[] = {{"bilinear", {8, 8, 20}, 3}, {"mq", {17, 34}, 2}};
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        const double share = race_against(*state, rows[i], 1e15, true, SGB_WALK);
        assert_true(share > 0.03 && share < 0.1);
    }
}

/* These walks miss their predicted ends, and are still the faster algorithm by far. */
static void minrank_by_minors_keeps_its_share_after_a_miss(void **state)
{
    const instance rows[] = {{"support-minors", {10, 8, 4}, 3}, {"minors", {9, 6, 3}, 3}};
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        assert_true(race_against(*state, rows[i], 1e15, true, SGB_WALK) < 0.3);
    }
}

static void a_structured_system_is_an_even_race(void **state)
{
    const double share = race_against(*state, (instance){"eco", {11}, 1}, 1e15, true, SGB_WALK);
    assert_true(share > 0.3 && share < 0.9);
}

/* Every end of this walk is declined, so it misses and then overruns its prediction. */
static void a_prediction_that_fails_loses_its_share(void **state)
{
    const double share =
        race_against(*state, (instance){"bilinear", {3, 5, 8}, 3}, 4e9, false, SGB_CLASSICAL_F5);
    assert_true(share > 2);
}

static void shares_follow_the_evidence(void **state)
{
    (void)state;
    const double cost = 1e12;
    const sgb_plan plan = {.costs[SGB_WALK] = cost, .odds[SGB_WALK] = 16, .even = 2};
    const struct {
        double outlay;
        bool has_missed;
        double share;
    } rows[] = {{0, false, 16}, {4, false, 16},   {32, false, 2},
                {1, true, 2},   {32, true, 0.25}, {1e6, true, 0.25}};
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        const double share =
            sgb_plan_share(&plan, SGB_WALK, rows[i].outlay * cost, rows[i].has_missed);
        assert_true(fabs(share / rows[i].share - 1) < 0.01);
    }
}

static void keep_note(void *text, const sgb_event *event)
{
    if (event->note != NULL) {
        sgb_text_printf(text, "%s\n", event->note);
    }
}

/* The notes give each algorithm's work, so equal notes are equal turns. */
static void turns_are_the_same_on_every_thread_count(void **state)
{
    const instance rows[] = {
        {"pole", {2, 5}, 2}, {"eco", {8}, 1}, {"nash", {5, 2}, 2}, {"minrank", {3, 5, 3}, 3}};
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_text) alone = {.context = context};
        SGB_SCOPED(sgb_text) together = {.context = context};
        generate(context, &system, rows[i]);
        for (uint32_t threads = 1; threads <= 3; threads += 2) {
            SGB_SCOPED(sgb_runtime) runtime = {0};
            SGB_SCOPED(sgb_answer) answer = {0};
            sgb_text *notes = threads == 1 ? &alone : &together;
            assert_ok(context,
                      sgb_runtime_init(&runtime, context, &system.field,
                                       &(sgb_runtime_options){.threads = threads, .eager = true}));
            context->journal.observe = keep_note;
            context->journal.observer = notes;
            assert_ok(context, sgb_solve(&runtime, &answer, &system, &(sgb_options){0}));
            context->journal.observe = NULL;
            sgb_text_printf(notes, "%.0f", sgb_work_done(&runtime));
        }
        assert_non_null(strstr(alone.data, "won, because"));
        assert_string_equal(alone.data, together.data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(a_generic_system_leaves_the_rival_a_small_share),
        context_test(minrank_by_minors_keeps_its_share_after_a_miss),
        context_test(a_structured_system_is_an_even_race),
        context_test(a_prediction_that_fails_loses_its_share),
        cmocka_unit_test(shares_follow_the_evidence),
        context_test(turns_are_the_same_on_every_thread_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
