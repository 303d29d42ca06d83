/* The paper's speed-up tables, with our figures beside the published ones. */
#ifndef SGB_BENCH_TABLES_SPEEDUPS_H
#define SGB_BENCH_TABLES_SPEEDUPS_H

#include "bench/tables/rows.h"
#include "bench/tables/table.h"

/* Gives `take` a table for each family, and one that sums up the rows of each setting. `name` suits
 * a file: it is a family, "systems" or "summary". */
sgb_status sgb_each_speedup_table(sgb_context *context, const sgb_row_list *row_list,
                                  sgb_status (*take)(void *taker, const char *name,
                                                     const sgb_table *table),
                                  void *taker);

/* Appends all of those tables, for the terminal. */
sgb_status sgb_write_speedup_tables(sgb_text *text, const sgb_results *results);

/* Appends the main columns of the rows, one for each thread count, of the system that `run` is on.
 * The first row of a table comes with its headings. */
sgb_status sgb_write_speedup_row(sgb_text *text, const sgb_results *results, const sgb_run *run);

#endif
