/* The energy that a machine's processors and memory use, from Linux's powercap counters (RAPL). */
#ifndef SGB_BENCH_RATING_ENERGY_H
#define SGB_BENCH_RATING_ENERGY_H

#include <pthread.h>
#include <semaphore.h>

#include "base/context.h"

typedef struct sgb_energy_meter {
    struct sgb_energy_zone *zones;
    size_t count;

    /* The counters wrap within minutes, so a thread reads them meanwhile. */
    bool is_running;
    pthread_t reader;
    sem_t stop;
} sgb_energy_meter;

/* Reads /sys under `root`, which is "" outside tests. The meter stays at one address. It is no
 * failure if there is nothing to read. */
sgb_status sgb_energy_meter_start(sgb_context *context, sgb_energy_meter *meter, const char *root);

/* The joules since the start, or NAN unless the kernel has let every counter be read. */
double sgb_energy_meter_stop(sgb_energy_meter *meter);
void sgb_energy_meter_clear(sgb_energy_meter *meter);

#endif
