/* How each competitor is started, and how its output is read. */
#ifndef SGB_BENCH_COMPETITORS_COMPETITOR_H
#define SGB_BENCH_COMPETITORS_COMPETITOR_H

#include "bench/competitors/verify.h"

/* The flags that decide msolve's speed. */
typedef struct sgb_msolve_settings {
    unsigned linear_algebra; /* -l */
    unsigned pairs;          /* -m: the most in one matrix, or 0 for all */
    char text[32];           /* such as "-l 44 -m 1000" */
} sgb_msolve_settings;

/* One run in the making. */
typedef struct sgb_trial {
    sgb_context *context;
    sgb_launcher *launcher;
    const sgb_benchmark *benchmark;
    const sgb_workload *workload;
    const char *program; /* the build of sparsegb, or the peer */
    const char *isa;     /* or NULL */
    sgb_msolve_settings settings;

    sgb_command command;
    sgb_measurement measurement;
    sgb_findings findings;
    char message[640];
    char settings_tried[640];
    int counter_error; /* why instructions were not counted, as an errno; or 0 */
} sgb_trial;

typedef struct sgb_competitor {
    const char *name;
    const char *peer; /* the program to find on PATH; NULL for our own algorithms */
    const char *version_flag;
    bool serial; /* it has no use for threads */
    bool tuned;  /* it has settings to try */

    /* Fills the command. SGB_LIMIT declines the system. */
    sgb_status (*prepare)(sgb_trial *trial);

    /* Checks the standard output of a run that exited with 0, as in verify.h. It may change it.
     * NULL leaves the answer unchecked. */
    sgb_status (*read)(sgb_trial *trial, sgb_text *output);
} sgb_competitor;

/* NULL for an unknown name, with the context's message set to the known ones. */
const sgb_competitor *sgb_find_competitor(sgb_context *context, const char *name);

/* The same, or for a user's command the competitor that stands for all of those. */
const sgb_competitor *sgb_competitor_of(sgb_context *context, const sgb_benchmark *benchmark);

sgb_status sgb_user_prepare(sgb_trial *trial);
sgb_status sgb_own_prepare(sgb_trial *trial);
sgb_status sgb_own_read(sgb_trial *trial, sgb_text *output);
sgb_status sgb_msolve_prepare(sgb_trial *trial);
sgb_status sgb_msolve_read(sgb_trial *trial, sgb_text *output);
sgb_status sgb_singular_prepare(sgb_trial *trial);
sgb_status sgb_singular_read(sgb_trial *trial, sgb_text *output);

/* Checks a basis, or unless `whole` its leading monomials, in a list as msolve prints them. */
sgb_status sgb_read_listed_basis(sgb_trial *trial, const sgb_text *output, bool whole);

/* Runs the trial, whose fields up to the settings are set, and fills trial->measurement.run.
 * Whatever the competitor does is an outcome: this fails only if the runner cannot go on. */
sgb_status sgb_run_trial(sgb_trial *trial);

/* Gives the run an outcome other than done, with the context's message. */
void sgb_trial_reject(sgb_trial *trial, sgb_outcome outcome);

#endif
