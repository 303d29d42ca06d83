/* The OpenMP parallel region in which a team's threads live.
 *
 * A thread of our own opens it, and is its thread 0. OpenMP's pool and settings belong to the
 * thread that opens a region, so the caller's are left alone, and none is left behind for a later
 * fork. */
#ifndef SGB_RUNTIME_OPENMP_H
#define SGB_RUNTIME_OPENMP_H

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "runtime/machine/limits.h"

typedef struct sgb_openmp {
    /* What each thread does once it is let in. */
    void (*live)(void *argument, uint32_t thread);
    void *argument;
    sgb_cpus *masks; /* if not NULL, each thread notes here where OpenMP has bound it */

    /* The rest starts as zero. */
    uint32_t wanted;  /* threads, within OpenMP's limits; 0 before the region is opened */
    uint32_t allowed; /* of those, by the system */
    atomic_uint size; /* of the region; 0 if there is none */
    uint32_t relays;  /* threads that have passed on the job of opening it */
    bool is_opening, has_entered;
    pthread_t host;
    sem_t arrivals, gate;
} sgb_openmp;

/* Opens a region of 2 to `threads` threads, which wait to be let in, or else none. The caller
 * goes on meanwhile, and awaits the outcome before it reads or uses the region. */
void sgb_openmp_open(sgb_openmp *region, uint32_t threads);
void sgb_openmp_await(sgb_openmp *region);
void sgb_openmp_let_in(sgb_openmp *region);

/* Waits for every `live` to return. Threads that were never let in end without calling it. */
void sgb_openmp_close(sgb_openmp *region);

/* What the environment says about binding threads, and about how they wait. */
typedef enum sgb_openmp_wish {
    SGB_OPENMP_UNSAID,
    SGB_OPENMP_YES,
    SGB_OPENMP_NO,
} sgb_openmp_wish;

sgb_openmp_wish sgb_openmp_binds(void);
sgb_openmp_wish sgb_openmp_spins(void);

#endif
