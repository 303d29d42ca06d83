/* Each allocation behind the public functions fails in turn, for each algorithm. */
#include <string.h>

#include "api/problem.h"
#include "helpers/problems.h"
#include "helpers/test.h"

typedef struct task {
    const char *text;      /* NULL: a system from arrays */
    const char *algorithm; /* or "exact" */
    const char *format, *order;
    sgb_code (*compute)(sgb_problem *problem);
} task;

static sgb_code read_system(sgb_problem *problem, const char *text)
{
    if (text != NULL) {
        return sgb_problem_read_text(problem, text, strlen(text));
    }
    return sgb_problem_read_arrays(problem, 7, 1, (const char *const[]){"x"}, 1, &(size_t){2},
                                   (const int64_t[]){1, -2}, (const int32_t[]){-2, 0});
}

static sgb_status call_everything(sgb_problem *problem, const task *job)
{
    const char *output = NULL;
    SGB_TRY((sgb_status)(strcmp(job->algorithm, "exact") == 0
                             ? sgb_problem_set(problem, "exact", "true")
                             : sgb_problem_set(problem, "algorithm", job->algorithm)));
    SGB_TRY((sgb_status)sgb_problem_set(problem, "format", job->format));
    SGB_TRY((sgb_status)sgb_problem_set(problem, "order", job->order));
    SGB_TRY((sgb_status)sgb_problem_set(problem, "max-memory", "1G"));
    SGB_TRY((sgb_status)read_system(problem, job->text));
    SGB_TRY((sgb_status)job->compute(problem));
    return (sgb_status)sgb_problem_get(problem, "output", &output);
}

/* A problem has a context of its own, which stands in for the one that the harness watches. */
static sgb_status run_task(sgb_context *context, const void *job)
{
    sgb_problem *problem = sgb_problem_new();
    sgb_context *own = &problem->context;
    own->failing_allocation = context->failing_allocation;
    const sgb_status status = call_everything(problem, job);
    context->allocations = own->allocations;
    sgb_set_message(context, "%s", sgb_problem_error(problem));

    /* A failed read and a failed get let go of all but the options, so the rest was leaked. */
    const char *output = NULL;
    own->failing_allocation = 0;
    sgb_problem_cancel(problem);
    assert_code(problem, sgb_problem_read_text(problem, "", 0), SGB_CODE_CANCELLED);
    assert_code(problem, sgb_problem_get(problem, "output", &output), SGB_CODE_BAD_INPUT);
    sgb_settings_clear(&problem->settings);
    context->memory_used = own->memory_used;
    sgb_problem_free(problem);
    return status;
}

static void solving_survives_each_failed_allocation(void **state)
{
    static const char *const algorithms[] = {"auto", "matrix-f5", "walk", "classical-f5"};
    SGB_SCOPED(sgb_text) planted = {.context = *state};
    SGB_SCOPED(sgb_text) square = {.context = *state};
    test_family_text(&planted, NULL, "bilinear", (const uint32_t[]){1, 2, 4}, 0, 1);
    test_family_text(&square, NULL, "bilinear", (const uint32_t[]){1, 2, 3}, 0, 1);
    for (size_t i = 0; i < SGB_COUNT_OF(algorithms); i++) {
        test_each_allocation_failure(
            run_task, &(task){planted.data, algorithms[i], "json", "grevlex", sgb_problem_solve});
        test_each_allocation_failure(
            run_task, &(task){square.data, algorithms[i], "msolve", "grevlex", sgb_problem_solve});
    }
}

static sgb_code solve_with_everything(sgb_problem *problem)
{
    const bool is_rational = sgb_field_is_rational(&problem->statement.system.field);
    sgb_problem_set(problem, "complex", is_rational ? "true" : "false");
    sgb_problem_set(problem, "multiplicities", "true");
    return sgb_problem_solve(problem);
}

static sgb_code solve_three(sgb_problem *problem)
{
    return sgb_problem_solve_many(problem, 3, 4,
                                  (const int64_t[]){1, 2, 3, 4, 2, 2, 5, 1, 0, 1, 1, 1});
}

static void odd_systems_and_bases_survive_each_failed_allocation(void **state)
{
    (void)state;
    static const char even[] = "x,y\n101\nx^2+x*y-2, y^2+3*x*y-2";
    static const task tasks[] = {
        {NULL, "auto", "text", "grevlex", sgb_problem_solve},
        {"x,y\n7\nx*y-3", "auto", "json", "grevlex", sgb_problem_solve},
        {"x,y,z\n7\nx, x*y-1, x*z*(x*y-1)", "auto", "text", "grevlex", sgb_problem_solve},
        {even, "matrix-f5", "json", "grevlex", sgb_problem_basis},
        {even, "auto", "text", "lex", sgb_problem_basis},
        {even, "classical-f5", "msolve", "grevlex", sgb_problem_basis},
        {"x,y\n0\nx^2-y/3, x-2^70*y", "classical-f5", "json", "grevlex", sgb_problem_basis},
        {"x,y\n0\nx^2-2, 3*y-x", "classical-f5", "text", "grevlex", sgb_problem_solve},
        {"x,y\n0\nx^2-y/3, x*y-1", "exact", "msolve", "lex", sgb_problem_basis},
        {"x\n0\n(x^2-2)^2*(x^2+1), x^2 >= 2", "auto", "text", "grevlex", solve_with_everything},
        {"x\n7\nx^2/(1/x+x), x != 1", "classical-f5", "json", "grevlex", solve_with_everything},
        {"x,y\n7\nx^2+y, x*y+1", "classical-f5", "json", "grevlex", solve_three},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(tasks); i++) {
        test_each_allocation_failure(run_task, &tasks[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(solving_survives_each_failed_allocation),
        cmocka_unit_test(odd_systems_and_bases_survive_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
