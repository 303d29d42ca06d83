#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "helpers/machines.h"
#include "helpers/test.h"
#include "runtime/machine/arena.h"
#include "runtime/machine/pages.h"
#include "runtime/team.h"

__attribute__((weak)) int mallctl(const char *name, void *result, size_t *result_size, void *value,
                                  size_t value_size);

enum {
    MEBIBYTE = 1 << 20
};

static unsigned arena_of(void *block)
{
    void *memory = (char *)block - SGB_CACHE_LINE; /* jemalloc's pointer, before our header */
    unsigned index = 0;
    size_t size = sizeof index;
    assert_int_equal(mallctl("arenas.lookup", &index, &size, &memory, sizeof memory), 0);
    return index;
}

static size_t mapped_pages(void)
{
    char line[256] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    fclose(file);
    return strtoul(line, NULL, 10);
}

static void blocks_are_zeroed_and_aligned_even_when_reused(void **state)
{
    const size_t sizes[] = {0, 1, 5000, MEBIBYTE / 2, MEBIBYTE + 1, 9 * MEBIBYTE};
    const size_t owners[] = {0, 1, SGB_ANY_BLOCK, 0, 1, SGB_ANY_BLOCK};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state, test_runtime_on(&runtime, *state, TEST_TWO_NODES, 0, SGB_PLACEMENT_SPREAD));
    for (size_t i = 0; i < SGB_COUNT_OF(sizes) * SGB_COUNT_OF(owners); i++) {
        const size_t size = sizes[i / SGB_COUNT_OF(owners)];
        SGB_SCRATCH char *block =
            sgb_allocate_block(&runtime, owners[i % SGB_COUNT_OF(owners)], size, 1);
        assert_non_null(block);
        assert_int_equal((uintptr_t)block % SGB_CACHE_LINE, 0);
        assert_true(size == 0 || (block[0] == 0 && memcmp(block, block + 1, size - 1) == 0));
        memset(block, 0xff, size);
    }
}

static void blocks_share_an_arena_only_with_their_node_and_runtime(void **state)
{
    if (!sgb_has_jemalloc()) {
        skip();
    }
    SGB_SCOPED(sgb_runtime) first = {0};
    SGB_SCOPED(sgb_runtime) second = {0};
    assert_ok(*state, test_runtime_on(&first, *state, TEST_EIGHT_NODES, 0, SGB_PLACEMENT_SPREAD));
    assert_ok(*state, test_runtime_on(&second, *state, TEST_EIGHT_NODES, 0, SGB_PLACEMENT_SPREAD));
    unsigned arenas[32];
    for (size_t i = 0; i < 32; i++) {
        SGB_SCRATCH void *block = sgb_allocate_block(i < 16 ? &first : &second, i, MEBIBYTE, 1);
        assert_non_null(block);
        arenas[i] = arena_of(block);
        for (size_t j = 0; j < i; j++) {
            assert_int_equal(arenas[i] == arenas[j], i % 8 == j % 8 && i / 16 == j / 16);
        }
    }
}

/* A forgotten arena would keep one of jemalloc's 4,095 indices, and 2 MiB of addresses or more. */
static void many_runtimes_leave_no_arenas_or_mappings(void **state)
{
    if (!sgb_has_jemalloc()) {
        skip();
    }
    const size_t before = mapped_pages();
    unsigned first = 0;
    for (size_t i = 0; i < 100; i++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        assert_ok(*state, sgb_runtime_init(&runtime, *state, SGB_GF(7),
                                           &(sgb_runtime_options){.threads = 1}));
        SGB_SCRATCH void *block = sgb_allocate_block(&runtime, 0, MEBIBYTE, 1);
        assert_non_null(block);
        first = i == 0 ? arena_of(block) : first;
        assert_int_equal(arena_of(block), first);
    }
    assert_in_range(mapped_pages(), 0, before + 1000);
}

/* Huge pages make the slack of a size class resident, so a cgroup would count it. */
static void the_budget_is_charged_what_jemalloc_takes(void **state)
{
    if (!sgb_has_jemalloc()) {
        skip();
    }
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context,
              sgb_runtime_init(&runtime, context, SGB_GF(7), &(sgb_runtime_options){.threads = 1}));
    const size_t before = context->memory_used;
    SGB_SCRATCH void *block = sgb_allocate_block(&runtime, SGB_ANY_BLOCK, 5 * MEBIBYTE + 1, 1);
    assert_non_null(block);
    assert_in_range(context->memory_used - before, 6 * MEBIBYTE - 1000, 6 * MEBIBYTE);
    SGB_SCRATCH void *vast = sgb_allocate_block(&runtime, SGB_ANY_BLOCK, 129, MEBIBYTE);
    assert_non_null(vast);
    assert_in_range(context->memory_used - before, 135 * MEBIBYTE, 138 * MEBIBYTE);
}

/* Sizes that keep changing would make a store of freed blocks grow without end. */
static void large_blocks_are_reused_and_raise_no_peak(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context,
              sgb_runtime_init(&runtime, context, SGB_GF(7), &(sgb_runtime_options){.threads = 1}));
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), before = mapped_pages();
    char *first = sgb_allocate_block(&runtime, SGB_ANY_BLOCK, 40, MEBIBYTE);
    assert_non_null(first);
    const uintptr_t address = (uintptr_t)first;
    first[9 * MEBIBYTE] = 1;
    sgb_free(first);
    assert_true(mapped_pages() >= before + 40 * MEBIBYTE / page);
    for (size_t size = 10; size < 100; size += 9) {
        SGB_SCRATCH char *block = sgb_allocate_block(&runtime, SGB_ANY_BLOCK, size, MEBIBYTE);
        assert_non_null(block);
        assert_true(size > 40 || (uintptr_t)block == address);
        assert_int_equal(block[9 * MEBIBYTE], 0);
        assert_in_range(mapped_pages(), 0, before + (context->memory_peak + 4 * MEBIBYTE) / page);
    }
    context->memory_limit = context->memory_used + 12 * MEBIBYTE;
    SGB_SCRATCH void *last = sgb_allocate_block(&runtime, SGB_ANY_BLOCK, 9, MEBIBYTE);
    assert_non_null(last);
    assert_in_range(mapped_pages(), 0, before + 16 * MEBIBYTE / page);
}

static void blocks_count_against_the_budget(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context, test_runtime_on(&runtime, context, TEST_TWO_NODES, 0, SGB_PLACEMENT_SPREAD));
    assert_null(sgb_allocate_block(&runtime, 1, SIZE_MAX / 2, 4));
    context->memory_limit = 4 * MEBIBYTE;
    assert_null(sgb_allocate_block(&runtime, 1, 5, MEBIBYTE));
    assert_null(sgb_worker_scratch(sgb_main_worker(&runtime), 5 * MEBIBYTE));
    assert_non_null(sgb_worker_scratch(sgb_main_worker(&runtime), 2 * MEBIBYTE));
    assert_non_null(sgb_worker_scratch(sgb_main_worker(&runtime), 2 * MEBIBYTE + MEBIBYTE / 2));
}

/* Only pages that have been touched are counted, and only on one node are they at home. */
static void pages_are_counted_where_the_kernel_has_them(void **state)
{
    (void)state;
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *memory =
        mmap(NULL, 100 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(memory, MAP_FAILED);
    madvise(memory, 100 * page, MADV_NOHUGEPAGE);
    memset(memory, 1, 70 * page);
    sgb_page_count all = {0};
    sgb_page_count some = {0};
    for (unsigned node = 0; node < 1024; node++) {
        sgb_count_pages(&all, memory, 100 * page, node, SIZE_MAX);
    }
    sgb_count_pages(&some, memory, 100 * page, 1024, 10);
    munmap(memory, 100 * page);
    if (all.seen == 0) {
        skip(); /* containers often refuse move_pages */
    }
    assert_int_equal(all.seen, 70 * 1024);
    assert_int_equal(all.at_home, 70);
    assert_in_range(some.seen, 5, 10);
    assert_int_equal(some.at_home, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(pages_are_counted_where_the_kernel_has_them),
        context_test(blocks_are_zeroed_and_aligned_even_when_reused),
        context_test(blocks_share_an_arena_only_with_their_node_and_runtime),
        context_test(many_runtimes_leave_no_arenas_or_mappings),
        context_test(the_budget_is_charged_what_jemalloc_takes),
        context_test(large_blocks_are_reused_and_raise_no_peak),
        context_test(blocks_count_against_the_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
