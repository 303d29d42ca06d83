/* The least time that each span of a job has taken, over several runs. A job has the same tasks on
 * every run, and whatever else the machine does can only add to their times. */
#ifndef SGB_BENCH_SCALING_LEAST_H
#define SGB_BENCH_SCALING_LEAST_H

#include "base/context.h"

/* All zeros is empty. */
typedef struct sgb_least_times {
    struct sgb_least_time *slots;
    size_t count, capacity;
    uint32_t runs;
} sgb_least_times;

void sgb_least_times_clear(sgb_least_times *least);

/* Starts a run, of at most so many spans. */
sgb_status sgb_least_times_begin(sgb_context *context, sgb_least_times *least, size_t spans);

/* Lowers *seconds to the least so far, and returns the span's identity. `key` is a hash of what
 * tells the span from others on every run. Spans with the same key are told apart by their order.
 */
uint64_t sgb_take_least_time(sgb_least_times *least, uint64_t key, double *seconds);

#endif
