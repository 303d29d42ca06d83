/* One of the paper's rows, measured on several instances, is shown as one row of medians. */
#ifndef SGB_BENCH_TABLES_INSTANCES_H
#define SGB_BENCH_TABLES_INSTANCES_H

#include "bench/tables/rows.h"

/* Makes the list's rows from its instances, which are sorted. */
sgb_status sgb_pool_instances(sgb_context *context, sgb_row_list *list);

#endif
