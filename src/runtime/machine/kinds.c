#include "runtime/machine/kinds.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static bool add_kind(sgb_kinds *kinds)
{
    kinds->cpus[kinds->count] = hwloc_bitmap_alloc();
    return kinds->cpus[kinds->count++] != NULL;
}

#if HWLOC_API_VERSION >= 0x20400

/* hwloc also tells apart like cores of which some boost a few per cent higher. Those are one kind
 * here, or every small job would crowd onto the same favoured cores. */
static const double ALIKE = 0.85;

static const char *property(hwloc_topology_t topology, int kind, const char *name)
{
    unsigned count = 0;
    struct hwloc_info_s *infos = NULL;
    hwloc_cpukinds_get_info(topology, (unsigned)kind, NULL, NULL, &count, &infos, 0);
    for (unsigned i = 0; i < count; i++) {
        if (strcmp(infos[i].name, name) == 0) {
            return infos[i].value;
        }
    }
    return "";
}

static bool are_alike(hwloc_topology_t topology, int fast, int slow)
{
    static const char *const speeds[] = {"FrequencyMaxMHz", "FrequencyBaseMHz", "LinuxCapacity"};
    bool known = false;
    for (size_t i = 0; i < SGB_COUNT_OF(speeds); i++) {
        const double high = strtod(property(topology, fast, speeds[i]), NULL);
        const double low = strtod(property(topology, slow, speeds[i]), NULL);
        if (low < ALIKE * high) {
            return false;
        }
        known |= high > 0;
    }
    return known &&
           strcmp(property(topology, fast, "CoreType"), property(topology, slow, "CoreType")) == 0;
}

/* hwloc lists its kinds from the slowest, or gives them all a rank of -1. */
static bool find_kinds(sgb_kinds *kinds, hwloc_topology_t topology, hwloc_bitmap_t cpus)
{
    int fastest = -1; /* of hwloc's kinds that make up the last of ours */
    for (int kind = hwloc_cpukinds_get_nr(topology, 0) - 1; kind >= 0; kind--) {
        int rank = -1;
        if (hwloc_cpukinds_get_info(topology, (unsigned)kind, cpus, &rank, NULL, NULL, 0) != 0 ||
            rank < 0) {
            break;
        }
        if (fastest < 0 || (kinds->count < SGB_MAX_KINDS && !are_alike(topology, fastest, kind))) {
            fastest = kind;
            if (!add_kind(kinds)) {
                return false;
            }
        }
        hwloc_bitmap_t last = kinds->cpus[kinds->count - 1];
        if (hwloc_bitmap_or(last, last, cpus) != 0) {
            return false;
        }
    }
    return true;
}

#else

static bool find_kinds(sgb_kinds *kinds, hwloc_topology_t topology, hwloc_bitmap_t cpus)
{
    (void)kinds, (void)topology, (void)cpus;
    return true;
}

#endif

/* Raises each kind in turn to a thread for each of its objects. Returns the threads left over. */
static uint32_t fill(sgb_kinds *kinds, hwloc_topology_t topology, hwloc_obj_type_t type,
                     uint32_t threads)
{
    for (size_t kind = 0; kind < kinds->count; kind++) {
        const int objects =
            hwloc_get_nbobjs_inside_cpuset_by_type(topology, kinds->cpus[kind], type);
        const int room = objects - (int)kinds->threads[kind];
        const uint32_t taken = SGB_MIN(threads, (uint32_t)SGB_MAX(room, 0));
        kinds->threads[kind] += taken;
        threads -= taken;
    }
    return threads;
}

bool sgb_kinds_init(sgb_kinds *kinds, hwloc_topology_t topology, uint32_t threads)
{
    *kinds = (sgb_kinds){0};
    hwloc_bitmap_t cpus = hwloc_bitmap_alloc();
    const bool found = cpus != NULL && find_kinds(kinds, topology, cpus);
    hwloc_bitmap_free(cpus);
    if (!found) {
        return false;
    }
    const uint32_t beyond_cores = fill(kinds, topology, HWLOC_OBJ_CORE, threads);
    if (fill(kinds, topology, HWLOC_OBJ_PU, beyond_cores) == 0) {
        return true;
    }
    /* There are no kinds, or more threads than they have processors: the machine counts as one. */
    sgb_kinds_clear(kinds);
    kinds->threads[0] = threads;
    return add_kind(kinds) &&
           hwloc_bitmap_copy(kinds->cpus[0], hwloc_topology_get_topology_cpuset(topology)) == 0;
}

void sgb_kinds_clear(sgb_kinds *kinds)
{
    for (size_t kind = 0; kind < kinds->count; kind++) {
        hwloc_bitmap_free(kinds->cpus[kind]);
    }
    *kinds = (sgb_kinds){0};
}
