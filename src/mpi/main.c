/* sparsegb-mpi: the program's commands on one system, shared among the processes of an MPI job. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/job.h"
#include "mpi/calls.h"
#include "mpi/ending.h"
#include "mpi/neighbours.h"
#include "mpi/transport.h"
#include "runtime/machine/limits.h"

/* For a failure before the ranks can report to each other. */
static int give_up(const char *reason)
{
    fprintf(stderr, "sparsegb: %s\n", reason);
    MPI_Abort(MPI_COMM_WORLD, CLI_EXIT_FAILURE);
    return CLI_EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    static mpi_transport transport;
    static cli_peers peers = {&transport.ranks, mpi_report, .dismiss = mpi_dismiss};
    int threading = MPI_THREAD_SINGLE;
    setenv("MPIR_CVAR_SUPPRESS_ABORT_MESSAGE", "1", false); /* rank 0 has said why already */
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &threading);
    if (threading < MPI_THREAD_SERIALIZED) {
        return give_up("this MPI library cannot be called from several threads");
    }
    if (!mpi_transport_init(&transport)) {
        return give_up("out of memory");
    }
    sgb_cpus cpus;
    peers.launched_cpus = sgb_allowed_cpus(&cpus);
    mpi_share_machine(&transport.ranks);
    if (!mpi_start_listening(&transport.ranks)) {
        return give_up("the system refused to create a thread");
    }
    const int code = cli_run_program(argc, argv, &peers);
    if (code != 0) {
        _exit(code); /* MPI cannot be shut down while other ranks may be inside a call */
    }
    mpi_stop_listening();
    MPI_Finalize();
    return 0;
}
