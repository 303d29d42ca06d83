/* Huge pages that a job has faulted in, and has no use for just now. A fresh one costs the kernel a
 * tenth of a millisecond, and a hypervisor up to ten, during which only one thread can work on it.
 */
#ifndef SGB_RUNTIME_MACHINE_SPARES_H
#define SGB_RUNTIME_MACHINE_SPARES_H

#include <stdbool.h>
#include <stddef.h>

/* Consecutive huge pages. */
typedef struct sgb_page_run {
    char *start;
    size_t bytes;
    bool is_zero;
} sgb_page_run;

enum {
    SGB_MOST_SPARE_RUNS = 255
};

/* All zeros is none. */
typedef struct sgb_spares {
    size_t count, bytes;
    sgb_page_run runs[SGB_MOST_SPARE_RUNS + 1];
} sgb_spares;

void sgb_spares_add(sgb_spares *spares, sgb_page_run run);

/* Takes the start of the shortest run that is long enough. Without one, `start` is NULL. */
sgb_page_run sgb_spares_take(sgb_spares *spares, size_t bytes);

/* Unmaps pages, from the shortest runs on, until so many bytes are left, to the nearest page. */
void sgb_spares_trim(sgb_spares *spares, size_t bytes);

#endif
