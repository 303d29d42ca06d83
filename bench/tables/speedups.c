/* Two comparisons for each family. One repeats the paper's experiment: its Algorithm 1 against an
 * F5 that keeps its signatures. The other sets our default against the best classical engine. */
#include "bench/tables/speedups.h"

#include <stdio.h>
#include <string.h>

#include "bench/results/json.h"
#include "bench/tables/columns.h"

#define TIME(competitor) "Time (s)", .quantity = SGB_SHOW_TIME, SGB_OF(competitor)
#define MEMORY(competitor) "Peak memory (MiB)", .quantity = SGB_SHOW_MEMORY, SGB_OF(competitor)

static const char published[] = "Published in the paper";
static const char of_algorithm_1[] = "Speed-up of Algorithm 1 over";
static const char of_auto[] = "Speed-up of auto over";

static const sgb_row_column experiment_columns[] = {
    {TIME(ALGORITHM_1)},
    {TIME(PURE_F5)},
    {of_algorithm_1, NULL, SGB_SHOW_SPEEDUP, SGB_OVER(ALGORITHM_1, PURE_F5)},
    {published, "sp-MatrixF5 (s)", SGB_SHOW_PUBLISHED_TIME, .key = "sparse"},
    {published, "FGb-F5 (s)", SGB_SHOW_PUBLISHED_TIME, .key = "fgb"},
    {published, "their ratio", SGB_SHOW_PUBLISHED_SPEEDUP, SGB_OVER(ALGORITHM_1, PURE_F5),
     "speedup"},
    {"Largest matrix", NULL, SGB_SHOW_MATRIX, SGB_OF(ALGORITHM_1)},
    {"Largest matrix", NULL, SGB_SHOW_MATRIX, SGB_OF(PURE_F5)},
};

static const sgb_row_column best_columns[] = {
    {TIME(AUTO)},
    {TIME(WALK)},
    {TIME(MATRIX_F5)},
    {TIME(SIMPLEX)},
    {TIME(CLASSICAL_F5)},
    {TIME(MSOLVE)},
    {TIME(SINGULAR)},
    {"", "msolve's settings", SGB_SHOW_SETTINGS, SGB_OF(MSOLVE)},
    {of_auto, NULL, SGB_SHOW_SPEEDUP, SGB_OVER(AUTO, BEST_CLASSICAL)},
    {of_auto, NULL, SGB_SHOW_SPEEDUP, SGB_OVER(AUTO, MSOLVE)},
    {of_auto, NULL, SGB_SHOW_SPEEDUP, SGB_OVER(AUTO, SINGULAR)},
    {of_auto, NULL, SGB_SHOW_SPEEDUP, SGB_OVER(AUTO, MATRIX_F5)},
    {of_auto, "matrix-f5, solve only", SGB_SHOW_SPEEDUP,
     .of = {SGB_COMPETITOR_AUTO, SGB_COMPETITOR_MATRIX_F5, true}},
    {of_algorithm_1, NULL, SGB_SHOW_SPEEDUP, SGB_OVER(ALGORITHM_1, CLASSICAL_F5)},
    {of_algorithm_1, NULL, SGB_SHOW_SPEEDUP, SGB_OVER(ALGORITHM_1, SIMPLEX)},
    {of_algorithm_1, NULL, SGB_SHOW_SPEEDUP, SGB_OVER(ALGORITHM_1, MSOLVE)},
    {"Speed-up of classical-f5 over", NULL, SGB_SHOW_SPEEDUP, SGB_OVER(CLASSICAL_F5, MSOLVE)},
    {MEMORY(AUTO)},
    {MEMORY(CLASSICAL_F5)},
    {MEMORY(MSOLVE)},
    {"", "Staircase shortcut", SGB_SHOW_SHORTCUT, SGB_OF(MATRIX_F5)},
    /* These last two stand here only if the paper's experiment has no table. */
    {published, "sp-MatrixF5 (s)", SGB_SHOW_PUBLISHED_TIME, .key = "sparse"},
    {published, "FGb-F5 (s)", SGB_SHOW_PUBLISHED_TIME, .key = "fgb"},
};

static const sgb_row_column instance_columns[] = {
    {TIME(ALGORITHM_1)}, {TIME(PURE_F5)},      {TIME(AUTO)},   {TIME(WALK)},     {TIME(MATRIX_F5)},
    {TIME(SIMPLEX)},     {TIME(CLASSICAL_F5)}, {TIME(MSOLVE)}, {TIME(SINGULAR)},
};

static bool has_experiment(sgb_row_range rows)
{
    return sgb_rows_have(rows, SGB_COMPETITOR_PURE_F5) ||
           sgb_rows_have(rows, SGB_COMPETITOR_NO_SHORTCUT);
}

static bool has_best(sgb_row_range rows)
{
    return sgb_rows_have(rows, SGB_COMPETITOR_AUTO) &&
           sgb_rows_have(rows, SGB_COMPETITOR_BEST_CLASSICAL);
}

/* `comparison` may be NULL. */
static sgb_status start_table(sgb_context *context, sgb_table *table, const sgb_system_row *row,
                              const char *subject, const char *comparison)
{
    sgb_table_init(context, table);
    sgb_text_printf(&table->title, "%s%s%s; ", subject, comparison != NULL ? ": " : "",
                    comparison != NULL ? comparison : "");
    sgb_write_row_setting(&table->title, row);
    SGB_SCOPED(sgb_text) note = {.context = context};
    sgb_text_put(&note, "Times are medians for the whole process, on ");
    sgb_write_machine(&note, row->file->results->context);
    sgb_text_put(&note, ".");
    SGB_TRY(note.status);
    sgb_table_add_note(table, note.data);
    return SGB_OK;
}

static void note_medians(sgb_table *table, sgb_row_range rows)
{
    const sgb_row_range instances = sgb_instances_of(rows);
    if (instances.end - instances.begin > rows.end - rows.begin) {
        sgb_table_add_note(
            table,
            "A row with several instances has their median, and its ± and (n) are over them.");
    }
}

static sgb_status build_experiment(sgb_context *context, sgb_table *table, sgb_row_range rows)
{
    SGB_TRY(start_table(context, table, rows.begin, sgb_row_title(rows.begin),
                        "the paper's experiment repeated"));
    sgb_table_add_note(
        table,
        "Algorithm 1 builds every Macaulay matrix, and pure-f5 keeps its signatures to the end.");
    note_medians(table, rows);
    return sgb_tabulate_rows(table, rows, experiment_columns, SGB_COUNT_OF(experiment_columns));
}

static sgb_status build_instances(sgb_context *context, sgb_table *table, sgb_row_range instances)
{
    SGB_TRY(start_table(context, table, instances.begin, sgb_row_title(instances.begin),
                        "each instance"));
    return sgb_tabulate_rows(table, instances, instance_columns, SGB_COUNT_OF(instance_columns));
}

static sgb_status build_best(sgb_context *context, sgb_table *table, sgb_row_range rows)
{
    SGB_TRY(start_table(context, table, rows.begin, sgb_row_title(rows.begin),
                        has_best(rows) ? "our best against the best classical engine" : NULL));
    if (has_best(rows)) {
        sgb_table_add_note(table, "The best classical engine is, row by row, the fastest of "
                                  "classical-f5, pure-f5 and the peers.");
    }
    note_medians(table, rows);
    return sgb_tabulate_rows(table, rows, best_columns,
                             SGB_COUNT_OF(best_columns) - (has_experiment(rows) ? 2 : 0));
}

static void add_means(sgb_table *table, sgb_row_range rows, const sgb_row_column *columns,
                      size_t count)
{
    for (const sgb_row_column *column = columns; column < columns + count; column++) {
        const sgb_mean all = sgb_mean_speedup(rows, column->of, true);
        if (column->quantity == SGB_SHOW_SPEEDUP && all.rows > 0) {
            const sgb_mean exact = sgb_mean_speedup(rows, column->of, false);
            sgb_table_add_short(table, "%s over %s", sgb_competitor_label(column->of.faster),
                                sgb_row_column_name(column));
            sgb_table_add_short(table, "%zu", exact.rows);
            sgb_table_add_figure(table, exact.mean, "");
            sgb_table_add_figure(table, (sgb_figure){exact.mean.relation, .value = exact.least},
                                 "");
            sgb_table_add_figure(table, (sgb_figure){exact.mean.relation, .value = exact.most}, "");
            sgb_table_add_short(table, "%zu", all.rows);
            sgb_table_add_figure(table, all.mean, "");
        }
    }
}

static void note_time_limits(sgb_table *table, sgb_row_range rows)
{
    bool any = false;
    for (sgb_competitor_id competitor = 0; competitor < SGB_COMPETITOR_COUNT; competitor++) {
        size_t ran = 0;
        size_t stopped = 0;
        for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
            const sgb_series *series = row->series[competitor];
            ran += series != NULL;
            stopped += series != NULL && series->seconds.relation == SGB_AT_LEAST;
        }
        if (stopped > 0) {
            char note[96];
            snprintf(note, sizeof note, "%s reached its time limit on %zu of %zu rows.",
                     sgb_competitor_label(competitor), stopped, ran);
            sgb_table_add_note(table, note);
            any = true;
        }
    }
    if (any) {
        sgb_table_add_note(table, "For figures in place of bounds, run the suite again with a "
                                  "longer --timeout or --peer-timeout.");
    }
}

static sgb_status build_summary(sgb_context *context, sgb_table *table, sgb_row_range rows)
{
    static const char finished[] = "Rows that both finished";
    SGB_TRY(start_table(context, table, rows.begin, "Speed-ups over all rows", NULL));
    sgb_table_add_column(table, "", "Speed-up of", SGB_COLUMN_TEXT);
    sgb_table_add_column(table, finished, "rows", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, finished, "geom. mean", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, finished, "least", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, finished, "most", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, "With bounds", "rows", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, "With bounds", "geom. mean", SGB_COLUMN_FIGURES);
    add_means(table, rows, experiment_columns, SGB_COUNT_OF(experiment_columns));
    add_means(table, rows, best_columns, SGB_COUNT_OF(best_columns));
    sgb_table_add_note(table, sgb_note_on_means);
    note_time_limits(table, rows);
    return SGB_OK;
}

static sgb_status give_family(sgb_context *context, sgb_row_range rows, sgb_table_taker *take,
                              void *taker)
{
    const char *family =
        rows.begin->family != NULL ? sgb_json_string(rows.begin->family, "family") : "systems";
    const sgb_row_range instances = sgb_instances_of(rows);
    char name[64];
    if (has_experiment(rows)) {
        SGB_SCOPED(sgb_table) table = {0};
        snprintf(name, sizeof name, "%s-experiment", family);
        SGB_TRY(build_experiment(context, &table, rows));
        SGB_TRY(take(taker, name, &table));
    }
    SGB_SCOPED(sgb_table) best = {0};
    SGB_TRY(build_best(context, &best, rows));
    if (best.column_count > 1) {
        SGB_TRY(take(taker, family, &best));
    }
    if (instances.end - instances.begin > rows.end - rows.begin) {
        SGB_SCOPED(sgb_table) table = {0};
        snprintf(name, sizeof name, "%s-instances", family);
        SGB_TRY(build_instances(context, &table, instances));
        SGB_TRY(take(taker, name, &table));
    }
    return SGB_OK;
}

sgb_status sgb_each_speedup_table(sgb_context *context, sgb_row_range rows, sgb_table_taker *take,
                                  void *taker)
{
    for (sgb_row_range table = {rows.begin, rows.begin}; sgb_next_table(&table, rows);) {
        SGB_TRY(give_family(context, table, take, taker));
    }
    if (rows.end - rows.begin == 1) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_table) summary = {0};
    SGB_TRY(build_summary(context, &summary, rows));
    return take(taker, "summary", &summary);
}

static sgb_status write_for_terminal(void *text, const char *name, const sgb_table *table)
{
    (void)name;
    sgb_write_table(text, table, SGB_MARKUP_TERMINAL);
    return ((sgb_text *)text)->status;
}

static sgb_status write_setting(sgb_text *text, sgb_row_range rows)
{
    return sgb_each_speedup_table(text->context, rows, write_for_terminal, text);
}

sgb_status sgb_write_speedup_tables(sgb_text *text, const sgb_results *results)
{
    return sgb_write_each_setting(text, results, write_setting);
}
