/* The threads of a runtime, and how they share out the tasks of a source. */
#ifndef SGB_RUNTIME_TEAM_H
#define SGB_RUNTIME_TEAM_H

#include "runtime/crew.h"
#include "runtime/machine/layout.h"
#include "runtime/openmp.h"

/* What a thread found out under a lock, and tells others once it has let go. */
typedef struct sgb_messages {
    sgb_sleeper *waiter; /* whose fork has ended */
    bool news;           /* for the other crews: the region has new tasks, or has failed */
    bool end;            /* for the caller: the region is over */
} sgb_messages;

typedef struct sgb_member {
    alignas(SGB_CACHE_LINE) sgb_worker worker; /* first, so that it converts to its member */
    uint32_t node;
    const sgb_ticket *ticket; /* being run, or NULL */
    void *scratch;
    size_t scratch_bytes;
    sgb_timeline timeline;
    sgb_messages owed;
    alignas(SGB_CACHE_LINE) sgb_sleeper sleeper;
} sgb_member;

/* The allocator of large matrices that belong to no node. */
typedef struct sgb_prefaulter {
    sgb_allocator allocator; /* first, so that each pointer converts to the other */
    sgb_runtime *runtime;
} sgb_prefaulter;

typedef struct sgb_team {
    sgb_runtime_options options; /* the placement stays automatic only if OpenMP binds threads */
    sgb_member *members;
    sgb_allocator *arena; /* for memory that belongs to no node */
    sgb_page_count pages; /* that the crews' samplers have looked up */
    sgb_prefaulter prefaulter;
    double origin; /* of the trace's clock */

    /* Made by sgb_team_lay_out, before any other thread is let in. */
    sgb_layout layout;
    sgb_crew *crews;            /* one for each node of the layout */
    hwloc_nodeset_t used_nodes; /* those, if there are several and memory is bound to them */
    sgb_allocator *interleaved; /* over the used nodes, or NULL */

    /* The caller and the region's thread 0 are both member 0, and take turns: that thread is called
     * for a long loop or pipeline, and answers once it is over. */
    sgb_openmp openmp;
    sem_t call, answer;
    bool binds_caller; /* to the place of member 0, for a loop */

    bool started;           /* the helpers, as many as could be had */
    double forgone_seconds; /* of loops that could have been shared before that, or are expected */
    uint32_t helpers;       /* members 1 to this have threads */
    double spin_seconds;
    const sgb_task_source *region; /* the loop or pipeline under way, or NULL */
    atomic_uint open_shares;       /* of the region */
    atomic_size_t spans;           /* ids given out, if the job is traced */
    atomic_bool dismissed;
} sgb_team;

/* runtime.c */

/* Loads the topology and places the threads, unless that is done. */
sgb_status sgb_team_lay_out(sgb_runtime *runtime);

/* As sgb_allocate_block, on a node of the layout if there is one yet. */
#define SGB_ANY_NODE UINT32_MAX
void *sgb_allocate_on_node(sgb_runtime *runtime, uint32_t node, size_t count, size_t size);

/* prefault.c */

enum {
    SGB_CLEARING_COST = 8 /* of a byte, in multiply-adds of the product kernel */
};

/* It takes from the interleaved arena if there is one, so the team is laid out before it is used,
 * or never has one. Outside a task, the helpers fault the memory in. */
sgb_prefaulter sgb_prefaulter_of(sgb_runtime *runtime);

/* As sgb_allocate_block, for a large block that belongs to no node. */
void *sgb_allocate_for_all(sgb_runtime *runtime, size_t bytes);

/* helpers.c */

/* Starts to open the parallel region, unless that is done. Its threads wait until a loop needs
 * them. */
void sgb_team_open(sgb_runtime *runtime);

/* Decides whether a loop or pipeline repays sharing, and if so has the helpers running. */
sgb_status sgb_team_enlist(sgb_runtime *runtime, sgb_task_source *source, double work);
void sgb_team_dismiss(sgb_team *team);

/* team.c */

/* Run a source to its end: an enlisted loop or pipeline, and a fork from inside a task. */
sgb_status sgb_team_run(sgb_runtime *runtime, sgb_task_source *source);
sgb_status sgb_team_run_fork(sgb_member *member, sgb_task_source *source);

/* The life of a thread of the region: runs tasks until the team is dismissed. */
void sgb_team_serve(sgb_member *member);

#endif
