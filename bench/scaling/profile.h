/* Work, critical path and idle time, measured from the trace of one solve. */
#ifndef SGB_BENCH_SCALING_PROFILE_H
#define SGB_BENCH_SCALING_PROFILE_H

#include <jansson.h>

#include "bench/scaling/least.h"

enum {
    SGB_PATH_PARTS = 10
};

/* What the loops of one name and phase add to the critical path. */
typedef struct sgb_path_part {
    char name[48]; /* such as "echelon/pipeline"; "serial" is the time outside shared loops */
    double seconds;
} sgb_path_part;

/* In seconds. Reading the input is left out, and all time outside shared loops and pipelines counts
 * as serial: it is both work and critical path. */
typedef struct sgb_profile {
    uint32_t threads;
    double work;                  /* summed over the threads */
    double critical_path;         /* the longest chain of tasks that wait for one another */
    double idle[SGB_PHASE_COUNT]; /* summed over the threads */
    double serial_share;          /* of the solve that lies outside shared loops and pipelines */
    double pages_at_home; /* the share of sampled pages on their owner's node; NAN without any */
    double traffic; /* bytes that the tasks bring to their cores and back, by their own account */
    sgb_path_part parts[SGB_PATH_PARTS]; /* the longest first */
    size_t part_count;
} sgb_profile;

/* Lists a part in its place, unless there are enough longer ones. */
void sgb_add_path_part(sgb_profile *profile, const char *name, double seconds);

/* `solve_seconds`, if it exceeds the trace's phases, adds the difference as serial time. */
sgb_status sgb_profile_trace(sgb_context *context, sgb_profile *profile, const json_t *trace,
                             double solve_seconds);

/* The same for one of several runs of a job, with each span at its least time so far. Idle time and
 * the serial share belong to one run, and mean nothing here. */
sgb_status sgb_profile_least(sgb_context *context, sgb_profile *profile, const json_t *trace,
                             double solve_seconds, sgb_least_times *least);

/* Brent's bound on a greedy schedule of the same tasks. It knows nothing of memory bandwidth, of
 * distance between nodes or of the scheduler's own cost. */
double sgb_project_seconds(const sgb_profile *profile, uint32_t cores);

#endif
