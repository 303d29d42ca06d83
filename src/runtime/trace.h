/* The timeline of a traced job. Spans form a tree: a loop, pipeline or fork holds tasks, and a task
 * holds its forks. */
#ifndef SGB_RUNTIME_TRACE_H
#define SGB_RUNTIME_TRACE_H

#include "base/context.h"

typedef enum sgb_span_kind {
    SGB_SPAN_SERIAL,   /* a loop or pipeline that stayed on the calling thread */
    SGB_SPAN_PARALLEL, /* one that was open to all threads */
    SGB_SPAN_FORK,
    SGB_SPAN_TASK,
} sgb_span_kind;

typedef struct sgb_trace_span {
    const char *name;
    sgb_span_kind kind;
    sgb_phase phase;
    size_t id, parent; /* ids count from 1 in order of starting, and 0 is none */
    size_t after[2];   /* the tasks whose results this one needs */
    double
        work_done; /* before a loop or pipeline: the same on every run, so it tells which it is */
    size_t index;  /* a task's first index, or its column block */
    double start, end;
} sgb_trace_span;

/* The spans of one thread, in pages that never move: copying them would show as the job's work. */
typedef struct sgb_timeline {
    sgb_trace_span **pages;
    size_t count, page_capacity;
} sgb_timeline;

void sgb_timeline_clear(sgb_timeline *timeline);

/* Ends the span now, and keeps it. */
sgb_status sgb_timeline_add(sgb_context *context, sgb_timeline *timeline, sgb_trace_span span);

#endif
