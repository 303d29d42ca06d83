/* Ranks that share a machine. */
#ifndef SGB_MPI_NEIGHBOURS_H
#define SGB_MPI_NEIGHBOURS_H

#include "runtime/ranks.h"

/* Collective, before the process has threads of its own. Ranks that were given the same processors
 * each move to an equal part of them, if there are enough. Sets `on_machine` and `on_processors`.
 */
void mpi_share_machine(sgb_ranks *ranks);

#endif
