#include "base/memory.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Stands just before every chunk, so that sgb_free needs no other argument. */
typedef struct header {
    alignas(max_align_t) sgb_context *context;
    const sgb_allocator *allocator;
    size_t bytes;  /* charged to the budget */
    size_t offset; /* from the start of the allocation to the chunk */
} header;

sgb_size_text sgb_format_size(double bytes)
{
    static const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB"};
    size_t unit = 0;
    for (; bytes >= 1024 && unit + 1 < SGB_COUNT_OF(units); unit++) {
        bytes /= 1024;
    }
    sgb_size_text size;
    snprintf(size.text, sizeof size.text, "%.4g %s", bytes, units[unit]);
    return size;
}

sgb_status sgb_require_memory(sgb_context *context, double bytes, const char *what)
{
    const double needed = (double)atomic_load(&context->memory_used) + bytes;
    if (needed >= (double)PTRDIFF_MAX) {
        return sgb_fail(context, SGB_OUT_OF_MEMORY,
                        "%s needs %s of memory, which cannot be addressed", what,
                        sgb_format_size(needed).text);
    }
    if (needed > (double)context->memory_limit) {
        return sgb_fail(context, SGB_OUT_OF_MEMORY, "%s needs %s of memory, and the limit is %s",
                        what, sgb_format_size(needed).text,
                        sgb_format_size((double)context->memory_limit).text);
    }
    return SGB_OK;
}

enum {
    /* glibc's malloc keeps freed chunks up to this size for each thread. Its calloc does not look
     * there, which costs a tiny system a sixth of its time. */
    LARGEST_CACHED_BYTES = 1024
};

/* Charges count * size + overhead bytes and returns their number, or 0 on refusal. */
static size_t charge(sgb_context *context, size_t count, size_t size, size_t overhead)
{
    if (atomic_fetch_add(&context->allocations, 1) + 1 == context->failing_allocation) {
        context->memory_refused = true;
        sgb_set_message(context, "out of memory");
        return 0;
    }
    /* Passing this bounds the product by PTRDIFF_MAX, so it cannot overflow below. */
    const double wanted = (double)count * (double)size + (double)overhead;
    if (sgb_require_memory(context, wanted, "this step") != SGB_OK) {
        return 0;
    }
    const size_t bytes = count * size + overhead;
    const size_t used = atomic_fetch_add(&context->memory_used, bytes) + bytes;
    size_t peak = atomic_load(&context->memory_peak);
    while (used > peak && !atomic_compare_exchange_weak(&context->memory_peak, &peak, used)) {
    }
    return bytes;
}

/* Writes the header into a fresh allocation and returns its chunk, or refunds a failed one. */
static void *open_chunk(char *start, header chunk)
{
    if (start == NULL) {
        atomic_fetch_sub(&chunk.context->memory_used, chunk.bytes);
        chunk.context->memory_refused = true;
        sgb_set_message(chunk.context, "out of memory: the system refused %s",
                        sgb_format_size((double)chunk.bytes).text);
        return NULL;
    }
    memcpy(start + chunk.offset - sizeof chunk, &chunk, sizeof chunk);
    return start + chunk.offset;
}

void *sgb_allocate(sgb_context *context, size_t count, size_t size)
{
    const size_t bytes = charge(context, count, size, sizeof(header));
    if (bytes == 0) {
        return NULL;
    }
    const header chunk = {context, NULL, bytes, sizeof(header)};
    if (bytes > LARGEST_CACHED_BYTES) {
        return open_chunk(calloc(1, bytes), chunk);
    }
    void *memory = open_chunk(malloc(bytes), chunk);
    return memory != NULL ? memset(memory, 0, bytes - sizeof(header)) : NULL;
}

void *sgb_allocate_aligned(sgb_context *context, const sgb_allocator *allocator, size_t count,
                           size_t size)
{
    const size_t bytes = charge(context, count, size, sizeof(header) + SGB_CACHE_LINE);
    if (bytes == 0) {
        return NULL;
    }
    char *start = allocator != NULL ? allocator->acquire(allocator, bytes) : calloc(1, bytes);
    const size_t padding = -((uintptr_t)start + sizeof(header)) % SGB_CACHE_LINE;
    return open_chunk(start, (header){context, allocator, bytes, sizeof(header) + padding});
}

sgb_status sgb_grow(sgb_context *context, void *array, size_t *capacity, size_t count, size_t size)
{
    const size_t grown = SGB_MAX(count, *capacity + *capacity / 2 + 8);
    const size_t bytes = charge(context, grown, size, sizeof(header));
    if (bytes == 0) {
        return SGB_OUT_OF_MEMORY;
    }
    header *old = NULL;
    memcpy(&old, array, sizeof old);
    const header before = old != NULL ? old[-1] : (header){.context = context};
    void *chunk = open_chunk(realloc(old != NULL ? old - 1 : NULL, bytes),
                             (header){context, NULL, bytes, sizeof(header)});
    if (chunk == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    atomic_fetch_sub(&before.context->memory_used, before.bytes);
    memcpy(array, &chunk, sizeof chunk);
    *capacity = grown;
    return SGB_OK;
}

void sgb_free(void *memory)
{
    if (memory == NULL) {
        return;
    }
    const header chunk = ((const header *)memory)[-1];
    char *start = (char *)memory - chunk.offset;
    atomic_fetch_sub(&chunk.context->memory_used, chunk.bytes);
    if (chunk.allocator != NULL) {
        chunk.allocator->release(chunk.allocator, start, chunk.bytes);
    } else {
        free(start);
    }
}

void sgb_free_indirect(void *pointer)
{
    void *memory = NULL;
    memcpy(&memory, pointer, sizeof memory);
    sgb_free(memory);
}
