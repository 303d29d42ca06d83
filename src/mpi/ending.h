/* How ranks end together. One that fails reports to rank 0, which stops too, says why, and sends
 * every rank the exit code. Each rank has a thread that listens for those messages, so they are
 * heard in the middle of any work. */
#ifndef SGB_MPI_ENDING_H
#define SGB_MPI_ENDING_H

#include "cli/monitor.h"

/* False if the system refused the thread. */
bool mpi_start_listening(const sgb_ranks *ranks);

/* The two functions of a cli_peers. */
void mpi_report(const cli_ending *ending);
void mpi_dismiss(int code);

/* After success: returns once rank 0 has written the result, and MPI is no longer in use. */
void mpi_stop_listening(void);

#endif
