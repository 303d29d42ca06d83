#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/report/report.h"
#include "bench/tables/speedups.h"
#include "helpers/scratch.h"

#define assert_holds(path, part) assert_true(test_file_holds(*state, path, part))

static const char awkward[] = "=a|<b>&$_{%#'\"`touch ran`@1@\\\n";

/* A negative time is a time-out. */
static void add_run(sgb_context *context, sgb_results *results, const char *system,
                    const char *competitor, double seconds)
{
    char name[128];
    snprintf(name, sizeof name, "%s/%s/threads:1", system, competitor);
    const sgb_run run = {.name = name,
                         .system = system,
                         .competitor = competitor,
                         .prime = 65521,
                         .threads = 1,
                         .outcome = seconds > 0 ? SGB_RUN_DONE : SGB_RUN_TIMED_OUT,
                         .seconds = seconds > 0 ? seconds : 0,
                         .lower_bound = seconds > 0 ? 0 : -seconds,
                         .shortcut = strncmp(system, "few", 3) == 0};
    assert_ok(context, sgb_results_add(context, results, &run));
}

static void add_rows(sgb_context *context, sgb_results *results, double scale)
{
    static const struct {
        const char *system;
        double sparse, classical;
    } rows[] = {{"bilinear/2/29/40", 0.01, 0.04},      {"bilinear/2/39/53", 0.03, -2},
                {"bilinear/2/49/65", -2, -2},          {"bidegree/12/6/86", -3, 2},
                {"fewnomial/120/240/233", 0.001, 0.5}, {awkward, 1, 2}};
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        add_run(context, results, rows[i].system, "matrix-f5", rows[i].sparse * scale);
        add_run(context, results, rows[i].system, "pure-f5", rows[i].classical);
    }
}

static void add_kernels_and_scaling(sgb_context *context, sgb_results *results)
{
    for (uint32_t i = 0; i < 2; i++) {
        const sgb_counter rate = {"multiply_adds_per_second", i == 0 ? 9e10 : 6e9, false};
        const sgb_run kernel = {.name = i == 0 ? "ours" : "theirs",
                                .system = "product/65521/4096",
                                .seconds = 1,
                                .competitor = i == 0 ? "sparsegb" : "flint",
                                .counters = &rate,
                                .counter_count = 1};
        const sgb_counter traced[] = {
            {"strong_scaling", 1, false}, {"weak_scaling", 1, false},
            {"multiply_adds", 5, true},   {"seconds_solve", i == 0 ? 8 : 5, false},
            {"work", 8, false},           {"critical_path", 0.2, false}};
        const sgb_run scaling = {.name = i == 0 ? "one/traced" : "two/traced",
                                 .system = awkward,
                                 .competitor = "walk",
                                 .threads = i + 1,
                                 .seconds = 1,
                                 .counters = traced,
                                 .counter_count = SGB_COUNT_OF(traced)};
        assert_ok(context, sgb_results_add(context, results, &kernel));
        assert_ok(context, sgb_results_add(context, results, &scaling));
    }
    assert_ok(context,
              sgb_results_add(context, results, &(sgb_run){.name = "BM_plain/8", .seconds = 0.25}));
}

static sgb_status report(sgb_context *context)
{
    static const char *const inputs[] = {"old.json", "new.json"};
    for (size_t i = 0; i < SGB_COUNT_OF(inputs); i++) {
        SGB_SCOPED(sgb_results) results = {0};
        add_rows(context, &results, i == 0 ? 2 : 1);
        add_kernels_and_scaling(context, &results);
        assert_ok(context, sgb_results_save(context, &results, inputs[i]));
    }
    return sgb_bench_report(context, &(sgb_report_options){inputs, SGB_COUNT_OF(inputs), "a/b"});
}

static void tables_hold_the_last_figures_and_keep_bounds_as_bounds(void **state)
{
    assert_ok(*state, report(*state));
    assert_holds("a/b/tables.md",
                 "| (2, 29, 40) | 0.0100 (1) | 0.0400 (1) | 4.00 (1) | 0.12 | 5.2 | 43 |\n"
                 "| (2, 39, 53) | 0.0300 (1) | >2.00 | >66.6 | 0.49 | 36.7 | 74 |\n"
                 "| (2, 49, 65) | >2.00 | >2.00 | - | 1.53 | 298.5 | 195 |\n"
                 "| geometric mean |  |  | >16.3 |  |  | 56.4 |\n");
    assert_holds("a/b/tables.md", "Published in the paper: their ratio");
    assert_holds("a/b/tables.md", "| 0.00100\\* (1) |");
    assert_holds("a/b/tables.md", "its times give 1680");
    assert_holds("a/b/tables.md", "pure-f5 reached its time limit on 2 of 6 rows");
    assert_holds("a/b/paper.tex",
                 "$(n_x, n_y, m)$ & Alg. 1 (s) & pure-f5 (s) & Speed-up & Speed-up");
    assert_holds("a/b/paper.tex", "(12, 6, 86) & $>$3.00 & 2.00 & $<$0.667 & 31 & 872.2 & 27093.3");
    assert_holds("a/b/bilinear-experiment.csv",
                 "\"(2, 39, 53)\",0.03,>2,>66.6667,0.49,36.7,74,,1,,1,,1\n");
    /* The fewnomial row took the shortcut, so it has no part in Algorithm 1's mean. */
    assert_holds("a/b/summary.csv", "\"Algorithm 1 over pure-f5\",2,2.82843,2,4,4,,");
    assert_holds("a/b/kernels.csv", ",90,6,15,");
    assert_holds("a/b/scaling.csv", ",2,5,1.6,0.8,0.25,");
    assert_holds("a/b/trend.csv", "\"old.json\",0.02,\"new.json\",0.01,0.5,");
    assert_holds("a/b/benchmarks.csv", "\"BM_plain/8\",\"new.json\",1,0.25,");
    assert_holds("a/b/speedups.svg", "(2, 39, 53)");
    assert_false(test_file_holds(*state, "a/b/speedups.svg", "(2, 49, 65)"));
    assert_holds("a/b/strong-scaling.svg", "projection");
    assert_holds("a/b/weak-scaling.svg", "efficiency");
    assert_holds("a/b/kernels.svg", "product/65521/4096");
    assert_holds("a/b/index.html", "<svg");
}

static void a_name_stays_plain_text_in_every_format(void **state)
{
    static const char *const pages[] = {"a/b/index.html", "a/b/speedups.svg", "a/b/trend.svg",
                                        "a/b/strong-scaling.svg"};
    assert_ok(*state, report(*state));
    for (size_t i = 0; i < SGB_COUNT_OF(pages); i++) {
        assert_holds(pages[i], "=a|&lt;b&gt;&amp;$_{%#&#39;&quot;`touch ran`@1@\\?");
        assert_false(test_file_holds(*state, pages[i], "<b>"));
    }
    assert_holds("a/b/tables.md", "| =a\\|&lt;b>&amp;\\$\\_{%\\#'\"\\`touch ran\\`\\@1\\@\\\\? |");
    assert_holds("a/b/tables.tex", "=a$|$$<$b$>$\\&\\$\\_\\{\\%\\#'");
    assert_holds("a/b/systems.csv", "\"'=a|<b>&$_{%#'\"\"`touch ran`@1@\\?\",1,");
    assert_int_not_equal(access("ran", F_OK), 0);
}

static void without_gnuplot_the_tables_are_still_written(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) usual = {.context = context};
    sgb_text_put(&usual, getenv("PATH"));
    setenv("PATH", "/nonexistent", 1);
    const sgb_status status = report(context);
    setenv("PATH", usual.data, 1);
    assert_int_equal(status, SGB_FAILED);
    assert_non_null(strstr(context->message, "gnuplot"));
    assert_holds("a/b/index.html", "(2, 29, 40)");
}

static void a_damaged_input_writes_nothing(void **state)
{
    const char *const inputs[] = {SGB_SOURCE_DIR "/CMakePresets.json"};
    assert_int_equal(sgb_bench_report(*state, &(sgb_report_options){inputs, 1, "a"}),
                     SGB_BAD_INPUT);
    assert_int_not_equal(access("a", F_OK), 0);
}

static void a_peer_that_stops_at_a_basis_shares_the_row(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    SGB_SCOPED(sgb_text) text = {.context = *state};
    add_run(*state, &results, "s", "auto", 2);
    const sgb_run peer = {.name = "s/msolve/threads:1",
                          .system = "s",
                          .competitor = "msolve",
                          .task = "basis",
                          .prime = 65521,
                          .threads = 1,
                          .seconds = 7};
    assert_ok(*state, sgb_results_add(*state, &results, &peer));
    assert_ok(*state, sgb_write_speedup_tables(&text, &results));
    assert_non_null(strstr(text.data, "3.50"));
    assert_non_null(strstr(text.data, "  msolve stops at a basis"));

    /* Beside a row that it solved in full, the note names its own. */
    add_run(*state, &results, "t", "auto", 2);
    add_run(*state, &results, "t", "msolve", 9);
    text.length = 0;
    assert_ok(*state, sgb_write_speedup_tables(&text, &results));
    assert_non_null(strstr(text.data, "  s: msolve stops at a basis"));
    assert_null(strstr(text.data, "t: msolve"));
}

static void a_run_on_another_instruction_set_is_no_trend(void **state)
{
    static const char *const inputs[] = {"avx2", "neon"};
    for (size_t i = 0; i < SGB_COUNT_OF(inputs); i++) {
        SGB_SCOPED(sgb_results) results = {.context = json_pack("{ss}", "isa", inputs[i])};
        add_kernels_and_scaling(*state, &results);
        assert_ok(*state, sgb_results_save(*state, &results, inputs[i]));
    }
    assert_ok(*state, sgb_bench_report(*state, &(sgb_report_options){inputs, 2, "both"}));
    assert_holds("both/tables.md", "Kernel rates; avx2");
    assert_holds("both/tables.md", "Kernel rates; neon");
    assert_false(test_file_holds(*state, "both/tables.md", "Trend"));
}

static void the_best_classical_engine_is_chosen_row_by_row(void **state)
{
    static const struct {
        const char *system;
        double classical, pure, msolve;
    } rows[] = {
        {"ours", 6, 9, 8}, {"peer", 6, 9, 4}, {"unknown", 6, 9, -5}, {"known", 10, -1, -12}};
    SGB_SCOPED(sgb_results) results = {0};
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        add_run(*state, &results, rows[i].system, "auto", 2);
        add_run(*state, &results, rows[i].system, "classical-f5", rows[i].classical);
        add_run(*state, &results, rows[i].system, "pure-f5", rows[i].pure);
        add_run(*state, &results, rows[i].system, "msolve", rows[i].msolve);
    }
    assert_ok(*state, sgb_results_save(*state, &results, "in"));
    assert_ok(*state,
              sgb_bench_report(*state, &(sgb_report_options){(const char *[]){"in"}, 1, "out"}));
    assert_holds("out/systems.csv", "\"ours\",2,6,8,3,4,");
    assert_holds("out/systems.csv", "\"peer\",2,6,4,2,2,");
    assert_holds("out/systems.csv", "\"unknown\",2,6,>5,>2.5,>2.5,");
    assert_holds("out/systems.csv", "\"known\",2,10,>12,5,>6,");
}

/* The standard deviation of 0.9, 1 and 1.1 is 0.1, and 0.1 sqrt(pi/2) / sqrt(3) is 0.0724. */
static void errors_are_those_of_medians_and_add_in_squares(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    SGB_SCOPED(sgb_text) text = {.context = *state};
    for (int i = -1; i <= 1; i++) {
        add_run(*state, &results, "fewnomial/1/2/3", "matrix-f5", 1e-3);
        add_run(*state, &results, "fewnomial/1/2/3", "no-shortcut", 1 + 0.1 * i);
        add_run(*state, &results, "fewnomial/1/2/3", "pure-f5", 5 + 0.5 * i);
    }
    assert_ok(*state, sgb_write_speedup_tables(&text, &results));
    assert_non_null(strstr(text.data, "1.00 ±7% (3)  5.00 ±7% (3)"));
    assert_non_null(strstr(text.data, "5.00 ±10% (3)"));
}

static void suites_and_machines_share_no_mean(void **state)
{
    static const char *const inputs[] = {"first", "suite", "machine", "more"};
    for (size_t i = 0; i < SGB_COUNT_OF(inputs); i++) {
        SGB_SCOPED(sgb_results) results = {.context = json_pack("{ss s{ss}}", "cpu_model",
                                                                i == 2 ? "B" : "A", "sweep", "name",
                                                                i == 1 ? "other" : "mine")};
        add_run(*state, &results, i == 2 ? "first" : inputs[i], "auto", 1);
        add_run(*state, &results, i == 2 ? "first" : inputs[i], "msolve",
                i == 0   ? 2
                : i == 3 ? 8
                         : 1000);
        assert_ok(*state, sgb_results_save(*state, &results, inputs[i]));
    }
    assert_ok(*state, sgb_bench_report(*state, &(sgb_report_options){inputs, 4, "out"}));
    assert_holds("out/summary.csv", "\"auto over msolve\",2,4,2,8,");
    assert_holds("out/systems-3.csv", "\"first\",1,1000,");
}

static void only_runs_of_one_suite_make_a_trend(void **state)
{
    static const char *const inputs[] = {"monday", "other", "friday"};
    for (size_t i = 0; i < SGB_COUNT_OF(inputs); i++) {
        SGB_SCOPED(sgb_results) results = {
            .context = json_pack("{s{ss}}", "sweep", "name", i == 1 ? "theirs" : "mine")};
        add_run(*state, &results, "s", "auto", (double)i + 1);
        assert_ok(*state, sgb_results_save(*state, &results, inputs[i]));
    }
    assert_ok(*state, sgb_bench_report(*state, &(sgb_report_options){inputs, 2, "two"}));
    assert_false(test_file_holds(*state, "two/tables.md", "Trend"));
    assert_ok(*state, sgb_bench_report(*state, &(sgb_report_options){inputs, 3, "all"}));
    assert_holds("all/tables.md", "## Trend: suite mine");
    assert_holds("all/trend.csv", "\"monday\",1,\"friday\",3,3,");
    assert_false(test_file_holds(*state, "all/trend.svg", "other"));
}

/* A scaling study and a rating on 1 and on `most` threads, with `speed` times the work a second. */
static void save_machine(sgb_context *context, const char *name, uint32_t most, double speed)
{
    SGB_SCOPED(sgb_results) results = {.context = json_pack("{ss}", "cpu_model", name)};
    for (uint32_t threads = 1; threads <= most; threads *= most) {
        const double seconds = 8 / speed / threads;
        const sgb_counter counters[] = {{"strong_scaling", 1, false},
                                        {"seconds_solve", seconds, false},
                                        {"rating", 1e9 * speed * threads, false},
                                        {"share_of_peak", 0.75, false}};
        char label[64];
        snprintf(label, sizeof label, "s/walk/threads:%u/traced", (unsigned)threads);
        sgb_run run = {.name = label,
                       .system = "s",
                       .competitor = "walk",
                       .threads = threads,
                       .seconds = seconds,
                       .counters = counters,
                       .counter_count = 2};
        assert_ok(context, sgb_results_add(context, &results, &run));
        snprintf(label, sizeof label, "rating/C/threads:%u", (unsigned)threads);
        run.system = "rating/C";
        run.competitor = "rating";
        run.counters = counters + 2;
        run.outcome = threads == 1 && most == 2 ? SGB_RUN_WRONG : SGB_RUN_DONE;
        assert_ok(context, sgb_results_add(context, &results, &run));
    }
    assert_ok(context, sgb_results_save(context, &results, name));
}

static void machines_stand_side_by_side(void **state)
{
    static const char *const inputs[] = {"laptop", "node"};
    save_machine(*state, inputs[0], 2, 1);
    save_machine(*state, inputs[1], 16, 2);
    assert_ok(*state, sgb_bench_report(*state, &(sgb_report_options){inputs, 2, "out"}));
    assert_holds("out/machines.csv", "\"s/walk\",2,4,16,0.25,16,");
    assert_holds("out/machines.svg", "laptop: s, walk");
    assert_holds("out/machines.svg", "node: s, walk");
    assert_holds("out/ratings.csv", "\"node\",\"C\",\"VALID\",1,1,16,0.25,32,75,");
    assert_holds("out/ratings.csv", "\"laptop\",\"C\",\"INVALID\",1,1,1,WRONG,,,");
    assert_holds("out/ratings.svg", "node; class C");
    assert_ok(*state, sgb_bench_report(*state, &(sgb_report_options){inputs, 1, "one"}));
    assert_false(test_file_holds(*state, "one/tables.md", "side by side"));
}

static void a_users_command_is_shown_as_unchecked_whatever_its_name(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    add_run(*state, &results, "s", "auto", 2);
    const sgb_run own = {.name = "s/msolve/threads:1",
                         .system = "s",
                         .competitor = "msolve",
                         .prime = 65521,
                         .threads = 1,
                         .seconds = 7,
                         .verified = SGB_UNCHECKED};
    assert_ok(*state, sgb_results_add(*state, &results, &own));
    assert_ok(*state, sgb_results_save(*state, &results, "in"));
    assert_ok(*state,
              sgb_bench_report(*state, &(sgb_report_options){(const char *[]){"in"}, 1, "out"}));
    assert_holds("out/benchmarks.csv", "\"s/msolve/threads:1\",\"in\",1,7,\"unchecked\"");
    assert_false(test_file_holds(*state, "out/tables.md", "best classical"));
}

static sgb_status write_tables(sgb_context *context, const void *results)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    return sgb_write_speedup_tables(&text, results);
}

static void tables_survive_each_failed_allocation(void **state)
{
    SGB_SCOPED(sgb_results) results = {0};
    add_rows(*state, &results, 1);
    test_each_allocation_failure(write_tables, &results);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(tables_hold_the_last_figures_and_keep_bounds_as_bounds),
        scratch_test(a_name_stays_plain_text_in_every_format),
        scratch_test(without_gnuplot_the_tables_are_still_written),
        scratch_test(a_run_on_another_instruction_set_is_no_trend),
        scratch_test(the_best_classical_engine_is_chosen_row_by_row),
        scratch_test(only_runs_of_one_suite_make_a_trend),
        scratch_test(machines_stand_side_by_side),
        scratch_test(a_users_command_is_shown_as_unchecked_whatever_its_name),
        scratch_test(suites_and_machines_share_no_mean),
        context_test(errors_are_those_of_medians_and_add_in_squares),
        scratch_test(a_damaged_input_writes_nothing),
        context_test(a_peer_that_stops_at_a_basis_shares_the_row),
        context_test(tables_survive_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
