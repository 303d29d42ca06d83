/* The threads clear a large matrix at once, before even its header is written. The kernel takes up
 * to milliseconds over a fresh huge page, and a thread that meets one while another is clearing it
 * clears one more, for nothing. So each page is first touched by a single thread. */
#include <string.h>

#include "runtime/machine/arena.h"
#include "runtime/team.h"

enum {
    /* Two huge pages, which is the least that can be interleaved. */
    INTERLEAVED_BYTES = 2 * SGB_HUGE_PAGE,
    PIECE_BYTES = 64 << 10,
    /* From this size, a block's cold pages are certainly fresh. A byte of those costs so many
     * multiply-adds: a millisecond for a page lies between a kernel's time and a hypervisor's. */
    FRESH_BYTES = 4 * SGB_HUGE_PAGE,
    FAULT_COST = 50,
};

typedef struct range {
    char *start;
    size_t bytes;
} range;

/* The bytes of its first huge page that lie before it. */
static size_t lead_of(range memory)
{
    return (uintptr_t)memory.start % SGB_HUGE_PAGE;
}

static size_t count_pages(range memory)
{
    return memory.bytes > 0 ? sgb_divide_up(lead_of(memory) + memory.bytes, SGB_HUGE_PAGE) : 0;
}

/* It writes, since some kernels split a huge page that is read first. */
static sgb_status touch_page(void *argument, size_t page, sgb_worker *worker)
{
    sgb_count_traffic(worker, SGB_HUGE_PAGE);
    const range *memory = argument;
    ((volatile char *)memory->start)[page > 0 ? page * SGB_HUGE_PAGE - lead_of(*memory) : 0] = 0;
    return SGB_OK;
}

sgb_status sgb_fault_in(sgb_worker *worker, void *memory, size_t bytes)
{
    range whole = {memory, bytes};
    return sgb_fork(worker, "allocate", count_pages(whole), touch_page, &whole);
}

static sgb_status clear_piece(void *argument, size_t piece, sgb_worker *worker)
{
    sgb_count_traffic(worker, PIECE_BYTES);
    const range *memory = argument;
    const size_t first = piece * PIECE_BYTES;
    memset(memory->start + first, 0, SGB_MIN(PIECE_BYTES, memory->bytes - first));
    return SGB_OK;
}

static const sgb_allocator *arena_of(const sgb_allocator *allocator, size_t bytes)
{
    const sgb_team *team = ((const sgb_prefaulter *)allocator)->runtime->team;
    return bytes >= INTERLEAVED_BYTES && team->interleaved != NULL ? team->interleaved
                                                                   : team->arena;
}

static void *acquire(const sgb_allocator *allocator, size_t bytes)
{
    sgb_runtime *runtime = ((const sgb_prefaulter *)allocator)->runtime;
    const sgb_allocator *arena = arena_of(allocator, bytes);
    if (runtime->threads == 1 || runtime->team->region != NULL) {
        return arena->acquire(arena, bytes);
    }
    /* A page for each thread takes no longer than one. A small job keeps its size. */
    const size_t used = runtime->team->helpers > 0 ? runtime->context->memory_used : 0;
    const size_t ahead = SGB_MIN((size_t)(runtime->threads - 1) * SGB_HUGE_PAGE, used);
    const sgb_raw_block block = sgb_arena_acquire_raw(arena, bytes, ahead);
    if (block.start == NULL) {
        return NULL;
    }
    /* The loops fail only if the job is to stop, which the next poll finds too. */
    range cold = {block.start, block.cold}, whole = {block.start, bytes};
    const size_t pages = count_pages(cold);
    const double cost = bytes >= FRESH_BYTES ? FAULT_COST : SGB_CLEARING_COST;
    (void)sgb_parallel_for(runtime, "allocate", pages, pages > 1 ? cost * (double)cold.bytes : 0,
                           touch_page, &cold);
    if (!block.is_zero &&
        sgb_parallel_for(runtime, "clear", sgb_divide_up(bytes, PIECE_BYTES),
                         SGB_CLEARING_COST * (double)bytes, clear_piece, &whole) != SGB_OK) {
        memset(block.start, 0, bytes);
    }
    return block.start;
}

static void release(const sgb_allocator *allocator, void *memory, size_t bytes)
{
    const sgb_allocator *arena = arena_of(allocator, bytes);
    arena->release(arena, memory, bytes);
}

void *sgb_allocate_for_all(sgb_runtime *runtime, size_t bytes)
{
    /* With its header too. The layout decides the arena, and must not change under the block. */
    const bool may_interleave = bytes + 2 * (size_t)SGB_CACHE_LINE >= INTERLEAVED_BYTES &&
                                runtime->team->options.placement != SGB_PLACEMENT_NONE;
    return may_interleave && sgb_team_lay_out(runtime) != SGB_OK
               ? NULL
               : sgb_allocate_aligned(runtime->context, &runtime->team->prefaulter.allocator, bytes,
                                      1);
}

sgb_prefaulter sgb_prefaulter_of(sgb_runtime *runtime)
{
    return (sgb_prefaulter){{acquire, release}, runtime};
}
