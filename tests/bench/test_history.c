#include <stdio.h>
#include <string.h>

#include "bench/history/history.h"
#include "bench/history/steps.h"
#include "helpers/scratch.h"
#include "noise.h"

enum {
    COMMITS = 40,
    BENCHMARKS = 20,
    REPETITIONS = 5,
    TRIALS = 300,
};

/* Each run has 4% noise, and these on top. */
typedef struct machine {
    const char *name;
    double shared;      /* the spread of a factor on every run of a file */
    double own;         /* of one on the runs of one benchmark in a file */
    double strays;      /* the chance that such runs all take half as long again */
    double least_found; /* the share of steps to be put at their very commit */
} machine;

/* The first benchmark is 12% slower from commit `step` on. Counts the steps that are not that. */
static size_t simulate(sgb_context *context, sgb_random *random, machine noise, size_t step,
                       bool *found)
{
    static sgb_sample samples[BENCHMARKS][COMMITS];
    sgb_track tracks[BENCHMARKS];
    for (size_t commit = 0; commit < COMMITS; commit++) {
        const double shared = noise.shared * normal(random);
        for (size_t i = 0; i < BENCHMARKS; i++) {
            const bool strays =
                commit > 0 && commit < COMMITS - 1 && uniform(random) < noise.strays;
            const double level = shared + noise.own * normal(random) + log(strays ? 1.5 : 1) +
                                 log(i == 0 && commit >= step ? 1.12 : 1);
            double times[REPETITIONS];
            for (size_t j = 0; j < REPETITIONS; j++) {
                times[j] = level + log(1 + 0.04 * normal(random));
            }
            samples[i][commit] =
                (sgb_sample){commit, REPETITIONS, .time = sgb_trimmed_mean(times, REPETITIONS)};
            tracks[i] = (sgb_track){i, .samples = samples[i], .count = COMMITS};
        }
    }
    assert_ok(context, sgb_find_steps(context, tracks, BENCHMARKS, COMMITS, 1.05));
    *found = step < COMMITS && samples[0][step].is_step;
    size_t steps = 0;
    for (size_t i = 0; i < (size_t)BENCHMARKS * COMMITS; i++) {
        steps += samples[i / COMMITS][i % COMMITS].is_step;
    }
    return steps - *found;
}

static void a_step_is_put_at_its_commit_and_noise_seldom_alarms(void **state)
{
    static const machine machines[] = {{"steady", 0, 0, 0, 0.9},
                                       {"whole runs vary", 0.04, 0, 0, 0.9},
                                       {"benchmarks vary", 0, 0.02, 0, 0.8},
                                       {"strays", 0, 0, 0.002, 0.9}};
    sgb_random random = {1};
    for (size_t i = 0; i < SGB_COUNT_OF(machines); i++) {
        size_t named = 0;
        size_t alarms = 0;
        for (size_t trial = 0; trial < TRIALS; trial++) {
            bool found = false;
            alarms += simulate(*state, &random, machines[i], COMMITS, &found) > 0;
            const size_t step = 1 + sgb_random_below(&random, COMMITS - 1);
            const size_t others = simulate(*state, &random, machines[i], step, &found);
            named += found && others == 0;
        }
        print_message("%s: %zu steps named and %zu alarms in %d\n", machines[i].name, named, alarms,
                      TRIALS);
        assert_true((double)named >= machines[i].least_found * TRIALS);
        assert_in_range(alarms, 0, TRIALS / 10);
    }
}

/* A file with five benchmarks, of which "b0" takes `first` seconds and the others `rest`. */
static void save(sgb_context *context, const char *path, json_t *described, double first,
                 double rest)
{
    SGB_SCOPED(sgb_results) results = {.context = described};
    for (uint32_t i = 0; i < 5 * REPETITIONS; i++) {
        const char name[] = {'b', (char)('0' + i % 5), '\0'};
        const uint32_t repetition = i / 5;
        const sgb_run run = {name, repetition,
                             .seconds = (i % 5 == 0 ? first : rest) * (1 + 0.001 * repetition)};
        assert_ok(context, sgb_results_add(context, &results, &run));
    }
    assert_ok(context, sgb_results_save(context, &results, path));
}

typedef enum story {
    BY_COMMIT_DATE, /* measured newest first */
    BY_RUN_DATE,    /* in time zones that reverse the order of the strings */
    NEW_PROCESSOR,
    TWO_HOSTS,
    NEW_HOST_EACH_TIME,
    ALL_SLOWER,
} story;

/* Twelve commits, shuffled. From c7 on, something takes twice as long. */
static json_t *changes_in(sgb_context *context, story kind, const char *directory)
{
    char paths[12][8];
    const char *inputs[12];
    for (int i = 0; i < 12; i++) {
        const int commit = i * 5 % 12;
        const bool late = commit >= 7;
        snprintf(paths[i], sizeof paths[i], "f%d", i);
        inputs[i] = paths[i];
        json_t *described = json_pack(
            "{so so ss so}", "commit", json_sprintf("c%d", commit), "date",
            json_sprintf("2024-03-01T%02d:%02d:00+%02d:00", 12 - commit, commit, 12 - commit),
            "cpu_model", kind == NEW_PROCESSOR && late ? "new" : "old", "host_name",
            json_sprintf("h%d", kind == TWO_HOSTS            ? late
                                : kind == NEW_HOST_EACH_TIME ? commit
                                                             : 0));
        if (kind == BY_COMMIT_DATE) {
            json_object_set_new(described, "date",
                                json_sprintf("2025-01-%02d 10:00:00", 20 - commit));
            json_object_set_new(described, "commit_date",
                                json_sprintf("2024-01-%02dT10:00:00Z", 1 + commit));
        }
        save(context, paths[i], described, late ? 2 : 1, late && kind == ALL_SLOWER ? 2 : 1);
    }
    SGB_SCOPED(sgb_text) text = {.context = context};
    assert_ok(context,
              sgb_bench_history(&text, &(sgb_history_options){inputs, 12, directory, .threshold = 5,
                                                              .json = true}));
    json_auto_t *root = json_loads(text.data, 0, NULL);
    assert_true(json_is_array(json_object_get(root, "changes")));
    return json_incref(json_object_get(root, "changes"));
}

static void files_are_put_in_order_and_machines_kept_apart(void **state)
{
    static const size_t expected[] = {1, 1, 0, 0, 1, 5};
    for (story kind = BY_COMMIT_DATE; kind <= ALL_SLOWER; kind++) {
        json_auto_t *changes = changes_in(*state, kind, NULL);
        assert_int_equal(json_array_size(changes), expected[kind]);
        for (size_t i = 0; i < expected[kind]; i++) {
            const json_t *change = json_array_get(changes, i);
            assert_int_equal(json_string_value(json_object_get(change, "benchmark"))[1], '0' + i);
            assert_string_equal(json_string_value(json_object_get(change, "commit")), "c7");
            assert_string_equal(json_string_value(json_object_get(change, "previous_commit")),
                                "c6");
            assert_true(fabs(json_number_value(json_object_get(change, "ratio")) - 2) < 1e-3);
        }
    }
}

static void the_page_marks_each_change(void **state)
{
    json_decref(changes_in(*state, BY_COMMIT_DATE, "page"));
    assert_true(test_file_holds(*state, "page/history.svg", "c7 +100%"));
    assert_true(test_file_holds(*state, "page/history-5.svg", "b4"));
    assert_true(
        test_file_holds(*state, "page/index.html", "1 change in 5 series, over 12 commits"));
    assert_true(test_file_holds(*state, "page/changes.csv", "\"c7\",\"2024-01-08\",\"c6\",\"b0\""));
}

static sgb_status read_three(sgb_context *context, const void *unused)
{
    (void)unused;
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_TRY(sgb_bench_history(
        &text, &(sgb_history_options){(const char *[]){"again", "new", "old"}, 3, .threshold = 5}));
    assert_non_null(strstr(text.data, "## 1 change in 5 series, over 2 commits"));
    return SGB_OK;
}

static void the_files_of_a_commit_are_pooled_and_a_date_is_required(void **state)
{
    save(*state, "old", json_pack("{ssss}", "commit", "a", "date", "2024-01-01"), 1, 1);
    save(*state, "new", json_pack("{ssss}", "commit", "b", "date", "2024-01-02"), 3, 1);
    save(*state, "again", json_pack("{ssss}", "commit", "a", "date", "2024-01-03"), 1, 1);
    test_each_allocation_failure(read_three, NULL);
    save(*state, "again", json_pack("{ss}", "date", "yesterday"), 1, 1);
    assert_int_equal(read_three(*state, NULL), SGB_BAD_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(a_step_is_put_at_its_commit_and_noise_seldom_alarms),
        scratch_test(files_are_put_in_order_and_machines_kept_apart),
        scratch_test(the_page_marks_each_change),
        scratch_test(the_files_of_a_commit_are_pooled_and_a_date_is_required),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
