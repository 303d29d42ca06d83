#include "cli/monitor.h"

#include <errno.h>
#include <flint/flint.h>
#include <gmp.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "api/relay.h"
#include "cli/progress.h"

/* Seconds that a job gets to stop by itself. Loops poll every few hundredths of a second; removing
 * a temporary file may have to wait for a disk. */
static const double GRACE = 0.3;
static const double CAREFUL_GRACE = 10;

enum {
    TICK_NANOSECONDS = 100000000,
    STACK_BYTES = 1 << 20,
};

/* Signal handlers and FLINT's allocator take no argument, so this state is the process's. */
static atomic_int stop_signal;
static atomic_bool cancelled, pipe_closed, thread_is_starting;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    cli_progress progress;
    sgb_relay relay;
    sgb_problem *problem;
    double deadline, grace;
    bool finished;
    const cli_peers *peers;
    cli_ending elsewhere; /* the first failure of another rank */
} watched;

static void on_stop_signal(int number)
{
    stop_signal = number;
    cancelled = true;
}

static void on_write_signal(int number)
{
    if (number == SIGPIPE) {
        pipe_closed = true;
    }
}

/* A handler rather than SIG_IGN, which children would inherit. What nohup ignored stays ignored. */
static void handle(int number, void (*handler)(int))
{
    struct sigaction old;
    if (sigaction(number, NULL, &old) == 0 && old.sa_handler != SIG_IGN) {
        sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
    }
}

/* Says why the job failed, and returns the exit code. */
static int explain(const cli_ending *ending)
{
    const sgb_status status = ending->status;
    if (ending->signal != 0) {
        cli_progress_print_stop(&watched.progress, "interrupted", sgb_clock());
        return 128 + ending->signal;
    }
    /* The other failures are the same on every rank. */
    char message[sizeof ending->message + 24];
    if (ending->rank > 0 && (status == SGB_OUT_OF_MEMORY || status == SGB_FAILED)) {
        snprintf(message, sizeof message, "rank %u: %s", ending->rank, ending->message);
    } else {
        snprintf(message, sizeof message, "%s", ending->message);
    }
    if (status == SGB_TIMED_OUT || status == SGB_OUT_OF_MEMORY) {
        cli_progress_print_stop(&watched.progress, message, sgb_clock());
        return CLI_EXIT_LIMIT;
    }
    fprintf(stderr, "sparsegb: %s\n", message);
    return status == SGB_LIMIT       ? CLI_EXIT_LIMIT
           : status == SGB_BAD_INPUT ? CLI_EXIT_USAGE
                                     : CLI_EXIT_FAILURE;
}

/* Needs the lock. */
static int conclude(sgb_status status, const char *message)
{
    watched.finished = true;
    cli_progress_erase(&watched.progress);
    const cli_peers *peers = watched.peers;
    cli_ending ending = {peers != NULL ? peers->ranks->rank : 0, status, .signal = stop_signal};
    snprintf(ending.message, sizeof ending.message, "%s", message);
    const bool is_first = peers == NULL || ending.rank == 0;
    if (status != SGB_OK && !is_first) {
        peers->report(&ending);
    }
    if ((status == SGB_CANCELLED || status == SGB_TIMED_OUT) &&
        watched.elsewhere.status != SGB_OK) {
        ending = watched.elsewhere;
    }
    const int code = status == SGB_OK ? EXIT_SUCCESS : explain(&ending);
    if (peers != NULL && is_first) {
        peers->dismiss(code);
    }
    if (status != SGB_OK && ending.signal != 0) {
        signal(ending.signal, SIG_DFL);
        raise(ending.signal); /* which cannot kill process 1 of a container */
    }
    return code;
}

static void *watch(void *unused)
{
    (void)unused;
    thread_is_starting = false;
    double stopping_since = 0;
    for (bool finished = false; !finished;) {
        nanosleep(&(struct timespec){.tv_nsec = TICK_NANOSECONDS}, NULL);
        pthread_mutex_lock(&lock);
        const double now = sgb_clock();
        finished = watched.finished;
        if (cancelled && watched.problem != NULL) {
            sgb_problem_cancel(watched.problem);
        }
        if (stopping_since == 0 &&
            (cancelled || (watched.deadline > 0 && now > watched.deadline))) {
            stopping_since = now;
        }
        if (!finished && stopping_since > 0 && now > stopping_since + watched.grace) {
            _exit(conclude(SGB_TIMED_OUT, "the time limit was reached"));
        }
        if (!finished) {
            cli_progress_tick(&watched.progress, now);
        }
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

static bool start_watching(void)
{
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    thread_is_starting = true;
    const bool started = pthread_create(&thread, &attributes, watch, NULL) == 0;
    if (!started) {
        thread_is_starting = false;
    }
    pthread_attr_destroy(&attributes);
    return started;
}

/* FLINT and GMP abort when malloc fails. These make that a limit like any other. */
static void *or_stop(void *memory, size_t bytes)
{
    if (memory == NULL && bytes > 0) {
        pthread_mutex_lock(&lock);
        _exit(conclude(SGB_OUT_OF_MEMORY, "out of memory"));
    }
    return memory;
}

static void *checked_malloc(size_t bytes)
{
    return or_stop(malloc(bytes), bytes);
}

static void *checked_calloc(size_t count, size_t size)
{
    return or_stop(calloc(count, size), SGB_MIN(count, size));
}

static void *checked_realloc(void *memory, size_t bytes)
{
    return or_stop(realloc(memory, bytes), bytes);
}

static void *checked_resize(void *memory, size_t old_bytes, size_t bytes)
{
    (void)old_bytes;
    return checked_realloc(memory, bytes);
}

static void observe(void *unused, const sgb_progress *event)
{
    (void)unused;
    pthread_mutex_lock(&lock);
    cli_progress_update(&watched.progress, event, sgb_clock());
    pthread_mutex_unlock(&lock);
}

void cli_monitor_join(const cli_peers *peers)
{
    watched.peers = peers;
}

void cli_monitor_stop(const cli_ending *ending)
{
    pthread_mutex_lock(&lock);
    if (!cancelled) {
        watched.elsewhere = *ending;
        cancelled = true;
    }
    pthread_mutex_unlock(&lock);
}

void cli_monitor_start(sgb_context *context, const cli_monitor_options *options)
{
    cli_progress_init(&watched.progress, options->verbose, sgb_clock());
    watched.progress.shown = options->progress;
    watched.progress.typed = options->typed;
    watched.deadline = context->deadline;
    watched.grace = GRACE;
    watched.relay.callback = observe;
    sgb_relay_attach(&watched.relay, context);
    context->cancel = &cancelled;

    __flint_set_memory_functions(checked_malloc, checked_calloc, checked_realloc, free);
    mp_set_memory_functions(checked_malloc, checked_resize, NULL);
    handle(SIGPIPE, on_write_signal);
    handle(SIGXFSZ, on_write_signal);
    /* Without the thread, signals keep their default action, and the job its own deadline. */
    if (start_watching()) {
        handle(SIGINT, on_stop_signal);
        handle(SIGTERM, on_stop_signal);
        handle(SIGHUP, on_stop_signal);
    }
}

void cli_monitor_problem(sgb_problem *problem)
{
    if (problem != NULL) {
        sgb_problem_watch(problem, observe, NULL);
    }
    pthread_mutex_lock(&lock);
    watched.problem = problem;
    pthread_mutex_unlock(&lock);
}

void cli_monitor_allow_fork(void)
{
    while (thread_is_starting) {
        nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
    }
}

void cli_monitor_warn(const char *lines)
{
    pthread_mutex_lock(&lock);
    cli_progress_erase(&watched.progress);
    fputs(lines, stderr);
    pthread_mutex_unlock(&lock);
}

void cli_monitor_settle(bool careful)
{
    pthread_mutex_lock(&lock);
    cli_progress_erase(&watched.progress);
    watched.progress.shown = false;
    watched.grace = careful ? CAREFUL_GRACE : GRACE;
    pthread_mutex_unlock(&lock);
}

int cli_monitor_finish(sgb_status status, const char *message)
{
    /* The benchmarks print through stdio. A reader that has gone is no failure. */
    errno = 0;
    const bool lost = fflush(stdout) != 0 || ferror(stdout) != 0;
    if (status == SGB_OK && lost && errno != EPIPE && !pipe_closed) {
        status = SGB_FAILED;
        message = "cannot write standard output";
    }
    pthread_mutex_lock(&lock);
    const int code = conclude(status, message);
    pthread_mutex_unlock(&lock);
    return code;
}
