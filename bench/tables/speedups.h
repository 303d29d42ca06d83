/* The paper's speed-up tables, with our figures beside the published ones. */
#ifndef SGB_BENCH_TABLES_SPEEDUPS_H
#define SGB_BENCH_TABLES_SPEEDUPS_H

#include "bench/tables/rows.h"
#include "bench/tables/table.h"

/* `name` suits a file: a family or "systems", either with "-experiment" after it, or "summary". */
typedef sgb_status sgb_table_taker(void *taker, const char *name, const sgb_table *table);

/* Gives `take` the tables of each family, and one that sums up the rows of each setting. */
sgb_status sgb_each_speedup_table(sgb_context *context, const sgb_row_list *list,
                                  sgb_table_taker *take, void *taker);

/* Appends the paper's experiment in LaTeX, in the shape of the paper's own tables. */
sgb_status sgb_write_paper_tables(sgb_text *latex, const sgb_row_list *list);

/* Appends each speed-up table, for the terminal. */
sgb_status sgb_write_speedup_tables(sgb_text *text, const sgb_results *results);

/* Appends the main columns of the rows, one for each thread count, of the system that `run` is on.
 * The first row of a table comes with its headings. */
sgb_status sgb_write_speedup_row(sgb_text *text, const sgb_results *results, const sgb_run *run);

#endif
