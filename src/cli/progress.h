/* How far a job is, and how that is shown on standard error. The caller serialises all calls. */
#ifndef SGB_CLI_PROGRESS_H
#define SGB_CLI_PROGRESS_H

#include <stdbool.h>

#include "sparsegb.h"

typedef struct cli_progress {
    bool verbose;
    bool shown;    /* whether to show progress at all */
    bool terminal; /* one line that is redrawn, rather than a log */
    bool typed;    /* the input is being typed on that terminal */
    bool drawn;    /* that line is on the screen */
    double start, next_line;

    char phase[16];
    char last_step[200];
    char lifted[48]; /* over Q, such as "120 primes, 3547 bits" */
    char hint[200];  /* advice that waits to be shown */
    double hint_time;
    double phase_time;               /* when the phase began */
    double fraction, fraction_time;  /* of the current step, and when that was reported */
    double mark_time, mark_fraction; /* where the estimate of the time left starts from */
} cli_progress;

void cli_progress_init(cli_progress *progress, bool verbose, double now);

/* Takes an event in, and prints its step or note if verbose. */
void cli_progress_update(cli_progress *progress, const sgb_progress *event, double now);

/* Redraws the line on a terminal, or adds one to a log, if that is due. So it does with a hint. */
void cli_progress_tick(cli_progress *progress, double now);

/* Wipes the line from a terminal. */
void cli_progress_erase(cli_progress *progress);

/* Prints one line: why the job stopped, and how far it got. */
void cli_progress_print_stop(cli_progress *progress, const char *reason, double now);

#endif
