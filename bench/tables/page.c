#include "bench/tables/page.h"

#include <inttypes.h>
#include <string.h>

#include "bench/results/json.h"
#include "bench/tables/columns.h"
#include "bench/tables/verdict.h"

static const char ours[] = "Time (s)";
static const char others[] = "Our other algorithms (s)";
static const char peers[] = "Peers (s)";

/* A column shows only if its competitor ran. The last one stands in for a missing Algorithm 1. */
static const sgb_row_column page_columns[] = {
    {ours, NULL, SGB_SHOW_TIME, SGB_OF(ALGORITHM_1)},
    {ours, NULL, SGB_SHOW_TIME, SGB_OF(PURE_F5)},
    {"Speed-up", "here", SGB_SHOW_SPEEDUP, SGB_OVER(ALGORITHM_1, PURE_F5)},
    {"Speed-up", "published", SGB_SHOW_PUBLISHED_SPEEDUP, .key = "speedup"},
    {others, "default", SGB_SHOW_TIME, SGB_OF(AUTO)},
    {others, NULL, SGB_SHOW_TIME, SGB_OF(CLASSICAL_F5)},
    {others, NULL, SGB_SHOW_TIME, SGB_OF(WALK)},
    {others, NULL, SGB_SHOW_TIME, SGB_OF(SIMPLEX)},
    {peers, NULL, SGB_SHOW_TIME, SGB_OF(MSOLVE)},
    {peers, NULL, SGB_SHOW_TIME, SGB_OF(SINGULAR)},
    {"With its shortcut (s)", NULL, SGB_SHOW_TIME, SGB_OF(MATRIX_F5)},
};

static const sgb_row_column latex_columns[] = {
    {"Measured here", "Alg. 1 (s)", SGB_SHOW_TIME, SGB_OF(ALGORITHM_1)},
    {"Measured here", "pure-f5 (s)", SGB_SHOW_TIME, SGB_OF(PURE_F5)},
    {"Measured here", "Speed-up", SGB_SHOW_SPEEDUP, SGB_OVER(ALGORITHM_1, PURE_F5)},
    {"Published", "Speed-up", SGB_SHOW_PUBLISHED_SPEEDUP, .key = "speedup"},
    {"Published", "sp-MatrixF5 (s)", SGB_SHOW_PUBLISHED_TIME, .key = "sparse"},
    {"Published", "FGb-F5 (s)", SGB_SHOW_PUBLISHED_TIME, .key = "fgb"},
    {"", "Default (s)", SGB_SHOW_TIME, SGB_OF(AUTO)},
};

static bool is_suite(const sgb_system_row *row, const char *name)
{
    return sgb_row_suite(row) != NULL && strcmp(sgb_row_suite(row), name) == 0;
}

/* Counts the published rows that have a run of Algorithm 1 and those that have one of pure-f5. */
static size_t completeness(sgb_row_range rows)
{
    size_t count = 0;
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        if (row->published != NULL) {
            count += sgb_row_series(row, SGB_COMPETITOR_ALGORITHM_1) != NULL;
            count += row->series[SGB_COMPETITOR_PURE_F5] != NULL;
        }
    }
    return count;
}

/* The suite `tables` goes before any other, and of equals the last is taken. */
sgb_row_range sgb_find_experiment(const sgb_row_list *list)
{
    const sgb_row_range all = sgb_all_rows(list);
    sgb_row_range best = {all.begin, all.begin};
    size_t best_score = 1;
    for (sgb_row_range rows = best; sgb_next_setting(&rows, all);) {
        size_t score = completeness(rows);
        score += score > 0 && is_suite(rows.begin, "tables") ? 2 * list->count : 0;
        if (score >= best_score) {
            best = rows;
            best_score = score;
        }
    }
    return best;
}

/* A median hides the instances that reached a limit, so a note counts them. */
static sgb_status note_instances(sgb_table *table, sgb_row_range rows)
{
    static const sgb_competitor_id judged[] = {SGB_COMPETITOR_ALGORITHM_1, SGB_COMPETITOR_PURE_F5,
                                               SGB_COMPETITOR_CLASSICAL_F5};
    const sgb_row_range instances = sgb_instances_of(rows);
    size_t most = 0;
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        most = SGB_MAX(most, row->instance_count);
    }
    if (most == 1) {
        return SGB_OK;
    }
    sgb_text_printf(&table->title, "; each time is the median of %zu instances", most);
    SGB_SCOPED(sgb_text) note = {.context = table->title.context};
    for (size_t i = 0; i < SGB_COUNT_OF(judged); i++) {
        size_t stopped = 0;
        for (const sgb_system_row *row = instances.begin; row < instances.end; row++) {
            const sgb_series *series = sgb_row_series(row, judged[i]);
            stopped += series != NULL && series->worst->outcome != SGB_RUN_DONE &&
                       series->worst->outcome < SGB_RUN_FAILED;
        }
        if (stopped > 0) {
            sgb_text_printf(&note, "%s%zu for %s",
                            note.length == 0 ? "Instances that reached a limit: " : ", ", stopped,
                            sgb_competitor_label(judged[i]));
        }
    }
    if (note.length > 0) {
        sgb_text_put(&note, ".");
        SGB_TRY(note.status);
        sgb_table_add_note(table, note.data);
    }
    return note.status;
}

static sgb_status write_page_table(sgb_text *text, sgb_row_range rows, sgb_markup markup)
{
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(text->context, &table);
    table.is_brief = true;
    sgb_text_put(&table.title, sgb_row_title(rows.begin));
    SGB_TRY(note_instances(&table, rows));
    sgb_write_verdict(&table.verdict, rows);
    const bool has_algorithm_1 = sgb_rows_have(rows, SGB_COMPETITOR_ALGORITHM_1);
    if (markup == SGB_MARKUP_LATEX) {
        SGB_TRY(sgb_tabulate_rows(&table, rows, latex_columns, SGB_COUNT_OF(latex_columns)));
    } else {
        SGB_TRY(sgb_tabulate_rows(&table, rows, page_columns,
                                  SGB_COUNT_OF(page_columns) - has_algorithm_1));
    }
    table.columns[0].name = sgb_json_string(rows.begin->family, "heading");
    if (markup == SGB_MARKUP_LATEX) {
        sgb_write_boxed_table(text, &table);
    } else {
        sgb_write_table(text, &table, markup);
    }
    return text->status;
}

static void write_introduction(sgb_text *text, sgb_row_range rows)
{
    sgb_text_put(text, "Section 7 of arXiv 1402.7205 claims that its sparse Algorithm 1 is far "
                       "faster than F5 on the same linear algebra. Our pure-f5 stands for its "
                       "FGb-F5, and classical-f5 may go on as F4. Measured on ");
    sgb_write_machine(text, rows.begin->file->results->context);
    sgb_text_put(text, "; ");
    sgb_write_row_setting(text, rows.begin);
    if (sgb_rows_share_seed(rows)) {
        sgb_text_printf(text, ", seed %" PRIu64, rows.begin->run->seed);
    }
    sgb_text_put(text, ".");
}

static sgb_status write_about(sgb_text *text, sgb_row_range rows, sgb_markup markup,
                              void (*write)(sgb_text *, sgb_row_range))
{
    SGB_SCOPED(sgb_text) words = {.context = text->context};
    write(&words, rows);
    SGB_TRY(words.status);
    sgb_write_paragraph(text, words.data, markup);
    return text->status;
}

sgb_status sgb_write_page(sgb_text *text, sgb_row_range rows, sgb_markup markup)
{
    SGB_TRY(write_about(text, rows, markup, write_introduction));
    for (sgb_row_range table = {rows.begin, rows.begin}; sgb_next_table(&table, rows);) {
        if (table.begin->family != NULL) {
            SGB_TRY(write_page_table(text, table, markup));
        }
    }
    SGB_TRY(write_about(text, rows, markup, sgb_write_method));
    return write_about(text, rows, markup, sgb_write_checks);
}

static sgb_status write_for_terminal(sgb_text *text, sgb_row_range rows)
{
    return sgb_write_page(text, rows, SGB_MARKUP_TERMINAL);
}

sgb_status sgb_write_pages(sgb_text *text, const sgb_results *results)
{
    return sgb_write_each_setting(text, results, write_for_terminal);
}
