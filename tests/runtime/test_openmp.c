/* The team as OpenMP's users see it. OpenMP reads its variables once, so this program starts itself
 * with each setting, and reads what two threads of a team then say. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "helpers/test.h"
#include "runtime/team.h"

typedef struct meeting {
    pthread_barrier_t barrier;
    sgb_cpus masks[2];
    int numbers[2], sizes[2];
} meeting;

/* Neither of two tasks ends before both have begun, so each thread runs one. */
static sgb_status attend(void *argument, size_t index, sgb_worker *worker)
{
    (void)index;
    meeting *both = argument;
    sched_getaffinity(0, sizeof both->masks[0].set, both->masks[worker->thread].set);
    both->numbers[worker->thread] = omp_get_thread_num();
    both->sizes[worker->thread] = omp_get_num_threads();
    pthread_barrier_wait(&both->barrier);
    return SGB_OK;
}

static bool meet(meeting *both, sgb_placement placement, double *spin_seconds)
{
    SGB_SCOPED(sgb_context) context;
    sgb_context_init(&context);
    SGB_SCOPED(sgb_runtime) runtime = {0};
    const sgb_runtime_options options = {.threads = 2, .placement = placement, .eager = true};
    *both = (meeting){0};
    pthread_barrier_init(&both->barrier, NULL, 2);
    const bool met = sgb_runtime_init(&runtime, &context, SGB_GF(7), &options) == SGB_OK &&
                     sgb_parallel_for(&runtime, "meet", 2, 0, attend, both) == SGB_OK;
    pthread_barrier_destroy(&both->barrier);
    *spin_seconds = met ? runtime.team->spin_seconds : 0;
    return met;
}

/* The first processor of a mask from `cpu` on, or -1. */
static int next_cpu(const sgb_cpus *cpus, int cpu)
{
    for (; cpu < (int)(8 * sizeof cpus->set); cpu++) {
        if (CPU_ISSET_S((size_t)cpu, sizeof cpus->set, cpus->set)) {
            return cpu;
        }
    }
    return -1;
}

static int be_the_child(const char *placement)
{
    meeting both;
    double spin = 0;
    if (!meet(&both, (sgb_placement)strtol(placement, NULL, 10), &spin)) {
        return 1;
    }
    for (int thread = 0; thread < 2; thread++) {
        const sgb_cpus *mask = &both.masks[thread];
        printf("thread %d has %d from %d\n", thread, CPU_COUNT_S(sizeof mask->set, mask->set),
               next_cpu(mask, 0));
    }
    printf("spin %g\n", spin);
    return 0;
}

typedef struct child {
    int cpus[2]; /* that it may use */
    char output[4096];
} child;

/* In `settings`, $A and $B are the two processors. */
static void run_child(child *self, sgb_placement placement, const char *settings)
{
    sgb_cpus allowed;
    if (sgb_allowed_cpus(&allowed) < 2) {
        skip();
    }
    self->cpus[0] = next_cpu(&allowed, 0);
    self->cpus[1] = next_cpu(&allowed, self->cpus[0] + 1);
    char command[512];
    snprintf(command, sizeof command, "A=%d B=%d; %s taskset -c $A,$B /proc/%d/exe %d 2>&1",
             self->cpus[0], self->cpus[1], settings, (int)getpid(), (int)placement);
    FILE *pipe = popen(command, "r"); /* NOLINT(cert-env33-c): the words are the test's own. */
    assert_non_null(pipe);
    self->output[fread(self->output, 1, sizeof self->output - 1, pipe)] = '\0';
    assert_int_equal(pclose(pipe), 0);
}

static void assert_said(const child *self, const char *words)
{
    if (strstr(self->output, words) == NULL) {
        fail_msg("no '%s' in: %s", words, self->output);
    }
}

static void assert_thread(const child *self, int thread, int count, int first)
{
    char line[64];
    snprintf(line, sizeof line, "thread %d has %d from %d\n", thread, count, self->cpus[first]);
    assert_said(self, line);
}

static void every_worker_is_a_thread_of_one_region(void **state)
{
    (void)state;
    meeting both;
    double spin = 0;
    assert_true(meet(&both, SGB_PLACEMENT_AUTO, &spin));
    for (int thread = 0; thread < 2; thread++) {
        assert_int_equal(both.numbers[thread], thread);
        assert_int_equal(both.sizes[thread], 2);
    }
}

static void openmp_binds_the_threads_unless_a_placement_is_given(void **state)
{
    (void)state;
    child self;
    run_child(&self, SGB_PLACEMENT_AUTO, "OMP_PLACES={$B},{$A} OMP_PROC_BIND=close");
    assert_thread(&self, 0, 1, 1);
    assert_thread(&self, 1, 1, 0);
    run_child(&self, SGB_PLACEMENT_AUTO, "OMP_PLACES={$B},{$A} OMP_PROC_BIND=master");
    assert_thread(&self, 0, 1, 1);
    assert_thread(&self, 1, 1, 1);
    run_child(&self, SGB_PLACEMENT_AUTO, "OMP_PROC_BIND=false");
    assert_thread(&self, 0, 2, 0);
    assert_thread(&self, 1, 2, 0);
    run_child(&self, SGB_PLACEMENT_NONE, "OMP_PLACES={$B},{$A} OMP_PROC_BIND=close");
    assert_thread(&self, 0, 2, 0);
    assert_thread(&self, 1, 2, 0);
    run_child(&self, SGB_PLACEMENT_COMPACT, "OMP_PLACES={$B},{$A} OMP_PROC_BIND=master");
    assert_thread(&self, 0, 1, 0);
    assert_thread(&self, 1, 1, 1);
}

static void the_display_and_the_wait_policy_are_openmps(void **state)
{
    (void)state;
    child self;
    run_child(&self, SGB_PLACEMENT_AUTO,
              "OMP_WAIT_POLICY=passive OMP_DISPLAY_AFFINITY=true OMP_AFFINITY_FORMAT='%n of %N'");
    assert_said(&self, "0 of 2\n");
    assert_said(&self, "1 of 2\n");
    assert_said(&self, "spin 0\n");
    run_child(&self, SGB_PLACEMENT_AUTO, "OMP_WAIT_POLICY=ACTIVE");
    assert_said(&self, "spin inf\n");
}

/* ThreadSanitizer does not let the child of a process with threads start any. */
static void a_process_that_had_a_team_may_fork(void **state)
{
    (void)state;
#ifdef __has_feature
#if __has_feature(thread_sanitizer)
    skip();
#endif
#endif
    meeting both;
    double spin = 0;
    assert_true(meet(&both, SGB_PLACEMENT_AUTO, &spin));
    const pid_t process = fork();
    if (process == 0) {
        alarm(300);
        _exit(meet(&both, SGB_PLACEMENT_AUTO, &spin) && both.sizes[1] == 2 ? 0 : 1);
    }
    int status = 0;
    assert_int_equal(waitpid(process, &status, 0), process);
    assert_int_equal(status, 0);
}

int main(int count, char **words)
{
    if (count == 2) {
        return be_the_child(words[1]);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_worker_is_a_thread_of_one_region),
        cmocka_unit_test(openmp_binds_the_threads_unless_a_placement_is_given),
        cmocka_unit_test(the_display_and_the_wait_policy_are_openmps),
        cmocka_unit_test(a_process_that_had_a_team_may_fork),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
