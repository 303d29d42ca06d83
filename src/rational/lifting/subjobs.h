/* Jobs within a job: each has a context and a runtime of its own, and runs on one of its threads.
 */
#ifndef SGB_RATIONAL_LIFTING_SUBJOBS_H
#define SGB_RATIONAL_LIFTING_SUBJOBS_H

#include "runtime/runtime.h"

/* Set the runtime and leave the rest zero. */
typedef struct sgb_subjobs {
    sgb_runtime *runtime;
    struct sgb_subjob *at;
    uint32_t count;
    size_t peak; /* the most memory that one has taken */
} sgb_subjobs;

/* Replaces the subjobs by so many, at most one for each thread. A single one has all the threads.
 */
sgb_status sgb_subjobs_open(sgb_subjobs *subjobs, uint32_t count);

/* Nothing that was allocated from their contexts may outlive this. They can be opened again. */
void sgb_subjobs_clear(sgb_subjobs *subjobs);

/* It gets a runtime with the job's field, which it may change, and with counts that start at 0. */
typedef sgb_status sgb_subtask(void *state, sgb_runtime *runtime, size_t index);

/* Runs the task for each index below `count`, with about so much work for each. The subjobs get
 * equal shares of the budget that is left. A task that fails ends the run, with its message. */
sgb_status sgb_subjobs_run(sgb_subjobs *subjobs, size_t count, double work, sgb_subtask *task,
                           void *state);

/* The bytes that they hold together. */
size_t sgb_subjobs_memory(const sgb_subjobs *subjobs);

static inline size_t sgb_budget_left(sgb_context *context)
{
    const size_t used = atomic_load(&context->memory_used);
    return context->memory_limit - SGB_MIN(used, context->memory_limit);
}

#endif
