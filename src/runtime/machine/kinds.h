/* The kinds of core of a hybrid processor, and how many threads each kind gets. */
#ifndef SGB_RUNTIME_MACHINE_KINDS_H
#define SGB_RUNTIME_MACHINE_KINDS_H

#include <hwloc.h>
#include <stdbool.h>
#include <stdint.h>

/* No processor has more than three. Any beyond this many count as the last. */
enum {
    SGB_MAX_KINDS = 4
};

/* The fastest comes first. A machine whose cores are alike has one. */
typedef struct sgb_kinds {
    size_t count;
    hwloc_bitmap_t cpus[SGB_MAX_KINDS];
    uint32_t threads[SGB_MAX_KINDS];
} sgb_kinds;

/* Threads go to the fast cores, then to the slow ones, then to second hardware threads. False if
 * memory ran out. */
bool sgb_kinds_init(sgb_kinds *kinds, hwloc_topology_t topology, uint32_t threads);
void sgb_kinds_clear(sgb_kinds *kinds);

#endif
