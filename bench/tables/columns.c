#include "bench/tables/columns.h"

#include <math.h>

#include "bench/results/json.h"

const char sgb_note_on_means[] =
    "A mean counts the runs of all its rows, or has (1) if no row was repeated.";

const char *sgb_row_column_name(const sgb_row_column *column)
{
    const bool is_speedup = column->quantity == SGB_SHOW_SPEEDUP;
    return column->name != NULL
               ? column->name
               : sgb_competitor_label(is_speedup ? column->of.slower : column->of.faster);
}

bool sgb_rows_have(sgb_row_range rows, sgb_competitor_id competitor)
{
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        if (sgb_row_series(row, competitor) != NULL) {
            return true;
        }
    }
    return false;
}

/* Rows that ran once are taken to be as noisy as one run of the others. */
sgb_mean sgb_mean_speedup(sgb_row_range rows, sgb_speedup speedup, bool with_bounds)
{
    sgb_mean sum = {0};
    bool has[SGB_AT_MOST + 1] = {false};
    double logarithms = 0;
    double variance = 0;
    double variance_of_one_run = 0;
    size_t repeated = 0;
    size_t runs = 0;
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        const sgb_figure figure = sgb_row_speedup(row, speedup);
        if (figure.relation == SGB_EXACTLY || (with_bounds && figure.relation != SGB_UNKNOWN)) {
            sum.least = sum.rows++ == 0 ? figure.value : fmin(sum.least, figure.value);
            sum.most = fmax(sum.most, figure.value);
            logarithms += log(figure.value);
            has[figure.relation] = true;
            runs += figure.runs;
            if (figure.runs > 1) {
                repeated++;
                variance += figure.error * figure.error;
                variance_of_one_run += figure.error * figure.error * (double)figure.runs;
            }
        }
    }
    if (sum.rows > 0 && !(has[SGB_AT_LEAST] && has[SGB_AT_MOST])) {
        variance +=
            variance_of_one_run * (double)(sum.rows - repeated) / (double)SGB_MAX(repeated, 1);
        sum.mean = (sgb_figure){has[SGB_AT_LEAST]  ? SGB_AT_LEAST
                                : has[SGB_AT_MOST] ? SGB_AT_MOST
                                                   : SGB_EXACTLY,
                                exp(logarithms / (double)sum.rows), repeated > 0 ? runs : 1,
                                sqrt(variance) / (double)sum.rows};
    }
    return sum;
}

/* The paper's rows come first. */
static bool applies(const sgb_row_column *column, sgb_row_range rows)
{
    switch (column->quantity) {
    case SGB_SHOW_PUBLISHED_TIME:
    case SGB_SHOW_PUBLISHED_SPEEDUP:
        return rows.begin->published != NULL;
    case SGB_SHOW_SPEEDUP:
        return sgb_rows_have(rows, column->of.faster) && sgb_rows_have(rows, column->of.slower);
    case SGB_SHOW_MEMORY:
        return sgb_rows_have(rows, column->of.faster) &&
               sgb_row_task(rows.begin) == SGB_TASK_REDUCED_BASIS;
    default:
        return sgb_rows_have(rows, column->of.faster);
    }
}

/* The note names the row, unless it is to hold for all. */
static sgb_status add_note(sgb_table *table, const sgb_system_row *row, const char *subject,
                           const char *rest)
{
    SGB_SCOPED(sgb_text) note = {.context = table->title.context};
    if (row != NULL) {
        sgb_write_row_label(&note, row, table->is_brief ? SGB_LABEL_PARAMETERS : SGB_LABEL_SEED);
    }
    sgb_text_printf(&note, "%s%s%s", row != NULL ? ": " : "", subject, rest);
    SGB_TRY(note.status);
    sgb_table_add_note(table, note.data);
    return SGB_OK;
}

static sgb_status add_time(sgb_table *table, sgb_row_range rows, const sgb_system_row *row,
                           sgb_competitor_id competitor)
{
    const sgb_series *series = sgb_row_series(row, competitor);
    const bool marked =
        series != NULL && series->shortcut &&
        (competitor == SGB_COMPETITOR_MATRIX_F5 || competitor == SGB_COMPETITOR_SIMPLEX);
    sgb_table_add_time(table, series, marked ? "*" : "");
    if (marked) {
        sgb_table_add_note(
            table,
            "A time with * used the staircase shortcut, which is not in the paper's algorithm.");
    }
    if (series == NULL || !sgb_stopped_at_basis(series) || competitor > SGB_COMPETITOR_COUNT) {
        return SGB_OK;
    }
    bool everywhere = true;
    for (const sgb_system_row *other = rows.begin; other < rows.end; other++) {
        everywhere &=
            other->series[competitor] == NULL || sgb_stopped_at_basis(other->series[competitor]);
    }
    return add_note(table, everywhere ? NULL : row, sgb_competitor_label(competitor),
                    " stops at a basis, and sparsegb goes on to verified solutions.");
}

static void add_matrix(sgb_table *table, const sgb_series *series)
{
    const double rows = series != NULL ? sgb_series_counter(series, "largest_rows").value : 0;
    if (rows > 0) {
        sgb_table_add_short(table, "%.0f × %.0f", rows,
                            sgb_series_counter(series, "largest_columns").value);
    } else {
        sgb_table_add_text(table, "");
    }
}

static sgb_status add_published(sgb_table *table, const sgb_system_row *row, const char *key)
{
    const sgb_figure figure = sgb_row_published(row, key);
    const char *note = sgb_json_string(row->published, "note");
    if (figure.relation == SGB_UNKNOWN) {
        sgb_table_add_text(table, "");
        return SGB_OK;
    }
    sgb_table_add_short(table, "%.10g", figure.value);
    sgb_table_add_note(
        table, "Published figures are the paper's own (arXiv 1402.7205), from a 2.6 GHz Core i7.");
    return note != NULL ? add_note(table, row, note, "") : SGB_OK;
}

static sgb_status add_cell(sgb_table *table, sgb_row_range rows, const sgb_system_row *row,
                           const sgb_row_column *column)
{
    const sgb_series *series = sgb_row_series(row, column->of.faster);
    const bool done = series != NULL && series->worst->outcome == SGB_RUN_DONE;
    switch (column->quantity) {
    case SGB_SHOW_TIME:
        return add_time(table, rows, row, column->of.faster);
    case SGB_SHOW_MATRIX:
        add_matrix(table, series);
        return SGB_OK;
    case SGB_SHOW_SETTINGS:
        sgb_table_add_text(table,
                           done && series->worst->settings != NULL ? series->worst->settings : "");
        return SGB_OK;
    case SGB_SHOW_SHORTCUT:
        sgb_table_add_text(table, series == NULL ? "" : series->shortcut ? "yes" : "no");
        return SGB_OK;
    case SGB_SHOW_MEMORY:
        sgb_table_add_figure(
            table,
            done ? sgb_exact_figure(sgb_series_counter(series, "peak_memory").value / 0x1p20)
                 : (sgb_figure){0},
            "");
        return SGB_OK;
    case SGB_SHOW_SPEEDUP:
        sgb_table_add_figure(table, sgb_row_speedup(row, column->of), "");
        return SGB_OK;
    default:
        return add_published(table, row, column->key);
    }
}

sgb_figure sgb_mean_published(sgb_row_range rows, sgb_speedup speedup)
{
    const bool repeated = sgb_mean_speedup(rows, speedup, true).rows > 0;
    double logarithms = 0;
    double count = 0;
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        const sgb_figure figure = sgb_row_published(row, "speedup");
        if (figure.relation != SGB_UNKNOWN &&
            (!repeated || sgb_row_speedup(row, speedup).relation != SGB_UNKNOWN)) {
            logarithms += log(figure.value);
            count++;
        }
    }
    return count > 0 ? sgb_exact_figure(exp(logarithms / count)) : (sgb_figure){0};
}

static void add_mean(sgb_table *table, sgb_row_range rows, const sgb_row_column *column)
{
    if (column->quantity == SGB_SHOW_SPEEDUP) {
        sgb_table_add_figure(table, sgb_mean_speedup(rows, column->of, true).mean, "");
    } else if (column->quantity == SGB_SHOW_PUBLISHED_SPEEDUP) {
        sgb_table_add_figure(table, sgb_mean_published(rows, column->of), "");
    } else {
        sgb_table_add_text(table, "");
    }
}

static sgb_column_kind kind_of(sgb_quantity quantity)
{
    return quantity == SGB_SHOW_SHORTCUT   ? SGB_COLUMN_CSV_ONLY
           : quantity == SGB_SHOW_SETTINGS ? SGB_COLUMN_TEXT
                                           : SGB_COLUMN_FIGURES;
}

sgb_status sgb_tabulate_rows(sgb_table *table, sgb_row_range rows, const sgb_row_column *columns,
                             size_t count)
{
    const sgb_row_column *shown[SGB_MAX_TABLE_COLUMNS];
    size_t kept = 0;
    bool has_speedup = false;
    const bool hides_seed = table->is_brief && sgb_rows_share_seed(rows);
    sgb_table_add_column(table, "", "System", SGB_COLUMN_TEXT);
    for (const sgb_row_column *column = columns;
         column < columns + count && kept < SGB_COUNT_OF(shown); column++) {
        if (applies(column, rows)) {
            shown[kept++] = column;
            has_speedup = has_speedup || column->quantity == SGB_SHOW_SPEEDUP;
            sgb_table_add_column(table, column->group, sgb_row_column_name(column),
                                 kind_of(column->quantity));
        }
    }
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        SGB_SCOPED(sgb_text) label = {.context = table->title.context};
        sgb_write_row_label(&label, row, hides_seed ? SGB_LABEL_PARAMETERS : SGB_LABEL_SEED);
        SGB_TRY(label.status);
        sgb_table_add_text(table, label.data);
        for (size_t i = 0; i < kept; i++) {
            SGB_TRY(add_cell(table, rows, row, shown[i]));
        }
    }
    if (has_speedup && !table->is_brief && rows.end - rows.begin > 1) {
        sgb_table_add_text(table, "geometric mean");
        sgb_table_add_note(table, sgb_note_on_means);
        for (size_t i = 0; i < kept; i++) {
            add_mean(table, rows, shown[i]);
        }
    }
    return SGB_OK;
}
