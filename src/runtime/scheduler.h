/* The one way to run work in parallel. A failing task ends its loop or pipeline with its status,
 * and the context is polled between tasks. Names are literals, shown in traces.
 * The thread that started the job stands in for thread 0 in serial work and in brief loops. During
 * long ones it only reports their progress. */
#ifndef SGB_RUNTIME_SCHEDULER_H
#define SGB_RUNTIME_SCHEDULER_H

#include "runtime/runtime.h"

/* The thread that runs a task. */
typedef struct sgb_worker {
    sgb_runtime *runtime;
    uint32_t thread; /* below runtime->threads */
    uint64_t traffic;
} sgb_worker;

/* The thread that started the job, for serial work outside any task. */
sgb_worker *sgb_main_worker(sgb_runtime *runtime);

/* At least `bytes` of aligned, node-local memory with unspecified contents, or NULL. It is valid
 * until this thread's next call, which a piece of its own fork or a product may make. */
void *sgb_worker_scratch(sgb_worker *worker, size_t bytes);

/* Notes bytes that a task brings into its core's cache or sends back. Traces give their sum. */
static inline void sgb_count_traffic(sgb_worker *worker, size_t bytes)
{
    worker->traffic += bytes;
}

typedef sgb_status sgb_task(void *argument, size_t index, sgb_worker *worker);

/* Runs task(argument, i) for each i < count, by preference on the node that owns column block i.
 * `work` estimates the total in multiply-adds of the product kernel; little work stays on the
 * calling thread. Not for use inside a task. */
sgb_status sgb_parallel_for(sgb_runtime *runtime, const char *name, size_t count, double work,
                            sgb_task *task, void *argument);

/* Whether a loop with this much work would leave the calling thread. */
bool sgb_repays_sharing(const sgb_runtime *runtime, double work);

/* Announces work that is likely to come. If it is much, the next loop starts the other threads. */
void sgb_expect_work(sgb_runtime *runtime, double work);

/* Inside a task: a loop that other threads may join. They do so before any other work if the task
 * factors or updates a pipeline's next panel, and otherwise when they are idle. Outside any task it
 * is a plain loop. */
sgb_status sgb_fork(sgb_worker *worker, const char *name, size_t count, sgb_task *task,
                    void *argument);

/* About how many threads a fork of this task can count on: all of them on a pipeline's critical
 * path, and otherwise the task's share. It is 1 where nobody could join. */
size_t sgb_fork_threads(const sgb_worker *worker);

/* A fork that touches each huge page of a zeroed block, so that no later task waits for one. */
sgb_status sgb_fault_in(sgb_worker *worker, void *memory, size_t bytes);

/* Right-looking elimination over column blocks. Block k is factored into a panel once panels 0 to
 * k - 1 have updated it, in that order; the next panel is factored while the others update. */
typedef struct sgb_pipeline {
    size_t blocks;
    size_t panel_capacity; /* in bytes */
    double work;
    void *argument;
    /* Fills `panel`, which is aligned, and sets the number of bytes used. */
    sgb_status (*factor)(void *argument, size_t block, void *panel, size_t *bytes,
                         sgb_worker *worker);
    /* `panel` is a copy, on this block's node, of the one made from block `source`. */
    sgb_status (*update)(void *argument, size_t block, size_t source, const void *panel,
                         sgb_worker *worker);
} sgb_pipeline;

sgb_status sgb_run_pipeline(sgb_runtime *runtime, const sgb_pipeline *pipeline);

#endif
