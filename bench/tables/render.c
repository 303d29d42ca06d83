/* A table in each format. */
#include <math.h>
#include <string.h>

#include "bench/tables/table.h"

enum {
    GAP = 2,
    LATEX_WIDTH = 110, /* characters that fit a line once they are scaled to about 7 points */
    LATEX_ROWS = 36,   /* that fit a page with their caption */
};

/* The columns that a format shows. */
typedef struct view {
    sgb_text *text;
    const sgb_table *table;
    sgb_markup markup;
    size_t rows, count;
    size_t columns[SGB_MAX_TABLE_COLUMNS];
    size_t widths[SGB_MAX_TABLE_COLUMNS];
} view;

static const sgb_table_column *column_at(const view *shown, size_t i)
{
    return &shown->table->columns[shown->columns[i]];
}

static const char *cell_at(const view *shown, size_t row, size_t i)
{
    const sgb_table *table = shown->table;
    const sgb_table_cell cell = table->cells[row * table->column_count + shown->columns[i]];
    return table->strings.data + (shown->markup == SGB_MARKUP_CSV ? cell.exact : cell.shown);
}

static bool is_left(const view *shown, size_t i)
{
    return column_at(shown, i)->kind == SGB_COLUMN_TEXT;
}

/* One past the last column of the group that starts at `first`. */
static size_t group_end(const view *shown, size_t first)
{
    size_t end = first + 1;
    while (end < shown->count &&
           strcmp(column_at(shown, end)->group, column_at(shown, first)->group) == 0) {
        end++;
    }
    return end;
}

static bool has_groups(const view *shown)
{
    return group_end(shown, 0) < shown->count || *column_at(shown, 0)->group != '\0';
}

static size_t span(const view *shown, size_t first, size_t end)
{
    size_t width = (end - first - 1) * GAP;
    for (size_t i = first; i < end; i++) {
        width += shown->widths[i];
    }
    return width;
}

static void fit_groups(view *shown)
{
    for (size_t first = 0, end; first < shown->count; first = end) {
        end = group_end(shown, first);
        const size_t needed = sgb_count_characters(column_at(shown, first)->group);
        shown->widths[first] += needed - SGB_MIN(needed, span(shown, first, end));
    }
}

static bool open_view(view *shown, sgb_text *text, const sgb_table *table, sgb_markup markup)
{
    const sgb_status parts[] = {table->strings.status, table->title.status, table->notes.status,
                                table->verdict.status};
    for (size_t i = 0; i < SGB_COUNT_OF(parts) && text->status == SGB_OK; i++) {
        text->status = parts[i];
    }
    if (text->status != SGB_OK || table->cell_count == 0) {
        return false;
    }
    *shown = (view){.text = text, .table = table, .rows = table->cell_count / table->column_count};
    for (size_t column = 0; column < table->column_count; column++) {
        const size_t i = shown->count;
        shown->columns[i] = column;
        size_t width = 0;
        for (size_t row = 0; row < shown->rows; row++) {
            width = SGB_MAX(width, sgb_count_characters(cell_at(shown, row, i)));
        }
        shown->widths[i] = SGB_MAX(width, sgb_count_characters(column_at(shown, i)->name));
        shown->count +=
            (width > 0 || column == 0) &&
            (markup == SGB_MARKUP_CSV || column_at(shown, i)->kind != SGB_COLUMN_CSV_ONLY);
    }
    fit_groups(shown);
    shown->markup = markup;
    return true;
}

static void put(const view *shown, const char *before, const char *plain, const char *after)
{
    sgb_text_put(shown->text, before);
    sgb_put_plain(shown->text, plain, shown->markup);
    sgb_text_put(shown->text, after);
}

static void put_title(const view *shown, const char *before, const char *after)
{
    if (shown->table->title.length > 0) {
        put(shown, before, shown->table->title.data, after);
    }
}

static void put_notes(const view *shown, const char *before, const char *after)
{
    const sgb_text *notes = &shown->table->notes;
    for (size_t at = 0; at < notes->length; at += strlen(notes->data + at) + 1) {
        /* On a terminal the tables are read together, so a note that is there already will do. */
        if (shown->markup != SGB_MARKUP_TERMINAL || shown->text->status != SGB_OK ||
            strstr(shown->text->data, notes->data + at) == NULL) {
            put(shown, before, notes->data + at, after);
        }
    }
}

static void put_verdict(const view *shown)
{
    if (shown->table->verdict.length > 0) {
        sgb_write_paragraph(shown->text, shown->table->verdict.data, shown->markup);
    }
}

/* A heading for formats that have one line of them. */
static void put_full_heading(const view *shown, size_t i, const char *before, const char *after)
{
    const sgb_table_column *column = column_at(shown, i);
    put(shown, before, column->group, *column->group != '\0' ? ": " : "");
    put(shown, "", column->name, after);
}

static void put_padded(const view *shown, const char *string, size_t width, bool left)
{
    const int padding = (int)(width - sgb_count_characters(string));
    sgb_text_printf(shown->text, "%*s", left ? 0 : padding, "");
    sgb_put_plain(shown->text, string, shown->markup);
    sgb_text_printf(shown->text, "%*s", GAP + (left ? padding : 0), "");
}

static void end_line(sgb_text *text)
{
    while (text->length > 0 && text->data[text->length - 1] == ' ') {
        text->length--;
    }
    sgb_text_put(text, "\n");
}

static void put_terminal_headings(const view *shown)
{
    if (has_groups(shown)) {
        for (size_t first = 0, end; first < shown->count; first = end) {
            end = group_end(shown, first);
            put_padded(shown, column_at(shown, first)->group, span(shown, first, end), true);
        }
        end_line(shown->text);
    }
    for (size_t i = 0; i < shown->count; i++) {
        put_padded(shown, column_at(shown, i)->name, shown->widths[i], is_left(shown, i));
    }
    end_line(shown->text);
    for (size_t first = 0, end; first < shown->count; first = end) {
        end = group_end(shown, first);
        for (size_t i = span(shown, first, end); i > 0; i--) {
            sgb_text_put(shown->text, "-");
        }
        sgb_text_printf(shown->text, "%*s", GAP, "");
    }
    end_line(shown->text);
}

static void put_terminal_row(const view *shown, size_t row)
{
    for (size_t i = 0; i < shown->count; i++) {
        put_padded(shown, cell_at(shown, row, i), shown->widths[i], is_left(shown, i));
    }
    end_line(shown->text);
}

/* Whether the row has nothing but its label. */
static bool is_blank(const view *shown, size_t row)
{
    for (size_t i = 1; i < shown->count; i++) {
        if (*cell_at(shown, row, i) != '\0') {
            return false;
        }
    }
    return shown->count > 1;
}

/* The first column, and those from *next on that fit the width. It breaks a group only if that is
 * too wide by itself. */
static view next_band(const view *shown, size_t *next, size_t width)
{
    view band = *shown;
    band.count = 1;
    while (*next < shown->count) {
        const size_t used = span(&band, 0, band.count) + GAP;
        size_t end = group_end(shown, *next);
        while (band.count == 1 && end > *next + 1 && used + span(shown, *next, end) > width) {
            end--;
        }
        if (band.count > 1 && used + span(shown, *next, end) > width) {
            break;
        }
        for (; *next < end; ++*next, band.count++) {
            band.columns[band.count] = shown->columns[*next];
            band.widths[band.count] = shown->widths[*next];
        }
    }
    fit_groups(&band);
    return band;
}

static void write_terminal(const view *shown)
{
    put_title(shown, "", "\n");
    size_t next = 1;
    do {
        sgb_text_put(shown->text, shown->table->is_brief && next == 1 ? "" : "\n");
        const view band = next_band(shown, &next, SGB_TERMINAL_WIDTH);
        put_terminal_headings(&band);
        for (size_t row = 0; row < shown->rows; row++) {
            if (!is_blank(&band, row)) {
                put_terminal_row(&band, row);
            }
        }
    } while (next < shown->count);
    put_notes(shown, "  ", "\n");
    sgb_text_put(shown->text, "\n");
    put_verdict(shown);
}

static void write_markdown(const view *shown)
{
    put_title(shown, "### ", "\n\n");
    for (size_t i = 0; i < shown->count; i++) {
        put_full_heading(shown, i, "| ", " ");
    }
    sgb_text_put(shown->text, "|\n");
    for (size_t i = 0; i < shown->count; i++) {
        sgb_text_put(shown->text, is_left(shown, i) ? "| --- " : "| ---: ");
    }
    sgb_text_put(shown->text, "|\n");
    for (size_t row = 0; row < shown->rows; row++) {
        for (size_t i = 0; i < shown->count; i++) {
            put(shown, "| ", cell_at(shown, row, i), " ");
        }
        sgb_text_put(shown->text, "|\n");
    }
    sgb_text_put(shown->text, "\n");
    put_notes(shown, "- ", "\n");
    sgb_text_put(shown->text, shown->table->notes.length > 0 ? "\n" : "");
    put_verdict(shown);
}

static void put_latex_rows(const view *shown, size_t first_row)
{
    for (size_t row = first_row; row < SGB_MIN(shown->rows, first_row + LATEX_ROWS); row++) {
        for (size_t i = 0; !is_blank(shown, row) && i < shown->count; i++) {
            put(shown, "", cell_at(shown, row, i), i + 1 < shown->count ? " & " : " \\\\\n");
        }
    }
}

/* `rule` stands between groups of columns. */
static void put_latex_columns(const view *shown, const char *rule)
{
    for (size_t i = 0; i < shown->count; i++) {
        sgb_text_put(shown->text, i > 0 && group_end(shown, i - 1) == i ? rule : "");
        sgb_text_put(shown->text, is_left(shown, i) ? "l" : "r");
    }
}

/* `edge` stands at both ends of the line. */
static void put_latex_groups(const view *shown, const char *rule, const char *edge)
{
    for (size_t first = 0, end; has_groups(shown) && first < shown->count; first = end) {
        end = group_end(shown, first);
        sgb_text_printf(shown->text, "\\multicolumn{%zu}{%sc%s}", end - first,
                        first == 0 ? edge : "", end < shown->count ? rule : edge);
        put(shown, "{", column_at(shown, first)->group, end < shown->count ? "} & " : "} \\\\\n");
    }
}

/* The notes stand under the caption, which LaTeX would set on one line first, however long. The
 * empty short title keeps it out of the auxiliary file, where its commands would be fragile. */
static void end_latex_float(const view *shown, bool with_notes)
{
    put_title(shown, "\\caption[]{", ".}\n");
    if (with_notes && shown->table->notes.length + shown->table->verdict.length > 0) {
        sgb_text_put(shown->text, "\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize\n");
        put_verdict(shown);
        put_notes(shown, "", "\n");
        sgb_text_put(shown->text, "}\n");
    }
    sgb_text_put(shown->text, "\\end{table}\n\n");
}

static void put_latex_float(const view *shown, size_t first_row, bool with_notes)
{
    sgb_text *text = shown->text;
    sgb_text_put(text, "\\begin{table}[!htbp]\n\\centering\\footnotesize\n"
                       "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
                       "\\begin{tabular}{");
    put_latex_columns(shown, "|");
    sgb_text_put(text, "}\n\\hline\n");
    put_latex_groups(shown, "|", "");
    for (size_t i = 0; i < shown->count; i++) {
        put(shown, "", column_at(shown, i)->name,
            i + 1 < shown->count ? " & " : " \\\\\n\\hline\n");
    }
    put_latex_rows(shown, first_row);
    sgb_text_put(text, "\\hline\n\\end{tabular}}\n");
    end_latex_float(shown, with_notes);
}

/* LaTeX gives up once more floats wait for a page than it has boxes for, so none is left waiting.
 */
static void write_latex(const view *shown)
{
    size_t next = 1;
    do {
        const view band = next_band(shown, &next, LATEX_WIDTH);
        for (size_t row = 0; row < shown->rows; row += LATEX_ROWS) {
            put_latex_float(&band, row, next == shown->count && row + LATEX_ROWS >= shown->rows);
            sgb_text_put(shown->text, "\\sparsegbbarrier\n");
        }
    } while (next < shown->count);
}

void sgb_write_boxed_table(sgb_text *text, const sgb_table *table)
{
    view shown;
    const bool has_rows = open_view(&shown, text, table, SGB_MARKUP_LATEX);
    for (size_t row = 0; has_rows && row < shown.rows; row += LATEX_ROWS) {
        sgb_text_put(text, "\\begin{table}[!htbp]\n\\centering\\scriptsize\\tabcolsep=3pt\n"
                           "\\begin{tabular}{|");
        put_latex_columns(&shown, "||");
        sgb_text_put(text, "|}\n\\hline\n");
        put_latex_groups(&shown, "||", "|");
        sgb_text_printf(text, "$%s$", column_at(&shown, 0)->name);
        for (size_t i = 1; i < shown.count; i++) {
            put(&shown, " & ", column_at(&shown, i)->name, "");
        }
        sgb_text_put(text, " \\\\\n\\hline\n\\hline\n");
        put_latex_rows(&shown, row);
        sgb_text_put(text, "\\hline\n\\end{tabular}\n");
        end_latex_float(&shown, row + LATEX_ROWS >= shown.rows);
    }
}

/* Inside a document, \@nodocument is \relax. Waiting floats are listed in \@deferlist. */
const char sgb_latex_start[] =
    "% Compile this file, or \\input it. A table with \\resizebox needs \\usepackage{graphicx}.\n"
    "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\n"
    "  \\def\\sparsegbbegin{}\\def\\sparsegbend{}\n"
    "\\else\n"
    "  \\def\\sparsegbbegin{\\documentclass{article}\\usepackage{graphicx}%\n"
    "    \\usepackage[margin=2cm]{geometry}\\parindent=0pt\\parskip=1ex\\begin{document}}\n"
    "  \\def\\sparsegbend{\\end{document}}\n"
    "\\fi\n"
    "\\def\\sparsegbbarrier{\\par\\expandafter\\ifx\\csname "
    "@deferlist\\endcsname\\empty\\else\\null\\newpage\\fi}\n"
    "\\sparsegbbegin\n\n";

const char sgb_latex_end[] = "\\sparsegbend\n";

static const sgb_table_cell *figure_at(const view *shown, size_t row, size_t i)
{
    return &shown->table->cells[row * shown->table->column_count + shown->columns[i]];
}

/* After the table's own columns come the error and the runs of each that has them. */
static void write_csv(const view *shown)
{
    bool measured[SGB_MAX_TABLE_COLUMNS] = {false};
    for (size_t i = 0; i < shown->count; i++) {
        put_full_heading(shown, i, i > 0 ? ",\"" : "\"", "\"");
        for (size_t row = 0; row < shown->rows; row++) {
            measured[i] = measured[i] || figure_at(shown, row, i)->runs > 0;
        }
    }
    for (size_t i = 0; i < shown->count; i++) {
        if (measured[i]) {
            put_full_heading(shown, i, ",\"", " [relative error]\"");
            put_full_heading(shown, i, ",\"", " [runs]\"");
        }
    }
    sgb_text_put(shown->text, "\n");
    for (size_t row = 0; row < shown->rows; row++) {
        for (size_t i = 0; i < shown->count; i++) {
            sgb_text_put(shown->text, i > 0 ? "," : "");
            if (column_at(shown, i)->kind == SGB_COLUMN_FIGURES) {
                sgb_text_put(shown->text, cell_at(shown, row, i));
            } else {
                put(shown, "\"", cell_at(shown, row, i), "\"");
            }
        }
        for (size_t i = 0; i < shown->count; i++) {
            const sgb_table_cell *cell = figure_at(shown, row, i);
            if (measured[i]) {
                sgb_text_printf(shown->text, isnan(cell->error) ? "," : ",%.3g", cell->error);
                sgb_text_printf(shown->text, cell->runs == 0 ? "," : ",%zu", cell->runs);
            }
        }
        sgb_text_put(shown->text, "\n");
    }
}

static void write_html(const view *shown)
{
    sgb_text *text = shown->text;
    put_title(shown, "<h3>", "</h3>\n");
    sgb_text_put(text, "<div class=\"wide\"><table>\n<thead>\n<tr>");
    for (size_t first = 0, end; has_groups(shown) && first < shown->count; first = end) {
        end = group_end(shown, first);
        sgb_text_printf(text, "<th class=\"group\" colspan=\"%zu\">", end - first);
        put(shown, "", column_at(shown, first)->group,
            end < shown->count ? "</th>" : "</th></tr>\n<tr>");
    }
    for (size_t i = 0; i < shown->count; i++) {
        put(shown, is_left(shown, i) ? "<th class=\"text\">" : "<th>", column_at(shown, i)->name,
            "</th>");
    }
    sgb_text_put(text, "</tr>\n</thead>\n");
    for (size_t row = 0; row < shown->rows; row++) {
        sgb_text_put(text, "<tr>");
        for (size_t i = 0; i < shown->count; i++) {
            put(shown, is_left(shown, i) ? "<td class=\"text\">" : "<td>", cell_at(shown, row, i),
                "</td>");
        }
        sgb_text_put(text, "</tr>\n");
    }
    sgb_text_put(text, "</table></div>\n");
    put_notes(shown, "<p class=\"note\">", "</p>\n");
    put_verdict(shown);
}

void sgb_write_table(sgb_text *text, const sgb_table *table, sgb_markup markup)
{
    static void (*const writers[])(const view *) = {[SGB_MARKUP_TERMINAL] = write_terminal,
                                                    [SGB_MARKUP_MARKDOWN] = write_markdown,
                                                    [SGB_MARKUP_LATEX] = write_latex,
                                                    [SGB_MARKUP_CSV] = write_csv,
                                                    [SGB_MARKUP_HTML] = write_html};
    view shown;
    if (open_view(&shown, text, table, markup)) {
        writers[markup](&shown);
    }
}
