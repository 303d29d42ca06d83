/* Linked into every program that has jemalloc: puts the heap in huge pages. Faulting in small ones
 * costs ten times as much per byte, which is up to a third of a solve that takes milliseconds. */
#include <jemalloc/jemalloc.h>

/* This also has calloc clear reused memory, where it would otherwise drop it and fault it in. */
const char *malloc_conf = "thp:always";

enum {
    HUGE_PAGE = 2 << 20,
    FIRST_RANGE = 28 << 20, /* addresses only; with jemalloc's rounding, 32 MiB */
};

/* The heap would begin with ranges of 2.5, 3, 3.5 MiB and so on, which are not aligned and so hold
 * few huge pages. jemalloc keeps a freed range, and carves later allocations out of it. */
__attribute__((constructor)) static void reserve_heap(void)
{
    void *range =
        mallocx(FIRST_RANGE, MALLOCX_ARENA(0) | MALLOCX_TCACHE_NONE | MALLOCX_ALIGN(HUGE_PAGE));
    if (range != NULL) {
        dallocx(range, MALLOCX_TCACHE_NONE);
    }
}
