/* Memory for large blocks, in huge pages and on one NUMA node. Where the program links jemalloc it
 * is a jemalloc arena, which reuses freed blocks; otherwise each block is a mapping of its own. */
#ifndef SGB_RUNTIME_ARENA_H
#define SGB_RUNTIME_ARENA_H

#include <hwloc.h>

#include "base/memory.h"

/* A NULL node leaves each page to the thread that first touches it. The topology outlives the
 * arena, and the arena its blocks. */
sgb_status sgb_arena_create(sgb_context *context, sgb_allocator **result, hwloc_topology_t topology,
                            hwloc_obj_t node);

/* Accepts NULL. */
void sgb_arena_destroy(sgb_allocator *allocator);

/* Whether the program links jemalloc. */
bool sgb_has_jemalloc(void);

#endif
