/* Far more threads than cores, and tasks that do next to nothing, so that the scheduler is all that
 * runs. With the argument "measure" the program prints what a task costs, and tests nothing. */
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "helpers/machines.h"
#include "helpers/test.h"
#include "runtime/scheduler.h"

enum {
    WIDE = 4096,
    NARROW = 4,
    PIECES = 8,
    BLOCKS = 96,
};

typedef struct tally {
    size_t visits[WIDE], tasks;
} tally;

static sgb_status visit(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    ((size_t *)argument)[index]++;
    return SGB_OK;
}

static sgb_status visit_pieces(void *argument, size_t index, sgb_worker *worker)
{
    return sgb_fork(worker, "pieces", PIECES, visit, (size_t *)argument + index * PIECES);
}

static sgb_status factor(void *argument, size_t block, void *panel, size_t *bytes,
                         sgb_worker *worker)
{
    *bytes = sizeof block;
    memcpy(panel, &block, sizeof block);
    return visit(argument, block, worker);
}

static sgb_status update(void *argument, size_t block, size_t source, const void *panel,
                         sgb_worker *worker)
{
    if (memcmp(panel, &source, sizeof source) != 0) {
        return sgb_fail(worker->runtime->context, SGB_FAILED, "panel %zu is stale", source);
    }
    return visit(argument, block, worker);
}

/* The loops claim so much work that no two of their tasks are batched. */
static const double MUCH_WORK = 1e15;

static sgb_status wide_loop(sgb_runtime *runtime, tally *done)
{
    done->tasks += WIDE;
    return sgb_parallel_for(runtime, "wide", WIDE, MUCH_WORK, visit, done->visits);
}

static sgb_status narrow_loop(sgb_runtime *runtime, tally *done)
{
    done->tasks += NARROW;
    return sgb_parallel_for(runtime, "narrow", NARROW, MUCH_WORK, visit, done->visits);
}

static sgb_status forks(sgb_runtime *runtime, tally *done)
{
    done->tasks += WIDE;
    return sgb_parallel_for(runtime, "forks", WIDE / PIECES, MUCH_WORK, visit_pieces, done->visits);
}

static sgb_status pipeline(sgb_runtime *runtime, tally *done)
{
    done->tasks += BLOCKS * (BLOCKS + 1) / 2;
    return sgb_run_pipeline(runtime, &(sgb_pipeline){.blocks = BLOCKS,
                                                     .panel_capacity = sizeof(size_t),
                                                     .argument = done->visits,
                                                     .factor = factor,
                                                     .update = update});
}

static const struct {
    const char *name;
    sgb_status (*run)(sgb_runtime *runtime, tally *done);
    size_t indices;
} loads[] = {{"wide loop", wide_loop, WIDE},
             {"narrow loop", narrow_loop, NARROW},
             {"forks", forks, WIDE},
             {"pipeline", pipeline, BLOCKS}};

static const struct {
    uint32_t threads, nodes;
} teams[] = {{1, 1}, {2, 1}, {16, 2}, {128, 1}, {128, 8}};

static sgb_status start_team(sgb_runtime *runtime, sgb_context *context, size_t team)
{
    char topology[64];
    snprintf(topology, sizeof topology, "package:%u [numa] core:%u pu:1", teams[team].nodes,
             teams[team].threads / teams[team].nodes);
    /* Two threads run on this machine, where they are bound. */
    const sgb_runtime_options options = {.threads = teams[team].threads,
                                         .eager = true,
                                         .topology = teams[team].threads > 2 ? topology : NULL};
    return sgb_runtime_init(runtime, context, SGB_GF(7), &options);
}

static void every_task_runs_once_on_up_to_128_threads(void **state)
{
    const size_t rounds = 5;
    for (size_t team = 0; team < SGB_COUNT_OF(teams); team++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        assert_ok(*state, start_team(&runtime, *state, team));
        for (size_t load = 0; load < SGB_COUNT_OF(loads); load++) {
            tally done = {0};
            for (size_t round = 0; round < rounds; round++) {
                assert_ok(*state, loads[load].run(&runtime, &done));
            }
            for (size_t index = 0; index < WIDE; index++) {
                const size_t steps = loads[load].run == pipeline ? index + 1 : 1;
                assert_int_equal(done.visits[index],
                                 index < loads[load].indices ? rounds * steps : 0);
            }
        }
    }
}

/* Whichever thread fails first also closes the shares of the nodes that have not yet begun. */
static void a_failure_never_leaves_the_caller_asleep(void **state)
{
    sgb_context *context = *state;
    const atomic_bool cancel = true;
    context->cancel = &cancel;
    for (uint32_t threads = 2; threads <= 16; threads *= 2) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        assert_ok(context, test_runtime_on(&runtime, context, TEST_EIGHT_NODES, threads,
                                           SGB_PLACEMENT_SPREAD));
        tally done = {0};
        for (size_t round = 0; round < 400; round++) {
            assert_int_equal(loads[round % SGB_COUNT_OF(loads)].run(&runtime, &done),
                             SGB_CANCELLED);
        }
    }
    context->cancel = NULL;
}

static double sleeps_so_far(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_nvcsw;
}

static sgb_status measure(sgb_context *context, size_t team)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(start_team(&runtime, context, team));
    for (size_t load = 0; load < SGB_COUNT_OF(loads); load++) {
        tally done = {0};
        SGB_TRY(loads[load].run(&runtime, &done));
        done.tasks = 0;
        const double start = sgb_clock(), sleeps = sleeps_so_far();
        while (sgb_clock() < start + 0.1) {
            SGB_TRY(loads[load].run(&runtime, &done));
        }
        printf("%u\t%u\t%s\t%.0f\t%.4f\n", teams[team].threads, teams[team].nodes, loads[load].name,
               1e9 * (sgb_clock() - start) / (double)done.tasks,
               (sleeps_so_far() - sleeps) / (double)done.tasks);
    }
    return SGB_OK;
}

int main(int count, char **arguments)
{
    if (count == 2 && strcmp(arguments[1], "measure") == 0) {
        sgb_context context;
        sgb_context_init(&context);
        puts("threads\tnodes\tload\tns/task\tsleeps/task");
        sgb_status status = SGB_OK;
        for (size_t team = 0; status == SGB_OK && team < SGB_COUNT_OF(teams); team++) {
            status = measure(&context, team);
        }
        if (status != SGB_OK) {
            fprintf(stderr, "%s\n", context.message);
        }
        sgb_context_clear(&context);
        return status != SGB_OK;
    }
    const struct CMUnitTest tests[] = {
        context_test(every_task_runs_once_on_up_to_128_threads),
        context_test(a_failure_never_leaves_the_caller_asleep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
