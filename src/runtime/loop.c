/* Loops and forks: independent tasks, claimed in batches. */
#include "runtime/team.h"

/* Ten microseconds of the product kernel, beside which taking a crew's lock is cheap while at most
 * eight threads share it. A larger crew has larger batches in proportion. */
static const double BATCH_WORK = 1e6;
static const double THREADS_PER_LOCK = 8;

/* Estimates of work are rough, so in a shared loop each thread is left this many batches. */
enum {
    BATCHES_PER_THREAD = 16
};

typedef struct loop {
    sgb_task_source source; /* first, so that each pointer converts to the other */
    const sgb_layout *layout;
    sgb_task *task;
    void *argument;
    size_t batch;
} loop;

/* The next index with the same owner. */
static size_t successor(const loop *self, uint32_t node, size_t index)
{
    return self->source.nodes == 1 ? index + 1 : sgb_next_block(self->layout, node, index + 1);
}

static size_t count_batches(const sgb_share *share, size_t enough)
{
    const size_t batch = ((const loop *)share->source)->batch;
    return share->left >= enough * batch ? enough : (share->left + batch - 1) / batch;
}

/* A batch is the node's indices within a range. */
static bool claim_batch(sgb_share *share, sgb_ticket *ticket)
{
    const loop *self = (const loop *)share->source;
    const size_t taken = SGB_MIN(self->batch, share->left);
    ticket->span.index = share->next;
    ticket->rivals = self->source.count;
    for (size_t i = 0; i < taken; i++) {
        share->next = successor(self, share->node, share->next);
    }
    ticket->end = share->next;
    share->left -= taken;
    share->fraction += (double)taken / (double)self->source.count;
    return true;
}

static sgb_status run_batch(sgb_task_source *source, const sgb_ticket *ticket, sgb_worker *worker)
{
    const loop *self = (const loop *)source;
    for (size_t index = ticket->span.index; index < ticket->end;
         index = successor(self, ticket->node, index)) {
        SGB_TRY(sgb_poll(worker->runtime->context));
        SGB_TRY(self->task(self->argument, index, worker));
    }
    return SGB_OK;
}

static loop make_loop(const char *name, size_t count, sgb_task *task, void *argument)
{
    return (loop){.source = {.count_ready = count_batches,
                             .claim = claim_batch,
                             .run = run_batch,
                             .name = name,
                             .count = count,
                             .nodes = 1},
                  .task = task,
                  .argument = argument,
                  .batch = 1};
}

sgb_status sgb_parallel_for(sgb_runtime *runtime, const char *name, size_t count, double work,
                            sgb_task *task, void *argument)
{
    if (count == 0) {
        return SGB_OK;
    }
    loop self = make_loop(name, count, task, argument);
    SGB_TRY(sgb_team_enlist(runtime, &self.source, work));
    self.layout = &runtime->team->layout;

    const double crew = (double)runtime->threads / self.source.nodes;
    const double batch_work = BATCH_WORK * SGB_MAX(crew / THREADS_PER_LOCK, 1);
    const size_t most =
        self.source.shared ? count / ((size_t)runtime->threads * BATCHES_PER_THREAD) : count;
    const double wanted = (double)count * batch_work / SGB_MAX(work, batch_work);
    self.batch = SGB_MAX(SGB_MIN((size_t)wanted, most), 1);
    return sgb_team_run(runtime, &self.source);
}

static bool can_be_joined(const sgb_member *member)
{
    return member->ticket != NULL && member->worker.runtime->team->region->shared;
}

size_t sgb_fork_threads(const sgb_worker *worker)
{
    const sgb_member *member = (const sgb_member *)worker;
    return can_be_joined(member) ? sgb_divide_up(worker->runtime->threads, member->ticket->rivals)
                                 : 1;
}

sgb_status sgb_fork(sgb_worker *worker, const char *name, size_t count, sgb_task *task,
                    void *argument)
{
    sgb_member *member = (sgb_member *)worker;
    loop self = make_loop(name, count, task, argument);
    if (count <= 1 || !can_be_joined(member)) {
        return run_batch(&self.source, &(sgb_ticket){.end = count}, worker);
    }
    return sgb_team_run_fork(member, &self.source);
}
