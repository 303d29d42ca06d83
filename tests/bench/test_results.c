#include "helpers/test.h"

#include <math.h>
#include <string.h>

#include "bench/competitors/launcher.h"
#include "bench/output.h"
#include "bench/results/json.h"
#include "bench/results/results.h"

static sgb_path path;

static const sgb_counter counters[] = {{"peak_memory", 4096, false},
                                       {"seconds_echelon", 0.25, false},
                                       {"multiply_adds", 14000000000001.0, true}};

static const sgb_run finished = {
    .name = "a \"file\" of α/auto/threads:2",
    .repetition = 3,
    .threads = 2,
    .seconds = 0.0125,
    .cpu_seconds = 0.024,
    .system = "a \"file\" of α",
    .competitor = "auto",
    .prime = 4294967291,
    .seed = UINT64_C(1) << 53,
    .shortcut = true,
    .counters = counters,
    .counter_count = SGB_COUNT_OF(counters),
};

static sgb_status save_and_load(sgb_context *context, const sgb_run *run, sgb_results *loaded)
{
    sgb_results_clear(loaded);
    SGB_SCOPED(sgb_results) results = {0};
    SGB_TRY(sgb_results_add(context, &results, run));
    SGB_TRY(sgb_results_save(context, &results, path.text));
    return sgb_results_load(context, loaded, path.text);
}

static sgb_status load_text(sgb_context *context, const char *text, sgb_results *results)
{
    sgb_results_clear(results);
    SGB_TRY(sgb_write_file(context, path.text, text, strlen(text)));
    return sgb_results_load(context, results, path.text);
}

static void a_run_survives_the_file(void **state)
{
    SGB_SCOPED(sgb_results) loaded = {0};
    assert_ok(*state, save_and_load(*state, &finished, &loaded));
    assert_int_equal(loaded.version, 1);
    assert_int_equal(loaded.count, 1);
    const sgb_run *run = loaded.runs;
    assert_string_equal(run->name, finished.name);
    assert_string_equal(run->system, finished.system);
    assert_null(run->placement);
    assert_true(run->repetition == 3 && run->threads == 2 && run->shortcut);
    assert_true(run->prime == finished.prime && run->seed == finished.seed);
    assert_true(fabs(run->seconds - 0.0125) < 1e-12 && fabs(run->cpu_seconds - 0.024) < 1e-12);
    assert_int_equal(run->counter_count, SGB_COUNT_OF(counters));
    for (size_t i = 0; i < SGB_COUNT_OF(counters); i++) {
        const sgb_counter *counter = sgb_run_counter(run, counters[i].name);
        assert_true(counter->value == counters[i].value && counter->exact == counters[i].exact);
    }
}

static void only_a_finished_run_has_a_time_and_only_a_time_out_a_bound(void **state)
{
    for (sgb_outcome outcome = SGB_RUN_DONE; outcome < SGB_OUTCOME_COUNT; outcome++) {
        const sgb_run run = {.name = "x",
                             .outcome = outcome,
                             .message = "not UTF-8: \xff",
                             .seconds = 5,
                             .lower_bound = 4};
        SGB_SCOPED(sgb_results) loaded = {0};
        assert_ok(*state, save_and_load(*state, &run, &loaded));
        assert_int_equal(loaded.runs->outcome, outcome);
        assert_true(loaded.runs->seconds == (outcome == SGB_RUN_DONE ? 5 : 0));
        assert_true(loaded.runs->lower_bound == (outcome == SGB_RUN_TIMED_OUT ? 4 : 0));
        assert_string_equal(loaded.runs->message, "not UTF-8: ?");
    }
}

static void plain_google_benchmark_files_are_read(void **state)
{
    const char *text =
        "{\"context\": {\"host_name\": \"NaN \\\" NaN\"}, \"benchmarks\": ["
        "{\"name\": \"BM_a/8\", \"run_type\": \"iteration\", \"iterations\": 9000,"
        " \"real_time\": 2.5e+02, \"cpu_time\": 240, \"time_unit\": \"us\", \"rate\": 7,"
        " \"odd\": -Infinity},"
        "{\"name\": \"BM_a/8_cv\", \"run_type\": \"aggregate\", \"real_time\": NaN},"
        "{\"name\": \"BM_old\", \"real_time\": 3}, {\"name\": \"BM_old_mean\", \"real_time\": 3},"
        "{\"name\": \"BM_bad\", \"error_occurred\": true, \"error_message\": \"no disk\"},"
        "{\"name\": \"BM_off\", \"skipped\": true, \"skip_message\": \"no GPU\"}]}";
    SGB_SCOPED(sgb_results) results = {0};
    assert_ok(*state, load_text(*state, text, &results));
    assert_int_equal(results.version, 0);
    assert_string_equal(sgb_results_describe(&results, "host_name"), "NaN \" NaN");
    assert_int_equal(results.count, 4);
    assert_true(fabs(results.runs[0].seconds - 250e-6) < 1e-15);
    assert_int_equal(results.runs[0].counter_count, 1);
    assert_true(fabs(results.runs[1].seconds - 3e-9) < 1e-18);
    assert_int_equal(results.runs[2].outcome, SGB_RUN_FAILED);
    assert_int_equal(results.runs[3].outcome, SGB_RUN_DECLINED);
    assert_string_equal(results.runs[3].message, "no GPU");
}

static void damaged_files_get_a_cause(void **state)
{
    static const char *const cases[][2] = {
        {"", ":1:0: not valid JSON"},
        {"{\"benchmarks\": [\n{\"name\": \"a\", \"real_", ":2:"},
        {"[1]", "not a results file"},
        {"{\"context\": 3, \"benchmarks\": []}", "\"context\" must be an object"},
        {"{\"context\": {\"sparsegb_format_version\": 2}}", "format version 2"},
        {"{\"context\": {\"sparsegb_format_version\": \"1\"}}", "positive integer"},
        {"{\"benchmarks\": [7]}", "entry 1 of \"benchmarks\": it must be an object"},
        {"{\"benchmarks\": [{\"name\": \"a\"}]}", "\"real_time\""},
        {"{\"benchmarks\": [{\"name\": \"a\", \"real_time\": -1}]}", "\"real_time\""},
        {"{\"benchmarks\": [{\"name\": \"a\", \"real_time\": NaN}]}", "\"real_time\""},
        {"{\"benchmarks\": [{\"name\": \"a\", \"time_unit\": \"h\"}]}", "\"time_unit\""},
        {"{\"benchmarks\": [{\"name\": \"a\", \"threads\": 1e30}]}", "\"threads\""},
        {"{\"benchmarks\": [{\"name\": \"a\", \"outcome\": \"timed-out\"}]}", "lower_bound"},
        {"{\"benchmarks\": [{\"name\": \"a\", \"real_time\": 1, \"counts\": {\"rows\": \"x\"}}]}",
         "\"rows\" must be a number"},
        {"{\"benchmarks\": [{\"name\": \"a_mean\", \"real_time\": 1}]}", "only aggregates"},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_results) results = {0};
        assert_int_equal(load_text(context, cases[i][0], &results), SGB_BAD_INPUT);
        if (!strstr(context->message, path.text) || !strstr(context->message, cases[i][1])) {
            fail_msg("%s gave: %s", cases[i][0], context->message);
        }
    }
}

static void a_counter_cannot_replace_a_field(void **state)
{
    const sgb_counter bad[] = {{"real_time", 1, false}, {"name", 1, false}, {"rate", NAN, false}};
    for (size_t i = 0; i < SGB_COUNT_OF(bad); i++) {
        SGB_SCOPED(sgb_results) results = {0};
        const sgb_run run = {.name = "x", .counters = &bad[i], .counter_count = 1};
        assert_int_equal(sgb_results_add(*state, &results, &run), SGB_FAILED);
        assert_int_equal(results.count, 0);
    }
}

static void the_context_describes_the_build_and_the_machine(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    assert_ok(*state, sgb_results_init(*state, &results, "portable"));
    assert_string_equal(sgb_results_describe(&results, "isa"), "portable");
    assert_non_null(strstr(sgb_results_describe(&results, "command"), "test_bench_results"));
    const char *const keys[] = {"date", "host_name", "commit", "compiler", "cpu_model"};
    for (size_t i = 0; i < SGB_COUNT_OF(keys); i++) {
        assert_true(strlen(sgb_results_describe(&results, keys[i])) > 0);
    }
    assert_true(json_object_size(json_object_get(results.context, "topology")) > 0);
}

static sgb_status round_trip(sgb_context *context, const void *run)
{
    SGB_SCOPED(sgb_results) loaded = {0};
    return save_and_load(context, run, &loaded);
}

static void allocation_failures_are_clean(void **state)
{
    (void)state;
    test_each_allocation_failure(round_trip, &finished);
}

int main(void)
{
    sgb_context context;
    sgb_context_init(&context);
    SGB_SCOPED(sgb_launcher) scratch = {0};
    if (sgb_launcher_init(&context, &scratch) != SGB_OK) {
        return 1;
    }
    path = sgb_directory_file(&scratch.directory, "results.json");
    const struct CMUnitTest tests[] = {
        context_test(a_run_survives_the_file),
        context_test(only_a_finished_run_has_a_time_and_only_a_time_out_a_bound),
        context_test(plain_google_benchmark_files_are_read),
        context_test(damaged_files_get_a_cause),
        context_test(a_counter_cannot_replace_a_field),
        context_test(the_context_describes_the_build_and_the_machine),
        cmocka_unit_test(allocation_failures_are_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
