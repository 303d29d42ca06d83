/* Runs programs under limits and measures them.
 *
 * Linux counts the memory of the process that starts a program into that program's peak. So the
 * programs are started by a small process of their own, forked before the runner has read anything.
 * When the runner goes, even by SIGKILL, that process ends the running program and removes the
 * scratch directory. */
#ifndef SGB_BENCH_COMPETITORS_LAUNCHER_H
#define SGB_BENCH_COMPETITORS_LAUNCHER_H

#include "base/process.h"
#include "bench/competitors/events.h"

typedef struct sgb_launcher {
    pid_t process; /* 0 until started */
    int socket;
    sgb_directory directory; /* scratch */
} sgb_launcher;

/* All zeros is the empty command, without limits. */
typedef struct sgb_command {
    double timeout;
    size_t max_memory; /* resident */
    size_t length;     /* above the capacity if a word did not fit */
    char words[3 * PATH_MAX];
} sgb_command;

typedef struct sgb_exit {
    enum {
        SGB_EXITED,      /* `code` is its exit code */
        SGB_SIGNALLED,   /* `code` is the signal */
        SGB_NOT_STARTED, /* `code` is an errno */
        SGB_OVER_TIME,
        SGB_OVER_MEMORY,
    } how;
    int code;
    double seconds, cpu_seconds; /* from before it starts until it has been reaped */
    size_t peak_memory;
    sgb_perf_events events;
} sgb_exit;

sgb_status sgb_launcher_init(sgb_context *context, sgb_launcher *launcher);
void sgb_launcher_clear(sgb_launcher *launcher);

/* Appends one word, which no shell will read. The first is the program, looked for on PATH. */
__attribute__((format(printf, 2, 3))) void sgb_command_add(sgb_command *command, const char *format,
                                                           ...);

/* Waits for the program, whose output goes to the scratch files "stdout" and "stderr". Fails only
 * if the context is cancelled or the launcher is lost. */
sgb_status sgb_launch(sgb_context *context, sgb_launcher *launcher, const sgb_command *command,
                      sgb_exit *ending);

#endif
