/* Memory for large blocks, in huge pages and on given NUMA nodes. Where the program links jemalloc
 * it is a jemalloc arena, which reuses freed blocks; otherwise each block is a mapping of its own.
 */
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

/* As the arena's `acquire`, but memory that is reused may be left as it is. Sets *is_zero if not.
 */
void *sgb_arena_acquire_uncleared(const sgb_allocator *allocator, size_t bytes, bool *is_zero);

/* Accepts NULL. */
void sgb_arena_destroy(sgb_allocator *allocator);

/* The memory that a block of this size will occupy: jemalloc rounds it up by as much as a quarter,
 * and huge pages make that resident. Asking for it all keeps the budget true. */
size_t sgb_arena_footprint(size_t bytes);

/* Writes to each huge page of a zeroed block. Some kernels split a page that is read first. */
void sgb_arena_prefault(void *block, size_t bytes);

/* Whether the program links jemalloc. */
bool sgb_has_jemalloc(void);

#endif
