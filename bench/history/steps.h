/* Finds the steps in series of noisy measurements. It knows nothing of files or commits. */
#ifndef SGB_BENCH_HISTORY_STEPS_H
#define SGB_BENCH_HISTORY_STEPS_H

#include "bench/results/phases.h"
#include "bench/results/statistics.h"

/* One benchmark at one commit. */
typedef struct sgb_sample {
    size_t commit; /* its position in the history */
    size_t runs;
    sgb_estimate time; /* its logarithm */
    sgb_phase_times phases;

    /* Set by sgb_find_steps. */
    bool is_step;  /* a new level starts here */
    double level;  /* the mean over the stretch between two steps */
    double error;  /* the standard error of that level */
    size_t length; /* of the stretch */
} sgb_sample;

/* One benchmark on one machine, by rising commit. */
typedef struct sgb_track {
    size_t benchmark, machine;
    sgb_sample *samples;
    size_t count;
    bool tested; /* false if there is too little to tell its noise from */
} sgb_track;

/* The tracks are sorted by machine, and their commits lie below `commits`. A step has a ratio past
 * `limit`, such as 1.05, or its inverse. */
sgb_status sgb_find_steps(sgb_context *context, sgb_track *tracks, size_t count, size_t commits,
                          double limit);

#endif
