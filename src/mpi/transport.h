/* The library's collective operations, on all the processes that the launcher started. */
#ifndef SGB_MPI_TRANSPORT_H
#define SGB_MPI_TRANSPORT_H

#include "runtime/ranks.h"

typedef struct mpi_transport {
    sgb_ranks ranks; /* first, so that each pointer converts to the other */
    int *counts, *places;

    /* A rank that stops may abandon a maximum, which MPI then goes on writing here. */
    uint64_t maxima[SGB_MAX_MAXIMA];
    bool is_abandoned;
} mpi_transport;

/* False if there is no memory. The transport lasts until the process ends. */
bool mpi_transport_init(mpi_transport *transport);

#endif
