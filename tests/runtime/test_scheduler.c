/* Tasks here use plain memory wherever the scheduler promises an order, so that ThreadSanitizer
 * sees a broken promise. */
#include <omp.h>
#include <semaphore.h>
#include <string.h>
#include <time.h>

#include "helpers/machines.h"
#include "helpers/test.h"
#include "runtime/team.h"

enum {
    BLOCKS = 37,
    ROWS = 6,
    INDICES = 1000,
};

/* A mock elimination, whose result depends on the order of all its steps. */
typedef struct mock {
    uint64_t blocks[BLOCKS][ROWS];
    const void *panels[BLOCKS][BLOCKS]; /* the copy of each panel that each block saw */
    size_t failing_block;               /* 0 for none */
} mock;

typedef struct step {
    uint64_t *block;
    const uint64_t *panel;
} step;

static uint64_t mix(uint64_t value, uint64_t other)
{
    return (value ^ (value >> 29)) * UINT64_C(0x9e3779b97f4a7c15) + other + 1;
}

static sgb_status mix_row(void *argument, size_t row, sgb_worker *worker)
{
    const step *self = argument;
    uint64_t *scratch = sgb_worker_scratch(worker, (row + 1) * sizeof *scratch);
    if (scratch == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    scratch[row] = self->panel[row] + row;
    self->block[row] = mix(self->block[row], scratch[row]);
    return SGB_OK;
}

static sgb_status factor(void *argument, size_t block, void *panel, size_t *bytes,
                         sgb_worker *worker)
{
    mock *self = argument;
    step own = {self->blocks[block], self->blocks[block]};
    SGB_TRY(sgb_fork(worker, "rows", ROWS, mix_row, &own));
    *bytes = sizeof self->blocks[block];
    memcpy(panel, self->blocks[block], *bytes);
    return SGB_OK;
}

static sgb_status update(void *argument, size_t block, size_t source, const void *panel,
                         sgb_worker *worker)
{
    mock *self = argument;
    if (block == self->failing_block && source == block / 2) {
        return sgb_fail(worker->runtime->context, SGB_LIMIT, "planned");
    }
    self->panels[source][block] = panel;
    return sgb_fork(worker, "rows", ROWS, mix_row, &(step){self->blocks[block], panel});
}

static sgb_status eliminate(sgb_runtime *runtime, mock *self, size_t blocks)
{
    return sgb_run_pipeline(runtime, &(sgb_pipeline){.blocks = blocks,
                                                     .panel_capacity = sizeof self->blocks[0],
                                                     .argument = self,
                                                     .factor = factor,
                                                     .update = update});
}

static bool is_eliminated(const mock *self, size_t blocks)
{
    for (size_t row = 0; row < ROWS; row++) {
        uint64_t expected[BLOCKS] = {0};
        for (size_t block = 0; block < blocks; block++) {
            for (size_t source = 0; source <= block; source++) {
                expected[block] = mix(expected[block], expected[source] + row);
            }
            if (self->blocks[block][row] != expected[block]) {
                return false;
            }
        }
    }
    return true;
}

static sgb_status count_visit(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    ((unsigned char *)argument)[index]++;
    return SGB_OK;
}

/* Makes no assertion, so that any thread may call it. */
static sgb_status exercise(sgb_runtime *runtime)
{
    const size_t counts[] = {0, 1, 2, 5, BLOCKS};
    for (size_t i = 0; i < SGB_COUNT_OF(counts); i++) {
        mock self = {0};
        SGB_TRY(eliminate(runtime, &self, counts[i]));
        if (!is_eliminated(&self, counts[i])) {
            return sgb_fail(runtime->context, SGB_FAILED, "wrong on %zu blocks", counts[i]);
        }
        unsigned char visits[INDICES + 1] = {0};
        const size_t count = counts[i] == BLOCKS ? INDICES : counts[i];
        SGB_TRY(sgb_parallel_for(runtime, "visit", count, 0, count_visit, visits));
        for (size_t index = 0; index <= INDICES; index++) {
            if (visits[index] != (index < count)) {
                return sgb_fail(runtime->context, SGB_FAILED, "wrong at %zu of %zu", index, count);
            }
        }
    }
    return SGB_OK;
}

static sgb_status exercise_with(sgb_context *context, const void *options)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, SGB_GF(7), options));
    return exercise(&runtime);
}

static void results_are_the_same_on_every_machine(void **state)
{
    for (test_machine machine = 0; machine < TEST_MACHINE_COUNT; machine++) {
        for (sgb_placement placement = 0; placement <= SGB_PLACEMENT_NONE; placement++) {
            SGB_SCOPED(sgb_runtime) runtime = {0};
            const uint32_t threads = placement == SGB_PLACEMENT_SPREAD ? 0 : 5;
            assert_ok(*state, test_runtime_on(&runtime, *state, machine, threads, placement));
            assert_ok(*state, exercise(&runtime));
        }
    }
    for (uint32_t threads = 1; threads <= 4; threads++) {
        const sgb_runtime_options options = {.threads = threads, .eager = true, .trace = true};
        assert_ok(*state, exercise_with(*state, &options));
    }
}

static void each_node_has_its_own_copy_of_a_panel(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state, test_runtime_on(&runtime, *state, TEST_EIGHT_NODES, 0, SGB_PLACEMENT_SPREAD));
    mock self = {0};
    assert_ok(*state, eliminate(&runtime, &self, BLOCKS));
    for (size_t source = 0; source < BLOCKS; source++) {
        for (size_t a = source + 1; a < BLOCKS; a++) {
            for (size_t b = a + 1; b < BLOCKS; b++) {
                assert_int_equal(self.panels[source][a] == self.panels[source][b], a % 8 == b % 8);
            }
        }
    }
}

/* Each mock below blocks one task until another has run, so a missing overlap times out. */
static sgb_status await(sem_t *semaphore, const sgb_worker *worker)
{
    const struct timespec deadline = {.tv_sec = time(NULL) + 120};
    return sem_timedwait(semaphore, &deadline) == 0
               ? SGB_OK
               : sgb_fail(worker->runtime->context, SGB_FAILED, "the other task never ran");
}

static sgb_status factor_ahead(void *argument, size_t block, void *panel, size_t *bytes,
                               sgb_worker *worker)
{
    (void)panel, (void)worker;
    *bytes = 0;
    return block != 2 || sem_post(argument) == 0 ? SGB_OK : SGB_FAILED;
}

static sgb_status update_late(void *argument, size_t block, size_t source, const void *panel,
                              sgb_worker *worker)
{
    (void)panel;
    return block == 3 && source == 0 ? await(argument, worker) : SGB_OK;
}

static sgb_status hand_over(void *argument, size_t index, sgb_worker *worker)
{
    if (index == 0) {
        return await(argument, worker);
    }
    return index != 2 || sem_post(argument) == 0 ? SGB_OK : SGB_FAILED;
}

static sgb_status fork_hand_over(void *argument, size_t index, sgb_worker *worker)
{
    (void)index;
    return sgb_fork(worker, "hand over", 3, hand_over, argument);
}

/* With one thread on each of two nodes, indices 0 and 2 have the same owner. */
static void panels_are_factored_ahead_and_tasks_and_forks_are_stolen(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state, test_runtime_on(&runtime, *state, TEST_TWO_NODES, 2, SGB_PLACEMENT_SPREAD));
    sem_t semaphore;
    sem_init(&semaphore, 0, 0);
    const sgb_pipeline pipeline = {
        .blocks = 4, .argument = &semaphore, .factor = factor_ahead, .update = update_late};
    for (int repeat = 0; repeat < 50; repeat++) {
        assert_ok(*state, sgb_run_pipeline(&runtime, &pipeline));
        assert_ok(*state, sgb_parallel_for(&runtime, "steal", 3, 0, hand_over, &semaphore));
        assert_ok(*state, sgb_parallel_for(&runtime, "fork", 1, 0, fork_hand_over, &semaphore));
    }
    sem_destroy(&semaphore);
}

typedef struct roll_call {
    pthread_barrier_t barrier;
    uint32_t nodes[16];
} roll_call;

static sgb_status note_node(void *argument, size_t index, sgb_worker *worker)
{
    roll_call *call = argument;
    call->nodes[index] = ((const sgb_member *)worker)->node;
    pthread_barrier_wait(&call->barrier);
    return SGB_OK;
}

static bool helpers_are_idle(sgb_team *team, uint32_t helpers)
{
    for (uint32_t node = 0; node < team->layout.node_count; node++) {
        helpers -= team->crews[node].asleep;
    }
    return helpers == 0;
}

static void nothing_is_stolen_from_a_node_with_idle_threads(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state, test_runtime_on(&runtime, *state, TEST_EIGHT_NODES, 0, SGB_PLACEMENT_SPREAD));
    assert_ok(*state, exercise(&runtime));
    for (unsigned count = 1; count <= 16; count++) {
        while (!helpers_are_idle(runtime.team, 15)) {
            sched_yield();
        }
        roll_call call;
        pthread_barrier_init(&call.barrier, NULL, count);
        assert_ok(*state, sgb_parallel_for(&runtime, "call", count, 0, note_node, &call));
        pthread_barrier_destroy(&call.barrier);
        for (size_t index = 0; index < count; index++) {
            assert_int_equal(call.nodes[index], index % 8);
        }
    }
}

static void small_work_loads_no_topology_and_starts_no_thread(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state,
              sgb_runtime_init(&runtime, *state, SGB_GF(7), &(sgb_runtime_options){.threads = 2}));
    assert_ok(*state, exercise(&runtime));
    sgb_free(sgb_allocate_block(&runtime, 1, 1000, 100));
    assert_null(runtime.team->layout.topology);
    unsigned char visits[2] = {0};
    assert_ok(*state, sgb_parallel_for(&runtime, "large", 2, 1e10, count_visit, visits));
    assert_int_equal(runtime.team->helpers, 1);
}

static void threads_start_early_for_work_that_is_expected(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state,
              sgb_runtime_init(&runtime, *state, SGB_GF(7), &(sgb_runtime_options){.threads = 2}));
    unsigned char visits[2] = {0};
    sgb_expect_work(&runtime, 1e6);
    assert_ok(*state, sgb_parallel_for(&runtime, "short", 2, 1e7, count_visit, visits));
    assert_int_equal(runtime.team->helpers, 0);
    sgb_expect_work(&runtime, 1e10);
    assert_ok(*state, sgb_parallel_for(&runtime, "short", 2, 1e7, count_visit, visits));
    assert_int_equal(runtime.team->helpers, 1);
}

static sgb_status nest(void *argument, size_t index, sgb_worker *worker)
{
    return sgb_parallel_for(worker->runtime, "inner", index + 1, 0, count_visit, argument);
}

static void a_failure_ends_its_loop_and_the_team_goes_on(void **state)
{
    sgb_context *context = *state;
    for (uint32_t threads = 1; threads <= 7; threads += 6) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        assert_ok(context,
                  test_runtime_on(&runtime, context, TEST_UNEVEN, threads, SGB_PLACEMENT_SPREAD));
        for (size_t block = 1; block < BLOCKS; block += 5) {
            assert_int_equal(eliminate(&runtime, &(mock){.failing_block = block}, BLOCKS),
                             SGB_LIMIT);
            assert_string_equal(context->message, "planned");
        }
        unsigned char visits[INDICES] = {0};
        assert_int_equal(sgb_parallel_for(&runtime, "outer", 9, 0, nest, visits), SGB_FAILED);

        const atomic_bool cancel = true;
        context->cancel = &cancel;
        assert_int_equal(sgb_parallel_for(&runtime, "visit", INDICES, 0, count_visit, visits),
                         SGB_CANCELLED);
        assert_null(memchr(visits, 1, INDICES));
        context->cancel = NULL;
        assert_ok(context, exercise(&runtime));
    }
}

/* With one level of parallelism the callers get no helpers, and with two each gets a team. */
static void callers_may_be_in_a_parallel_region(void **state)
{
    (void)state;
    for (int levels = 1; levels <= 2; levels++) {
        omp_set_max_active_levels(levels);
        atomic_int failures = 0;
#pragma omp parallel num_threads(2)
        {
            sgb_context context;
            sgb_context_init(&context);
            const sgb_runtime_options options = {
                .threads = 4, .eager = true, .topology = "package:2 [numa] pu:2"};
            failures += exercise_with(&context, &options) != SGB_OK;
            sgb_context_clear(&context);
        }
        assert_int_equal(failures, 0);
    }
}

typedef struct progress {
    pthread_t thread;
    double fraction;
    size_t reports, faults;
} progress;

static void observe(void *observer, const sgb_event *event)
{
    progress *seen = observer;
    seen->faults += !pthread_equal(seen->thread, pthread_self()) ||
                    event->fraction < seen->fraction || event->fraction > 1;
    seen->fraction = event->fraction;
    seen->reports++;
}

static sgb_status doze(void *argument, size_t index, sgb_worker *worker)
{
    (void)argument, (void)index, (void)worker;
    nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
    return SGB_OK;
}

static void long_loops_report_progress_on_the_callers_thread(void **state)
{
    sgb_context *context = *state;
    progress seen = {.thread = pthread_self()};
    context->journal.observe = observe;
    context->journal.observer = &seen;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context, test_runtime_on(&runtime, context, TEST_TWO_NODES, 2, SGB_PLACEMENT_SPREAD));
    assert_ok(context, sgb_parallel_for(&runtime, "doze", 160, 1e12, doze, NULL));
    assert_true(seen.reports > 0);
    assert_int_equal(seen.faults, 0);
}

static sgb_status trace_and_describe(sgb_context *context, const void *options)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_TRY(sgb_runtime_init(&runtime, context, SGB_GF(7), options));
    SGB_SCRATCH void *block = sgb_allocate_block(&runtime, 1, 1 << 20, 1);
    if (block == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    unsigned char visits[4] = {0};
    SGB_TRY(sgb_parallel_for(&runtime, "visit", 4, 0, count_visit, visits));
    SGB_TRY(eliminate(&runtime, &(mock){0}, 4));
    SGB_TRY(sgb_describe_topology(&runtime, false, &text));
    return sgb_write_trace(&runtime, &text);
}

static void every_allocation_may_fail(void **state)
{
    (void)state;
    sgb_runtime_options options = {.threads = 2, .eager = true, .trace = true};
    test_each_allocation_failure(trace_and_describe, &options);
    options.topology = "package:2 [numa] pu:1";
    test_each_allocation_failure(trace_and_describe, &options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(results_are_the_same_on_every_machine),
        context_test(each_node_has_its_own_copy_of_a_panel),
        context_test(panels_are_factored_ahead_and_tasks_and_forks_are_stolen),
        context_test(nothing_is_stolen_from_a_node_with_idle_threads),
        context_test(small_work_loads_no_topology_and_starts_no_thread),
        context_test(threads_start_early_for_work_that_is_expected),
        context_test(a_failure_ends_its_loop_and_the_team_goes_on),
        context_test(callers_may_be_in_a_parallel_region),
        context_test(long_loops_report_progress_on_the_callers_thread),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
