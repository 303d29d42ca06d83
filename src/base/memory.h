/* The one way to allocate: checked, and charged to the context's budget. Safe on any thread. */
#ifndef SGB_BASE_MEMORY_H
#define SGB_BASE_MEMORY_H

#include <stddef.h>

#include "base/context.h"

/* Points *array at `count` zeroed elements. What it pointed at before is not freed. */
#define SGB_NEW(context, array, count)                                                             \
    ((*(array) = sgb_allocate(context, count, sizeof **(array))) != NULL ? SGB_OK                  \
                                                                         : SGB_OUT_OF_MEMORY)

/* Makes room for `count` elements in a growing array. New elements are not zeroed. */
#define SGB_GROW(context, array, capacity, count)                                                  \
    ((count) <= *(capacity) && *(array) != NULL                                                    \
         ? SGB_OK                                                                                  \
         : sgb_grow(context, array, capacity, count, sizeof **(array)))

/* Declares a pointer that is freed at the end of its scope: SGB_SCRATCH uint32_t *order = NULL; */
#define SGB_SCRATCH __attribute__((cleanup(sgb_free_indirect)))

/* Zeroed memory, or NULL with the context's message set. Never NULL for a count of 0. */
void *sgb_allocate(sgb_context *context, size_t count, size_t size);
sgb_status sgb_grow(sgb_context *context, void *array, size_t *capacity, size_t count, size_t size);

/* Frees what any function of this header allocated. Accepts NULL. */
void sgb_free(void *memory);
void sgb_free_indirect(void *pointer);

/* Another source of memory than malloc. It outlives what it hands out. */
typedef struct sgb_allocator {
    void *(*acquire)(const struct sgb_allocator *self, size_t bytes); /* zeroed, or NULL */
    void (*release)(const struct sgb_allocator *self, void *memory, size_t bytes);
} sgb_allocator;

enum {
    SGB_CACHE_LINE = 64
};

/* As sgb_allocate, aligned to a cache line. A NULL allocator is malloc. */
void *sgb_allocate_aligned(sgb_context *context, const sgb_allocator *allocator, size_t count,
                           size_t size);

/* Refuses `what` before it starts, with the size needed, unless `bytes` more fit the budget.
 * Also the guard before a large FLINT object, since FLINT aborts when malloc fails. */
sgb_status sgb_require_memory(sgb_context *context, double bytes, const char *what);

/* A size for people, such as "2.4 GiB". */
typedef struct sgb_size_text {
    char text[24];
} sgb_size_text;
sgb_size_text sgb_format_size(double bytes);

#endif
