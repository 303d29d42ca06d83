#include "runtime/machine/pages.h"

#include <sys/syscall.h>
#include <unistd.h>

enum {
    /* One call, of a few microseconds, for a block that took a hundred times as long to fill. */
    PAGES_PER_CALL = 32
};

void sgb_count_pages(sgb_page_count *count, void *memory, size_t bytes, unsigned home, size_t most)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t stride = (bytes / page / SGB_MAX(most, 1) + 1) * page;
    for (size_t offset = -(uintptr_t)memory % page; offset + page <= bytes;) {
        void *addresses[PAGES_PER_CALL];
        int nodes[PAGES_PER_CALL] = {0};
        size_t asked = 0;
        for (; asked < PAGES_PER_CALL && offset + page <= bytes; offset += stride) {
            addresses[asked++] = (char *)memory + offset;
        }
        /* With no targets, move_pages only reports. */
        if (syscall(SYS_move_pages, 0, asked, addresses, NULL, nodes, 0) != 0) {
            return;
        }
        for (size_t i = 0; i < asked; i++) {
            count->seen += nodes[i] >= 0;
            count->at_home += nodes[i] == (int)home;
        }
    }
}

static void *acquire(const sgb_allocator *allocator, size_t bytes)
{
    const sgb_page_sampler *self = (const sgb_page_sampler *)allocator;
    return self->source->acquire(self->source, bytes);
}

static void release(const sgb_allocator *allocator, void *memory, size_t bytes)
{
    const sgb_page_sampler *self = (const sgb_page_sampler *)allocator;
    sgb_count_pages(self->count, memory, bytes, self->home, PAGES_PER_CALL);
    self->source->release(self->source, memory, bytes);
}

void sgb_page_sampler_init(sgb_page_sampler *sampler, const sgb_allocator *source, unsigned home,
                           sgb_page_count *count)
{
    *sampler = (sgb_page_sampler){{acquire, release}, source, home, count};
}
