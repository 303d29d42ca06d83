#include "rational/lifting/subjobs.h"

#include "base/memory.h"
#include "runtime/scheduler.h"
#include "runtime/team.h"

/* A task costs at least this, in the unit of counted work: about 50 microseconds. */
static const double LEAST_TASK_WORK = 1.5e6;

/* It keeps its buffers from one task to the next. */
typedef struct sgb_subjob {
    sgb_context context;
    sgb_runtime runtime;
    char gap[2 * SGB_CACHE_LINE]; /* between its counters and the next one's */
} subjob;

void sgb_subjobs_clear(sgb_subjobs *subjobs)
{
    for (uint32_t i = 0; i < subjobs->count; i++) {
        sgb_runtime_clear(&subjobs->at[i].runtime);
        sgb_context_clear(&subjobs->at[i].context);
    }
    sgb_free(subjobs->at);
    *subjobs = (sgb_subjobs){.runtime = subjobs->runtime};
}

sgb_status sgb_subjobs_open(sgb_subjobs *subjobs, uint32_t count)
{
    sgb_context *context = subjobs->runtime->context;
    sgb_subjobs_clear(subjobs);
    SGB_TRY(SGB_NEW(context, &subjobs->at, count));
    subjobs->count = count;
    for (uint32_t i = 0; i < count; i++) {
        sgb_context *own = &subjobs->at[i].context;
        sgb_context_init(own);
        own->deadline = context->deadline;
        own->cancel = context->cancel;
    }
    return SGB_OK;
}

size_t sgb_subjobs_memory(const sgb_subjobs *subjobs)
{
    size_t sum = 0;
    for (uint32_t i = 0; i < subjobs->count; i++) {
        sum += atomic_load(&subjobs->at[i].context.memory_used);
    }
    return sum;
}

typedef struct run {
    const sgb_subjobs *subjobs;
    sgb_subtask *task;
    void *state;
    size_t count;
    atomic_size_t next;
} run;

static sgb_status run_task(const run *self, subjob *job, size_t index)
{
    const sgb_runtime *parent = self->subjobs->runtime;
    sgb_runtime *runtime = &job->runtime;
    if (runtime->threads == 0) {
        sgb_runtime_options options = {1, parent->field.isa, .placement = SGB_PLACEMENT_NONE};
        if (self->subjobs->count == 1) {
            options.threads = parent->threads;
            options.placement = parent->team->options.placement;
        }
        SGB_TRY(sgb_runtime_init(runtime, &job->context, &parent->field, &options));
    }
    sgb_context_clear(&job->context);
    runtime->field = parent->field;
    atomic_store(&runtime->multiply_adds, 0);
    atomic_store(&runtime->other_work, 0);
    return self->task(self->state, runtime, index);
}

static sgb_status take_tasks(void *argument, size_t index, sgb_worker *worker)
{
    run *self = argument;
    sgb_context *context = worker->runtime->context;
    /* Where each thread has a subjob it keeps to that one, whose buffers are in its cache. */
    const bool is_one_each = self->subjobs->count == worker->runtime->threads;
    subjob *job = &self->subjobs->at[is_one_each ? worker->thread : index];
    for (size_t i; (i = atomic_fetch_add(&self->next, 1)) < self->count;) {
        SGB_TRY(sgb_poll(context));
        const sgb_status status = run_task(self, job, i);
        if (status != SGB_OK) {
            atomic_store(&self->next, self->count);
            if (job->context.memory_refused) {
                context->memory_refused = true;
            }
            return sgb_fail(context, status, "%s", job->context.message);
        }
    }
    return SGB_OK;
}

sgb_status sgb_subjobs_run(sgb_subjobs *subjobs, size_t count, double work, sgb_subtask *task,
                           void *state)
{
    sgb_runtime *runtime = subjobs->runtime;
    sgb_context *context = runtime->context;
    for (uint32_t i = 0; i < subjobs->count; i++) {
        subjobs->at[i].context.memory_limit = sgb_budget_left(context) / subjobs->count;
    }
    run self = {subjobs, task, state, count, 0};
    sgb_status status = SGB_OK;
    if (subjobs->count == 1) {
        status = take_tasks(&self, 0, sgb_main_worker(runtime));
    } else {
        status = sgb_parallel_for(runtime, "subjobs", SGB_MIN(subjobs->count, count),
                                  (double)count * (work + LEAST_TASK_WORK), take_tasks, &self);
    }
    size_t sum = atomic_load(&context->memory_used);
    for (uint32_t i = 0; i < subjobs->count; i++) {
        const size_t own = atomic_load(&subjobs->at[i].context.memory_peak);
        sum += own;
        subjobs->peak = SGB_MAX(subjobs->peak, own);
    }
    atomic_store(&context->memory_peak, SGB_MAX(sum, atomic_load(&context->memory_peak)));
    return status;
}
