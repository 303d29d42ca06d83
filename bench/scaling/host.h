/* What a scaling study needs to know of the machine: its memory's speed, and who else is using it.
 */
#ifndef SGB_BENCH_SCALING_HOST_H
#define SGB_BENCH_SCALING_HOST_H

#include "base/context.h"

/* The bytes that so many threads read and write in a second, copying more than the caches hold. */
sgb_status sgb_measure_bandwidth(sgb_context *context, uint32_t threads, double *bandwidth);

/* A moment, in seconds since some earlier one. */
typedef struct sgb_usage {
    double clock;
    double foreign; /* spent on the processors that we may use, but not by this process */
} sgb_usage;

/* Time that a hypervisor has taken away counts as foreign. Without /proc/stat, that is NAN. */
sgb_usage sgb_usage_now(void);

#endif
