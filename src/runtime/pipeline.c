/* Right-looking elimination with look-ahead. Blocks stay with their owners; a factored panel is
 * what travels, and its hand-over from node to node is `run_step` below.
 * Between ranks a courier broadcasts it, as soon as it is factored and the others have room for it.
 * On each of those, a task of the next block takes it in once that has had the earlier panels.
 * A block or replica is under the lock of its node, and what the nodes have in common is atomic. */
#include <string.h>

#include "runtime/courier.h"
#include "runtime/ranks.h"
#include "runtime/team.h"

/* Panels in flight. Two allow look-ahead; two more absorb a slow update without a stall. Ranks are
 * there to save memory, and make do with two. */
enum {
    WINDOW = 4,
    WINDOW_OF_RANKS = 2,
};

typedef enum action {
    FACTOR,
    RECEIVE,
    COPY,
    UPDATE
} action;

/* One of this rank's blocks. */
typedef struct block {
    alignas(SGB_CACHE_LINE) size_t applied; /* the panels that have updated it */
    size_t last_task;                       /* on it, as an id in the trace */
    size_t next;                            /* the next block with the same owner */
    uint32_t owner;
    bool busy;
} block;

/* One node's copy of one panel. */
typedef struct replica {
    void *data;
    size_t panel; /* that it holds; SIZE_MAX at first */
    size_t task;  /* that filled it, as an id in the trace */
    bool copying;
} replica;

/* Panel k lives in slot k % window until every later block has had it. */
typedef struct slot {
    alignas(SGB_CACHE_LINE) atomic_size_t updates_left;
    size_t bytes;
    uint32_t node; /* that had it first */
    size_t task;   /* that brought it there, as an id in the trace */
} slot;

typedef struct elimination {
    sgb_task_source source; /* first, so that each pointer converts to the other */
    const sgb_pipeline *pipeline;
    sgb_runtime *runtime;
    sgb_hand hand;
    sgb_adoption *adopt;
    size_t window;          /* a power of two */
    atomic_size_t factored; /* panels that this rank has made or taken in */
    atomic_size_t retired;  /* those of them that all its blocks have had */
    sgb_courier courier;    /* errand k broadcasts panel k */
    block *blocks;
    replica *replicas; /* nodes by window */
    slot slots[WINDOW];
} elimination;

static size_t slot_of(const elimination *self, size_t panel)
{
    return panel & (self->window - 1);
}

static replica *replica_of(const elimination *self, size_t panel, uint32_t node)
{
    return &self->replicas[node * self->window + slot_of(self, panel)];
}

/* Whether this is the rank's first block that has not been factored. */
static bool is_next(const elimination *self, size_t index, size_t factored)
{
    return sgb_hand_block(self->hand, index) - factored < self->hand.step;
}

/* Whether a block can take its next step: to make or receive the next panel, or to be updated. */
static bool is_ready(const elimination *self, size_t index)
{
    const block *target = &self->blocks[index];
    if (target->busy) {
        return false;
    }
    const size_t panel = target->applied;
    if (panel == self->factored) {
        return is_next(self, index, panel) && self->slots[slot_of(self, panel)].updates_left == 0;
    }
    return !replica_of(self, panel, target->owner)->copying;
}

/* The blocks that need a panel from another node have one task between them, which is to copy it.
 */
static size_t count_steps(const sgb_share *share, size_t enough)
{
    const elimination *self = (const elimination *)share->source;
    bool wanted[WINDOW] = {false};
    size_t count = 0;
    for (size_t index = share->next; index < self->source.count && count < enough;
         index = self->blocks[index].next) {
        const size_t panel = self->blocks[index].applied;
        if (is_ready(self, index) && !wanted[slot_of(self, panel)]) {
            wanted[slot_of(self, panel)] = replica_of(self, panel, share->node)->panel != panel;
            count++;
        }
    }
    return count;
}

/* Whether a block's next step is to wait for another rank. */
static bool would_wait(const elimination *self, size_t index, size_t factored)
{
    return self->blocks[index].applied == factored &&
           sgb_hand_block(self->hand, index) != factored &&
           !sgb_courier_has_done(&self->courier, factored);
}

/* The block to be factored next comes first, which is the look-ahead. After it comes the one that
 * lags most, so that the oldest panel retires. Returns the number of blocks if none is ready. */
static size_t choose_block(const elimination *self, const sgb_share *share)
{
    const size_t count = self->source.count, factored = self->factored;
    size_t best = count;
    for (size_t index = share->next; index < count; index = self->blocks[index].next) {
        if ((best == count || self->blocks[index].applied < self->blocks[best].applied) &&
            is_ready(self, index)) {
            best = index;
            if ((is_next(self, index, factored) && !would_wait(self, index, factored)) ||
                self->blocks[index].applied + self->window <= factored) {
                break; /* no block lags by more than the window */
            }
        }
    }
    return best;
}

static bool claim_step(sgb_share *share, sgb_ticket *ticket)
{
    elimination *self = (elimination *)share->source;
    const size_t index = choose_block(self, share);
    if (index == self->source.count) {
        return false;
    }
    block *target = &self->blocks[index];
    const size_t panel = target->applied;
    replica *local = replica_of(self, panel, share->node);
    target->busy = true;
    ticket->span.index = index;
    ticket->urgent = is_next(self, index, self->factored);
    ticket->rivals = ticket->urgent ? 1 : share->left * self->source.nodes;
    if (panel == sgb_hand_block(self->hand, index)) {
        ticket->action = FACTOR;
        ticket->span.name = "factor";
        ticket->span.after[0] = target->last_task;
        share->next = target->next;
        share->left--;
    } else if (panel == self->factored) {
        ticket->action = RECEIVE;
        ticket->span.name = "receive panel";
        ticket->span.after[0] = target->last_task;
    } else if (local->panel != panel) {
        ticket->action = COPY;
        ticket->span.name = "copy panel";
        ticket->span.after[0] = self->slots[slot_of(self, panel)].task;
        local->copying = true;
    } else {
        ticket->action = UPDATE;
        ticket->span.name = "update";
        ticket->span.after[0] = target->last_task;
        ticket->span.after[1] = local->task;
    }
    return true;
}

/* A panel comes to a rank on the node of its first block that is not before it. */
static void *landing_of(const elimination *self, size_t panel)
{
    const size_t index = sgb_hand_size(self->hand, panel);
    return replica_of(self, panel, index < self->source.count ? self->blocks[index].owner : 0)
        ->data;
}

static sgb_status broadcast_panel(void *argument, size_t panel)
{
    elimination *self = argument;
    size_t *bytes = &self->slots[slot_of(self, panel)].bytes;
    const uint32_t root = (uint32_t)(panel % self->hand.step);
    SGB_TRY(sgb_broadcast(self->runtime, bytes, sizeof *bytes, root));
    return sgb_broadcast(self->runtime, landing_of(self, panel), *bytes, root);
}

/* The courier may go as far as this rank's next panel, and as there are free slots. */
static void send_courier(elimination *self)
{
    if (self->hand.step > 1) {
        const size_t unmade = sgb_hand_block(self->hand, sgb_hand_size(self->hand, self->factored));
        const size_t end = SGB_MIN(unmade, self->retired + self->window);
        sgb_courier_allow(&self->courier, SGB_MIN(end, self->pipeline->blocks));
    }
}

static sgb_status receive_panel(elimination *self, size_t panel, sgb_worker *worker)
{
    SGB_TRY(sgb_courier_await(&self->courier, panel));
    self->adopt(self->pipeline->argument, landing_of(self, panel), worker);
    return SGB_OK;
}

static sgb_status run_step(sgb_task_source *source, const sgb_ticket *ticket, sgb_worker *worker)
{
    elimination *self = (elimination *)source;
    const sgb_pipeline *pipeline = self->pipeline;
    const size_t panel = self->blocks[ticket->span.index].applied;
    slot *held = &self->slots[slot_of(self, panel)];
    void *local = replica_of(self, panel, ticket->node)->data;
    if (ticket->action == UPDATE) {
        return pipeline->update(pipeline->argument, sgb_hand_block(self->hand, ticket->span.index),
                                panel, local, worker);
    }
    if (ticket->action == COPY) {
        memcpy(local, replica_of(self, panel, held->node)->data, held->bytes);
        return SGB_OK;
    }
    if (ticket->action == RECEIVE) {
        return receive_panel(self, panel, worker);
    }
    held->bytes = 0;
    SGB_TRY(pipeline->factor(pipeline->argument, panel, local, &held->bytes, worker));
    const bool sends_it = self->hand.step > 1 && !self->courier.has_thread;
    return sends_it ? sgb_courier_await(&self->courier, panel) : SGB_OK;
}

/* The part of the work that one step with this panel is, if the matrix is about square: there are
 * n - k such steps, each on rows in proportion to n - k. */
static double fraction_of_step(const elimination *self, size_t panel)
{
    const double n = (double)self->pipeline->blocks;
    return (double)self->hand.step * (n - (double)panel) / (n * (n + 1) * (2 * n + 1) / 6);
}

static bool finish_step(sgb_share *share, const sgb_ticket *ticket)
{
    elimination *self = (elimination *)share->source;
    block *target = &self->blocks[ticket->span.index];
    const size_t panel = target->applied;
    slot *held = &self->slots[slot_of(self, panel)];
    target->busy = false;
    if (ticket->action == FACTOR || ticket->action == UPDATE) {
        target->last_task = ticket->span.id;
        share->fraction += fraction_of_step(self, panel);
    }
    if (ticket->action == UPDATE) {
        target->applied++;
        if (--held->updates_left > 0) {
            return false;
        }
        self->retired = panel + 1;
        send_courier(self);
        return true;
    }
    replica *local = replica_of(self, panel, share->node);
    local->panel = panel;
    local->task = ticket->span.id;
    local->copying = false;
    if (ticket->action != COPY) {
        held->node = share->node;
        held->task = ticket->span.id;
        held->updates_left = self->source.count - sgb_hand_size(self->hand, panel + 1);
        self->factored = panel + 1; /* last, since other nodes act on it at once */
        send_courier(self);
    }
    return ticket->action != COPY;
}

static void elimination_clear(elimination *self)
{
    sgb_courier_clear(&self->courier);
    for (size_t i = 0; self->replicas != NULL && i < self->window * self->source.nodes; i++) {
        sgb_free(self->replicas[i].data);
    }
    sgb_free(self->replicas);
    sgb_free(self->blocks);
}

/* The panels after this rank's last block have nothing to update here. */
static sgb_status receive_rest(elimination *self)
{
    const size_t end = self->pipeline->blocks;
    for (size_t panel = self->factored; panel < end; panel++) {
        sgb_courier_allow(&self->courier, panel + 1);
        SGB_TRY(receive_panel(self, panel, sgb_main_worker(self->runtime)));
    }
    return sgb_courier_await(&self->courier, end - 1);
}

static sgb_status allocate_replica(void *argument, size_t index, sgb_worker *worker)
{
    const elimination *self = argument;
    const size_t bytes =
        index % self->window < self->pipeline->blocks ? self->pipeline->panel_capacity : 0;
    replica *own = &self->replicas[index];
    own->panel = SIZE_MAX;
    own->data = sgb_allocate_on_node(worker->runtime, (uint32_t)(index / self->window), bytes, 1);
    return own->data != NULL ? sgb_fault_in(worker, own->data, bytes) : SGB_OUT_OF_MEMORY;
}

static sgb_status run_hand(sgb_runtime *runtime, const sgb_pipeline *pipeline, sgb_hand hand,
                           sgb_adoption *adopt)
{
    if (pipeline->blocks == 0) {
        return SGB_OK;
    }
    const size_t count = sgb_hand_size(hand, pipeline->blocks);
    SGB_SCOPED(elimination) self = {.source = {.count_ready = count_steps,
                                               .claim = claim_step,
                                               .run = run_step,
                                               .finish = finish_step,
                                               .name = "pipeline",
                                               .count = count},
                                    .pipeline = pipeline,
                                    .runtime = runtime,
                                    .hand = hand,
                                    .adopt = adopt};
    SGB_TRY(sgb_team_enlist(runtime, &self.source, pipeline->work / (double)hand.step));
    const sgb_layout *layout = &runtime->team->layout;
    const uint32_t nodes = self.source.nodes;
    self.window = hand.step > 1 ? WINDOW_OF_RANKS : self.source.shared ? WINDOW : 1;

    self.blocks = sgb_allocate_aligned(runtime->context, NULL, count, sizeof(block));
    if (self.blocks == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    for (size_t index = 0; index < count; index++) {
        block *target = &self.blocks[index];
        target->owner = nodes > 1 ? sgb_block_owner(layout, index) : 0;
        target->next = nodes > 1 ? sgb_next_block(layout, target->owner, index + 1) : index + 1;
    }
    SGB_TRY(SGB_NEW(runtime->context, &self.replicas, self.window * nodes));
    const double bytes = (double)(self.window * nodes) * (double)pipeline->panel_capacity;
    SGB_TRY(sgb_parallel_for(runtime, "allocate", self.window * nodes,
                             self.source.shared ? SGB_CLEARING_COST * bytes : 0, allocate_replica,
                             &self));
    if (hand.step > 1) {
        sgb_courier_start(&self.courier, pipeline->blocks, broadcast_panel, &self);
        send_courier(&self);
    }
    if (count > 0) {
        SGB_TRY(sgb_team_run(runtime, &self.source));
    }
    return hand.step > 1 ? receive_rest(&self) : SGB_OK;
}

sgb_status sgb_run_pipeline(sgb_runtime *runtime, const sgb_pipeline *pipeline)
{
    return run_hand(runtime, pipeline, SGB_EVERY_BLOCK, NULL);
}

sgb_status sgb_run_dealt_pipeline(sgb_runtime *runtime, const sgb_pipeline *pipeline,
                                  sgb_adoption *adopt)
{
    return run_hand(runtime, pipeline, (sgb_hand){sgb_own_rank(runtime), sgb_rank_count(runtime)},
                    adopt);
}
