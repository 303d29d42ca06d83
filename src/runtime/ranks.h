/* Ranks are processes that work on one job. All of them run the same control flow on the same
 * input, and hold the same small matrices and the same counts of work.
 *
 * A function that is called collective must be called by every rank, in the same order, and by one
 * thread at a time. Each first checks that all ranks have come to the same call, so one that has
 * strayed causes an error and never a wrong answer. Without ranks they all do nothing, and succeed.
 *
 * A rank that fails just returns its status. The program then ends every rank, unless the failure
 * is a limit and happened inside an attempt. */
#ifndef SGB_RUNTIME_RANKS_H
#define SGB_RUNTIME_RANKS_H

#include "runtime/runtime.h"

struct sgb_pipeline;
struct sgb_worker;

/* How ranks communicate. The program supplies this, so that the library needs no MPI. */
typedef struct sgb_ranks {
    uint32_t rank, count;
    uint32_t on_machine;      /* the ranks that share this one's machine, itself included */
    uint32_t on_processors;   /* those of them that may run on the same processors */
    size_t least_dealt_bytes; /* a smaller matrix is held and worked on by every rank */

    /* Replaces each of at most SGB_MAX_MAXIMA values by its maximum over the ranks. It may have to
     * wait long, so it polls the context. */
    sgb_status (*maximum)(struct sgb_ranks *self, sgb_context *context, uint64_t *values,
                          size_t count);

    /* These are called only once every rank has arrived. */
    void (*broadcast)(struct sgb_ranks *self, void *data, size_t bytes, uint32_t root);
    void (*gather)(struct sgb_ranks *self, void *data, const size_t *offsets);

    /* The rest is the library's, and starts as zero. */
    uint64_t bytes_sent;     /* by all ranks together, counted once for each receiver */
    sgb_status interruption; /* another rank's limit, until this one has left the attempt too */
} sgb_ranks;

enum {
    SGB_MAX_MAXIMA = 4
};

static inline uint32_t sgb_own_rank(const sgb_runtime *runtime)
{
    return runtime->ranks != NULL ? runtime->ranks->rank : 0;
}

static inline uint32_t sgb_rank_count(const sgb_runtime *runtime)
{
    return runtime->ranks != NULL ? runtime->ranks->count : 1;
}

/* The column blocks that one of `step` ranks holds: first, first + step, and so on. The i-th of
 * them lies on the node of index i of a loop. */
typedef struct sgb_hand {
    size_t first, step;
} sgb_hand;

#define SGB_EVERY_BLOCK ((sgb_hand){0, 1})

static inline size_t sgb_hand_block(sgb_hand hand, size_t index)
{
    return hand.first + index * hand.step;
}

/* How many of so many blocks are in the hand. */
static inline size_t sgb_hand_size(sgb_hand hand, size_t blocks)
{
    return (blocks + hand.step - 1 - hand.first) / hand.step;
}

/* Collective: copies the root's bytes to all. Every rank gives the same length. */
sgb_status sgb_broadcast(sgb_runtime *runtime, void *data, size_t bytes, uint32_t root);

/* Collective: rank r has filled `data` from offsets[r] to offsets[r + 1], and all get all of it. */
sgb_status sgb_all_gather(sgb_runtime *runtime, void *data, const size_t *offsets);

/* The same, where every rank has `bytes` of it. */
sgb_status sgb_all_gather_equal(sgb_runtime *runtime, void *data, size_t bytes);

/* Collective: replaces the value by its maximum over the ranks. */
sgb_status sgb_maximum(sgb_runtime *runtime, uint64_t *value);

/* Collective: sgb_run_pipeline on blocks that are dealt to the ranks. Each rank factors and updates
 * its own. It is shown the others' panels in their turn, through `adopt`. */
typedef void sgb_adoption(void *argument, const void *panel, struct sgb_worker *worker);
sgb_status sgb_run_dealt_pipeline(sgb_runtime *runtime, const struct sgb_pipeline *pipeline,
                                  sgb_adoption *adopt);

/* The runtime's two counts at some moment. */
typedef struct sgb_counts {
    uint64_t multiply_adds, other_work;
} sgb_counts;

static inline sgb_counts sgb_counts_now(sgb_runtime *runtime)
{
    return (sgb_counts){atomic_load(&runtime->multiply_adds), atomic_load(&runtime->other_work)};
}

/* Collective, after work that was shared out: adds what the other ranks have counted since. */
sgb_status sgb_add_up_counts(sgb_runtime *runtime, sgb_counts since);

/* Whether the job may go on in another way. A step that the budget refused may fit another
 * algorithm. One that the system refused leaves nothing to rely on. */
static inline bool sgb_is_limit(const sgb_context *context, sgb_status status)
{
    return status == SGB_LIMIT || (status == SGB_OUT_OF_MEMORY && !context->memory_refused);
}

/* An attempt is work whose limits the caller survives, and which may meet one on some ranks only:
 *
 *     sgb_attempt attempt;
 *     SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
 *     const sgb_status status = sgb_attempt_end(runtime, &attempt, work(runtime));
 *
 * Both calls are collective. After a limit on any rank, every rank has its status and message.
 * After that or success, all have the largest of their counts. Other failures pass through. */
typedef enum sgb_company {
    SGB_TOGETHER,
    SGB_ALONE, /* the runtime has no ranks meanwhile, so each may do as it likes */
} sgb_company;

typedef struct sgb_attempt {
    sgb_ranks *ranks;
} sgb_attempt;

sgb_status sgb_attempt_begin(sgb_runtime *runtime, sgb_attempt *attempt, sgb_company company);
sgb_status sgb_attempt_end(sgb_runtime *runtime, const sgb_attempt *attempt, sgb_status status);

#endif
