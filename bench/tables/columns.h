/* The columns of the speed-up tables: what each shows for a row, and for the mean of several. */
#ifndef SGB_BENCH_TABLES_COLUMNS_H
#define SGB_BENCH_TABLES_COLUMNS_H

#include "bench/tables/rows.h"
#include "bench/tables/table.h"

typedef enum sgb_quantity {
    SGB_SHOW_TIME,
    SGB_SHOW_MATRIX, /* the largest */
    SGB_SHOW_SETTINGS,
    SGB_SHOW_SHORTCUT,
    SGB_SHOW_MEMORY, /* the peak, for reduced bases */
    SGB_SHOW_SPEEDUP,
    SGB_SHOW_PUBLISHED_TIME,
    SGB_SHOW_PUBLISHED_SPEEDUP, /* its mean is over the rows on which we have the speed-up below */
} sgb_quantity;

typedef struct sgb_row_column {
    const char *group;
    const char *name; /* NULL for that of the competitor, or in a speed-up of the slower one */
    sgb_quantity quantity;
    sgb_speedup of;  /* all but a speed-up are of `faster` */
    const char *key; /* of a published figure */
} sgb_row_column;

/* For the initialiser of a column. */
#define SGB_OF(competitor) .of = {.faster = SGB_COMPETITOR_##competitor}
#define SGB_OVER(fast, slow)                                                                       \
    .of = {.faster = SGB_COMPETITOR_##fast, .slower = SGB_COMPETITOR_##slow}

const char *sgb_row_column_name(const sgb_row_column *column);

/* Whether some row has a run of the competitor. */
bool sgb_rows_have(sgb_row_range rows, sgb_competitor_id competitor);

/* Fills a table that has no columns yet, leaving out those for which nothing ran. Unless the
 * table is brief, its last row has the means of the speed-ups. */
sgb_status sgb_tabulate_rows(sgb_table *table, sgb_row_range rows, const sgb_row_column *columns,
                             size_t count);

typedef struct sgb_mean {
    sgb_figure mean; /* geometric; unknown if it would rest on both upper and lower bounds */
    size_t rows;
    double least, most;
} sgb_mean;

sgb_mean sgb_mean_speedup(sgb_row_range rows, sgb_speedup speedup, bool with_bounds);

/* Of the paper's speed-ups, over the rows on which we have this one; or over all if we have none.
 */
sgb_figure sgb_mean_published(sgb_row_range rows, sgb_speedup speedup);

extern const char sgb_note_on_means[];

#endif
