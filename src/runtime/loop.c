/* Loops and forks: independent tasks, claimed in batches. */
#include "runtime/team.h"

/* Ten microseconds of the product kernel, beside which taking the team's lock is cheap. */
static const double BATCH_WORK = 1e6;

/* Estimates of work are rough, so each thread is left at least this many batches. */
enum {
    BATCHES_PER_THREAD = 16
};

typedef struct loop {
    sgb_source source; /* first, so that each pointer converts to the other */
    const sgb_layout *layout;
    sgb_task *task;
    void *argument;
    size_t count, claimed, batch;
    size_t *cursors; /* each node has claimed its indices below its cursor */
} loop;

static bool belongs(const loop *self, size_t index, uint32_t node)
{
    return self->source.nodes == 1 || sgb_block_owner(self->layout, index) == node;
}

/* A batch is the node's indices within a range. */
static bool claim_batch(sgb_source *source, uint32_t node, sgb_ticket *ticket)
{
    loop *self = (loop *)source;
    size_t index = self->cursors[node];
    size_t taken = 0;
    for (; index < self->count && taken < self->batch; index++) {
        if (belongs(self, index, node) && taken++ == 0) {
            ticket->span.index = index;
        }
    }
    ticket->end = self->cursors[node] = index;
    source->fraction = (double)self->claimed / (double)self->count;
    self->claimed += taken;
    source->exhausted = self->claimed == self->count;
    return taken > 0;
}

static sgb_status run_batch(sgb_source *source, const sgb_ticket *ticket, sgb_worker *worker)
{
    const loop *self = (const loop *)source;
    for (size_t index = ticket->span.index; index < ticket->end; index++) {
        if (belongs(self, index, ticket->node)) {
            SGB_TRY(sgb_poll(worker->runtime->context));
            SGB_TRY(self->task(self->argument, index, worker));
        }
    }
    return SGB_OK;
}

static loop make_loop(const char *name, size_t count, sgb_task *task, void *argument,
                      size_t *cursor)
{
    return (loop){.source = {.claim = claim_batch, .run = run_batch, .name = name, .nodes = 1},
                  .task = task,
                  .argument = argument,
                  .count = count,
                  .batch = 1,
                  .cursors = cursor};
}

sgb_status sgb_parallel_for(sgb_runtime *runtime, const char *name, size_t count, double work,
                            sgb_task *task, void *argument)
{
    if (count == 0) {
        return SGB_OK;
    }
    size_t cursor = 0;
    loop self = make_loop(name, count, task, argument, &cursor);
    SGB_TRY(sgb_team_enlist(runtime, &self.source, work));

    const size_t most = count / ((size_t)runtime->threads * BATCHES_PER_THREAD);
    const double wanted = (double)count * BATCH_WORK / SGB_MAX(work, BATCH_WORK);
    self.batch = SGB_MAX(SGB_MIN((size_t)wanted, most), 1);

    SGB_SCRATCH size_t *cursors = NULL;
    if (self.source.nodes > 1) {
        SGB_TRY(SGB_NEW(runtime->context, &cursors, self.source.nodes));
        self.cursors = cursors;
        self.layout = &runtime->team->layout;
    }
    return sgb_team_run(runtime, &self.source);
}

sgb_status sgb_fork(sgb_worker *worker, const char *name, size_t count, sgb_task *task,
                    void *argument)
{
    sgb_member *member = (sgb_member *)worker;
    size_t cursor = 0;
    loop self = make_loop(name, count, task, argument, &cursor);
    if (count <= 1 || member->ticket == NULL || !worker->runtime->team->region->shared) {
        return run_batch(&self.source, &(sgb_ticket){.end = count}, worker);
    }
    return sgb_team_run_fork(member, &self.source);
}
