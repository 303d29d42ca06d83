/* A thread that makes a rank's collective calls while the others work. MPI moves data only while it
 * is being called, so without one a message would wait for both ends to finish their tasks.
 *
 * Its errands are numbered from 0, and run in that order on every rank. Until the courier is
 * cleared, no other thread makes a collective call. */
#ifndef SGB_RUNTIME_COURIER_H
#define SGB_RUNTIME_COURIER_H

#include <pthread.h>

#include "base/context.h"

typedef sgb_status sgb_errand(void *argument, size_t number);

/* All zeros has not been started. */
typedef struct sgb_courier {
    sgb_errand *errand;
    void *argument;
    pthread_t thread;
    bool has_thread;

    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t allowed;
    atomic_size_t done;
    sgb_status status; /* of the first errand that failed, which is the last to run */
    bool is_dismissed;
} sgb_courier;

/* `count` is the number of errands. A single one overlaps nothing and gets no thread. Without a
 * thread, which the system may also refuse, an errand runs when it is awaited. */
void sgb_courier_start(sgb_courier *courier, size_t count, sgb_errand *errand, void *argument);

/* Waits for the errand under way, and drops the rest. */
void sgb_courier_clear(sgb_courier *courier);

/* Lets the errands below `end` run. It never waits for one, and is safe on any thread. */
void sgb_courier_allow(sgb_courier *courier, size_t end);

/* Waits for an errand that is allowed, or is about to be. For one thread at a time. */
sgb_status sgb_courier_await(sgb_courier *courier, size_t number);

static inline bool sgb_courier_has_done(const sgb_courier *courier, size_t number)
{
    return number < courier->done;
}

#endif
