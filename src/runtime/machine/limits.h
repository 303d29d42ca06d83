/* What the process may use. It takes a few small reads, and no topology. */
#ifndef SGB_RUNTIME_MACHINE_LIMITS_H
#define SGB_RUNTIME_MACHINE_LIMITS_H

#include <sched.h>
#include <stddef.h>
#include <stdint.h>

/* A mask as wide as the largest that Linux can be configured for. */
typedef struct sgb_cpus {
    cpu_set_t set[8192 / CPU_SETSIZE];
} sgb_cpus;

/* Fills in the processors that this thread's job may run on, and returns how many, at least 1. */
uint32_t sgb_allowed_cpus(sgb_cpus *cpus);

/* These two read /proc and /sys/fs/cgroup under `root`, which is "" outside tests. They take the
 * tightest limit of the process's cgroup and its ancestors, in version 1 or 2. */

/* The CPU quota in processors, rounded up; UINT32_MAX for none. */
uint32_t sgb_cpu_quota(const char *root);

/* The bytes that both machine and cgroups have free, counting file cache as free. */
size_t sgb_free_memory(const char *root);

#endif
