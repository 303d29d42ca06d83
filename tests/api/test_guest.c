/* The library as a guest in someone else's process. */
#include <dlfcn.h>
#include <flint/flint.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>

#include "base/memory.h"
#include "helpers/problems.h"
#include "helpers/test.h"

/* jemalloc's, in builds that link it. */
__attribute__((weak)) int mallctl(const char *name, void *old, size_t *old_size, void *value,
                                  size_t size);

/* Large enough for Matrix-F5 to wake its threads. */
static const uint32_t threaded_row[] = {2, 39, 53};

typedef struct guest {
    sgb_text text;
    sgb_residue *planted;
    const char *algorithm;
    bool found;
} guest;

static void guest_clear(guest *g)
{
    sgb_text_clear(&g->text);
    sgb_free(g->planted);
}

static void guest_init(guest *g, sgb_context *context, const char *algorithm, uint32_t prime)
{
    *g = (guest){.text.context = context, .algorithm = algorithm};
    test_family_text(&g->text, &g->planted, "bilinear", threaded_row, prime, prime);
}

/* cmocka's assertions are for one thread, so this only records the outcome. */
static void *solve(void *argument)
{
    guest *g = argument;
    sgb_problem *problem = sgb_problem_new();
    size_t count = 0;
    size_t variables = 0;
    if (sgb_problem_set(problem, "algorithm", g->algorithm) == SGB_CODE_OK &&
        sgb_problem_set(problem, "threads", "2") == SGB_CODE_OK &&
        sgb_problem_read_text(problem, g->text.data, g->text.length) == SGB_CODE_OK &&
        sgb_problem_solve(problem) == SGB_CODE_OK) {
        const uint64_t *points = sgb_problem_wide_points(problem, &count, &variables);
        g->found = count == 1 && memcmp(points, g->planted, variables * sizeof *points) == 0;
    }
    sgb_problem_free(problem);
    flint_cleanup();
    return NULL;
}

static void two_threads_solve_at_once(void **state)
{
    static const char *const algorithms[] = {"matrix-f5", "walk"};
    for (size_t i = 0; i < SGB_COUNT_OF(algorithms); i++) {
        SGB_SCOPED(guest) narrow = {0};
        SGB_SCOPED(guest) wide = {0};
        guest_init(&narrow, *state, algorithms[i], 65521);
        guest_init(&wide, *state, algorithms[i], 2147483647);
        pthread_t thread;
        assert_int_equal(pthread_create(&thread, NULL, solve, &wide), 0);
        solve(&narrow);
        assert_int_equal(pthread_join(thread, NULL), 0);
        assert_true(narrow.found && wide.found);
    }
}

/* What a solve must leave as it was: for the caller, and for the caller's own OpenMP team. */
typedef struct habits {
    cpu_set_t cpus[2];
    unsigned arena;
    int threads;
} habits;

static void note_habits(habits *noted)
{
    memset(noted, 0, sizeof *noted);
#pragma omp parallel num_threads(2)
    sched_getaffinity(0, sizeof(cpu_set_t), &noted->cpus[omp_get_thread_num()]);
    if (mallctl != NULL) {
        assert_int_equal(
            mallctl("thread.arena", &noted->arena, &(size_t){sizeof(unsigned)}, NULL, 0), 0);
    }
    noted->threads = omp_get_max_threads();
}

static void the_callers_binding_and_allocator_are_left_alone(void **state)
{
    SGB_SCOPED(guest) g = {0};
    guest_init(&g, *state, "matrix-f5", 65521);
    habits before;
    habits after;
    note_habits(&before);
    solve(&g);
    note_habits(&after);
    assert_true(g.found);
    assert_memory_equal(&before, &after, sizeof before);
}

/* ISO C has no cast from an object pointer to a function pointer. */
static void look_up(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    assert_non_null(address);
    memcpy(function, &address, sizeof address);
}

static void the_shared_library_works_under_dlopen(void **state)
{
    SGB_SCOPED(guest) g = {0};
    guest_init(&g, *state, "matrix-f5", 65521);
    void *library = dlopen(SGB_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    if (library == NULL) {
        fail_msg("%s", dlerror());
        return;
    }
    sgb_problem *(*create)(void) = NULL;
    sgb_code (*read_text)(sgb_problem *, const char *, size_t) = NULL;
    sgb_code (*run)(sgb_problem *) = NULL;
    const uint64_t *(*points)(const sgb_problem *, size_t *, size_t *) = NULL;
    void (*destroy)(sgb_problem *) = NULL;
    look_up(library, "sgb_problem_new", &create);
    look_up(library, "sgb_problem_read_text", &read_text);
    look_up(library, "sgb_problem_solve", &run);
    look_up(library, "sgb_problem_wide_points", &points);
    look_up(library, "sgb_problem_free", &destroy);
    assert_null(dlsym(library, "sgb_solve"));

    sgb_problem *problem = create();
    assert_int_equal(read_text(problem, g.text.data, g.text.length), SGB_CODE_OK);
    assert_int_equal(run(problem), SGB_CODE_OK);
    assert_memory_equal(points(problem, NULL, NULL), g.planted, 41 * sizeof *g.planted);
    destroy(problem);
    assert_int_equal(dlclose(library), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(the_callers_binding_and_allocator_are_left_alone),
        context_test(two_threads_solve_at_once),
        context_test(the_shared_library_works_under_dlopen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
