/* The short page of the paper's tables, from runs whose verdicts are known. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "bench/run/suite.h"
#include "bench/tables/page.h"
#include "bench/tables/speedups.h"
#include "helpers/test.h"

/* In place of a time. Any other negative one is a time-out. */
#define GAVE_UP (-1e3)
#define WRONG (-2e3)

typedef struct timing {
    const char *system;
    double sparse, pure, classical; /* 0 if it did not run */
    uint64_t seed;
} timing;

static void add_run(sgb_context *context, sgb_results *results, const timing *row,
                    const char *competitor, double seconds)
{
    char name[128];
    snprintf(name, sizeof name, "%s/%s/threads:1/seed:%" PRIu64, row->system, competitor,
             row->seed);
    sgb_run run = {.name = name,
                   .system = row->system,
                   .competitor = competitor,
                   .prime = 65521,
                   .seed = row->seed,
                   .threads = 1};
    if (seconds > 0) {
        run.seconds = seconds;
        run.verified = "substitution,planted";
    } else if (seconds == GAVE_UP || seconds == WRONG) {
        run.outcome = seconds == WRONG ? SGB_RUN_WRONG : SGB_RUN_DECLINED;
    } else {
        run.outcome = SGB_RUN_TIMED_OUT;
        run.lower_bound = -seconds;
    }
    if (seconds != 0) {
        assert_ok(context, sgb_results_add(context, results, &run));
    }
}

static void add_rows(sgb_context *context, sgb_results *results, const timing *rows, size_t count)
{
    for (const timing *row = rows; row < rows + count; row++) {
        add_run(context, results, row, "no-shortcut", row->sparse);
        add_run(context, results, row, "pure-f5", row->pure);
        add_run(context, results, row, "classical-f5", row->classical);
    }
}

/* Line ends and runs of spaces in the page count as one space. */
static void assert_page(sgb_context *context, const timing *rows, size_t count, const char *part)
{
    SGB_SCOPED(sgb_results) results = {0};
    SGB_SCOPED(sgb_text) page = {.context = context};
    SGB_SCOPED(sgb_text) words = {.context = context};
    add_rows(context, &results, rows, count);
    assert_ok(context, sgb_write_pages(&page, &results));
    for (const char *at = page.data; *at != '\0'; at += strspn(at, " \n")) {
        const size_t length = strcspn(at, " \n");
        sgb_text_printf(&words, "%.*s ", (int)length, at);
        at += length;
    }
    if (words.data == NULL || strstr(words.data, part) == NULL) {
        fail_msg("no \"%s\" in\n%s", part, page.data);
    }
}

#define ASSERT_PAGE(part, ...)                                                                     \
    assert_page(*state, (const timing[]){__VA_ARGS__},                                             \
                SGB_COUNT_OF(((const timing[]){__VA_ARGS__})), part)

/* The published speed-ups of these are 43 and 74, whose geometric mean is 56.4. */
static const char first[] = "bilinear/2/29/40";
static const char second[] = "bilinear/2/39/53";

static void the_verdict_follows_the_times(void **state)
{
    ASSERT_PAGE("claim holds here: Algorithm 1 beats pure-f5 on each of the 2 rows; its mean "
                "speed-up is 40.0, and the published one 56.4. It beats our classical-f5 on 1 of "
                "the 2 rows, but does not win on (2, 39, 53).",
                {first, 1, 20, 2, 1}, {second, 1, 80, 0.5, 1});
    ASSERT_PAGE("claim holds here in direction, but not in size", {first, 1, 2, 0, 1},
                {second, 1, 8, 0, 1});
    ASSERT_PAGE("claim holds here only in part: Algorithm 1 beats pure-f5 on 1 of the 2 rows, but "
                "does not win on (2, 29, 40);",
                {first, 1, 1.05, 0, 1}, {second, 1, 9000, 0, 1});
    ASSERT_PAGE("claim does not hold here: Algorithm 1 does not win against pure-f5 on any of",
                {first, 2, 1, 0, 1}, {second, 3, 1, 0, 1});
    ASSERT_PAGE(
        "does not win on (2, 29, 40); its mean speed-up on the 1 with a figure is 9.00, and "
        "the published one 74.0.",
        {first, GAVE_UP, 1, 0, 1}, {second, 1, 9, 0, 1});
    ASSERT_PAGE("There is no verdict", {first, 1, 0, 0, 1});
}

static void a_bound_decides_only_on_its_own_side(void **state)
{
    ASSERT_PAGE("claim holds here: Algorithm 1 beats pure-f5 on (2, 29, 40); its mean speed-up is "
                "over 50.0,",
                {first, 1, -50, 0, 1});
    ASSERT_PAGE("claim holds here in direction: ", {first, 1, -2, 0, 1});
    ASSERT_PAGE("claim does not hold here", {first, -2, 1, 0, 1});
    ASSERT_PAGE("claim is left open here: Algorithm 1 has no result", {first, -2, 5, 0, 1});
    ASSERT_PAGE("claim is left open here: Algorithm 1 beats pure-f5 on 1 of the 2 rows, with no "
                "result on (2, 39, 53)",
                {first, 1, 90, 0, 1}, {second, 4, -2, 0, 1});
}

static void a_row_is_the_median_of_its_instances(void **state)
{
    static const char drawn[] = "fewnomial-draws/40/160/128";
    ASSERT_PAGE("(40, 160, 128) 2.00 30.0 15.0 28 ", {drawn, 1, 40, 0, 1}, {drawn, 9, 30, 0, 2},
                {drawn, 2, 10, 0, 3});
    ASSERT_PAGE("(40, 160, 128) 3.00 8.00 2.67 28 Instances that reached a limit: 1 for Algorithm "
                "1, 1 for pure-f5.",
                {drawn, 1, 8, 0, 1}, {drawn, GAVE_UP, -9, 0, 2}, {drawn, 3, 7, 0, 3});
    ASSERT_PAGE("(40, 160, 128) 1.50 >4.00 >2.66 28 ", {drawn, 1, -2, 0, 1}, {drawn, 2, 6, 0, 2});
    ASSERT_PAGE("(40, 160, 128) declined 5.00 - 28 ", {drawn, 1, 5, 0, 1},
                {drawn, GAVE_UP, 5, 0, 2}, {drawn, GAVE_UP, 5, 0, 3});
    ASSERT_PAGE("(40, 160, 128) WRONG 5.00 - 28 ", {drawn, 1, 5, 0, 1}, {drawn, WRONG, 5, 0, 2},
                {drawn, 1, 5, 0, 3});

    /* The two readings of the paper's fewnomials share no row. */
    ASSERT_PAGE("(40, 160, 128) 4.00 8.00 2.00 28 ", {drawn, 1, 5, 0, 1},
                {"fewnomial/40/160/128", 4, 8, 0, 2});
}

static void the_page_says_verified_only_if_every_answer_was(void **state)
{
    ASSERT_PAGE("Every answer was verified (3 in all)", {first, 1, 2, 3, 1});
    ASSERT_PAGE("NOT VALID (wrong answers: 1, crashes: 0)", {first, 1, WRONG, 3, 1});

    SGB_SCOPED(sgb_results) results = {0};
    SGB_SCOPED(sgb_text) page = {.context = *state};
    add_rows(*state, &results, &(timing){first, 1, 2, 0, 1}, 1);
    const sgb_run unchecked = {.name = "peer",
                               .system = first,
                               .competitor = "msolve",
                               .prime = 65521,
                               .seed = 1,
                               .threads = 1,
                               .seconds = 1};
    assert_ok(*state, sgb_results_add(*state, &results, &unchecked));
    assert_ok(*state, sgb_write_pages(&page, &results));
    assert_non_null(strstr(page.data, "Only 2 of the 3 answers could be checked."));
}

static void the_suite_cuts_no_row_unless_it_is_quick(void **state)
{
    for (int quick = 0; quick < 2; quick++) {
        SGB_SCOPED(sgb_suite) suite = {0};
        const sgb_bench_options options = {.suite = "tables", .quick = quick};
        assert_ok(*state, sgb_suite_load(*state, &suite, &options));
        assert_int_equal(suite.count, 17 * 4 + 7 * 5 * (quick ? 1 : 5));
        for (size_t i = 0; i < suite.count; i++) {
            const sgb_benchmark *benchmark = &suite.benchmarks[i];
            const bool guards_instance = benchmark->max_degree > 0 && benchmark->timeout > 100;
            assert_int_equal(benchmark->timeout > 0 && !guards_instance, quick);
        }
    }
}

/* Wins and losses by turns make the longest verdicts. Progress needs a few lines more. */
static void the_whole_page_is_short(void **state)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    SGB_SCOPED(sgb_results) results = {0};
    SGB_SCOPED(sgb_text) page = {.context = *state};
    assert_ok(*state, sgb_suite_load(*state, &suite, &(sgb_bench_options){.suite = "tables"}));
    for (size_t i = 0, row = 0; i < suite.count; i++) {
        const sgb_benchmark *benchmark = &suite.benchmarks[i];
        row += i > 0 && benchmark[-1].instance.system != benchmark->instance.system;
        const bool is_rival = strstr(benchmark->competitor, "l-f5") != NULL ||
                              strcmp(benchmark->competitor, "pure-f5") == 0;
        add_run(*state, &results,
                &(timing){benchmark->instance.system, .seed = benchmark->instance.seed},
                benchmark->competitor, is_rival && row % 7 == 0 ? 1 : 0.00123);
    }
    assert_ok(*state, sgb_write_pages(&page, &results));
    size_t lines = 0;
    size_t rows = 0;
    for (const char *line = page.data; *line != '\0'; line = strchr(line, '\n') + 1) {
        assert_in_range(strcspn(line, "\n"), 0, SGB_TERMINAL_WIDTH);
        lines++;
        rows += line[0] == '(' && strstr(line, "  0.00123") < strchr(line, '\n') &&
                strstr(line, "  0.00123") != NULL;
    }
    assert_int_equal(rows, 24);
    assert_in_range(lines, 24, 73);
}

static sgb_status write_all(sgb_context *context, const void *results)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_TRY(sgb_write_speedup_tables(&text, results));
    return sgb_write_pages(&text, results);
}

static void the_page_survives_each_failed_allocation(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    add_rows(*state, &results, (const timing[]){{first, 1, 2, 3, 1}, {first, GAVE_UP, 2, 3, 2}}, 2);
    test_each_allocation_failure(write_all, &results);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(the_verdict_follows_the_times),
        context_test(a_bound_decides_only_on_its_own_side),
        context_test(a_row_is_the_median_of_its_instances),
        context_test(the_page_says_verified_only_if_every_answer_was),
        context_test(the_suite_cuts_no_row_unless_it_is_quick),
        context_test(the_whole_page_is_short),
        context_test(the_page_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
