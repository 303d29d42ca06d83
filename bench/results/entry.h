/* One element of a results file's "benchmarks". Private to results.c. */
#ifndef SGB_BENCH_RESULTS_ENTRY_H
#define SGB_BENCH_RESULTS_ENTRY_H

#include "bench/results/results.h"

/* Fills an empty object. */
sgb_status sgb_entry_write(sgb_context *context, json_t *entry, const sgb_run *run);

/* Whether the entry is a statistic of other entries, and no run. */
bool sgb_entry_is_aggregate(const json_t *entry);

/* The run's strings point into the entry. On success the caller frees run->counters. */
sgb_status sgb_entry_read(sgb_context *context, sgb_run *run, json_t *entry);

#endif
