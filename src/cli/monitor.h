/* Watches over the process's one job from a thread of its own. It shows progress, and turns
 * signals into cancellation. A job that does not notice a signal or its deadline, because it waits
 * on a pipe or is deep inside FLINT, is ended from here with the same message and exit code. */
#ifndef SGB_CLI_MONITOR_H
#define SGB_CLI_MONITOR_H

#include "runtime/ranks.h"
#include "sparsegb.h"

enum {
    CLI_EXIT_REGRESSION = 1,
    CLI_EXIT_USAGE = 2,
    CLI_EXIT_LIMIT = 3,
    CLI_EXIT_FAILURE = 4,
};

typedef struct cli_monitor_options {
    bool verbose;
    bool progress;
    bool typed; /* the input comes from the keyboard */
} cli_monitor_options;

/* Why a rank stopped. */
typedef struct cli_ending {
    uint32_t rank;
    sgb_status status;
    int signal; /* 0 for none */
    char message[sizeof((sgb_context){0}).message];
} cli_ending;

/* The other processes of the job. Rank 0 speaks for all, and tells them how to exit. */
typedef struct cli_peers {
    sgb_ranks *ranks;
    void (*report)(const cli_ending *ending); /* to rank 0; returns only if that does not answer */
    void (*dismiss)(int code);                /* on rank 0 */
    uint32_t launched_cpus;                   /* the processors that the launcher gave this rank */
} cli_peers;

/* Comes first, if there are peers. They last until the process ends. */
void cli_monitor_join(const cli_peers *peers);

/* Stops the job for another rank's reason. Safe on any thread. */
void cli_monitor_stop(const cli_ending *ending);

/* Takes the context's deadline as it is now, and connects its cancel flag and its events. */
void cli_monitor_start(sgb_context *context, const cli_monitor_options *options);

/* Connects a problem in the same way. Pass NULL before it is freed. */
void cli_monitor_problem(sgb_problem *problem);

/* Prints whole lines on standard error, clear of the progress line. */
void cli_monitor_warn(const char *lines);

/* From now on no progress is shown. A job that has files or children to clean up after is
 * `careful`, and gets much longer to notice that it should stop. */
void cli_monitor_settle(bool careful);

/* Waits until the monitor's thread has started. It allocates until then, and a child forked at that
 * moment would inherit a lock of the allocator that nobody releases. */
void cli_monitor_allow_fork(void);

/* Says why the job failed, if it did, and returns the exit code. A job that was interrupted dies by
 * its signal instead, so that the shell loop or make around it stops too. */
int cli_monitor_finish(sgb_status status, const char *message);

#endif
