#include "bench/tables/table.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

void sgb_table_init(sgb_context *context, sgb_table *table)
{
    *table = (sgb_table){.strings.context = context,
                         .title.context = context,
                         .notes.context = context,
                         .verdict.context = context};
}

void sgb_table_clear(sgb_table *table)
{
    sgb_text_clear(&table->strings);
    sgb_text_clear(&table->title);
    sgb_text_clear(&table->notes);
    sgb_text_clear(&table->verdict);
    sgb_free(table->cells);
    *table = (sgb_table){0};
}

void sgb_table_add_column(sgb_table *table, const char *group, const char *name,
                          sgb_column_kind kind)
{
    if (table->column_count == SGB_MAX_TABLE_COLUMNS) {
        table->strings.status =
            sgb_fail(table->strings.context, SGB_LIMIT, "a table has too many columns");
    } else {
        table->columns[table->column_count++] = (sgb_table_column){group, name, kind};
    }
}

void sgb_table_add_note(sgb_table *table, const char *note)
{
    for (size_t at = 0; at < table->notes.length; at += strlen(table->notes.data + at) + 1) {
        if (strcmp(table->notes.data + at, note) == 0) {
            return;
        }
    }
    sgb_text_append(&table->notes, note, strlen(note) + 1);
}

static void add_cell(sgb_table *table, const char *shown, const char *exact)
{
    sgb_text *strings = &table->strings;
    const sgb_table_cell cell = {strings->length, strings->length + strlen(shown) + 1, 0, NAN};
    sgb_text_append(strings, shown, strlen(shown) + 1);
    sgb_text_append(strings, exact, strlen(exact) + 1);
    if (strings->status == SGB_OK) {
        strings->status =
            SGB_GROW(strings->context, &table->cells, &table->cell_capacity, table->cell_count + 1);
    }
    if (strings->status == SGB_OK) {
        table->cells[table->cell_count++] = cell;
    }
}

void sgb_table_add_text(sgb_table *table, const char *text)
{
    add_cell(table, text, text);
}

void sgb_table_add_short(sgb_table *table, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    add_cell(table, text, text);
}

sgb_rounded sgb_round_figure(sgb_figure figure)
{
    sgb_rounded rounded;
    const double size = fabs(figure.value);
    if (size < 1e-5 || size >= 1e9) {
        snprintf(rounded.text, sizeof rounded.text, "%.3g", figure.value);
        return rounded;
    }
    const int decimals = SGB_MAX(0, 2 - (int)floor(log10(size)));
    const double scale = pow(10, decimals);
    const double scaled = figure.value * scale;
    /* The slack keeps a bound of 0.3, which is 299.99... thousandths, from showing as 0.299. */
    const double digits = figure.relation == SGB_AT_LEAST  ? floor(scaled + 1e-6)
                          : figure.relation == SGB_AT_MOST ? ceil(scaled - 1e-6)
                                                           : round(scaled);
    snprintf(rounded.text, sizeof rounded.text, "%.*f", decimals, digits / scale);
    return rounded;
}

void sgb_table_add_figure(sgb_table *table, sgb_figure figure, const char *mark)
{
    if (figure.relation == SGB_UNKNOWN) {
        add_cell(table, "-", "");
        return;
    }
    const bool lower = figure.relation == SGB_AT_LEAST;
    const char *sign = lower ? ">" : figure.relation == SGB_AT_MOST ? "<" : "";
    figure.runs = table->is_brief ? 0 : figure.runs;
    char shown[128];
    char exact[64];
    snprintf(exact, sizeof exact, "%s%.6g", sign, figure.value);
    snprintf(shown, sizeof shown, "%s%s%s", sign, sgb_round_figure(figure).text, mark);
    const bool has_error = *sign == '\0' && figure.runs > 1;
    const size_t used = strlen(shown);
    if (has_error) {
        snprintf(shown + used, sizeof shown - used, " ±%.*f%% (%zu)", figure.error < 0.0095,
                 fmax(100 * figure.error, 0.1), figure.runs);
    } else if (*sign == '\0' && figure.runs == 1) {
        snprintf(shown + used, sizeof shown - used, " (1)");
    }
    add_cell(table, shown, exact);
    if (figure.runs > 0 && table->strings.status == SGB_OK) {
        table->cells[table->cell_count - 1].runs = figure.runs;
        table->cells[table->cell_count - 1].error = has_error ? figure.error : NAN;
        sgb_table_add_note(
            table,
            "± is one standard error, and (n) the number of runs. One run has no error to show.");
    }
    if (*sign != '\0') {
        sgb_table_add_note(table, "A figure with > or < is a bound: a run reached its time limit.");
    }
}

void sgb_table_add_time(sgb_table *table, const sgb_series *series, const char *mark)
{
    static const char *const reasons[SGB_OUTCOME_COUNT] = {[SGB_RUN_OUT_OF_MEMORY] = "memory",
                                                           [SGB_RUN_DECLINED] = "declined",
                                                           [SGB_RUN_FAILED] = "FAILED",
                                                           [SGB_RUN_WRONG] = "WRONG"};
    if (series == NULL || series->seconds.relation != SGB_UNKNOWN) {
        sgb_table_add_figure(table, series != NULL ? series->seconds : (sgb_figure){0}, mark);
        return;
    }
    sgb_table_add_text(table, reasons[series->worst->outcome]);
    if (series->worst->outcome == SGB_RUN_OUT_OF_MEMORY) {
        sgb_table_add_note(table, "memory: the run did not fit its memory limit.");
    } else if (series->worst->outcome == SGB_RUN_DECLINED) {
        sgb_table_add_note(
            table, "declined: the algorithm does not apply, or reached its limit on the degree.");
    }
}
