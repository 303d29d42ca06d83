/* Memory for large blocks, in huge pages and on given NUMA nodes. Where the program links jemalloc
 * it is a jemalloc arena, which reuses freed blocks; otherwise each block is a mapping of its own.
 * Either would hand the largest blocks straight back to the kernel. Their pages are kept as spares
 * instead, as far as that takes the job no higher than its peak so far. */
#ifndef SGB_RUNTIME_MACHINE_ARENA_H
#define SGB_RUNTIME_MACHINE_ARENA_H

#include <hwloc.h>

#include "base/memory.h"

enum {
    SGB_HUGE_PAGE = 2 << 20
};

/* Pages are dealt to the nodes in turn. With NULL for those, each is left to the thread that first
 * touches it. The topology and the set outlive the arena, and the arena its blocks. */
sgb_status sgb_arena_create(sgb_context *context, sgb_allocator **result, hwloc_topology_t topology,
                            hwloc_const_nodeset_t nodes);

/* A block that its taker is to fault in, and to clear unless it is zero. */
typedef struct sgb_raw_block {
    char *start; /* NULL if the system refused it */
    size_t cold; /* bytes from there on that may not be in memory; those past its end are spares */
    bool is_zero;
} sgb_raw_block;

/* If the job must grow for a large block, it grows by up to `ahead` bytes more, so that many
 * threads can fault pages in at once. No other thread may use the arena until that is done. */
sgb_raw_block sgb_arena_acquire_raw(const sgb_allocator *allocator, size_t bytes, size_t ahead);

/* Accepts NULL. */
void sgb_arena_destroy(sgb_allocator *allocator);

/* The memory that a block of this size will occupy: jemalloc rounds it up by as much as a quarter,
 * and huge pages make that resident. Asking for it all keeps the budget true. */
size_t sgb_arena_footprint(size_t bytes);

/* Whether the program links jemalloc. */
bool sgb_has_jemalloc(void);

#endif
