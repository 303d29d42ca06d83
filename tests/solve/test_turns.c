#include <math.h>
#include <string.h>

#include "base/text.h"
#include "bench/generate/generate.h"
#include "helpers/test.h"
#include "solve/plan/turns.h"
#include "solve/solve.h"

/* Stands in for classical F5, on a problem of a chosen cost. */
typedef struct rival {
    sgb_runtime *runtime;
    double cost;
    sgb_status failure; /* at this turn, counted from 1 */
    size_t failing_turn;

    double spent, spent_in_turns; /* the second leaves out a last turn without limit */
    size_t turns, resets;
} rival;

static sgb_status advance(void *state, double work, bool *done)
{
    rival *self = state;
    if (++self->turns == self->failing_turn) {
        return sgb_fail(self->runtime->context, self->failure, "the rival has failed");
    }
    const double taken = fmin(work, self->cost - self->spent);
    sgb_count_work(self->runtime, (uint64_t)taken);
    self->spent += taken;
    self->spent_in_turns += isfinite(work) ? taken : 0;
    *done = taken < work;
    return SGB_OK;
}

static void reset(void *state)
{
    rival *self = state;
    self->spent = 0;
    self->resets++;
}

static sgb_status decide(void *accepts, const sgb_quotient *quotient, bool *accepted)
{
    (void)quotient;
    *accepted = *(const bool *)accepts;
    return SGB_OK;
}

typedef struct outcome {
    sgb_status status;
    sgb_algorithm winner;
    double sparse_work;
} outcome;

/* A generic bilinear system, on which the walk's prediction holds unless its end is declined. */
static outcome run_beside(sgb_context *context, rival *other, bool accepts)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context,
              sgb_generate(context, &system, NULL,
                           &(sgb_generate_options){"bilinear", (uint32_t[]){3, 5, 8}, 3, 1, 0}));
    assert_ok(context,
              sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
    assert_ok(context, sgb_runtime_init(&runtime, context, &system.field,
                                        &(sgb_runtime_options){.threads = 1}));
    other->runtime = &runtime;
    context->memory_limit = 4 << 20; /* which soon ends a search that is never accepted */
    const sgb_stop_test stop = {decide, &accepts};
    const sgb_turns_request task = {&embedding, SGB_GOAL_SOLUTIONS, &(sgb_options){0},
                                    &(sgb_search){.stop = &stop},
                                    .classical = {advance, reset, other}};
    outcome result = {0};
    result.status = sgb_take_turns(&runtime, &result.winner, &task);
    result.sparse_work = sgb_work_done(&runtime) - other->spent;
    other->runtime = NULL;
    return result;
}

static void a_prediction_that_holds_takes_nearly_everything(void **state)
{
    rival other = {.cost = 1e15};
    const outcome result = run_beside(*state, &other, true);
    assert_int_equal(result.winner, SGB_WALK);
    assert_true(other.spent <= 0.1 * result.sparse_work);
}

static void a_prediction_that_fails_gets_an_even_share_at_most(void **state)
{
    for (int exponent = 8; exponent <= 11; exponent++) {
        rival other = {.cost = 3 * pow(10, exponent)};
        const outcome result = run_beside(*state, &other, false);
        assert_ok(*state, result.status);
        assert_int_equal(result.winner, SGB_CLASSICAL_F5);
        assert_true(other.spent_in_turns > 0 && result.sparse_work <= other.cost);
    }
}

static void a_rival_that_is_crowded_out_starts_again_alone(void **state)
{
    rival other = {.cost = 1e10, .failure = SGB_OUT_OF_MEMORY, .failing_turn = 1};
    const outcome result = run_beside(*state, &other, false);
    assert_ok(*state, result.status);
    assert_int_equal(result.winner, SGB_CLASSICAL_F5);
    assert_int_equal(other.resets, 1);
}

static void when_all_fail_the_rivals_reason_is_given(void **state)
{
    sgb_context *context = *state;
    rival other = {.cost = 1e10, .failure = SGB_LIMIT, .failing_turn = 1};
    assert_int_equal(run_beside(context, &other, false).status, SGB_LIMIT);
    assert_string_equal(context->message, "the rival has failed");
    assert_int_equal(other.turns, 1);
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
    static const struct {
        const char *family;
        uint32_t parameters[3];
        size_t count;
    } rows[] = {
        {"pole", {2, 5}, 2}, {"eco", {8}, 1}, {"nash", {5, 2}, 2}, {"minrank", {3, 5, 3}, 3}};
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_text) alone = {.context = context};
        SGB_SCOPED(sgb_text) together = {.context = context};
        assert_ok(context, sgb_generate(context, &system, NULL,
                                        &(sgb_generate_options){rows[i].family, rows[i].parameters,
                                                                rows[i].count, 1, 0}));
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
        context_test(a_prediction_that_holds_takes_nearly_everything),
        context_test(a_prediction_that_fails_gets_an_even_share_at_most),
        context_test(a_rival_that_is_crowded_out_starts_again_alone),
        context_test(when_all_fail_the_rivals_reason_is_given),
        context_test(turns_are_the_same_on_every_thread_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
