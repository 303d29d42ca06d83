/* The benchmarks of a sweep that this process is to run: named, filtered and sharded. */
#ifndef SGB_BENCH_RUN_SELECTION_H
#define SGB_BENCH_RUN_SELECTION_H

#include "bench/competitors/launcher.h"
#include "bench/run/runner.h"

typedef struct sgb_item {
    sgb_benchmark benchmark; /* with the options applied, and its threads chosen */
    char name[384];
    bool default_threads; /* the machine chose its thread count */
    size_t
        instance; /* counts the instances of the whole sweep, which are dealt to shards in turn */
} sgb_item;

typedef struct sgb_selection {
    sgb_item *items;
    size_t count;
    json_t *peers; /* each peer's version, or null if it is not installed */
    json_t *paths; /* of the peers that are */

    /* A digest of the whole sweep: benchmarks, limits, input files and programs. Runs may be put
     * together, by resuming or merging, only if it is the same. It leaves out thread counts that
     * the machine chose. */
    char id[17];
} sgb_selection;

/* The options name a program. */
sgb_status sgb_selection_init(sgb_context *context, sgb_selection *selection,
                              const sgb_sweep *sweep, const sgb_bench_options *options,
                              sgb_launcher *launcher);
void sgb_selection_clear(sgb_selection *selection);

/* What `program flag` prints, with a second flag unless that is NULL; empty if the program cannot
 * be run. */
sgb_status sgb_ask_program(sgb_launcher *launcher, const char *program, const char *flag,
                           const char *second_flag, sgb_text *output);

#endif
