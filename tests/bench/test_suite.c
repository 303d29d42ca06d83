#include "helpers/test.h"

#include <stdio.h>
#include <string.h>

#include "bench/competitors/workload.h"
#include "bench/output.h"
#include "bench/results/json.h"
#include "bench/run/suite.h"

static sgb_launcher scratch;
static sgb_path path;

/* The tests write JSON with single quotes. */
static sgb_status load(sgb_context *context, sgb_suite *suite, const char *json,
                       sgb_bench_options options)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    for (; *json != '\0'; json++) {
        sgb_text_append(&text, *json == '\'' ? "\"" : json, 1);
    }
    SGB_TRY(text.status);
    SGB_TRY(sgb_write_file(context, path.text, text.data, text.length));
    options.suite = path.text;
    return sgb_suite_load(context, suite, &options);
}

static const char crossed[] =
    "{'competitors': ['walk', {'name': 'singular', 'timeout': 2}], 'primes': [7, 31],"
    " 'seeds': [4, 5, 6], 'threads': [1, 8], 'timeout': 9, 'full_timeout': 99, 'max_memory': '2G',"
    " 'systems': [' bilinear 1  2 4', {'file': 'a b.ms', 'task': 'basis', 'timeout': 3}]}";

static void settings_are_crossed_and_the_innermost_wins(void **state)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    assert_ok(*state, load(*state, &suite, crossed, (sgb_bench_options){0}));
    /* Singular has one thread count, and a file has one prime and no seed. */
    assert_int_equal(suite.count, 2 * 3 * (2 + 1) + (2 + 1));
    const sgb_benchmark *walk = &suite.benchmarks[16];
    assert_string_equal(walk->instance.system, "bilinear/1/2/4");
    assert_true(walk->instance.field->prime == 31 && walk->instance.seed == 6 &&
                walk->threads == 8);
    assert_true(walk->timeout == 9 && walk->max_memory == (size_t)2 << 30 &&
                walk->instance.task == SGB_TASK_SOLVE);
    const sgb_benchmark *file = &suite.benchmarks[18];
    assert_string_equal(file->instance.system, "a b.ms");
    assert_string_equal(file->instance.file, sgb_directory_file(&scratch.directory, "a b.ms").text);
    assert_true(file->instance.task == SGB_TASK_BASIS && file[0].timeout == 3 &&
                file[2].timeout == 2);
}

static void options_choose_competitors_threads_and_limits(void **state)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    sgb_bench_options options = {.competitors = "simplex,singular", .threads = 3};
    assert_ok(*state, load(*state, &suite, crossed, options));
    assert_int_equal(suite.count, (2 * 3 + 1) * 2);
    assert_string_equal(suite.benchmarks[0].competitor, "simplex");
    assert_true(suite.benchmarks[0].threads == 3 && suite.benchmarks[0].timeout == 9);
    assert_true(suite.benchmarks[1].threads == 1 && suite.benchmarks[1].timeout == 2);

    SGB_SCOPED(sgb_suite) full = {0};
    options.full = true;
    assert_ok(*state, load(*state, &full, crossed, options));
    assert_true(full.benchmarks[0].timeout == 99 && full.benchmarks[1].timeout == 99);
}

static void damaged_suites_get_a_cause(void **state)
{
    static const char *const cases[][2] = {
        {"{'systems': [\n'eco 3',,]}", ":2:9: not valid JSON"},
        {"{'systems': ['eco 3'], 'systems': []}", "duplicate"},
        {"['eco 3']", "not a suite"},
        {"{'format_version': 2, 'families': 1}", "format version 2"},
        {"{'systems': []}", "\"systems\" must be a list"},
        {"{'systems': ['eco 3'], 'seed': 1}", "unknown key \"seed\""},
        {"{'systems': ['eco 3'], 'primes': [15]}", "a list of primes"},
        {"{'systems': ['eco 3'], 'threads': 2}", "\"threads\" must be a list"},
        {"{'systems': ['eco 3'], 'timeout': 0}", "positive number"},
        {"{'systems': ['eco 3'], 'repetitions': 2.5}", "\"repetitions\""},
        {"{'systems': ['eco 3'], 'max_memory': '4 parsecs'}", "\"max_memory\""},
        {"{'systems': ['eco 3'], 'task': 'sort'}", "\"task\""},
        {"{'systems': ['eco 3'], 'competitors': ['magma']}", "unknown competitor \"magma\""},
        {"{'systems': ['eco 3'], 'competitors': [{'name': 'auto', 'task': 'basis'}]}", "\"task\""},
        {"{'systems': ['eco 3', 'echo 3']}", "system 2: unknown family \"echo\""},
        {"{'systems': ['eco']}", "whole numbers"},
        {"{'systems': ['eco -3']}", "whole numbers"},
        {"{'systems': ['eco 3x']}", "whole numbers"},
        {"{'systems': ['eco 99999999999']}", "whole numbers"},
        {"{'systems': [{}]}", "either \"generate\" or \"file\""},
        {"{'systems': [{'file': 'a', 'seeds': [1]}]}", "for a family"},
        {"{'systems': [{'file': 'a', 'name': 'a\\nb'}]}", "\"name\" must be a line"},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_suite) suite = {0};
        assert_int_equal(load(context, &suite, cases[i][0], (sgb_bench_options){0}), SGB_BAD_INPUT);
        if (!strstr(context->message, path.text) || !strstr(context->message, cases[i][1])) {
            fail_msg("%s gave: %s", cases[i][0], context->message);
        }
    }
}

static void every_built_in_suite_loads(void **state)
{
    size_t suites = 0;
    for (const sgb_dataset *dataset = sgb_datasets; dataset->path != NULL; dataset++) {
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(dataset->path, "."), dataset->path);
        if (strchr(name, '/') == NULL) {
            SGB_SCOPED(sgb_suite) suite = {0};
            assert_ok(*state, sgb_suite_load(*state, &suite, &(sgb_bench_options){.suite = name}));
            SGB_SCOPED(sgb_workload) first = {0};
            assert_ok(*state,
                      sgb_workload_init(*state, &first, &suite.benchmarks->instance, &scratch));
            suites++;
        }
    }
    assert_true(suites >= 8);
}

static void the_tables_suite_has_the_published_rows(void **state)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    const sgb_bench_options options = {.suite = "tables", .competitors = "msolve", .quick = true};
    assert_ok(*state, sgb_suite_load(*state, &suite, &options));
    assert_int_equal(suite.count, 24);
    const sgb_dataset *dataset = sgb_find_dataset("paper/published.json");
    json_auto_t *root = NULL;
    assert_ok(*state, sgb_json_parse(*state, &root, "", dataset->bytes, dataset->length));
    const sgb_benchmark *benchmark = suite.benchmarks;
    for (size_t i = 0; i < 3; i++) {
        const json_t *table = json_array_get(json_object_get(root, "tables"), i);
        const json_t *rows = json_object_get(table, "rows");
        for (size_t j = 0; j < json_array_size(rows); j++, benchmark++) {
            int given[3];
            assert_int_equal(json_unpack(json_array_get(rows, j), "{s[iii]}", "parameters",
                                         &given[0], &given[1], &given[2]),
                             0);
            char name[64];
            snprintf(name, sizeof name, "%s/%d/%d/%d", sgb_json_string(table, "family"), given[0],
                     given[1], given[2]);
            assert_string_equal(strchr(benchmark->instance.system, '/'), strchr(name, '/'));
            assert_memory_equal(benchmark->instance.system, name, strcspn(name, "/"));
            assert_true(benchmark->instance.peers_basis);
        }
    }
    assert_ptr_equal(benchmark, suite.benchmarks + 24);
}

static sgb_status load_crossed(sgb_context *context, const void *json)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    return load(context, &suite, json, (sgb_bench_options){0});
}

static void allocation_failures_are_clean(void **state)
{
    (void)state;
    test_each_allocation_failure(load_crossed, crossed);
}

int main(void)
{
    sgb_context context;
    sgb_context_init(&context);
    if (sgb_launcher_init(&context, &scratch) != SGB_OK) {
        return 1;
    }
    path = sgb_directory_file(&scratch.directory, "suite.json");
    const struct CMUnitTest tests[] = {
        context_test(settings_are_crossed_and_the_innermost_wins),
        context_test(options_choose_competitors_threads_and_limits),
        context_test(damaged_suites_get_a_cause),
        context_test(every_built_in_suite_loads),
        context_test(the_tables_suite_has_the_published_rows),
        cmocka_unit_test(allocation_failures_are_clean),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    sgb_launcher_clear(&scratch);
    return failures;
}
