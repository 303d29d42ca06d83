/* A system that refuses threads. Here their stacks exhaust a limit on the address space. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "helpers/machines.h"
#include "helpers/test.h"
#include "runtime/team.h"

enum {
    THREADS = 16,
    INDICES = 1000,
    STACK = 1 << 30, /* so large that nothing else in the process counts */
};

static rlim_t mapped_bytes(void)
{
    char line[256] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    fclose(file);
    return strtoul(line, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
}

static sgb_status count_visit(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    ((unsigned char *)argument)[index]++;
    return SGB_OK;
}

static void count_refusals(void *observer, const sgb_event *event)
{
    *(int *)observer += event->note != NULL && strstr(event->note, "refused to create 16") != NULL;
}

static void run_with_room_for(sgb_context *context, rlim_t stacks)
{
    int refusals = 0;
    context->journal.observe = count_refusals;
    context->journal.observer = &refusals;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context,
              test_runtime_on(&runtime, context, TEST_EIGHT_NODES, THREADS, SGB_PLACEMENT_SPREAD));

    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_AS, &before), 0);
    const rlim_t limit = mapped_bytes() + stacks * STACK + STACK * (rlim_t)9 / 10;
    if (limit > before.rlim_max) {
        return;
    }
    unsigned char visits[INDICES] = {0};
    assert_int_equal(setrlimit(RLIMIT_AS, &(struct rlimit){limit, before.rlim_max}), 0);
    const sgb_status status = sgb_parallel_for(&runtime, "visit", INDICES, 0, count_visit, visits);
    assert_int_equal(setrlimit(RLIMIT_AS, &before), 0);

    assert_ok(context, status);
    assert_int_equal(runtime.team->helpers, stacks > 0 ? (stacks - 1) / 2 : 0);
    assert_int_equal(refusals, 1);
    for (size_t index = 0; index < INDICES; index++) {
        assert_int_equal(visits[index], 1);
    }
}

static void the_job_goes_on_with_half_of_the_threads_that_fit(void **state)
{
    /* LLVM's runtime has yet to read this. GNU's has done so, and takes the default. */
    assert_int_equal(setenv("OMP_STACKSIZE", "1G", 1), 0);
    pthread_attr_t attributes;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, STACK), 0);
    assert_int_equal(pthread_setattr_default_np(&attributes), 0);
    pthread_attr_destroy(&attributes);
    run_with_room_for(*state, 0);
    run_with_room_for(*state, 1);
    run_with_room_for(*state, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(the_job_goes_on_with_half_of_the_threads_that_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
