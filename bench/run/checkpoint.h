/* One build's results while a sweep runs, and the file that keeps them through a kill.
 * The context's "sweep" object has the sweep's name and id, whether it is complete, and for a shard
 * its number and the number of shards. */
#ifndef SGB_BENCH_RUN_CHECKPOINT_H
#define SGB_BENCH_RUN_CHECKPOINT_H

#include "bench/run/selection.h"

typedef struct sgb_checkpoint {
    const char *program;
    const char *invoked; /* as the user named it; NULL for this program */
    const char *path;    /* or NULL */
    sgb_results *results;
    bool streamed; /* to a pipe or a device, which can be written only once */
} sgb_checkpoint;

/* Takes up the runs of the same sweep that the file already holds, or else starts it afresh.
 * Refuses a file that holds part of another sweep, or anything other than results. The checkpoint's
 * first four fields are set. */
sgb_status sgb_checkpoint_open(sgb_context *context, sgb_checkpoint *checkpoint, const char *name,
                               const sgb_selection *selection, const sgb_bench_options *options,
                               sgb_launcher *launcher);

sgb_status sgb_checkpoint_add(sgb_context *context, const sgb_checkpoint *checkpoint,
                              const sgb_run *run);
sgb_status sgb_checkpoint_complete(sgb_context *context, const sgb_checkpoint *checkpoint);

/* Fails, with a count and the first cause, if some run failed or was wrong. */
sgb_status sgb_check_outcomes(sgb_context *context, const sgb_results *results);

#endif
