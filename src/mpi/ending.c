#include "mpi/ending.h"

#include <pthread.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "mpi/calls.h"

enum {
    REPORT_TAG = 1,
    CODE_TAG,
    LISTEN_NANOSECONDS = 10000000,
    /* Rank 0 may take ten seconds over removing a file. Naps are counted, and not seconds, since
     * the whole job may be suspended meanwhile. */
    NAPS_FOR_ANSWER = 1500,
    STACK_BYTES = 1 << 20,
};

/* A rank that has died takes no message. */
static const double SEND_SECONDS = 1;

/* The monitor's hooks take no argument, so this state is the process's. */
static struct {
    const sgb_ranks *ranks;
    pthread_t thread;
    atomic_bool is_over; /* with success */
    cli_ending report;   /* a message stays here, since its receiver may never take it */
    int code;
} listener;

/* Takes a message if one has come. They are short enough to come whole. */
static bool receive(void *message, size_t bytes, int tag)
{
    int found = 0;
    MPI_Status status;
    mpi_lock();
    MPI_Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &found, &status);
    if (found != 0) {
        MPI_Recv(message, (int)bytes, MPI_BYTE, status.MPI_SOURCE, tag, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
    }
    mpi_unlock();
    return found != 0;
}

/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it knows MPI_Wait, and not MPI_Test. */
static void deliver(const void *message, size_t bytes, uint32_t rank, int tag, double since)
{
    MPI_Request request = MPI_REQUEST_NULL;
    mpi_lock();
    MPI_Isend(message, (int)bytes, MPI_BYTE, (int)rank, tag, MPI_COMM_WORLD, &request);
    mpi_unlock();
    while (!mpi_is_done(&request) && sgb_clock() < since + SEND_SECONDS) {
        mpi_rest(since);
    }
}
/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

static void take_a_nap(void)
{
    nanosleep(&(struct timespec){.tv_nsec = LISTEN_NANOSECONDS}, NULL);
}

static void *listen_for_reports(void *unused)
{
    (void)unused;
    for (cli_ending ending; !listener.is_over; take_a_nap()) {
        if (receive(&ending, sizeof ending, REPORT_TAG)) {
            cli_monitor_stop(&ending);
        }
    }
    return NULL;
}

static void *listen_for_code(void *unused)
{
    (void)unused;
    int code = 0;
    while (!receive(&code, sizeof code, CODE_TAG)) {
        take_a_nap();
    }
    if (code != 0) {
        _exit(code);
    }
    listener.is_over = true;
    return NULL;
}

bool mpi_start_listening(const sgb_ranks *ranks)
{
    listener.ranks = ranks;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    const bool started =
        pthread_create(&listener.thread, &attributes,
                       ranks->rank == 0 ? listen_for_reports : listen_for_code, NULL) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void mpi_report(const cli_ending *ending)
{
    listener.report = *ending;
    deliver(&listener.report, sizeof listener.report, 0, REPORT_TAG, sgb_clock());
    for (int naps = 0; !listener.is_over && naps < NAPS_FOR_ANSWER; naps++) {
        take_a_nap();
    }
}

/* MPICH's launcher kills the other ranks as soon as one exits, and reports that kill in place of
 * the exit code. It does pass on the code of an abort. */
static void abort_under_mpich(int code)
{
#ifdef MPICH_VERSION
    /* It drops whatever it has not yet read from our standard error. */
    int unread = 0;
    const double since = sgb_clock();
    while (ioctl(STDERR_FILENO, FIONREAD, &unread) == 0 && unread > 0 &&
           sgb_clock() < since + SEND_SECONDS) {
        take_a_nap();
    }
    take_a_nap();
    mpi_lock();
    MPI_Abort(MPI_COMM_WORLD, code);
#else
    (void)code;
#endif
}

void mpi_dismiss(int code)
{
    if (code != 0) {
        abort_under_mpich(code);
    }
    const double since = sgb_clock();
    listener.code = code;
    for (uint32_t rank = 1; rank < listener.ranks->count; rank++) {
        deliver(&listener.code, sizeof listener.code, rank, CODE_TAG, since);
    }
    listener.is_over = code == 0;
}

void mpi_stop_listening(void)
{
    pthread_join(listener.thread, NULL);
}
