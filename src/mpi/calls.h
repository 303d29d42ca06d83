/* Several threads call MPI, one at a time. None blocks inside it, so that a rank can always hear
 * that another has stopped. */
#ifndef SGB_MPI_CALLS_H
#define SGB_MPI_CALLS_H

#include <mpi.h>
#include <stdbool.h>

void mpi_lock(void);
void mpi_unlock(void);

/* Takes the lock, and lets MPI make progress. */
bool mpi_is_done(MPI_Request *request);

/* Gives way to other threads, for longer the longer it is since a wait began, on sgb_clock. */
void mpi_rest(double since);

#endif
