/* Results files put in order: commits by date, and a track for each benchmark on each machine. */
#ifndef SGB_BENCH_HISTORY_TIMELINE_H
#define SGB_BENCH_HISTORY_TIMELINE_H

#include "bench/filter.h"
#include "bench/history/steps.h"

/* The files of one commit are pooled. A file that names none, or a changed tree, stands alone. So
 * does one that times something besides our code: a user's command, peers alone, or a machine. */
typedef struct sgb_commit {
    const char *name; /* its hash, or else the file's path */
    const char *date; /* as its file has it */
} sgb_commit;

typedef struct sgb_history {
    sgb_commit *commits; /* oldest first */
    size_t commit_count;
    sgb_track *tracks; /* by machine, then by benchmark */
    size_t track_count;
    json_t *benchmarks, *machines; /* lists of names */

    json_t *contexts;    /* private: what the commits point into */
    sgb_sample *samples; /* private */
} sgb_history;

/* Takes the benchmarks that the filter accepts, wherever they finished. The paths outlive
 * the history. */
sgb_status sgb_history_load(sgb_context *context, sgb_history *history, const char *const *paths,
                            size_t count, const sgb_filter *filter);
void sgb_history_clear(sgb_history *history);

#endif
