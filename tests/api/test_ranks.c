/* Whole computations on several ranks, against one process and the planted solution. */
#include <string.h>

#include "api/problem.h"
#include "base/memory.h"
#include "helpers/problems.h"
#include "helpers/ranks.h"
#include "helpers/test.h"

typedef struct example {
    const char *family;
    uint32_t parameters[3];
    uint32_t prime;
    const char *algorithm;
    bool is_basis;
} example;

typedef struct computation {
    example example;
    sgb_text system;
    sgb_residue *planted;
    size_t trial;
    size_t last_budget; /* of the last rank; 0 for the default */
    sgb_problem *alone, *problems[TEST_MAX_RANKS];
} computation;

static void free_problems(computation *job)
{
    for (size_t r = 0; r < TEST_MAX_RANKS; r++) {
        sgb_problem_free(job->problems[r]);
        job->problems[r] = NULL;
    }
}

static void computation_clear(computation *job)
{
    free_problems(job);
    sgb_problem_free(job->alone);
    sgb_text_clear(&job->system);
    sgb_free(job->planted);
}

static sgb_problem *pose(const computation *job)
{
    sgb_problem *problem = test_problem(job->system.data);
    test_set(problem, "algorithm", job->example.algorithm);
    return problem;
}

static sgb_code compute(const computation *job, sgb_problem *problem)
{
    return job->example.is_basis ? sgb_problem_basis(problem) : sgb_problem_solve(problem);
}

static bool lists_planted(const computation *job, const sgb_problem *problem)
{
    size_t count = 0, variables = 0;
    const uint64_t *points = sgb_problem_wide_points(problem, &count, &variables);
    for (size_t i = 0; i < count; i++) {
        if (memcmp(points + i * variables, job->planted, variables * sizeof *points) == 0) {
            return true;
        }
    }
    return false;
}

static void compute_alone(computation *job)
{
    const example *own = &job->example;
    test_family_text(&job->system, &job->planted, own->family, own->parameters, own->prime, 1);
    job->alone = pose(job);
    test_set(job->alone, "threads", "1");
    assert_done(job->alone, compute(job, job->alone));
    assert_true(own->is_basis || lists_planted(job, job->alone));
}

static sgb_status compute_on_rank(sgb_ranks *ranks, void *argument)
{
    const computation *job = argument;
    sgb_problem *problem = job->problems[ranks->rank];
    problem->settings.runtime = test_options_of_rank(ranks, job->trial);
    problem->settings.max_memory = ranks->rank + 1 == ranks->count ? job->last_budget : 0;
    return (sgb_status)compute(job, problem);
}

static void compute_on_ranks(computation *job, uint32_t count, sgb_status *statuses)
{
    free_problems(job);
    for (uint32_t r = 0; r < count; r++) {
        job->problems[r] = pose(job);
    }
    test_run_on_ranks(count, compute_on_rank, job, statuses);
}

static void assert_same_steps(const sgb_journal *journal, const sgb_journal *expected)
{
    assert_int_equal(journal->step_count, expected->step_count);
    for (size_t i = 0; i < expected->step_count; i++) {
        assert_int_equal(journal->steps[i].rows, expected->steps[i].rows);
        assert_int_equal(journal->steps[i].columns, expected->steps[i].columns);
        assert_int_equal(journal->steps[i].rank, expected->steps[i].rank);
    }
}

static void every_rank_has_the_answer_and_counts_of_one_process(void **state)
{
    static const example examples[] = {
        {"bidegree", {5, 2, 18}, 65521, "matrix-f5", false},
        {"bilinear", {3, 4, 7}, 65521, "matrix-f5", false}, /* with the F5 criterion */
        {"bidegree", {5, 2, 18}, 2147483647, "matrix-f5", true},
        {"bidegree", {7, 3, 29}, 65521, "walk", false},
        {"bilinear", {4, 7, 11}, 2147483647, "walk", false}, /* with many solutions */
        {"bilinear", {3, 10, 13}, 65521, "walk", true},
        {"cycle", {12, 12}, 65521, "walk", false}, /* with a degree fall */
        {"fewnomial", {30, 90, 67}, 65521, "matrix-f5", false},
        {"bidegree", {7, 3, 29}, 3, "auto", false},
    };
    for (size_t trial = 0; trial < SGB_COUNT_OF(examples); trial++) {
        SGB_SCOPED(computation) job = {examples[trial], {.context = *state}, .trial = trial};
        const uint32_t count = 2 + (uint32_t)trial % 3;
        sgb_status statuses[TEST_MAX_RANKS];
        compute_alone(&job);
        compute_on_ranks(&job, count, statuses);
        for (uint32_t r = 0; r < count; r++) {
            sgb_problem *problem = job.problems[r];
            assert_done(problem, (sgb_code)statuses[r]);
            assert_string_equal(test_get(problem, "output"), test_get(job.alone, "output"));
            assert_int_equal(problem->result.multiply_adds, job.alone->result.multiply_adds);
            assert_same_steps(problem->result.journal, job.alone->result.journal);
            assert_in_range(problem->result.bytes_sent, 20000, SIZE_MAX); /* something was dealt */
        }
    }
}

/* Wherever the budget runs out, the ranks stay in step: all answer, or all give its reason. */
static void ranks_agree_on_a_budget_that_only_one_has(void **state)
{
    SGB_SCOPED(computation)
    job = {{"bidegree", {7, 3, 29}, 65521, "auto", false}, .system.context = *state};
    compute_alone(&job);
    size_t answers = 0, refusals = 0;
    for (job.last_budget = 300000; answers == 0; job.last_budget += job.last_budget / 2) {
        sgb_status statuses[3];
        job.trial++;
        compute_on_ranks(&job, 3, statuses);
        for (uint32_t r = 0; r < 3; r++) {
            if (statuses[2] == SGB_OK) {
                assert_int_equal(statuses[r], SGB_OK);
                assert_true(lists_planted(&job, job.problems[r]));
                answers++;
            } else if (statuses[r] != SGB_CANCELLED || r == 2) { /* or else outside any attempt */
                assert_int_equal(statuses[r], SGB_OUT_OF_MEMORY);
                assert_string_equal(sgb_problem_error(job.problems[r]),
                                    sgb_problem_error(job.problems[2]));
                refusals += r == 0;
            }
        }
    }
    assert_in_range(refusals, 2, SIZE_MAX);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(every_rank_has_the_answer_and_counts_of_one_process),
        context_test(ranks_agree_on_a_budget_that_only_one_has),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
