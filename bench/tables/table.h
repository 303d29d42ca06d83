/* The one table model, behind the terminal, Markdown, LaTeX, CSV and HTML. */
#ifndef SGB_BENCH_TABLES_TABLE_H
#define SGB_BENCH_TABLES_TABLE_H

#include "bench/results/series.h"
#include "bench/tables/markup.h"

typedef enum sgb_column_kind {
    SGB_COLUMN_TEXT,
    SGB_COLUMN_FIGURES,
    SGB_COLUMN_CSV_ONLY,
} sgb_column_kind;

typedef struct sgb_table_column {
    const char *group; /* a heading that neighbours share, or "" */
    const char *name;
    sgb_column_kind kind;
} sgb_table_column;

/* The first two are offsets into the table's strings. */
typedef struct sgb_table_cell {
    size_t shown; /* rounded, for people */
    size_t exact; /* for CSV */
    size_t runs;  /* of a figure, or 0 */
    double error; /* of a figure, or NAN */
} sgb_table_cell;

enum {
    SGB_MAX_TABLE_COLUMNS = 32
};

/* Add the columns, then the cells row by row. A column whose cells are all empty is not shown. As
 * with sgb_text, the first failure sticks, and writing the table returns it. */
typedef struct sgb_table {
    sgb_text strings, title;
    sgb_text notes;   /* each ends with NUL */
    sgb_text verdict; /* a paragraph that follows the table, or nothing */
    bool is_brief;    /* its figures show no errors */
    sgb_table_column columns[SGB_MAX_TABLE_COLUMNS];
    size_t column_count;
    sgb_table_cell *cells;
    size_t cell_count, cell_capacity;
} sgb_table;

void sgb_table_init(sgb_context *context, sgb_table *table);
void sgb_table_clear(sgb_table *table);

/* The two strings outlive the table. */
void sgb_table_add_column(sgb_table *table, const char *group, const char *name,
                          sgb_column_kind kind);
void sgb_table_add_note(sgb_table *table, const char *note);

void sgb_table_add_text(sgb_table *table, const char *text);
__attribute__((format(printf, 2, 3))) void sgb_table_add_short(sgb_table *table, const char *format,
                                                               ...);

/* A figure's value to three significant digits. A bound is rounded so that it stays one. */
typedef struct sgb_rounded {
    char text[32];
} sgb_rounded;
sgb_rounded sgb_round_figure(sgb_figure figure);

/* That, after the sign of a bound; then `mark`, then the error and the runs if it has them. */
void sgb_table_add_figure(sgb_table *table, sgb_figure figure, const char *mark);

/* A benchmark's time in seconds, or why it has none. */
void sgb_table_add_time(sgb_table *table, const sgb_series *series, const char *mark);

void sgb_write_table(sgb_text *text, const sgb_table *table, sgb_markup markup);

/* LaTeX tables stand between these, which make a document unless they are inside one. */
extern const char sgb_latex_start[], sgb_latex_end[];

/* A short table in plain LaTeX, ruled as the paper's are. Its first heading is a formula. */
void sgb_write_boxed_table(sgb_text *text, const sgb_table *table);

#endif
