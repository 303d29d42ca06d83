#include "mpi/transport.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "mpi/calls.h"

enum {
    /* MPI counts in ints. */
    LONGEST_MESSAGE = 1 << 30,
    /* Work on a smaller matrix takes less time than exchanging it. */
    LEAST_DEALT_BYTES = 256 << 10,
};

/* Between two processes of one machine, and in seconds. */
static const double BYTES_PER_SECOND = 1e10, LONGEST_TURN = 300e-6;

/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it knows MPI_Wait, and not MPI_Test. */

static sgb_status maximum(sgb_ranks *ranks, sgb_context *context, uint64_t *values, size_t count)
{
    mpi_transport *self = (mpi_transport *)ranks;
    if (self->is_abandoned) {
        return sgb_fail(context, SGB_CANCELLED, "interrupted");
    }
    MPI_Request request = MPI_REQUEST_NULL;
    memcpy(self->maxima, values, count * sizeof *values);
    mpi_lock();
    MPI_Iallreduce(MPI_IN_PLACE, self->maxima, (int)count, MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD,
                   &request);
    mpi_unlock();
    for (const double since = sgb_clock(); !mpi_is_done(&request); mpi_rest(since)) {
        const sgb_status status = sgb_poll(context);
        if (status != SGB_OK) {
            self->is_abandoned = true;
            return status;
        }
    }
    memcpy(values, self->maxima, count * sizeof *values);
    return SGB_OK;
}

/* Data moves only while both ends call MPI, so this does not sleep. A thread that yields may get no
 * other turn for milliseconds, so it keeps each for about as long as the message takes, within a
 * bound. If a rank has stopped meanwhile, the process is ended from another thread. */
static void complete(MPI_Request *request, size_t bytes)
{
    const double turn = SGB_MIN((double)bytes / BYTES_PER_SECOND, LONGEST_TURN);
    for (double end = sgb_clock() + turn; !mpi_is_done(request);) {
        if (sgb_clock() >= end) {
            sched_yield();
            end = sgb_clock() + turn;
        }
    }
}

static void broadcast(sgb_ranks *ranks, void *data, size_t bytes, uint32_t root)
{
    (void)ranks;
    for (size_t sent = 0; sent < bytes; sent += LONGEST_MESSAGE) {
        MPI_Request request = MPI_REQUEST_NULL;
        mpi_lock();
        MPI_Ibcast((char *)data + sent, (int)SGB_MIN(bytes - sent, LONGEST_MESSAGE), MPI_BYTE,
                   (int)root, MPI_COMM_WORLD, &request);
        mpi_unlock();
        complete(&request, bytes);
    }
}

static void gather(sgb_ranks *ranks, void *data, const size_t *offsets)
{
    const mpi_transport *self = (const mpi_transport *)ranks;
    if (offsets[ranks->count] > LONGEST_MESSAGE) {
        for (uint32_t r = 0; r < ranks->count; r++) {
            broadcast(ranks, (char *)data + offsets[r], offsets[r + 1] - offsets[r], r);
        }
        return;
    }
    for (uint32_t r = 0; r < ranks->count; r++) {
        self->places[r] = (int)offsets[r];
        self->counts[r] = (int)(offsets[r + 1] - offsets[r]);
    }
    MPI_Request request = MPI_REQUEST_NULL;
    mpi_lock();
    MPI_Iallgatherv(MPI_IN_PLACE, 0, MPI_BYTE, data, self->counts, self->places, MPI_BYTE,
                    MPI_COMM_WORLD, &request);
    mpi_unlock();
    complete(&request, offsets[ranks->count]);
}

/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

bool mpi_transport_init(mpi_transport *transport)
{
    int rank = 0, count = 1;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    *transport = (mpi_transport){.ranks = {.rank = (uint32_t)rank,
                                           .count = (uint32_t)count,
                                           .on_machine = 1,
                                           .on_processors = 1,
                                           .least_dealt_bytes = LEAST_DEALT_BYTES,
                                           .maximum = maximum,
                                           .broadcast = broadcast,
                                           .gather = gather},
                                 .counts = calloc((size_t)count, sizeof(int)),
                                 .places = calloc((size_t)count, sizeof(int))};
    return transport->counts != NULL && transport->places != NULL;
}
