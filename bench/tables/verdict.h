/* What a run shows, in sentences that are computed from it. */
#ifndef SGB_BENCH_TABLES_VERDICT_H
#define SGB_BENCH_TABLES_VERDICT_H

#include "bench/tables/rows.h"

/* Whether the paper's claim holds on the rows of one table, and where Algorithm 1 does not win. */
void sgb_write_verdict(sgb_text *text, sgb_row_range rows);

/* How many of the rows' answers were verified, and how many were wrong. */
void sgb_write_checks(sgb_text *text, sgb_row_range rows);

/* How the rows' times were taken, and how much of them is the start of a process. */
void sgb_write_method(sgb_text *text, sgb_row_range rows);

#endif
