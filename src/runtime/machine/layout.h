/* Where threads run and where column blocks lie. Block ownership is decided here and nowhere
 * else. */
#ifndef SGB_RUNTIME_MACHINE_LAYOUT_H
#define SGB_RUNTIME_MACHINE_LAYOUT_H

#include <hwloc.h>

#include "runtime/machine/limits.h"
#include "runtime/runtime.h"

typedef struct sgb_place {
    hwloc_bitmap_t cpus;
    uint32_t node; /* an index into the layout's nodes */
} sgb_place;

/* A NUMA node that has threads. */
typedef struct sgb_node {
    hwloc_obj_t object; /* NULL under SGB_PLACEMENT_NONE, where the machine counts as one node */
    uint32_t threads;
} sgb_node;

typedef struct sgb_layout {
    hwloc_topology_t topology;
    uint32_t threads, node_count;
    sgb_place *places;
    sgb_node *nodes;
    uint32_t *owners; /* of the first `threads` blocks; the pattern repeats */
} sgb_layout;

/* Loads the allowed part of this machine or, unless it is NULL, the machine described. */
sgb_status sgb_layout_load(sgb_context *context, sgb_layout *layout, const char *description);

/* Places the threads on a loaded topology. */
sgb_status sgb_layout_place(sgb_context *context, sgb_layout *layout, uint32_t threads,
                            sgb_placement placement);

/* The same for threads that others have bound. Thread i has masks[i % count]. */
sgb_status sgb_layout_follow(sgb_context *context, sgb_layout *layout, uint32_t threads,
                             const sgb_cpus *masks, uint32_t count);
void sgb_layout_clear(sgb_layout *layout);

/* Blocks are dealt to the nodes in turn, in proportion to their threads. */
static inline uint32_t sgb_block_owner(const sgb_layout *layout, size_t block)
{
    return layout->owners[block % layout->threads];
}

/* The first block from `block` on that a node owns, and how many it owns below `end`. */
size_t sgb_next_block(const sgb_layout *layout, uint32_t node, size_t block);
size_t sgb_count_blocks(const sgb_layout *layout, uint32_t node, size_t end);

typedef struct sgb_binding {
    sgb_cpus cpus;
    bool changed;
} sgb_binding;

/* Moves the calling thread to a place, and back. A refusal costs only speed. */
void sgb_bind_thread(const sgb_layout *layout, uint32_t thread, sgb_binding *former);
void sgb_unbind_thread(const sgb_binding *former);

/* Whether the calling thread is on one of a place's CPUs just now. It makes no system call. */
bool sgb_is_in_place(const sgb_layout *layout, uint32_t thread);

#endif
