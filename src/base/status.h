/* How every function reports failure, and how locals are released on the way out. */
#ifndef SGB_BASE_STATUS_H
#define SGB_BASE_STATUS_H

#include <stddef.h>

typedef enum sgb_status {
    SGB_OK = 0,
    SGB_BAD_INPUT,     /* a malformed system, option or file */
    SGB_OUT_OF_MEMORY, /* over the budget, or refused by the allocator */
    SGB_TIMED_OUT,
    SGB_CANCELLED,
    SGB_LIMIT,  /* a limit on size or degree, or an algorithm that cannot finish this system */
    SGB_FAILED, /* anything else: input and output, a child process, a broken invariant */
} sgb_status;

/* Returns from the calling function if `call` fails. */
#define SGB_TRY(call)                                                                              \
    do {                                                                                           \
        const sgb_status sgb_tried = (call);                                                       \
        if (sgb_tried != SGB_OK) {                                                                 \
            return sgb_tried;                                                                      \
        }                                                                                          \
    } while (0)

/* Declares a local that type##_clear releases at the end of its scope:
 *
 *     SGB_SCOPED(sgb_matrix) rows = {0};
 *
 * So every _clear accepts a zeroed or half-built object, and leaves it zeroed. The caller clears
 * an output whether or not the function that filled it succeeded. */
#define SGB_SCOPED(type) __attribute__((cleanup(type##_clear))) type

#define SGB_MIN(a, b) ((a) < (b) ? (a) : (b))
#define SGB_MAX(a, b) ((a) > (b) ? (a) : (b))
#define SGB_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t sgb_divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

#endif
