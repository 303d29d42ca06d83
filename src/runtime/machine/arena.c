#include "runtime/machine/arena.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#if __has_include(<jemalloc/jemalloc.h>)
#include <jemalloc/jemalloc.h>
#define JEMALLOC_HEADER 1
/* The library never links jemalloc, whose static thread-local storage can fail under dlopen. */
#pragma weak mallctl
#pragma weak mallocx
#pragma weak dallocx
#pragma weak nallocx
#else
#define JEMALLOC_HEADER 0
#endif

enum {
    /* jemalloc doubles its reservations for ever by default, which would exhaust `ulimit -v`. */
    LARGEST_RESERVATION = 256 << 20,
};

typedef struct arena {
    sgb_allocator allocator; /* first, so that each pointer converts to the other */
    hwloc_topology_t topology;
    hwloc_const_nodeset_t nodes;
#if JEMALLOC_HEADER
    extent_hooks_t hooks;
    pthread_mutex_t lock;
    unsigned index; /* jemalloc's, or 0 before the first block: most jobs never need one */
    bool closing;
#endif
} arena;

/* Zeroed pages that start on a huge page. Both sizes are multiples of the page size. */
static void *map_pages(const arena *self, size_t bytes, size_t alignment)
{
    alignment = SGB_MAX(alignment, (size_t)SGB_HUGE_PAGE);
    char *start =
        mmap(NULL, bytes + alignment, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        return NULL;
    }
    const size_t lead = -(uintptr_t)start % alignment;
    if (lead > 0) {
        munmap(start, lead);
    }
    munmap(start + lead + bytes, alignment - lead);

    /* Containers often refuse these two, which costs only speed. Without HWLOC_MEMBIND_STRICT the
     * node is a preference, so a full node spills over. */
    madvise(start + lead, bytes, MADV_HUGEPAGE);
    if (self->nodes != NULL) {
        const hwloc_membind_policy_t policy =
            hwloc_bitmap_weight(self->nodes) > 1 ? HWLOC_MEMBIND_INTERLEAVE : HWLOC_MEMBIND_BIND;
        hwloc_set_area_membind(self->topology, start + lead, bytes, self->nodes, policy,
                               HWLOC_MEMBIND_BYNODESET);
    }
    return start + lead;
}

/* Below a huge page a mapping gains nothing but its node, and malloc reuses memory. */
static bool deserves_mapping(const arena *self, size_t bytes)
{
    return self->nodes != NULL || bytes >= SGB_HUGE_PAGE;
}

static size_t mapping_size(size_t bytes)
{
    const size_t largest_base_page = 64 << 10;
    return bytes + -bytes % largest_base_page;
}

static void *acquire_mapping(const sgb_allocator *allocator, size_t bytes)
{
    const arena *self = (const arena *)allocator;
    return deserves_mapping(self, bytes) ? map_pages(self, mapping_size(bytes), 0)
                                         : calloc(1, bytes);
}

static void release_mapping(const sgb_allocator *allocator, void *memory, size_t bytes)
{
    if (deserves_mapping((const arena *)allocator, bytes)) {
        munmap(memory, mapping_size(bytes));
    } else {
        free(memory);
    }
}

#if JEMALLOC_HEADER

/* jemalloc's extent hooks. Those that return a bool return false for success. */

static arena *owner_of(extent_hooks_t *hooks)
{
    return (arena *)((char *)hooks - offsetof(arena, hooks));
}

static void *map_extent(extent_hooks_t *hooks, void *address, size_t bytes, size_t alignment,
                        bool *zeroed, bool *committed, unsigned index __attribute__((unused)))
{
    void *extent = address == NULL ? map_pages(owner_of(hooks), bytes, alignment) : NULL;
    if (extent != NULL) {
        *zeroed = *committed = true;
    }
    return extent;
}

/* Declines while the arena lives, so that jemalloc purges the extent and keeps its addresses. */
static bool unmap_extent(extent_hooks_t *hooks, void *address, size_t bytes,
                         bool committed __attribute__((unused)),
                         unsigned index __attribute__((unused)))
{
    return !owner_of(hooks)->closing || munmap(address, bytes) != 0;
}

static void destroy_extent(extent_hooks_t *hooks, void *address, size_t bytes, bool committed,
                           unsigned index)
{
    unmap_extent(hooks, address, bytes, committed, index);
}

/* The hooks for splitting, merging and purging are jemalloc's own. */
static bool open_arena(arena *self)
{
    extent_hooks_t *hooks = NULL;
    size_t size = sizeof hooks;
    if (mallctl("arena.0.extent_hooks", &hooks, &size, NULL, 0) != 0) {
        return false;
    }
    self->hooks = (extent_hooks_t){.alloc = map_extent,
                                   .dalloc = unmap_extent,
                                   .destroy = destroy_extent,
                                   .purge_forced = hooks->purge_forced,
                                   .split = hooks->split,
                                   .merge = hooks->merge};
    hooks = &self->hooks;
    size = sizeof self->index;
    if (mallctl("arenas.create", &self->index, &size, &hooks, sizeof hooks) != 0) {
        return false;
    }
    char name[64];
    size_t limit = LARGEST_RESERVATION;
    snprintf(name, sizeof name, "arena.%u.retain_grow_limit", self->index);
    mallctl(name, NULL, NULL, &limit, sizeof limit);
    return true;
}

/* The thread cache is bypassed both ways, since it mixes the memory of all arenas. */
static void *take_extent(const sgb_allocator *allocator, size_t bytes, int flags)
{
    arena *self = (arena *)allocator;
    pthread_mutex_lock(&self->lock);
    const bool open = self->index != 0 || open_arena(self);
    pthread_mutex_unlock(&self->lock);
    return open ? mallocx(bytes, MALLOCX_ARENA(self->index) | MALLOCX_TCACHE_NONE | flags) : NULL;
}

static void *acquire_extent(const sgb_allocator *allocator, size_t bytes)
{
    return take_extent(allocator, bytes, MALLOCX_ZERO);
}

static void release_extent(const sgb_allocator *allocator __attribute__((unused)), void *memory,
                           size_t bytes __attribute__((unused)))
{
    dallocx(memory, MALLOCX_TCACHE_NONE);
}

#endif

void *sgb_arena_acquire_uncleared(const sgb_allocator *allocator, size_t bytes, bool *is_zero)
{
    *is_zero = !sgb_has_jemalloc();
#if JEMALLOC_HEADER
    if (!*is_zero) {
        return take_extent(allocator, bytes, 0);
    }
#endif
    return allocator->acquire(allocator, bytes);
}

bool sgb_has_jemalloc(void)
{
#if JEMALLOC_HEADER
    return mallctl != NULL && mallocx != NULL && dallocx != NULL && nallocx != NULL;
#else
    return false;
#endif
}

size_t sgb_arena_footprint(size_t bytes)
{
#if JEMALLOC_HEADER
    if (sgb_has_jemalloc()) {
        const size_t header = 2 * SGB_CACHE_LINE; /* at most, that sgb_allocate_aligned adds */
        const size_t size_class = nallocx(bytes + header, 0);
        return size_class > 0 ? SGB_MIN(size_class - header, bytes + SGB_HUGE_PAGE) : bytes;
    }
#endif
    return bytes;
}

void sgb_arena_prefault(void *block, size_t bytes)
{
    volatile char *memory = block;
    for (size_t offset = -(uintptr_t)block % SGB_HUGE_PAGE; offset < bytes;
         offset += SGB_HUGE_PAGE) {
        memory[offset] = 0;
    }
}

sgb_status sgb_arena_create(sgb_context *context, sgb_allocator **result, hwloc_topology_t topology,
                            hwloc_const_nodeset_t nodes)
{
    arena *self = NULL;
    SGB_TRY(SGB_NEW(context, &self, 1));
    *self = (arena){
        .allocator = {acquire_mapping, release_mapping}, .topology = topology, .nodes = nodes};
#if JEMALLOC_HEADER
    self->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    if (sgb_has_jemalloc()) {
        self->allocator = (sgb_allocator){acquire_extent, release_extent};
    }
#endif
    *result = &self->allocator;
    return SGB_OK;
}

void sgb_arena_destroy(sgb_allocator *allocator)
{
#if JEMALLOC_HEADER
    arena *self = (arena *)allocator;
    if (self != NULL && self->index != 0) {
        char name[64];
        snprintf(name, sizeof name, "arena.%u.destroy", self->index);
        self->closing = true;
        mallctl(name, NULL, NULL, NULL, 0);
    }
#endif
    sgb_free(allocator);
}
