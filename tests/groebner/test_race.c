/* The loop and the allowance, on stand-ins for algorithms. */
#include <math.h>

#include "base/memory.h"
#include "groebner/run/allowance.h"
#include "groebner/run/race.h"
#include "helpers/test.h"

/* It takes steps of one size, and is done or offers a relaxation once it has had its cost. */
typedef struct runner {
    sgb_runtime *runtime;
    double step, cost;
    bool offers;
    sgb_status failure; /* at this turn, counted from 1 */
    size_t failing_turn;

    double spent;
    size_t turns, releases;
} runner;

static sgb_status advance(void *state, double work, sgb_yield *yield)
{
    static const sgb_semigroup semigroup = {0};
    runner *self = state;
    assert_true(work >= self->step);
    if (++self->turns == self->failing_turn) {
        return sgb_fail(self->runtime->context, self->failure, "failed at turn %zu", self->turns);
    }
    sgb_count_work(self->runtime, (uint64_t)self->step);
    self->spent += self->step;
    if (self->spent >= self->cost) {
        *yield = (sgb_yield){{.semigroup = self->offers ? &semigroup : NULL}, !self->offers};
    }
    return SGB_OK;
}

static sgb_forecast forecast(const void *state)
{
    const runner *self = state;
    return (sgb_forecast){.work = self->step};
}

static void release(void *state)
{
    runner *self = state;
    self->releases++;
}

static sgb_entrant entrant(runner *self, double share)
{
    return (sgb_entrant){"a runner", {advance, forecast, release, self}, .share = share};
}

static void start(sgb_context *context, sgb_runtime *runtime)
{
    assert_ok(context,
              sgb_runtime_init(runtime, context, SGB_GF(7), &(sgb_runtime_options){.threads = 1}));
}

static void work_is_in_proportion_to_the_shares(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    start(*state, &runtime);
    runner slow = {&runtime, 7, .cost = INFINITY}, fast = {&runtime, 10, .cost = 30000};
    SGB_SCOPED(sgb_race) race = {.runtime = &runtime};
    sgb_race_enter(&race, 0, entrant(&slow, 1));
    sgb_race_enter(&race, 1, entrant(&fast, 3));
    assert_ok(*state, sgb_race_finish(&race));
    assert_ptr_equal(race.winner->run.state, &fast);
    assert_true(fabs(slow.spent - 10000) <= slow.step);
    assert_true(slow.releases == 1 && fast.releases == 0);
}

static void a_prediction_gives_the_others_their_shares_first(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    start(*state, &runtime);
    runner rival = {&runtime, 10, .cost = 400}, predicted = {&runtime, 10, .cost = 1000};
    SGB_SCOPED(sgb_race) race = {.runtime = &runtime};
    sgb_race_enter(&race, 0, entrant(&rival, 1));
    sgb_race_enter(&race, 1, entrant(&predicted, 2));
    race.entrants[1].predicted = predicted.cost;
    assert_ok(*state, sgb_race_finish(&race));
    assert_true(race.winner->run.state == &rival && predicted.turns == 0);
}

static sgb_status accept_at_a_cost(void *cost, const sgb_quotient *relaxation, double work,
                                   sgb_ruling *ruling)
{
    (void)relaxation;
    ruling->is_accepted = !sgb_ruling_postpones(ruling, *(const double *)cost, work);
    return SGB_OK;
}

static void a_costly_stopping_test_waits_for_the_rivals_share(void **state)
{
    for (int hundreds = 5; hundreds <= 20; hundreds += 15) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        start(*state, &runtime);
        double cost = 100.0 * hundreds;
        runner rival = {&runtime, 10, .cost = 1000}, sparse = {&runtime, 10, 10, .offers = true};
        SGB_SCOPED(sgb_race) race = {.runtime = &runtime};
        sgb_race_enter(&race, 0, entrant(&rival, 1));
        sgb_race_enter(&race, 1, entrant(&sparse, 1));
        race.entrants[1].stop = (sgb_stop_test){accept_at_a_cost, &cost};
        assert_ok(*state, sgb_race_finish(&race));
        assert_ptr_equal(race.winner->run.state, cost < rival.cost ? &sparse : &rival);
        assert_true(sparse.turns == 1 && rival.spent >= fmin(cost, rival.cost));
    }
}

static void an_entrant_that_is_crowded_out_starts_again_alone(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    start(*state, &runtime);
    runner large = {&runtime, 10, 100, .failure = SGB_OUT_OF_MEMORY, .failing_turn = 3};
    runner other = {&runtime, 10, INFINITY, .failure = SGB_LIMIT, .failing_turn = 50};
    SGB_SCOPED(sgb_race) race = {.runtime = &runtime};
    sgb_race_enter(&race, 0, entrant(&large, 1));
    sgb_race_enter(&race, 1, entrant(&other, 1));
    race.entrants[0].can_restart = true;
    assert_ok(*state, sgb_race_finish(&race));
    assert_true(race.winner->run.state == &large && large.releases == 1 && other.turns == 50);
}

static void when_all_fail_the_first_entrants_reason_is_given(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    start(context, &runtime);
    runner first = {&runtime, 10, INFINITY, .failure = SGB_OUT_OF_MEMORY, .failing_turn = 2};
    runner second = {&runtime, 10, INFINITY, .failure = SGB_LIMIT, .failing_turn = 9};
    SGB_SCOPED(sgb_race) race = {.runtime = &runtime};
    sgb_race_enter(&race, 0, entrant(&first, 1));
    sgb_race_enter(&race, 1, entrant(&second, 1));
    assert_int_equal(sgb_race_finish(&race), SGB_OUT_OF_MEMORY);
    assert_string_equal(context->message, "failed at turn 2");
}

typedef struct task {
    sgb_runtime *runtime;
    uint64_t units; /* of work; it polls after each */
    size_t bytes;
} task;

static sgb_status perform(void *argument)
{
    const task *self = argument;
    sgb_context *context = self->runtime->context;
    SGB_SCRATCH char *memory = NULL;
    SGB_TRY(SGB_NEW(context, &memory, self->bytes));
    SGB_TRY(sgb_record_step(context, (sgb_step){.method = "walk"}));
    for (uint64_t i = 0; i < self->units; i++) {
        self->runtime->multiply_adds += 3;
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static void optional_work_is_charged_its_allowance_at_most(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    start(context, &runtime);
    const sgb_allowance allowance = {.work = 100};
    bool is_done = false;
    assert_ok(context,
              sgb_try_within(&runtime, allowance, &is_done, perform, &(task){&runtime, 33, 0}));
    assert_true(is_done && sgb_work_done(&runtime) == 99 && context->journal.step_count == 1);
    assert_ok(context, sgb_try_within(&runtime, allowance, &is_done, perform,
                                      &(task){&runtime, UINT64_MAX, 0}));
    assert_true(!is_done && sgb_work_done(&runtime) == 199 && context->journal.step_count == 1);
    assert_int_equal(runtime.multiply_adds, 99);
    assert_ok(context, sgb_poll(context));
}

static void no_limit_of_optional_work_ends_the_job(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    start(context, &runtime);
    bool is_done = true;
    task large = {&runtime, 1, 1 << 20};
    assert_ok(context, sgb_try_within(&runtime, (sgb_allowance){INFINITY, 1 << 19}, &is_done,
                                      perform, &large));
    assert_true(!is_done && context->memory_limit == SIZE_MAX);

    const sgb_allowance all = {.work = INFINITY};
    context->memory_limit = context->memory_used + (1 << 19);
    assert_ok(context, sgb_try_within(&runtime, all, &is_done, perform, &large));
    assert_false(is_done);

    const double deadline = context->deadline = sgb_clock() + 0.02;
    assert_ok(context,
              sgb_try_within(&runtime, all, &is_done, perform, &(task){&runtime, UINT64_MAX, 0}));
    assert_true(!is_done && context->deadline == deadline);
    context->deadline = 0;

    const atomic_bool cancel = true;
    context->cancel = &cancel;
    assert_int_equal(sgb_try_within(&runtime, all, &is_done, perform, &(task){&runtime, 1, 0}),
                     SGB_CANCELLED);
    context->cancel = NULL;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(work_is_in_proportion_to_the_shares),
        context_test(a_prediction_gives_the_others_their_shares_first),
        context_test(a_costly_stopping_test_waits_for_the_rivals_share),
        context_test(an_entrant_that_is_crowded_out_starts_again_alone),
        context_test(when_all_fail_the_first_entrants_reason_is_given),
        context_test(optional_work_is_charged_its_allowance_at_most),
        context_test(no_limit_of_optional_work_ends_the_job),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
