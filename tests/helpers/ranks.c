#include "helpers/ranks.h"

#include <flint/flint.h>
#include <pthread.h>
#include <string.h>

#include "helpers/test.h"

typedef struct exchange {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint32_t count, waiting;
    size_t round;
    bool is_deserted; /* a rank has returned */
    void *shown[TEST_MAX_RANKS];
    test_rank_job *job;
    void *argument;
} exchange;

typedef struct member {
    sgb_ranks ranks; /* first, so that each pointer converts to the other */
    exchange *shared;
    pthread_t thread;
    sgb_status status;
} member;

/* False if some rank will never come. */
static bool wait_for_all(exchange *shared)
{
    pthread_mutex_lock(&shared->lock);
    const size_t round = shared->round;
    if (!shared->is_deserted && ++shared->waiting == shared->count) {
        shared->waiting = 0;
        shared->round++;
        pthread_cond_broadcast(&shared->changed);
    }
    while (shared->round == round && !shared->is_deserted) {
        pthread_cond_wait(&shared->changed, &shared->lock);
    }
    const bool met = shared->round != round;
    pthread_mutex_unlock(&shared->lock);
    return met;
}

/* The others may read the data until the next wait. */
static bool show(sgb_ranks *ranks, void *data)
{
    exchange *shared = ((member *)ranks)->shared;
    shared->shown[ranks->rank] = data;
    return wait_for_all(shared);
}

static sgb_status maximum(sgb_ranks *ranks, sgb_context *context, uint64_t *values, size_t count)
{
    exchange *shared = ((member *)ranks)->shared;
    uint64_t own[SGB_MAX_MAXIMA];
    memcpy(own, values, count * sizeof *own);
    if (!show(ranks, own)) {
        return sgb_fail(context, SGB_CANCELLED, "another rank has ended");
    }
    for (uint32_t r = 0; r < ranks->count; r++) {
        for (size_t i = 0; i < count; i++) {
            values[i] = SGB_MAX(values[i], ((const uint64_t *)shared->shown[r])[i]);
        }
    }
    wait_for_all(shared);
    return SGB_OK;
}

static void broadcast(sgb_ranks *ranks, void *data, size_t bytes, uint32_t root)
{
    exchange *shared = ((member *)ranks)->shared;
    if (show(ranks, data) && ranks->rank != root && bytes > 0) {
        memcpy(data, shared->shown[root], bytes);
    }
    wait_for_all(shared);
}

static void gather(sgb_ranks *ranks, void *data, const size_t *offsets)
{
    for (uint32_t r = 0; r < ranks->count; r++) {
        broadcast(ranks, (char *)data + offsets[r], offsets[r + 1] - offsets[r], r);
    }
}

static void *run_member(void *argument)
{
    member *self = argument;
    exchange *shared = self->shared;
    self->status = shared->job(&self->ranks, shared->argument);
    flint_cleanup();
    pthread_mutex_lock(&shared->lock);
    shared->is_deserted = true;
    pthread_cond_broadcast(&shared->changed);
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

void test_run_on_ranks(uint32_t count, test_rank_job *job, void *argument, sgb_status *statuses)
{
    exchange shared = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, count, .job = job,
                       .argument = argument};
    member members[TEST_MAX_RANKS];
    assert_in_range(count, 1, TEST_MAX_RANKS);
    for (uint32_t r = 0; r < count; r++) {
        members[r] = (member){
            {r, count, count, count, .maximum = maximum, .broadcast = broadcast, .gather = gather},
            .shared = &shared};
        assert_int_equal(pthread_create(&members[r].thread, NULL, run_member, &members[r]), 0);
    }
    for (uint32_t r = 0; r < count; r++) {
        pthread_join(members[r].thread, NULL);
        statuses[r] = members[r].status;
    }
}

sgb_runtime_options test_options_of_rank(sgb_ranks *ranks, size_t trial)
{
    const size_t kind = (ranks->rank + trial) % 3;
    return (sgb_runtime_options){.threads = (uint32_t[]){1, 3, 4}[kind],
                                 .eager = true,
                                 .topology = kind == 2 ? "package:2 [numa] core:2 pu:1" : NULL,
                                 .ranks = ranks};
}
