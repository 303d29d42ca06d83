#include "runtime/crew.h"

void sgb_crew_init(sgb_crew *crew, bool alone)
{
    crew->alone = alone;
    crew->lock = (pthread_mutex_t)PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
    TAILQ_INIT(&crew->queue);
}

void sgb_crew_clear(sgb_crew *crew)
{
    pthread_mutex_destroy(&crew->lock);
}

void sgb_crew_lock(sgb_crew *crew)
{
    pthread_mutex_lock(&crew->lock);
}

/* Lets go of the lock, and wakes that many sleepers. */
static void unlock_and_wake(sgb_crew *crew, uint32_t count)
{
    sgb_sleeper *woken = crew->sleepers;
    for (uint32_t i = 0; i < count; i++) {
        crew->sleepers = crew->sleepers->next;
    }
    if (count > 0) {
        crew->asleep -= count;
        crew->coming += count;
    }
    pthread_mutex_unlock(&crew->lock);
    for (uint32_t i = 0; i < count; i++) {
        sgb_sleeper *next = woken->next;
        sem_post(&woken->alarm);
        woken = next;
    }
}

/* The sleepers to wake, so that `wanted` threads are on their way. */
static uint32_t shortfall(const sgb_crew *crew, uint32_t wanted)
{
    const uint32_t asleep = crew->asleep;
    return wanted > crew->coming ? SGB_MIN(wanted - crew->coming, asleep) : 0;
}

void sgb_crew_unlock(sgb_crew *crew, uint32_t most)
{
    if (crew->alone && crew->sleepers == NULL) { /* nobody would read the count */
        pthread_mutex_unlock(&crew->lock);
        return;
    }
    const uint32_t idle = crew->coming + crew->asleep, enough = idle + SGB_FAN_OUT;
    uint32_t ready = 0;
    bool urgent = false;
    for (const sgb_share *share = TAILQ_FIRST(&crew->queue); share != NULL && ready < enough;
         share = TAILQ_NEXT(share, link)) {
        if (share->source->status == SGB_OK) {
            const size_t count = share->source->count_ready(share, enough - ready);
            ready += (uint32_t)SGB_MIN(count, enough - ready);
            urgent |= share->source->urgent;
        }
    }
    /* Only a change is written, so the line stays in the caches of the other nodes. */
    const uint32_t surplus = ready - SGB_MIN(ready, idle);
    if (crew->surplus != surplus) {
        crew->surplus = surplus;
    }
    if (crew->urgent != urgent) {
        crew->urgent = urgent;
    }
    const uint32_t missing = shortfall(crew, ready);
    unlock_and_wake(crew, SGB_MIN(missing, most));
}

void sgb_crew_add_sleeper(sgb_crew *crew, sgb_sleeper *sleeper)
{
    sgb_sleeper **link = &crew->sleepers;
    if (*link != NULL && (*link)->first) {
        link = &(*link)->next;
    }
    sleeper->next = *link;
    *link = sleeper;
    crew->asleep++;
}

void sgb_await_alarm(sgb_sleeper *sleeper, double spin_seconds)
{
    const double end = sgb_clock() + spin_seconds;
    while (sgb_clock() < end) {
        if (sem_trywait(&sleeper->alarm) == 0) {
            return;
        }
    }
    while (sem_wait(&sleeper->alarm) != 0) { /* a signal handler ran */
    }
}

void sgb_crew_sleep(sgb_crew *crew, sgb_sleeper *sleeper, double spin_seconds)
{
    sgb_await_alarm(sleeper, spin_seconds);
    sgb_crew_lock(crew);
    crew->coming--;
}

uint32_t sgb_crew_wake(sgb_crew *crew, uint32_t wanted)
{
    sgb_crew_lock(crew);
    const uint32_t count = shortfall(crew, wanted), coming = crew->coming + count;
    unlock_and_wake(crew, count);
    return SGB_MIN(coming, wanted);
}

void sgb_crew_wake_first(sgb_crew *crew)
{
    sgb_crew_lock(crew);
    unlock_and_wake(crew, crew->sleepers != NULL && crew->sleepers->first);
}
