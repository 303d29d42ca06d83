/* An instance made ready to run: its system, the file that every competitor reads, and the planted
 * solution, which only the runner sees. */
#ifndef SGB_BENCH_COMPETITORS_WORKLOAD_H
#define SGB_BENCH_COMPETITORS_WORKLOAD_H

#include "bench/competitors/benchmark.h"
#include "bench/competitors/launcher.h"
#include "system/system.h"

typedef struct sgb_workload {
    const sgb_instance *instance;
    sgb_system system;
    sgb_residue *planted; /* or NULL */
    sgb_path file;
    sgb_path peer_file; /* `file`, or a Laurent system's with a variable for each inverse */
} sgb_workload;

/* Generates or reads the system, and writes it into the scratch directory. */
sgb_status sgb_workload_init(sgb_context *context, sgb_workload *workload,
                             const sgb_instance *instance, const sgb_launcher *launcher);
void sgb_workload_clear(sgb_workload *workload);

/* Fails unless a generated instance names a family, followed by numbers. */
sgb_status sgb_check_family(sgb_context *context, const char *system);

#endif
