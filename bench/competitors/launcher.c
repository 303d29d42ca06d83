#include "bench/competitors/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runtime/machine/limits.h"

enum {
    MAX_WORDS = 64,
    /* Between looks at a program's memory, and at the cancel flag. A look takes microseconds, and
     * a program touches at most a few hundred megabytes in this time. */
    WATCH_MILLISECONDS = 50,
};

void sgb_command_add(sgb_command *command, const char *format, ...)
{
    if (command->length < sizeof command->words) {
        va_list arguments;
        va_start(arguments, format);
        command->length +=
            (size_t)vsnprintf(command->words + command->length,
                              sizeof command->words - command->length, format, arguments);
        va_end(arguments);
    }
    command->length++;
}

static size_t resident_bytes(pid_t process)
{
    char text[128];
    snprintf(text, sizeof text, "/proc/%d/statm", (int)process);
    const int file = open(text, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return 0;
    }
    const ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    text[SGB_MAX(length, 0)] = '\0';
    const char *second = strchr(text, ' ');
    return second != NULL ? strtoul(second, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

/* A new file each time: ext4 flushes a truncated one when it is closed, on the program's time. */
static int create_output(const sgb_launcher *launcher, const char *name)
{
    const sgb_path path = sgb_directory_file(&launcher->directory, name);
    unlink(path.text);
    return open(path.text, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
}

/* Starts the program in a process group of its own, and the clock with it. Returns an errno. */
static int start(const sgb_launcher *launcher, sgb_command *command, pid_t *child, double *started)
{
    const char *words[MAX_WORDS + 1] = {command->words};
    for (size_t at = 0, count = 0; at < command->length; at += strlen(command->words + at) + 1) {
        if (count == MAX_WORDS) {
            return E2BIG;
        }
        words[count++] = command->words + at;
    }
    const int output = create_output(launcher, "stdout");
    const int errors = create_output(launcher, "stderr");
    const int streams[] = {-1, output, errors};
    *started = sgb_clock();
    const int error =
        output < 0 || errors < 0 ? errno : sgb_process_start(child, words, streams, true);
    close(output);
    close(errors);
    return error;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

/* `exits` is a signalfd for SIGCHLD, so the clock stops as soon as the program does. */
static sgb_exit supervise(const sgb_launcher *launcher, sgb_command *command, int exits)
{
    pid_t child = 0;
    double started = 0;
    const int error = start(launcher, command, &child, &started);
    if (error != 0) {
        return (sgb_exit){.how = SGB_NOT_STARTED, .code = error};
    }
    const double timeout = command->timeout > 0 ? command->timeout : INFINITY;
    const size_t max_memory = command->max_memory > 0 ? command->max_memory : SIZE_MAX;
    sgb_exit ending = {.how = SGB_EXITED};
    int status = 0;
    struct rusage usage = {0};
    bool killed = false;
    while (wait4(child, &status, killed ? 0 : WNOHANG, &usage) != child) {
        const double left = fmax(ceil(1e3 * (started + timeout - sgb_clock())), 0);
        struct pollfd watched[] = {{exits, POLLIN, 0}, {launcher->socket, POLLIN, 0}};
        struct signalfd_siginfo signal_info;
        poll(watched, 2, (int)fmin(left, WATCH_MILLISECONDS));
        if (watched[0].revents != 0 && read(exits, &signal_info, sizeof signal_info) > 0) {
            continue;
        }
        if (resident_bytes(child) > max_memory) {
            ending.how = SGB_OVER_MEMORY;
        } else if (sgb_clock() - started >= timeout) {
            ending.how = SGB_OVER_TIME;
        }
        if (ending.how != SGB_EXITED || watched[1].revents != 0) {
            killed = kill(-child, SIGKILL) == 0;
        }
    }
    ending.seconds = sgb_clock() - started;
    ending.cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    ending.peak_memory = (size_t)usage.ru_maxrss * 1024;
    if (ending.peak_memory > max_memory) {
        ending.how = SGB_OVER_MEMORY;
    } else if (ending.how == SGB_EXITED) {
        ending.how = WIFEXITED(status) ? SGB_EXITED : SGB_SIGNALLED;
        ending.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
    }
    return ending;
}

/* The launcher's process. It leaves the terminal's process group, so that Ctrl-Z cannot add to a
 * time, and takes its orders from the socket alone. */
static _Noreturn void serve(sgb_launcher *launcher, const sgb_cpus *cpus)
{
    /* Under OMP_PROC_BIND this thread is bound to one CPU, which programs would inherit. */
    sched_setaffinity(0, sizeof cpus->set, cpus->set);
    setpgid(0, 0);
    signal(SIGCHLD, SIG_DFL);
    sigset_t blocked;
    sigfillset(&blocked);
    sigprocmask(SIG_SETMASK, &blocked, NULL);
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGCHLD);
    const int exits = signalfd(-1, &blocked, SFD_CLOEXEC);
    sgb_command command;
    while (exits >= 0 && recv(launcher->socket, &command, sizeof command, 0) == sizeof command) {
        sgb_perf_events events = {0};
        sgb_perf_events_open(&events);
        sgb_exit ending = supervise(launcher, &command, exits);
        sgb_perf_events_close(&events);
        ending.events = events;
        send(launcher->socket, &ending, sizeof ending, MSG_NOSIGNAL);
    }
    sgb_directory_clear(&launcher->directory);
    _exit(0);
}

sgb_status sgb_launcher_init(sgb_context *context, sgb_launcher *launcher)
{
    *launcher = (sgb_launcher){0};
    SGB_TRY(sgb_directory_init(context, &launcher->directory));
    sgb_cpus cpus;
    sgb_allowed_cpus(&cpus); /* it asks OpenMP, which a forked child may not */
    int ends[2] = {-1, -1};
    const pid_t process =
        socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) == 0 ? fork() : -1;
    if (process < 0) {
        sgb_set_message(context, "cannot start a process: %s", strerror(errno));
        close(ends[0]);
        close(ends[1]);
        sgb_directory_clear(&launcher->directory);
        return SGB_FAILED;
    }
    launcher->socket = ends[process == 0];
    close(ends[process != 0]);
    if (process == 0) {
        serve(launcher, &cpus);
    }
    launcher->process = process;
    return SGB_OK;
}

void sgb_launcher_clear(sgb_launcher *launcher)
{
    if (launcher->process > 0) {
        /* A later launcher holds a copy of the socket, so closing it would not end this one. */
        shutdown(launcher->socket, SHUT_RDWR);
        close(launcher->socket);
        TEMP_FAILURE_RETRY(waitpid(launcher->process, NULL, 0));
    }
    *launcher = (sgb_launcher){0};
}

sgb_status sgb_launch(sgb_context *context, sgb_launcher *launcher, const sgb_command *command,
                      sgb_exit *ending)
{
    if (command->length > sizeof command->words) {
        return sgb_fail(context, SGB_BAD_INPUT, "the command %.60s... is too long", command->words);
    }
    const bool sent = send(launcher->socket, command, sizeof *command, MSG_NOSIGNAL) > 0;
    struct pollfd reply = {launcher->socket, POLLIN, 0};
    do {
        SGB_TRY(sgb_poll(context));
    } while (sent && poll(&reply, 1, WATCH_MILLISECONDS) <= 0);
    if (!sent || recv(launcher->socket, ending, sizeof *ending, 0) != sizeof *ending) {
        return sgb_fail(context, SGB_FAILED, "the process that starts the runs has gone");
    }
    if (ending->how != SGB_EXITED || ending->code != 0) {
        /* A batch system signals every process of a job. If that is what ended the program, our
         * own signal is on its way, and the run must not be recorded as a failure. */
        poll(NULL, 0, WATCH_MILLISECONDS);
    }
    return sgb_poll(context);
}
