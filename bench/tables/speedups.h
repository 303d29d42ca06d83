/* The speed-up tables in full: every competitor, with errors, and the published figures. */
#ifndef SGB_BENCH_TABLES_SPEEDUPS_H
#define SGB_BENCH_TABLES_SPEEDUPS_H

#include "bench/tables/rows.h"
#include "bench/tables/table.h"

/* `name` suits a file: a family or "systems", perhaps with "-experiment" or "-instances" after
 * it, or "summary". */
typedef sgb_status sgb_table_taker(void *taker, const char *name, const sgb_table *table);

/* Gives `take` the tables of each family in the rows of one setting, and one that sums them up. */
sgb_status sgb_each_speedup_table(sgb_context *context, sgb_row_range rows, sgb_table_taker *take,
                                  void *taker);

/* Appends each speed-up table, for the terminal. */
sgb_status sgb_write_speedup_tables(sgb_text *text, const sgb_results *results);

#endif
