/* Right-looking elimination with look-ahead. Blocks stay with their owners; a factored panel is
 * what travels, and its hand-over from node to node is `run_step` below. */
#include <string.h>

#include "runtime/team.h"

/* Panels in flight. Two allow look-ahead; two more absorb a slow update without a stall. */
enum {
    WINDOW = 4
};

typedef enum action {
    FACTOR,
    COPY,
    UPDATE
} action;

typedef struct block {
    size_t applied;   /* the panels that have updated it */
    size_t last_task; /* on it, as an id in the trace */
    uint32_t owner;
    bool busy;
} block;

/* One node's copy of one panel. */
typedef struct replica {
    void *data;
    size_t task; /* that filled it, as an id in the trace */
    enum {
        ABSENT,
        COPYING,
        PRESENT
    } state;
} replica;

/* Panel k lives in slot k % window until every later block has had it. */
typedef struct slot {
    size_t bytes, updates_left;
} slot;

typedef struct elimination {
    sgb_source source; /* first, so that each pointer converts to the other */
    const sgb_pipeline *pipeline;
    size_t window, factored;
    block *blocks;
    replica *replicas; /* window by nodes */
    slot slots[WINDOW];
} elimination;

static replica *replica_of(const elimination *self, size_t panel, uint32_t node)
{
    return &self->replicas[panel % self->window * self->source.nodes + node];
}

/* Whether block `index` can take its next step: to be factored, or to receive its next panel. */
static bool is_ready(const elimination *self, size_t index)
{
    const block *target = &self->blocks[index];
    if (target->busy) {
        return false;
    }
    if (target->applied == index) {
        return self->slots[index % self->window].updates_left == 0;
    }
    return target->applied < self->factored &&
           replica_of(self, target->applied, target->owner)->state != COPYING;
}

/* The block to be factored next comes first, which is the look-ahead. After it comes the one that
 * lags most, so that the oldest panel retires. Returns the number of blocks if none is ready. */
static size_t choose_block(const elimination *self, uint32_t node)
{
    const size_t count = self->pipeline->blocks;
    size_t best = count;
    for (size_t index = self->factored; index < count; index++) {
        if (self->blocks[index].owner == node &&
            (best == count || self->blocks[index].applied < self->blocks[best].applied) &&
            is_ready(self, index)) {
            best = index;
            if (index == self->factored) {
                break;
            }
        }
    }
    return best;
}

static bool claim_step(sgb_source *source, uint32_t node, sgb_ticket *ticket)
{
    elimination *self = (elimination *)source;
    const size_t index = choose_block(self, node);
    if (index == self->pipeline->blocks) {
        return false;
    }
    block *target = &self->blocks[index];
    const size_t panel = target->applied;
    replica *local = replica_of(self, panel, node);
    target->busy = true;
    ticket->span.index = index;
    ticket->urgent = index == self->factored;
    if (panel == index) {
        ticket->action = FACTOR;
        ticket->span.name = "factor";
        ticket->span.after[0] = target->last_task;
        source->exhausted = index + 1 == self->pipeline->blocks;
    } else if (local->state == ABSENT) {
        ticket->action = COPY;
        ticket->span.name = "copy panel";
        ticket->span.after[0] = self->blocks[panel].last_task;
        local->state = COPYING;
    } else {
        ticket->action = UPDATE;
        ticket->span.name = "update";
        ticket->span.after[0] = target->last_task;
        ticket->span.after[1] = local->task;
    }
    return true;
}

static sgb_status run_step(sgb_source *source, const sgb_ticket *ticket, sgb_worker *worker)
{
    elimination *self = (elimination *)source;
    const sgb_pipeline *pipeline = self->pipeline;
    const size_t index = ticket->span.index;
    const size_t panel = self->blocks[index].applied;
    size_t *bytes = &self->slots[panel % self->window].bytes;
    void *local = replica_of(self, panel, ticket->node)->data;
    if (ticket->action == FACTOR) {
        *bytes = 0;
        return pipeline->factor(pipeline->argument, index, local, bytes, worker);
    }
    if (ticket->action == COPY) {
        memcpy(local, replica_of(self, panel, self->blocks[panel].owner)->data, *bytes);
        return SGB_OK;
    }
    return pipeline->update(pipeline->argument, index, panel, local, worker);
}

/* The share of the work that one step with this panel is, if the matrix is about square: there are
 * n - k such steps, each on rows in proportion to n - k. */
static double share_of_step(const elimination *self, size_t panel)
{
    const double n = (double)self->pipeline->blocks;
    return (n - (double)panel) / (n * (n + 1) * (2 * n + 1) / 6);
}

static bool finish_step(sgb_source *source, const sgb_ticket *ticket)
{
    elimination *self = (elimination *)source;
    block *target = &self->blocks[ticket->span.index];
    const size_t panel = target->applied;
    slot *held = &self->slots[panel % self->window];
    target->busy = false;
    if (ticket->action != COPY) {
        target->last_task = ticket->span.id;
        source->fraction += share_of_step(self, panel);
    }
    if (ticket->action == UPDATE) {
        target->applied++;
        return --held->updates_left == 0;
    }
    if (ticket->action == FACTOR) {
        held->updates_left = self->pipeline->blocks - ++self->factored;
        for (uint32_t node = 0; node < source->nodes; node++) {
            replica_of(self, panel, node)->state = ABSENT;
        }
    }
    replica *local = replica_of(self, panel, ticket->node);
    local->state = PRESENT;
    local->task = ticket->span.id;
    return true;
}

static void elimination_clear(elimination *self)
{
    for (size_t i = 0; self->replicas != NULL && i < self->window * self->source.nodes; i++) {
        sgb_free(self->replicas[i].data);
    }
    sgb_free(self->replicas);
    sgb_free(self->blocks);
}

sgb_status sgb_run_pipeline(sgb_runtime *runtime, const sgb_pipeline *pipeline)
{
    if (pipeline->blocks == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(elimination) self = {
        .source = {.claim = claim_step, .run = run_step, .finish = finish_step, .name = "pipeline"},
        .pipeline = pipeline};
    SGB_TRY(sgb_team_enlist(runtime, &self.source, pipeline->work));
    const uint32_t nodes = self.source.nodes;
    self.window = self.source.shared ? SGB_MIN(pipeline->blocks, (size_t)WINDOW) : 1;

    SGB_TRY(SGB_NEW(runtime->context, &self.blocks, pipeline->blocks));
    for (size_t index = 0; nodes > 1 && index < pipeline->blocks; index++) {
        self.blocks[index].owner = sgb_block_owner(&runtime->team->layout, index);
    }
    SGB_TRY(SGB_NEW(runtime->context, &self.replicas, self.window * nodes));
    for (size_t i = 0; i < self.window * nodes; i++) {
        self.replicas[i].data =
            sgb_allocate_on_node(runtime, (uint32_t)(i % nodes), pipeline->panel_capacity, 1);
        if (self.replicas[i].data == NULL) {
            return SGB_OUT_OF_MEMORY;
        }
    }
    return sgb_team_run(runtime, &self.source);
}
