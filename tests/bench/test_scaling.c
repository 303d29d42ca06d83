#include <math.h>
#include <string.h>

#include "bench/scaling/curves.h"
#include "helpers/test.h"
#include "runtime/scheduler.h"

#define assert_near(a, b) assert_true(fabs((a) - (b)) < 1e-9)

/* Two threads, in seconds. A pipeline of 12 holds: factor (4, of which 3 in a fork of tasks of 2
 * and 3), then updates of 5 and 1 side by side, then a factor of 2 after both. A serial loop and
 * the reading follow. */
static const char TRACE[] =
    "{\"otherData\": {\"threads\": 2, \"phases\": {\"read\": 9e6, \"build\": 3e6, \"echelon\": "
    "13e6}, \"pages\": 8, \"pages_at_home\": 6},"
    " \"traceEvents\": [{\"ph\": \"M\"},"
    "{\"cat\": \"task\", \"dur\": 2e6, \"args\": {\"id\": 8, \"parent\": 1, \"after\": [7, 6]}},"
    "{\"cat\": \"parallel\", \"dur\": 12e6, \"args\": {\"id\": 1, \"phase\": \"echelon\"}},"
    "{\"cat\": \"task\", \"dur\": 4e6, \"args\": {\"id\": 2, \"parent\": 1}},"
    "{\"cat\": \"fork\", \"dur\": 3e6, \"args\": {\"id\": 3, \"parent\": 2}},"
    "{\"cat\": \"task\", \"dur\": 2e6, \"args\": {\"id\": 4, \"parent\": 3}},"
    "{\"cat\": \"task\", \"dur\": 3e6, \"args\": {\"id\": 5, \"parent\": 3}},"
    "{\"cat\": \"task\", \"dur\": 5e6, \"args\": {\"id\": 6, \"parent\": 1, \"after\": [0, 2]}},"
    "{\"cat\": \"task\", \"dur\": 1e6, \"args\": {\"id\": 7, \"parent\": 1, \"after\": [0, 2]}},"
    "{\"cat\": \"serial\", \"dur\": 2e6, \"args\": {\"id\": 9, \"phase\": \"build\"}},"
    "{\"cat\": \"task\", \"dur\": 1e6, \"args\": {\"id\": 10, \"parent\": 9}},"
    "{\"cat\": \"task\", \"dur\": 1e6, \"args\": {\"id\": 11, \"parent\": 9}}]}";

static void the_critical_path_follows_dependencies_and_forks(void **state)
{
    json_auto_t *trace = json_loads(TRACE, 0, NULL);
    sgb_profile profile;
    assert_ok(*state, sgb_profile_trace(*state, &profile, trace, 16.5));
    const double serial = 3 + 1 + 0.5;
    assert_near(profile.work, serial + 1 + 2 + 3 + 5 + 1 + 2);
    assert_near(profile.critical_path, serial + 1 + 3 + 5 + 2);
    assert_near(profile.serial_share, serial / 16.5);
    assert_near(profile.pages_at_home, 0.75);
    assert_near(profile.idle[SGB_PHASE_BUILD], 3);
    assert_near(profile.idle[SGB_PHASE_ECHELON], 2 * 13 - 15);
    assert_near(sgb_project_seconds(&profile, 3), profile.critical_path + 1);
}

/* Two shared loops of two tasks, 1 s into a solve and `gap` apart, with these times. */
static json_t *trace_of_two_loops(const double tasks[4], double gap, double *solve_seconds)
{
    json_t *events = json_array();
    double now = 1;
    for (int loop = 0; loop < 2; loop++, tasks += 2) {
        const double seconds = fmax(tasks[0], tasks[1]);
        json_array_append_new(events,
                              json_pack("{s:s,s:s,s:f,s:f,s:{s:i,s:s}}", "cat", "parallel", "name",
                                        "product", "ts", 1e6 * now, "dur", 1e6 * seconds, "args",
                                        "id", 3 * loop + 1, "phase", "maps"));
        for (int i = 0; i < 2; i++) {
            json_array_append_new(events,
                                  json_pack("{s:s,s:f,s:{s:i,s:i,s:i}}", "cat", "task", "dur",
                                            1e6 * tasks[i], "args", "id", 3 * loop + 2 + i,
                                            "parent", 3 * loop + 1, "index", i));
        }
        now += seconds + (loop == 0 ? gap : 0);
    }
    *solve_seconds = now;
    return json_pack("{s:{s:i},s:o}", "otherData", "threads", 2, "traceEvents", events);
}

static void each_span_counts_with_its_least_time(void **state)
{
    static const double tasks[2][4] = {{9, 2, 3, 4}, {1, 8, 7, 5}}, gaps[2] = {0.5, 6};
    SGB_SCOPED(sgb_least_times) least = {0};
    sgb_profile profile;
    for (size_t run = 0; run < 2; run++) {
        double seconds = 0;
        json_auto_t *trace = trace_of_two_loops(tasks[run], gaps[run], &seconds);
        assert_ok(*state, sgb_profile_least(*state, &profile, trace, seconds, &least));
    }
    assert_near(profile.work, 1.5 + 1 + 2 + 3 + 4);
    assert_near(profile.critical_path, 1.5 + 2 + 4);
    assert_int_equal(profile.part_count, 2);
    assert_string_equal(profile.parts[0].name, "maps/product");
    assert_near(profile.parts[0].seconds, 6);
    assert_string_equal(profile.parts[1].name, "serial");
}

static void damaged_traces_are_refused(void **state)
{
    const char *const events[] = {
        "{}", "[{\"cat\": \"task\"}]", "[{\"cat\": \"task\", \"args\": {\"id\": -1}}]",
        "[{\"cat\": \"task\", \"args\": {\"id\": 1, \"parent\": 1}}]",
        "[{\"cat\": \"task\", \"args\": {\"id\": 1, \"after\": [0, 99]}}]"};
    for (size_t i = 0; i < SGB_COUNT_OF(events); i++) {
        json_auto_t *trace = json_pack("{s:{s:i},s:o}", "otherData", "threads", 2, "traceEvents",
                                       json_loads(events[i], 0, NULL));
        assert_non_null(trace);
        assert_int_equal(sgb_profile_trace(*state, &(sgb_profile){0}, trace, 0), SGB_BAD_INPUT);
    }
}

static sgb_status rest(void *argument, size_t index, sgb_worker *worker)
{
    (void)argument, (void)index, (void)worker;
    return SGB_OK;
}

static sgb_status factor(void *argument, size_t block, void *panel, size_t *bytes,
                         sgb_worker *worker)
{
    (void)block, (void)panel;
    *bytes = 0;
    return sgb_fork(worker, "rest", 3, rest, argument);
}

static sgb_status update(void *argument, size_t block, size_t source, const void *panel,
                         sgb_worker *worker)
{
    (void)source, (void)panel;
    return rest(argument, block, worker);
}

/* A real trace with its times replaced: an update takes 1, and so does each of a factor's three
 * forked tasks. Of 10 blocks, the longest chain is then 10 factors and 9 updates. */
static void a_trace_records_the_dependencies_of_a_pipeline(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    const sgb_runtime_options options = {
        .trace = true, .eager = true, .topology = "package:2 [numa] pu:2"};
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(7), &options));
    const sgb_pipeline pipeline = {.blocks = 10, .factor = factor, .update = update};
    assert_ok(context, sgb_run_pipeline(&runtime, &pipeline));
    SGB_SCOPED(sgb_text) text = {.context = context};
    assert_ok(context, sgb_write_trace(&runtime, &text));

    json_auto_t *trace = json_loads(text.data, 0, NULL);
    size_t i = 0;
    json_t *event = NULL;
    json_array_foreach (json_object_get(trace, "traceEvents"), i, event) {
        const char *name = json_string_value(json_object_get(event, "name"));
        const char *kind = json_string_value(json_object_get(event, "cat"));
        if (kind != NULL) {
            assert_true(json_is_real(json_object_get(event, "ts")));
            assert_in_range(json_integer_value(json_object_get(event, "tid")), 1, 4);
            const bool counts = strcmp(kind, "task") == 0 &&
                                (strcmp(name, "update") == 0 || strcmp(name, "rest") == 0);
            json_object_set_new(event, "dur", json_real(counts ? 1e6 : 0));
        }
    }
    sgb_profile profile;
    assert_ok(context, sgb_profile_trace(context, &profile, trace, 0));
    assert_near(profile.work, 45 + 30);
    assert_near(profile.critical_path, 19);
}

static void add_run(sgb_context *context, sgb_results *results, const char *study,
                    const char *placement, uint32_t threads, double seconds, double multiply_adds)
{
    const sgb_counter counters[] = {
        {study, 1, false},
        {"seconds_solve", seconds, false},
        {"seconds_echelon", seconds - 1, false},
        {"multiply_adds", multiply_adds, true},
        {"work", 12, false},
        {"critical_path", 2, false},
    };
    const sgb_run run = {.name = threads == 1 ? "one" : placement,
                         .system = "system",
                         .competitor = "matrix-f5",
                         .threads = threads,
                         .placement = placement,
                         .seconds = seconds,
                         .counters = counters,
                         .counter_count = SGB_COUNT_OF(counters)};
    assert_ok(context, sgb_results_add(context, results, &run));
}

static void curves_recover_amdahls_and_gustafsons_fractions(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    assert_ok(*state, sgb_results_init(*state, &results, NULL));
    add_run(*state, &results, "strong_scaling", "spread", 3, 4, 100);
    add_run(*state, &results, "strong_scaling", NULL, 1, 90, 100);
    add_run(*state, &results, "strong_scaling", NULL, 1, 9, 100);
    add_run(*state, &results, "strong_scaling", NULL, 1, 10, 100);
    add_run(*state, &results, "strong_scaling", "none", 2, 8, 100);
    add_run(*state, &results, "weak_scaling", NULL, 1, 10, 100);
    add_run(*state, &results, "weak_scaling", "spread", 5, 10, 420);
    add_run(*state, &results, "another_study", "compact", 2, 1, 100);

    SGB_SCOPED(sgb_scaling_study) study = {0};
    assert_ok(*state, sgb_scaling_study_init(*state, &study, &results));
    assert_int_equal(study.count, 3);
    const sgb_scaling_point *strong = &study.curves[0].points[1];
    assert_near(strong->solve.speedup, 2.5);
    assert_near(strong->solve.serial_fraction, 0.1);
    assert_near(strong->phases[SGB_PHASE_ECHELON].efficiency, 1);
    assert_near(sgb_projected_speedup(&study.curves[0], 20), 4);
    assert_near(study.curves[1].points[1].solve.efficiency, 0.625);
    assert_near(study.curves[2].points[1].solve.speedup, 4.2);
    assert_near(study.curves[2].points[1].solve.serial_fraction, 0.2);
    assert_true(isnan(sgb_projected_speedup(&study.curves[2], 20)));

    SGB_SCOPED(sgb_text) text = {.context = *state};
    sgb_put_scaling_study(&text, &study);
    assert_non_null(strstr(text.data, "1/6.0 of the work"));
    assert_non_null(strstr(text.data, "Projection, not measured"));
    assert_null(strstr(text.data, "busy"));
}

static void a_projection_says_what_it_needs_and_how_it_fares(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    assert_ok(*state, sgb_results_init(*state, &results, NULL));
    for (int seconds = 10; seconds <= 14; seconds += 2) {
        add_run(*state, &results, "strong_scaling", NULL, 1, seconds, 100);
    }
    for (int run = 1; run <= 2; run++) {
        const sgb_counter counters[] = {{"strong_scaling", 1, false},
                                        {"seconds_solve", 8, false},
                                        {"least_of", run, false},
                                        {"least_work", 11 - run, false},
                                        {"least_critical_path", 1, false},
                                        {"path:serial", 0.25, false},
                                        {"path:maps/product", 0.75, false},
                                        {"traffic", 6e9, false},
                                        {"bandwidth", 4e9, false},
                                        {"watched", 10, false},
                                        {"foreign", 5, false}};
        const sgb_run two = {.name = "two",
                             .system = "system",
                             .competitor = "matrix-f5",
                             .threads = 2,
                             .seconds = 8,
                             .counters = counters,
                             .counter_count = SGB_COUNT_OF(counters)};
        assert_ok(*state, sgb_results_add(*state, &results, &two));
    }
    SGB_SCOPED(sgb_scaling_study) study = {0};
    assert_ok(*state, sgb_scaling_study_init(*state, &study, &results));
    assert_near(sgb_projected_speedup(study.curves, 8), 5);
    assert_near(sgb_projected_bandwidth(study.curves, 8), 3e9);

    SGB_SCOPED(sgb_text) text = {.context = *state};
    sgb_put_scaling_study(&text, &study);
    assert_non_null(strstr(text.data, "each at its least time in 2 runs"));
    assert_non_null(strstr(text.data, "it projects 2.00, where 1.50 was measured (+33.3%)"));
    assert_non_null(strstr(text.data, "copies at 4 GB/s"));
    assert_non_null(strstr(text.data, "busy. Other programs used 0.50"));
    assert_true(strstr(text.data, "  maps/product") < strstr(text.data, "\n  serial"));
}

static void a_curve_is_relative_to_its_first_point(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    assert_ok(*state, sgb_results_init(*state, &results, NULL));
    add_run(*state, &results, "strong_scaling", "spread", 2, 4, 100);
    SGB_SCOPED(sgb_scaling_study) study = {0};
    assert_ok(*state, sgb_scaling_study_init(*state, &study, &results));
    assert_true(study.curves[0].points[0].solve.efficiency == 1);
    assert_true(isnan(sgb_projected_speedup(&study.curves[0], 8)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(the_critical_path_follows_dependencies_and_forks),
        context_test(each_span_counts_with_its_least_time),
        context_test(a_projection_says_what_it_needs_and_how_it_fares),
        context_test(damaged_traces_are_refused),
        context_test(a_trace_records_the_dependencies_of_a_pipeline),
        context_test(curves_recover_amdahls_and_gustafsons_fractions),
        context_test(a_curve_is_relative_to_its_first_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
