/* Where the kernel really keeps the pages that were meant for a NUMA node. */
#ifndef SGB_RUNTIME_MACHINE_PAGES_H
#define SGB_RUNTIME_MACHINE_PAGES_H

#include "base/memory.h"

typedef struct sgb_page_count {
    atomic_size_t seen, at_home;
} sgb_page_count;

/* Looks up at most `most` pages, evenly spaced over the range, and adds those that are in memory.
 * `home` is the kernel's number for the node. Adds nothing if the kernel refuses to tell. */
void sgb_count_pages(sgb_page_count *count, void *memory, size_t bytes, unsigned home, size_t most);

/* An allocator that passes on to another, and samples the pages of each block as it is freed. */
typedef struct sgb_page_sampler {
    sgb_allocator allocator; /* first, so that each pointer converts to the other */
    const sgb_allocator *source;
    unsigned home;
    sgb_page_count *count;
} sgb_page_sampler;

void sgb_page_sampler_init(sgb_page_sampler *sampler, const sgb_allocator *source, unsigned home,
                           sgb_page_count *count);

#endif
