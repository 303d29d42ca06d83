#include "bench/tables/speedups.h"

#include <math.h>
#include <string.h>

#include "bench/results/json.h"

static const char of_matrix_f5[] = "Speed-up of matrix-f5 over";
static const char of_auto[] = "Speed-up of auto over";

/* The first is the paper's own comparison, and the published figure stands after it. */
static const struct ratio {
    const char *group, *name;
    sgb_speedup speedup;
} ratios[] = {
    {of_matrix_f5, "classical-f5", {SGB_COMPETITOR_MATRIX_F5, SGB_COMPETITOR_CLASSICAL_F5, false}},
    {of_matrix_f5, "simplex", {SGB_COMPETITOR_MATRIX_F5, SGB_COMPETITOR_SIMPLEX, false}},
    {of_matrix_f5, "msolve", {SGB_COMPETITOR_MATRIX_F5, SGB_COMPETITOR_MSOLVE, false}},
    {of_auto, "matrix-f5", {SGB_COMPETITOR_AUTO, SGB_COMPETITOR_MATRIX_F5, false}},
    {of_auto, "matrix-f5, solve only", {SGB_COMPETITOR_AUTO, SGB_COMPETITOR_MATRIX_F5, true}},
    {of_auto, "msolve", {SGB_COMPETITOR_AUTO, SGB_COMPETITOR_MSOLVE, false}},
    {of_auto, "singular", {SGB_COMPETITOR_AUTO, SGB_COMPETITOR_SINGULAR, false}},
    {"Speed-up of classical-f5 over",
     "msolve",
     {SGB_COMPETITOR_CLASSICAL_F5, SGB_COMPETITOR_MSOLVE, false}},
};

typedef struct rows {
    const sgb_system_row *begin, *end;
    bool brief; /* the times and the first ratio alone */
} rows;

static bool ran(rows some, sgb_competitor_id competitor)
{
    for (const sgb_system_row *row = some.begin; row < some.end; row++) {
        if (row->series[competitor] != NULL) {
            return true;
        }
    }
    return false;
}

static bool shows(rows some, const struct ratio *ratio)
{
    return (!some.brief || ratio == ratios) && ran(some, ratio->speedup.faster) &&
           ran(some, ratio->speedup.slower);
}

/* The paper's rows come first. */
static bool has_published(rows some)
{
    return some.begin->published != NULL;
}

typedef struct tally {
    size_t count;
    double logarithms, least, most;
    bool has[SGB_AT_MOST + 1];
} tally;

static void count_figure(tally *sum, sgb_figure figure)
{
    if (figure.relation != SGB_UNKNOWN) {
        sum->least = sum->count == 0 ? figure.value : fmin(sum->least, figure.value);
        sum->most = fmax(sum->most, figure.value);
        sum->logarithms += log(figure.value);
        sum->has[figure.relation] = true;
        sum->count++;
    }
}

static sgb_figure geometric_mean(tally sum)
{
    if (sum.count == 0 || (sum.has[SGB_AT_LEAST] && sum.has[SGB_AT_MOST])) {
        return (sgb_figure){0};
    }
    const sgb_relation relation = sum.has[SGB_AT_LEAST]  ? SGB_AT_LEAST
                                  : sum.has[SGB_AT_MOST] ? SGB_AT_MOST
                                                         : SGB_EXACTLY;
    return (sgb_figure){relation, exp(sum.logarithms / (double)sum.count)};
}

static tally tally_ratio(rows some, sgb_speedup speedup, bool with_bounds)
{
    tally sum = {0};
    for (const sgb_system_row *row = some.begin; row < some.end; row++) {
        const sgb_figure figure = sgb_row_speedup(row, speedup);
        count_figure(&sum,
                     with_bounds || figure.relation == SGB_EXACTLY ? figure : (sgb_figure){0});
    }
    return sum;
}

static void add_columns(sgb_table *table, rows some)
{
    sgb_table_add_column(table, "", "System", SGB_COLUMN_TEXT);
    for (sgb_competitor_id competitor = 0; competitor < SGB_COMPETITOR_COUNT; competitor++) {
        if (ran(some, competitor)) {
            sgb_table_add_column(table, "Time (s)", sgb_competitor_label(competitor),
                                 SGB_COLUMN_FIGURES);
        }
    }
    sgb_table_add_column(table, "Published time (s)", "sparse", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, "Published time (s)", "FGb", SGB_COLUMN_FIGURES);
    for (const struct ratio *ratio = ratios; ratio < ratios + SGB_COUNT_OF(ratios); ratio++) {
        const char *group = some.brief ? "Speed-up" : ratio->group;
        if (shows(some, ratio)) {
            sgb_table_add_column(table, group, some.brief ? "ours" : ratio->name,
                                 SGB_COLUMN_FIGURES);
        }
        if (ratio == ratios) {
            sgb_table_add_column(table, group, some.brief ? "published" : "FGb (published)",
                                 SGB_COLUMN_FIGURES);
        }
    }
    sgb_table_add_column(table, "", "Staircase shortcut", SGB_COLUMN_CSV_ONLY);
}

static void add_published(sgb_table *table, const sgb_system_row *row, const char *key, bool shown)
{
    const sgb_figure figure = sgb_row_published(row, key);
    if (shown && figure.relation != SGB_UNKNOWN) {
        sgb_table_add_short(table, "%.10g", figure.value);
    } else {
        sgb_table_add_text(table, "");
    }
}

/* Names the row, unless the peer stopped at a basis in all of them. */
static sgb_status note_basis(sgb_table *table, rows some, sgb_competitor_id peer, const char *label)
{
    bool everywhere = true;
    for (const sgb_system_row *row = some.begin; row < some.end; row++) {
        everywhere &= row->series[peer] == NULL || sgb_stopped_at_basis(row->series[peer]);
    }
    SGB_SCOPED(sgb_text) note = {.context = table->title.context};
    sgb_text_printf(&note, "%s%s%s stops at a basis, and sparsegb goes on to verified solutions.",
                    everywhere ? "" : label, everywhere ? "" : ": ", sgb_competitor_label(peer));
    SGB_TRY(note.status);
    sgb_table_add_note(table, note.data);
    return SGB_OK;
}

static sgb_status add_row(sgb_table *table, rows some, const sgb_system_row *row)
{
    SGB_SCOPED(sgb_text) label = {.context = table->title.context};
    sgb_write_row_label(&label, row, false);
    SGB_TRY(label.status);
    sgb_table_add_text(table, label.data);
    for (sgb_competitor_id competitor = 0; competitor < SGB_COMPETITOR_COUNT; competitor++) {
        const sgb_series *series = row->series[competitor];
        const bool marked =
            series != NULL && series->shortcut &&
            (competitor == SGB_COMPETITOR_MATRIX_F5 || competitor == SGB_COMPETITOR_SIMPLEX);
        if (ran(some, competitor)) {
            sgb_table_add_time(table, series, marked ? "*" : "");
        }
        if (series != NULL && sgb_stopped_at_basis(series)) {
            SGB_TRY(note_basis(table, some, competitor, label.data));
        }
        if (marked) {
            sgb_table_add_note(
                table,
                "A time with * used the staircase shortcut, in place of a full Macaulay matrix.");
        }
    }
    add_published(table, row, "sparse", !some.brief);
    add_published(table, row, "fgb", !some.brief);
    for (const struct ratio *ratio = ratios; ratio < ratios + SGB_COUNT_OF(ratios); ratio++) {
        if (shows(some, ratio)) {
            sgb_table_add_figure(table, sgb_row_speedup(row, ratio->speedup), "");
        }
        if (ratio == ratios) {
            add_published(table, row, "speedup", true);
        }
    }
    const sgb_series *sparse = row->series[SGB_COMPETITOR_MATRIX_F5];
    sgb_table_add_text(table, sparse == NULL ? "" : sparse->shortcut ? "yes" : "no");

    const char *note = sgb_json_string(row->published, "note");
    if (note != NULL) {
        sgb_text_printf(&label, ": %s", note);
        SGB_TRY(label.status);
        sgb_table_add_note(table, label.data);
    }
    return SGB_OK;
}

static void add_means(sgb_table *table, rows some)
{
    sgb_table_add_text(table, "geometric mean");
    for (size_t i = 1;
         i < table->column_count && strncmp(table->columns[i].group, "Speed-up", 8) != 0; i++) {
        sgb_table_add_text(table, "");
    }
    /* The published mean is over the rows that ours is over. */
    tally published = {0};
    for (const sgb_system_row *row = some.begin; row < some.end; row++) {
        if (!shows(some, ratios) || sgb_row_speedup(row, ratios->speedup).relation != SGB_UNKNOWN) {
            count_figure(&published, sgb_row_published(row, "speedup"));
        }
    }
    for (const struct ratio *ratio = ratios; ratio < ratios + SGB_COUNT_OF(ratios); ratio++) {
        if (shows(some, ratio)) {
            sgb_table_add_figure(table, geometric_mean(tally_ratio(some, ratio->speedup, true)),
                                 "");
        }
        if (ratio == ratios && has_published(some)) {
            sgb_table_add_figure(table, geometric_mean(published), "");
        } else if (ratio == ratios) {
            sgb_table_add_text(table, "");
        }
    }
    sgb_table_add_text(table, "");
}

static sgb_status build_family(sgb_context *context, sgb_table *table, rows some)
{
    const char *title = sgb_json_string(some.begin->family, "title");
    sgb_table_init(context, table);
    sgb_text_printf(&table->title, "%s; ", title != NULL ? title : "Systems");
    sgb_write_row_setting(&table->title, some.begin);
    sgb_table_add_note(table, "Times are medians, for the whole process.");
    add_columns(table, some);
    for (const sgb_system_row *row = some.begin; row < some.end; row++) {
        SGB_TRY(add_row(table, some, row));
    }
    bool has_ratio = false;
    for (size_t i = 0; i < SGB_COUNT_OF(ratios); i++) {
        has_ratio = has_ratio || shows(some, &ratios[i]);
    }
    if (has_ratio && some.end - some.begin > 1 && !some.brief) {
        add_means(table, some);
    }
    if (has_published(some)) {
        sgb_table_add_note(table,
                           "Published figures are from arXiv 1402.7205, on a 2.6 GHz Core i7.");
    }
    return SGB_OK;
}

static void build_summary(sgb_context *context, sgb_table *table, rows some)
{
    static const char finished[] = "Rows that both finished";
    sgb_table_init(context, table);
    sgb_text_put(&table->title, "Speed-ups over all rows; ");
    sgb_write_row_setting(&table->title, some.begin);
    sgb_table_add_column(table, "", "Speed-up of", SGB_COLUMN_TEXT);
    sgb_table_add_column(table, finished, "rows", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, finished, "geom. mean", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, finished, "least", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, finished, "most", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, "With bounds", "rows", SGB_COLUMN_FIGURES);
    sgb_table_add_column(table, "With bounds", "geom. mean", SGB_COLUMN_FIGURES);
    for (const struct ratio *ratio = ratios; ratio < ratios + SGB_COUNT_OF(ratios); ratio++) {
        const tally exact = tally_ratio(some, ratio->speedup, false);
        const tally all = tally_ratio(some, ratio->speedup, true);
        const sgb_relation known = exact.count > 0 ? SGB_EXACTLY : SGB_UNKNOWN;
        if (all.count > 0) {
            sgb_table_add_short(table, "%s over %s", sgb_competitor_label(ratio->speedup.faster),
                                ratio->name);
            sgb_table_add_short(table, "%zu", exact.count);
            sgb_table_add_figure(table, geometric_mean(exact), "");
            sgb_table_add_figure(table, (sgb_figure){known, exact.least}, "");
            sgb_table_add_figure(table, (sgb_figure){known, exact.most}, "");
            sgb_table_add_short(table, "%zu", all.count);
            sgb_table_add_figure(table, geometric_mean(all), "");
        }
    }
}

/* The rows of the table that holds this one. */
static rows table_around(const sgb_row_list *row_list, const sgb_system_row *row)
{
    rows some = {.begin = row, .end = row};
    while (some.begin > row_list->rows && some.begin[-1].table == row->table) {
        some.begin--;
    }
    while (some.end < row_list->rows + row_list->count && some.end->table == row->table) {
        some.end++;
    }
    return some;
}

sgb_status sgb_each_speedup_table(sgb_context *context, const sgb_row_list *row_list,
                                  sgb_status (*take)(void *taker, const char *name,
                                                     const sgb_table *table),
                                  void *taker)
{
    for (size_t next = 0, setting_start = 0; next < row_list->count;) {
        const rows some = table_around(row_list, &row_list->rows[next]);
        const char *family = sgb_json_string(some.begin->family, "family");
        SGB_SCOPED(sgb_table) table = {0};
        SGB_TRY(build_family(context, &table, some));
        SGB_TRY(take(taker, family != NULL ? family : "systems", &table));
        next = (size_t)(some.end - row_list->rows);
        if (next == row_list->count || some.end->setting != some.begin->setting) {
            if (next - setting_start > 1) {
                SGB_SCOPED(sgb_table) summary = {0};
                build_summary(context, &summary,
                              (rows){row_list->rows + setting_start, some.end, false});
                SGB_TRY(take(taker, "summary", &summary));
            }
            setting_start = next;
        }
    }
    return SGB_OK;
}

static sgb_status write_for_terminal(void *text, const char *name, const sgb_table *table)
{
    (void)name;
    sgb_write_table(text, table, SGB_MARKUP_TERMINAL);
    return ((sgb_text *)text)->status;
}

sgb_status sgb_write_speedup_tables(sgb_text *text, const sgb_results *results)
{
    SGB_SCOPED(sgb_series_list) list = {0};
    SGB_SCOPED(sgb_row_list) row_list = {0};
    SGB_TRY(sgb_series_list_init(text->context, &list, results));
    SGB_TRY(sgb_row_list_init(text->context, &row_list, &list, 1));
    return sgb_each_speedup_table(text->context, &row_list, write_for_terminal, text);
}

sgb_status sgb_write_speedup_row(sgb_text *text, const sgb_results *results, const sgb_run *run)
{
    SGB_SCOPED(sgb_series_list) list = {0};
    SGB_SCOPED(sgb_row_list) row_list = {0};
    SGB_TRY(sgb_series_list_init(text->context, &list, results));
    SGB_TRY(sgb_row_list_init(text->context, &row_list, &list, 1));
    for (size_t i = 0; i < row_list.count; i++) {
        const sgb_system_row *row = &row_list.rows[i];
        if (strcmp(row->run->system, run->system) != 0 || row->run->seed != run->seed ||
            (run->prime != 0 && row->run->prime != run->prime)) {
            continue;
        }
        rows some = table_around(&row_list, row);
        some.brief = true;
        SGB_SCOPED(sgb_table) table = {0};
        SGB_TRY(build_family(text->context, &table, some));
        sgb_write_table_row(text, &table, (size_t)(row - some.begin));
    }
    return text->status;
}
