/* The short page: the paper's tables in its own shape, each with a verdict. */
#ifndef SGB_BENCH_TABLES_PAGE_H
#define SGB_BENCH_TABLES_PAGE_H

#include "bench/tables/rows.h"
#include "bench/tables/table.h"

/* The rows of the setting that repeats the paper's experiment most fully. There may be none. */
sgb_row_range sgb_find_experiment(const sgb_row_list *list);

/* Appends the page for the rows of one setting. In LaTeX it has the published times too. */
sgb_status sgb_write_page(sgb_text *text, sgb_row_range rows, sgb_markup markup);

/* Appends the page of each setting, for the terminal. */
sgb_status sgb_write_pages(sgb_text *text, const sgb_results *results);

#endif
