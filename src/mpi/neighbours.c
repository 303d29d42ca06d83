#include "mpi/neighbours.h"

#include <limits.h>

#include <hwloc/glibc-sched.h>

#include "base/memory.h"
#include "mpi/calls.h"
#include "runtime/machine/layout.h"

/* One process among several. */
typedef struct position {
    int index, count;
} position;

/* Among the machine's ranks that may run on the same processors as this one. */
static position among_equals(MPI_Comm machine)
{
    sgb_cpus cpus;
    sgb_allowed_cpus(&cpus);
    uint32_t digest = 0;
    for (size_t i = 0; i < sizeof cpus; i++) {
        digest = (digest ^ ((const unsigned char *)&cpus)[i]) * UINT32_C(0x01000193);
    }
    MPI_Comm equals = MPI_COMM_NULL;
    position own = {0, 1};
    MPI_Comm_split(machine, (int)(digest >> 1), 0, &equals);
    MPI_Comm_rank(equals, &own.index);
    MPI_Comm_size(equals, &own.count);
    MPI_Comm_free(&equals);
    return own;
}

/* hwloc keeps each part within a package or node where it can. */
static sgb_status move_to_part(sgb_context *context, position own)
{
    SGB_SCOPED(sgb_layout) layout = {0};
    SGB_SCRATCH hwloc_cpuset_t *parts = NULL;
    SGB_TRY(sgb_layout_load(context, &layout, NULL));
    SGB_TRY(SGB_NEW(context, &parts, (size_t)own.count));
    hwloc_obj_t root = hwloc_get_root_obj(layout.topology);
    if (hwloc_distrib(layout.topology, &root, 1, parts, (unsigned)own.count, INT_MAX, 0) == 0 &&
        parts[own.index] != NULL && hwloc_topology_is_thissystem(layout.topology)) {
        sgb_cpus cpus;
        hwloc_cpuset_to_glibc_sched_affinity(layout.topology, parts[own.index], cpus.set,
                                             sizeof cpus.set);
        sched_setaffinity(0, sizeof cpus.set, cpus.set);
    }
    for (int i = 0; i < own.count; i++) {
        hwloc_bitmap_free(parts[i]);
    }
    return SGB_OK;
}

void mpi_share_machine(sgb_ranks *ranks)
{
    MPI_Comm machine = MPI_COMM_NULL;
    int count = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count);
    ranks->on_machine = (uint32_t)count;

    sgb_cpus cpus;
    const position own = among_equals(machine);
    if (own.count > 1 && sgb_allowed_cpus(&cpus) >= (uint32_t)own.count) {
        sgb_context context;
        sgb_context_init(&context);
        (void)move_to_part(&context, own); /* a rank that stays is counted below */
    }
    ranks->on_processors = (uint32_t)among_equals(machine).count;
    MPI_Comm_free(&machine);
}
