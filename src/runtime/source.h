/* Loops, forks and pipelines are all sources of tasks. The team decides who runs which task, and
 * knows nothing else about them. A region is a loop or pipeline: one runs at a time. */
#ifndef SGB_RUNTIME_SOURCE_H
#define SGB_RUNTIME_SOURCE_H

#include <sys/queue.h>

#include "runtime/scheduler.h"
#include "runtime/trace.h"

/* A task that a thread has claimed. */
typedef struct sgb_ticket {
    sgb_trace_span span; /* the source sets its name, index and dependencies */
    size_t end;          /* this and `action` are the source's to use */
    int action;
    uint32_t node; /* of its share */
    size_t rivals; /* tasks of its source that may run at the same time, itself included */
    bool urgent;   /* on the critical path: other threads join its forks before any other work */
} sgb_ticket;

/* The indices of a source that one node owns. It waits in a crew's queue, under that crew's lock.
 */
typedef struct sgb_share {
    struct sgb_task_source *source; /* NULL once its last task has ended */
    uint32_t node;                  /* below the source's `nodes` */
    size_t next, left; /* the first index with a task unclaimed, and how many have one */
    double fraction;   /* of the whole source, that this share has done */

    /* The rest is the team's. */
    size_t running;
    bool queued;
    struct sgb_sleeper *waiter; /* the thread that forked it, once that has run out of pieces */
    TAILQ_ENTRY(sgb_share) link;
} sgb_share;

/* All functions but `run` are called under the share's lock, so at once for different nodes. */
typedef struct sgb_task_source {
    /* How many tasks could be claimed now. It may stop counting at `enough`. */
    size_t (*count_ready)(const sgb_share *share, size_t enough);
    /* Hands out the best ready task, if any. */
    bool (*claim)(sgb_share *share, sgb_ticket *ticket);
    sgb_status (*run)(struct sgb_task_source *self, const sgb_ticket *ticket, sgb_worker *worker);
    /* After a success; may be NULL. True if it may have readied tasks of other shares. */
    bool (*finish)(sgb_share *share, const sgb_ticket *ticket);

    const char *name;
    size_t count;    /* of indices */
    bool shared;     /* open to all threads */
    bool is_brief;   /* too short to repay handing it to the team's thread 0 */
    bool is_forgone; /* it would be shared if the helpers had been started */
    uint32_t nodes;  /* the layout's count if indices have owners, and otherwise 1 */

    /* The rest is the team's. */
    _Atomic sgb_status status; /* the first failure */
    size_t id;
    bool urgent;
} sgb_task_source;

#endif
