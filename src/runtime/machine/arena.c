#include "runtime/machine/arena.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "runtime/machine/spares.h"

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
    /* From this size jemalloc purges a block as it is freed, and its sizes are whole huge pages. */
    SPARED_BYTES = 8 << 20,
};

typedef struct arena {
    sgb_allocator allocator; /* first, so that each pointer converts to the other */
    hwloc_topology_t topology;
    hwloc_const_nodeset_t nodes;
    sgb_context *context;
    pthread_mutex_t lock;
    sgb_spares spares;
    size_t ahead; /* bytes by which it last grew beyond its need */
#if JEMALLOC_HEADER
    extent_hooks_t hooks;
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
static void *take_extent(arena *self, size_t bytes, bool zeroes)
{
    pthread_mutex_lock(&self->lock);
    const bool open = self->index != 0 || open_arena(self);
    pthread_mutex_unlock(&self->lock);
    const int flags = MALLOCX_TCACHE_NONE | (zeroes ? MALLOCX_ZERO : 0);
    return open ? mallocx(bytes, MALLOCX_ARENA(self->index) | flags) : NULL;
}

#endif

static sgb_raw_block take_small(arena *self, size_t bytes, bool zeroes)
{
#if JEMALLOC_HEADER
    if (sgb_has_jemalloc()) {
        return (sgb_raw_block){take_extent(self, bytes, zeroes), bytes, zeroes};
    }
#endif
    (void)zeroes;
    if (deserves_mapping(self, bytes)) {
        return (sgb_raw_block){map_pages(self, mapping_size(bytes), 0), bytes, true};
    }
    return (sgb_raw_block){calloc(1, bytes), bytes, true};
}

static void release_small(const arena *self, void *memory, size_t bytes)
{
#if JEMALLOC_HEADER
    if (sgb_has_jemalloc()) {
        dallocx(memory, MALLOCX_TCACHE_NONE);
        return;
    }
#endif
    if (deserves_mapping(self, bytes)) {
        munmap(memory, mapping_size(bytes));
    } else {
        free(memory);
    }
}

static size_t in_huge_pages(size_t bytes)
{
    return bytes + -bytes % SGB_HUGE_PAGE;
}

static size_t excess(size_t bytes, size_t bound)
{
    return bytes > bound ? bytes - bound : 0;
}

/* Spares are outside the budget, and other memory grows without a word to the arena. So they take
 * at most half of what the budget has left. */
static size_t room_for_spares(const arena *self)
{
    const size_t used = self->context->memory_used;
    const size_t below_peak = excess(self->context->memory_peak, used) + self->ahead;
    const size_t free_bytes = excess(self->context->memory_limit, used);
    return SGB_MIN(below_peak, free_bytes / 2);
}

/* Under the lock. Spares that do not fit are traded for pages that do: what the kernel has just
 * been given back is quick to fault in. */
static sgb_raw_block take_large(arena *self, size_t bytes, size_t ahead)
{
    sgb_spares *spares = &self->spares;
    const sgb_page_run run = sgb_spares_take(spares, bytes);
    if (run.start != NULL) {
        return (sgb_raw_block){run.start, 0, run.is_zero};
    }
    const bool grows = spares->bytes < bytes;
    sgb_spares_trim(spares, excess(spares->bytes, bytes));
    size_t extra = 0;
    if (grows) {
        self->ahead = ahead;
        const size_t room = room_for_spares(self);
        extra = SGB_MIN(ahead, room) / SGB_HUGE_PAGE * SGB_HUGE_PAGE;
    }
    char *start = map_pages(self, bytes + extra, 0);
    if (start != NULL && extra > 0) {
        sgb_spares_add(spares, (sgb_page_run){start + bytes, extra, true});
    }
    return (sgb_raw_block){start, bytes + extra, true};
}

static sgb_raw_block take(arena *self, size_t bytes, size_t ahead, bool zeroes)
{
    sgb_raw_block block = {0};
    pthread_mutex_lock(&self->lock);
    if (bytes >= SPARED_BYTES) {
        block = take_large(self, in_huge_pages(bytes), ahead);
    }
    if (block.cold <= in_huge_pages(bytes)) { /* new spares stay until they are faulted in */
        sgb_spares_trim(&self->spares, room_for_spares(self));
    }
    pthread_mutex_unlock(&self->lock);
    return bytes >= SPARED_BYTES ? block : take_small(self, bytes, zeroes);
}

/* The bytes of a small block's huge pages that are not in memory. */
static size_t count_cold_bytes(const char *start, size_t bytes)
{
    size_t cold = 0;
    for (const char *page = start - (uintptr_t)start % SGB_HUGE_PAGE; page < start + bytes;
         page += SGB_HUGE_PAGE) {
        unsigned char state = 0;
        cold += mincore((void *)page, 1, &state) == 0 && state & 1 ? 0 : SGB_HUGE_PAGE;
    }
    return cold;
}

/* Spares are traded for a small block's fresh pages too. */
sgb_raw_block sgb_arena_acquire_raw(const sgb_allocator *allocator, size_t bytes, size_t ahead)
{
    arena *self = (arena *)allocator;
    sgb_raw_block block = take(self, bytes, ahead, false);
    if (block.start != NULL && bytes < SPARED_BYTES && self->spares.bytes > 0) {
        const size_t cold = count_cold_bytes(block.start, bytes);
        sgb_spares_trim(&self->spares, excess(self->spares.bytes, cold));
        block.cold = cold > 0 ? bytes : 0;
    }
    return block;
}

static void *acquire(const sgb_allocator *allocator, size_t bytes)
{
    const sgb_raw_block block = take((arena *)allocator, bytes, 0, true);
    if (block.start != NULL && !block.is_zero) {
        memset(block.start, 0, bytes);
    }
    return block.start;
}

static void release(const sgb_allocator *allocator, void *memory, size_t bytes)
{
    arena *self = (arena *)allocator;
    if (bytes < SPARED_BYTES) {
        release_small(self, memory, bytes);
        return;
    }
    pthread_mutex_lock(&self->lock);
    sgb_spares_add(&self->spares, (sgb_page_run){memory, in_huge_pages(bytes), false});
    sgb_spares_trim(&self->spares, room_for_spares(self));
    pthread_mutex_unlock(&self->lock);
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
    const size_t header = 2 * (size_t)SGB_CACHE_LINE; /* at most, that sgb_allocate_aligned adds */
    if (bytes + header >= SPARED_BYTES) {
        return in_huge_pages(bytes + header) - header;
    }
#if JEMALLOC_HEADER
    if (sgb_has_jemalloc()) {
        return nallocx(bytes + header, 0) - header;
    }
#endif
    return bytes;
}

sgb_status sgb_arena_create(sgb_context *context, sgb_allocator **result, hwloc_topology_t topology,
                            hwloc_const_nodeset_t nodes)
{
    arena *self = NULL;
    SGB_TRY(SGB_NEW(context, &self, 1));
    self->allocator = (sgb_allocator){acquire, release};
    self->topology = topology;
    self->nodes = nodes;
    self->context = context;
    self->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    *result = &self->allocator;
    return SGB_OK;
}

void sgb_arena_destroy(sgb_allocator *allocator)
{
    arena *self = (arena *)allocator;
    if (self == NULL) {
        return;
    }
    sgb_spares_trim(&self->spares, 0);
#if JEMALLOC_HEADER
    if (self->index != 0) {
        char name[64];
        snprintf(name, sizeof name, "arena.%u.destroy", self->index);
        self->closing = true;
        mallctl(name, NULL, NULL, NULL, 0);
    }
#endif
    sgb_free(allocator);
}
