#include <math.h>
#include <stdio.h>
#include <string.h>

#include "bench/compare/change.h"
#include "bench/results/statistics.h"
#include "helpers/test.h"
#include "noise.h"

enum {
    BENCHMARKS = 20,
    REPETITIONS = 10,
    TRIALS = 1000,
};

/* A machine: 5% noise on each run, and these on top. */
typedef struct machine {
    double strays; /* the chance that a run takes up to three times as long */
    double drift;  /* the spread of a factor that both runs of a pair share */
    bool paired;
} machine;

/* Counts the trials in which compare blames the first benchmark, and those in which any other. */
static void simulate(sgb_context *context, machine noise, double slowdown, size_t *caught,
                     size_t *alarms)
{
    static char names[BENCHMARKS][8];
    static sgb_run runs[2][BENCHMARKS * REPETITIONS];
    json_auto_t *described = noise.paired ? json_pack("{ss}", "pairing", "one") : NULL;
    const sgb_results old = {.context = described, .runs = runs[0], .count = SGB_COUNT_OF(runs[0])};
    const sgb_results new = {.context = described, .runs = runs[1], .count = SGB_COUNT_OF(runs[1])};
    const sgb_compare_options options = {.threshold = SGB_DEFAULT_THRESHOLD};
    sgb_random random = {1};
    *caught = *alarms = 0;
    for (size_t i = 0; i < BENCHMARKS; i++) {
        snprintf(names[i], sizeof names[i], "b%zu", i);
    }
    for (size_t trial = 0; trial < TRIALS; trial++) {
        for (uint32_t i = 0; i < old.count; i++) {
            const double shared = exp(noise.drift * normal(&random));
            for (size_t side = 0; side < 2; side++) {
                double seconds = shared * (1 + 0.05 * normal(&random));
                seconds *= uniform(&random) < noise.strays ? 1 + 2 * uniform(&random) : 1;
                seconds *= side == 1 && i % BENCHMARKS == 0 ? slowdown : 1;
                runs[side][i] = (sgb_run){.name = names[i % BENCHMARKS],
                                          .repetition = i / BENCHMARKS,
                                          .seconds = seconds};
            }
        }
        SGB_SCOPED(sgb_comparison) comparison = {0};
        assert_ok(context, sgb_comparison_init(context, &comparison, &old, &new, &options));
        bool alarm = false;
        for (size_t i = slowdown > 1; i < comparison.count; i++) {
            alarm = alarm || sgb_is_regression(&comparison.changes[i]);
        }
        *caught += sgb_is_regression(&comparison.changes[0]);
        *alarms += alarm;
    }
}

static void noise_seldom_alarms_and_a_slowdown_is_caught(void **state)
{
    static const machine machines[] = {
        {0, 0, false}, {0, 0, true}, {0.05, 0, false}, {0.05, 0, true}, {0, 0.3, true}};
    for (size_t i = 0; i < SGB_COUNT_OF(machines); i++) {
        size_t caught = 0;
        size_t alarms = 0;
        size_t unused = 0;
        simulate(*state, machines[i], 1, &unused, &alarms);
        simulate(*state, machines[i], 1.25, &caught, &unused);
        print_message("strays %g, drift %g, paired %d: %zu alarms and %zu caught in %d\n",
                      machines[i].strays, machines[i].drift, machines[i].paired, alarms, caught,
                      TRIALS);
        assert_in_range(alarms, 0, TRIALS / 50);
        assert_in_range(caught, TRIALS - TRIALS / 20, TRIALS);
    }
}

static void student_tails_match_the_printed_tables(void **state)
{
    (void)state;
    static const double cases[][3] = {{1, 6.314, 0.05},    {2, 9.925, 0.005}, {5, 4.773, 0.0025},
                                      {10, 4.587, 0.0005}, {7, 0, 0.5},       {30, -2.042, 0.975},
                                      {120, 2.358, 0.01}};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        assert_true(fabs(sgb_student_tail(cases[i][1], (size_t)cases[i][0]) / cases[i][2] - 1) <
                    2e-3);
    }
}

static sgb_status compare_runs(sgb_text *summary, sgb_run *runs, size_t half,
                               sgb_compare_options options, bool *regression)
{
    json_auto_t *here = json_pack("{sssi}", "host_name", "a", "num_cpus", 2);
    json_auto_t *there = json_pack("{sssi}", "host_name", "a", "num_cpus", 4);
    options.old_path = "old.json";
    options.new_path = "new.json";
    return sgb_compare_results(
        summary, &(sgb_results){.context = here, .runs = runs, .count = half},
        &(sgb_results){.context = there, .runs = runs + half, .count = half}, &options, regression);
}

static void outcomes_and_counts_decide_without_statistics(void **state)
{
    static const sgb_counter ten = {"rows", 10, true};
    static const sgb_counter eleven = {"rows", 11, true};
    static const struct {
        sgb_run old, new;
        bool regression;
        const char *finding;
    } cases[] = {
        {{.counters = &ten}, {.counters = &eleven}, true, "rows grew from 10 to 11"},
        {{.counters = &eleven}, {.counters = &ten}, false, "rows fell"},
        {{.counters = &ten}, {0}, false, "no longer recorded"},
        {{0}, {.name = "other"}, true, "| missing |"},
        {{0}, {.outcome = SGB_RUN_FAILED, .message = "a|b"}, true, "now failed (a\\|b)"},
        {{0}, {.outcome = SGB_RUN_TIMED_OUT, .lower_bound = 3}, true, "now timed-out"},
        {{.outcome = SGB_RUN_TIMED_OUT}, {.outcome = SGB_RUN_TIMED_OUT}, false, "| timed-out |"},
        {{.outcome = SGB_RUN_TIMED_OUT}, {.outcome = SGB_RUN_FAILED}, true, "now failed"},
        {{.outcome = SGB_RUN_WRONG}, {.outcome = SGB_RUN_WRONG}, true, "wrong"},
        {{.outcome = SGB_RUN_FAILED}, {0}, false, "now finishes"},
        {{.competitor = "msolve"},
         {.competitor = "msolve", .outcome = SGB_RUN_FAILED},
         false,
         "left out (1)"},
    };
    for (size_t i = 0; i < 2 * SGB_COUNT_OF(cases); i++) {
        const bool counts_only = i % 2 == 1;
        sgb_run runs[] = {
            cases[i / 2].old, {.name = "steady"}, cases[i / 2].new, {.name = "steady"}};
        for (size_t j = 0; j < SGB_COUNT_OF(runs); j++) {
            runs[j].name = runs[j].name != NULL ? runs[j].name : "b";
            runs[j].counter_count = runs[j].counters != NULL;
        }
        SGB_SCOPED(sgb_text) summary = {.context = *state};
        bool regression = false;
        assert_ok(*state,
                  compare_runs(&summary, runs, 2, (sgb_compare_options){.counts_only = counts_only},
                               &regression));
        assert_int_equal(regression, cases[i / 2].regression);
        assert_non_null(strstr(summary.data, cases[i / 2].finding));
        assert_int_equal(strstr(summary.data, "num_cpus: 2, then 4") == NULL, counts_only);
        assert_int_equal(strstr(summary.data, "too few repetitions") == NULL, counts_only);
    }
}

static sgb_status compare_steady_times(sgb_text *summary, size_t repetitions, double ratio,
                                       sgb_compare_options options, bool *regression)
{
    sgb_run runs[2 * REPETITIONS];
    for (uint32_t i = 0; i < 2 * repetitions; i++) {
        runs[i] = (sgb_run){.name = "b", .seconds = (i < repetitions ? 1 : ratio) + 1e-4 * i};
    }
    return compare_runs(summary, runs, repetitions, options, regression);
}

static void a_change_in_time_must_pass_the_threshold(void **state)
{
    static const struct {
        size_t repetitions;
        double ratio;
        sgb_compare_options options;
        bool regression;
        const char *finding;
    } cases[] = {
        {10, 1.04, {.threshold = 5}, false, "no change"},
        {10, 1.04, {.threshold = 3}, true, "| slower |"},
        {10, 0.5, {.threshold = 5}, false, "| faster |"},
        {10, 2, {.counts_only = true}, false, "no exact counts"},
        {3, 2, {.threshold = 5}, true, "| slower |"},
        {2, 2, {.threshold = 5}, false, "| inconclusive |"},
        {2, 0.5, {.threshold = 5}, false, "| inconclusive |"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_text) summary = {.context = *state};
        bool regression = false;
        assert_ok(*state, compare_steady_times(&summary, cases[i].repetitions, cases[i].ratio,
                                               cases[i].options, &regression));
        assert_int_equal(regression, cases[i].regression);
        assert_non_null(strstr(summary.data, cases[i].finding));
    }
}

static void memory_is_gated_and_an_intended_change_may_pass(void **state)
{
    static const struct {
        double memory;
        sgb_compare_options options;
        sgb_outcome outcome;
        bool regression;
        const char *finding;
    } cases[] = {
        {1e9, {.memory_threshold = 25}, SGB_RUN_DONE, true, "peak memory grew from"},
        {1.2e8, {.memory_threshold = 25}, SGB_RUN_DONE, false, "| +20.0% | no change"},
        {1.2e8, {.memory_threshold = 10, .json = true}, SGB_RUN_DONE, true, "[\"more-memory\"]"},
        {1e9, {.counts_only = true}, SGB_RUN_DONE, false, "no change"},
        {1e9, {.accept = "^b"}, SGB_RUN_DONE, false, "(accepted)"},
        {1e9, {.accept = "^b", .json = true}, SGB_RUN_DONE, false, "\"accepted\": true"},
        {1e9, {.accept = "other"}, SGB_RUN_DONE, true, "Accepted as intended: 0"},
        {1e8, {.accept = "b", .json = true}, SGB_RUN_TIMED_OUT, false, "[\"broken\"]"},
        {1e8, {.accept = "b"}, SGB_RUN_WRONG, true, "wrong"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        const sgb_counter peaks[] = {{"peak_memory", 1e8, false},
                                     {"peak_memory", cases[i].memory, false}};
        sgb_run runs[] = {
            {"b", .counters = &peaks[0], .counter_count = 1},
            {"b", .outcome = cases[i].outcome, .counters = &peaks[1], .counter_count = 1}};
        SGB_SCOPED(sgb_text) summary = {.context = *state};
        bool regression = false;
        assert_ok(*state, compare_runs(&summary, runs, 1, cases[i].options, &regression));
        assert_int_equal(regression, cases[i].regression);
        assert_non_null(strstr(summary.data, cases[i].finding));
        json_auto_t *parsed = json_loads(summary.data, 0, NULL);
        assert_int_equal(json_is_true(json_object_get(parsed, "regression")),
                         cases[i].options.json && regression);
    }
}

static void instructions_decide_only_where_times_are_too_noisy(void **state)
{
    static const struct {
        double noise, growth;
        bool regression;
    } cases[] = {{0.3, 1.1, true}, {0.3, 1.01, false}, {0.001, 1.1, false}};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        sgb_run runs[2 * REPETITIONS];
        sgb_counter counts[2 * REPETITIONS];
        for (size_t j = 0; j < SGB_COUNT_OF(runs); j++) {
            counts[j] = (sgb_counter){
                "instructions", 1e9 * (j < REPETITIONS ? 1 : cases[i].growth) + (double)j, false};
            runs[j] = (sgb_run){"b", .seconds = 1 + cases[i].noise * (double)(j % 5),
                                .counters = &counts[j], .counter_count = 1};
        }
        SGB_SCOPED(sgb_text) summary = {.context = *state};
        bool regression = false;
        assert_ok(*state, compare_runs(&summary, runs, REPETITIONS,
                                       (sgb_compare_options){.threshold = 5}, &regression));
        assert_int_equal(regression, cases[i].regression);
        assert_int_equal(strstr(summary.data, "slower by +10.0% instructions") != NULL, regression);
    }
}

static void a_gate_with_nothing_to_check_is_an_error(void **state)
{
    SGB_SCOPED(sgb_text) summary = {.context = *state};
    bool regression = false;
    assert_int_equal(compare_steady_times(&summary, 0, 1, (sgb_compare_options){0}, &regression),
                     SGB_BAD_INPUT);
    assert_int_equal(
        compare_steady_times(&summary, 5, 1, (sgb_compare_options){.filter = "z"}, &regression),
        SGB_BAD_INPUT);
}

static sgb_status compare_slower(sgb_context *context, const void *unused)
{
    (void)unused;
    SGB_SCOPED(sgb_text) summary = {.context = context};
    bool regression = false;
    return compare_steady_times(&summary, 5, 2, (sgb_compare_options){0}, &regression);
}

static void comparing_survives_each_failed_allocation(void **state)
{
    (void)state;
    test_each_allocation_failure(compare_slower, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(noise_seldom_alarms_and_a_slowdown_is_caught),
        cmocka_unit_test(student_tails_match_the_printed_tables),
        context_test(outcomes_and_counts_decide_without_statistics),
        context_test(a_change_in_time_must_pass_the_threshold),
        context_test(memory_is_gated_and_an_intended_change_may_pass),
        context_test(instructions_decide_only_where_times_are_too_noisy),
        context_test(a_gate_with_nothing_to_check_is_an_error),
        cmocka_unit_test(comparing_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
