#include "mpi/calls.h"

#include <pthread.h>
#include <sched.h>
#include <time.h>

#include "base/context.h"

/* A wait only yields at first. It then sleeps for a share of its length so far, which bounds what
 * oversleeping costs, and leaves the processor to ranks that share it. */
static const double YIELD_SECONDS = 500e-6;
static const double SLEEP_SHARE = 1.0 / 32;
static const double LONGEST_SLEEP = 2e-3;

/* MPI's state is the process's, and so is this. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void mpi_lock(void)
{
    pthread_mutex_lock(&lock);
}

void mpi_unlock(void)
{
    pthread_mutex_unlock(&lock);
}

bool mpi_is_done(MPI_Request *request)
{
    int done = 0;
    mpi_lock();
    MPI_Test(request, &done, MPI_STATUS_IGNORE);
    mpi_unlock();
    return done != 0;
}

void mpi_rest(double since)
{
    const double waited = sgb_clock() - since;
    if (waited < YIELD_SECONDS) {
        sched_yield();
    } else {
        const double seconds = SGB_MIN(waited * SLEEP_SHARE, LONGEST_SLEEP);
        nanosleep(&(struct timespec){.tv_nsec = (long)(seconds * 1e9)}, NULL);
    }
}
