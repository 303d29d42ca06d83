/* A crew is the threads of one NUMA node, with their queue of tasks. Each crew has its own lock, no
 * thread holds two, and a sleeping thread is woken singly, for a task that is ready. */
#ifndef SGB_RUNTIME_CREW_H
#define SGB_RUNTIME_CREW_H

#include <pthread.h>
#include <semaphore.h>
#include <stdalign.h>
#include <sys/queue.h>

#include "base/memory.h"
#include "runtime/machine/pages.h"
#include "runtime/source.h"

/* A thread wakes at most this many others, and each of those as many again. So 64 are running after
 * three rounds, and none is kept from its task for more than a few system calls. */
enum {
    SGB_FAN_OUT = 4
};

/* A thread, as its crew sees it. */
typedef struct sgb_sleeper {
    sem_t alarm;
    struct sgb_sleeper *next;
    bool first; /* to be woken, whenever it fell asleep; at most one in a crew */
} sgb_sleeper;

typedef struct sgb_crew {
    /* Written under the lock, and read by other crews without it. */
    struct {
        alignas(SGB_CACHE_LINE) atomic_uint asleep;
        atomic_uint surplus; /* ready tasks beyond one for each idle thread, up to SGB_FAN_OUT */
        atomic_bool urgent;  /* a piece of an urgent fork is ready */
    };

    alignas(SGB_CACHE_LINE) pthread_mutex_t lock;
    TAILQ_HEAD(, sgb_share) queue; /* urgent forks, the region, then other forks */
    sgb_sleeper *sleepers;         /* the latest first, since it may still be spinning */
    uint32_t coming;               /* threads that were woken, and have yet to take the lock */
    sgb_share region;              /* of the loop or pipeline under way */

    bool alone;               /* there is no other crew */
    sgb_allocator *arena;     /* NULL if memory is not bound */
    sgb_page_sampler sampler; /* in a traced job that places blocks, it stands before the arena */
} sgb_crew;

/* For a zeroed crew. */
void sgb_crew_init(sgb_crew *crew, bool alone);
void sgb_crew_clear(sgb_crew *crew);

void sgb_crew_lock(sgb_crew *crew);

/* Publishes the state of the queue, lets go of the lock, and wakes up to `most` of the sleepers for
 * whom there are tasks. */
void sgb_crew_unlock(sgb_crew *crew, uint32_t most);

/* Under the lock. The thread then lets go of it, and calls sgb_crew_sleep. */
void sgb_crew_add_sleeper(sgb_crew *crew, sgb_sleeper *sleeper);

/* Returns with the lock, once the thread has been woken. */
void sgb_crew_sleep(sgb_crew *crew, sgb_sleeper *sleeper, double spin_seconds);

/* Wakes sleepers until `wanted` threads are on their way, and returns how many of those are. */
uint32_t sgb_crew_wake(sgb_crew *crew, uint32_t wanted);

/* Wakes the thread that is marked as first, if it sleeps. */
void sgb_crew_wake_first(sgb_crew *crew);

/* Spins, then sleeps, until the alarm is posted. */
void sgb_await_alarm(sgb_sleeper *sleeper, double spin_seconds);

#endif
