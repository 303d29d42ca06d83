/* Work, critical path and idle time, measured from the trace of one solve. */
#ifndef SGB_BENCH_SCALING_PROFILE_H
#define SGB_BENCH_SCALING_PROFILE_H

#include <jansson.h>

#include "base/context.h"

/* In seconds. Reading the input is left out, and all time outside shared loops and pipelines counts
 * as serial: it is both work and critical path. */
typedef struct sgb_profile {
    uint32_t threads;
    double work;                  /* summed over the threads */
    double critical_path;         /* the longest chain of tasks that wait for one another */
    double idle[SGB_PHASE_COUNT]; /* summed over the threads */
    double serial_share;          /* of the solve that lies outside shared loops and pipelines */
    double pages_at_home; /* the share of sampled pages on their owner's node; NAN without any */
} sgb_profile;

/* `solve_seconds`, if it exceeds the trace's phases, adds the difference as serial time. */
sgb_status sgb_profile_trace(sgb_context *context, sgb_profile *profile, const json_t *trace,
                             double solve_seconds);

/* Brent's bound on a greedy schedule of the same tasks. It knows nothing of memory bandwidth, of
 * distance between nodes or of the scheduler's own cost. */
double sgb_project_seconds(const sgb_profile *profile, uint32_t cores);

#endif
