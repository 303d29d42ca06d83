/* Counts what a child process does in user mode, through perf_event_open. */
#ifndef SGB_BENCH_COMPETITORS_EVENTS_H
#define SGB_BENCH_COMPETITORS_EVENTS_H

typedef enum sgb_perf_event {
    SGB_PERF_INSTRUCTIONS,
    SGB_PERF_CYCLES,
    SGB_PERF_CACHE_MISSES,
    SGB_PERF_PAGE_FAULTS, /* the kernel's own count, which needs no hardware */
    SGB_PERF_COUNT,
} sgb_perf_event;

const char *sgb_perf_event_name(sgb_perf_event event);

typedef struct sgb_perf_events {
    int files[SGB_PERF_COUNT];
    int errors[SGB_PERF_COUNT]; /* an errno, or 0 if the event is counted */
    double counts[SGB_PERF_COUNT];
} sgb_perf_events;

/* Counting begins in each program that this thread starts afterwards, and takes in its threads and
 * children. The caller's own work is left out. */
void sgb_perf_events_open(sgb_perf_events *events);

/* Fills the counts, once the program has been reaped. */
void sgb_perf_events_close(sgb_perf_events *events);

#endif
