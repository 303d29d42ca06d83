/* The threads of a runtime, and how they share out work. Loops, forks and pipelines are all sources
 * of tasks; the team decides who runs which, and knows nothing else about them. */
#ifndef SGB_RUNTIME_TEAM_H
#define SGB_RUNTIME_TEAM_H

#include <pthread.h>
#include <stdalign.h>

#include "base/memory.h"
#include "runtime/machine/layout.h"
#include "runtime/scheduler.h"
#include "runtime/trace.h"

/* A task that a thread has claimed. */
typedef struct sgb_ticket {
    sgb_span span; /* the source sets its name, index and dependencies */
    size_t end;    /* this and `action` are the source's to use */
    int action;
    uint32_t node;
    bool urgent; /* on the critical path: other threads join its forks before any other work */
} sgb_ticket;

typedef struct sgb_source {
    /* Under the team's lock: hands out the best ready task that belongs to `node`, if any. */
    bool (*claim)(struct sgb_source *self, uint32_t node, sgb_ticket *ticket);
    sgb_status (*run)(struct sgb_source *self, const sgb_ticket *ticket, sgb_worker *worker);
    /* Under the lock, after a success; may be NULL. True if it readied tasks for other threads. */
    bool (*finish)(struct sgb_source *self, const sgb_ticket *ticket);

    const char *name;
    bool shared;     /* open to all threads */
    uint32_t nodes;  /* the layout's count if tasks have owners, and otherwise 1 */
    bool exhausted;  /* set by `claim` with the last task */
    double fraction; /* that is done, kept up by `claim` or `finish` */

    /* The rest is the team's. */
    sgb_status status;
    size_t running, id;
    const struct sgb_member *maker;
    bool urgent;
    struct sgb_source *next;
} sgb_source;

typedef struct sgb_member {
    alignas(SGB_CACHE_LINE) sgb_worker worker; /* first, so that it converts to its member */
    pthread_t thread;
    uint32_t node;
    const sgb_ticket *ticket; /* being run, or NULL */
    void *scratch;
    size_t scratch_bytes;
    sgb_timeline timeline;
} sgb_member;

/* What the team keeps for each node of its layout. */
typedef struct sgb_crew {
    sgb_allocator *arena; /* NULL if memory is not bound */
    uint32_t idle;        /* threads that wait for any task; under the lock */
    bool passed_over;     /* by a thread of another node, for their sake; under the lock */
} sgb_crew;

typedef struct sgb_team {
    sgb_runtime_options options;
    sgb_member *members;
    sgb_allocator *arena; /* for memory that belongs to no node */
    double origin;        /* of the trace's clock */

    /* Made by sgb_team_lay_out, before any other thread exists. */
    sgb_layout layout;
    sgb_crew *crews;

    bool started;        /* the helpers, as many as could be had */
    double forgone_work; /* that could have been shared before that */
    uint32_t helpers;    /* members 1 to this have threads */
    double spin_seconds;
    const sgb_source *region; /* the loop or pipeline under way, or NULL */

    pthread_mutex_t lock;
    pthread_cond_t changed;
    sgb_source *sources; /* the shared ones: urgent forks, the region, then other forks */
    size_t spans;        /* ids given out */
    bool dismissed;
    atomic_uint epoch; /* counts the signals of `changed`, for threads that spin */
} sgb_team;

/* runtime.c */

/* Loads the topology and places the threads, unless that is done. */
sgb_status sgb_team_lay_out(sgb_runtime *runtime);

/* As sgb_allocate_block, on a node of the layout if there is one yet. */
#define SGB_ANY_NODE UINT32_MAX
void *sgb_allocate_on_node(sgb_runtime *runtime, uint32_t node, size_t count, size_t size);

/* helpers.c */

/* Decides whether a loop or pipeline repays sharing, and if so has the helpers running. */
sgb_status sgb_team_enlist(sgb_runtime *runtime, sgb_source *source, double work);
void sgb_team_dismiss(sgb_team *team);

/* team.c */

/* Run a source to its end: an enlisted loop or pipeline, and a fork from inside a task. */
sgb_status sgb_team_run(sgb_runtime *runtime, sgb_source *source);
sgb_status sgb_team_run_fork(sgb_member *member, sgb_source *source);

/* A helper's life: runs tasks until the team is dismissed. */
void sgb_team_serve(sgb_member *member);

/* Under the lock: wakes the threads that wait. */
void sgb_team_signal(sgb_team *team);

#endif
