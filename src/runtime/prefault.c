/* The kernel takes up to milliseconds to clear a huge page. A thread that meets one while another
 * is clearing it clears one more, for nothing. So the threads fault in a large matrix at once, each
 * its own pages, before even its header is written. */
#include "runtime/machine/arena.h"
#include "runtime/team.h"

/* Clearing a byte, in multiply-adds of the product kernel. */
static const double BYTE_COST = 8;

typedef struct range {
    volatile char *start;
    size_t lead; /* bytes of its first page that lie before it */
} range;

static sgb_status touch_page(void *argument, size_t page, sgb_worker *worker)
{
    (void)worker;
    const range *memory = argument;
    memory->start[page > 0 ? page * SGB_HUGE_PAGE - memory->lead : 0] = 0;
    return SGB_OK;
}

static const sgb_allocator *arena_of(const sgb_prefaulter *self)
{
    const sgb_team *team = self->runtime->team;
    return team->interleaved != NULL ? team->interleaved : team->arena;
}

static void *acquire(const sgb_allocator *allocator, size_t bytes)
{
    const sgb_prefaulter *self = (const sgb_prefaulter *)allocator;
    sgb_runtime *runtime = self->runtime;
    void *start = arena_of(self)->acquire(arena_of(self), bytes);
    if (start != NULL && runtime->team->helpers > 0 && runtime->team->region == NULL) {
        range memory = {start, (uintptr_t)start % SGB_HUGE_PAGE};
        /* It fails only if the job is to stop, which the next poll finds too. */
        (void)sgb_parallel_for(runtime, "allocate",
                               sgb_divide_up(memory.lead + bytes, SGB_HUGE_PAGE),
                               BYTE_COST * (double)bytes, touch_page, &memory);
    }
    return start;
}

static void release(const sgb_allocator *allocator, void *memory, size_t bytes)
{
    const sgb_allocator *arena = arena_of((const sgb_prefaulter *)allocator);
    arena->release(arena, memory, bytes);
}

sgb_prefaulter sgb_prefaulter_of(sgb_runtime *runtime)
{
    return (sgb_prefaulter){{acquire, release}, runtime};
}
