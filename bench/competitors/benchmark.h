/* What is to be measured, and the measurement. */
#ifndef SGB_BENCH_COMPETITORS_BENCHMARK_H
#define SGB_BENCH_COMPETITORS_BENCHMARK_H

#include "base/residue.h"
#include "bench/results/build.h"
#include "bench/results/results.h"

enum {
    SGB_BENCH_PRIME = 65521,
    SGB_BENCH_SEED = 1,
};

/* What competitors are compared on. */
typedef struct sgb_instance {
    const char *system;     /* a family and its parameters, as "bilinear/2/29/40"; or any name */
    const char *file;       /* NULL to generate `system` */
    const sgb_field *field; /* as for sgb_generate; a file has its own */
    uint64_t seed;          /* usually SGB_BENCH_SEED */
    sgb_bench_task task;
    bool peers_basis; /* peers may stop at a basis, as when it spells out the one solution */
    const sgb_dataset *dataset; /* the contents of `file`, if it is built in */
} sgb_instance;

static inline sgb_field sgb_instance_field(const sgb_instance *instance)
{
    return instance->field != NULL ? *instance->field : sgb_prime_field(SGB_BENCH_PRIME);
}

/* Its name is SYSTEM/COMPETITOR/threads:N, then whichever of /task:NAME, /prime:P, /modulus:BITS,
 * /seed:S, /placement:NAME, /ranks:R, /cut:N and /traced depart from the default. */
typedef struct sgb_benchmark {
    sgb_instance instance;
    const char *competitor; /* such as "auto" or "msolve" */
    const json_t *command;  /* the words of a user's own competitor, or NULL */
    uint32_t threads;       /* 0: as many as `solve` would use */
    const char *placement;  /* for --placement, or NULL */
    const char *settings;   /* for msolve to try, separated by commas; NULL for the usual ones */
    bool traced;            /* run with --trace */
    uint32_t cut_for;       /* cut the work for so many threads, and run it on `threads`; or 0 */
    uint32_t ranks;         /* of sparsegb-mpi, each with `threads`; 0 for sparsegb itself */
    const char *mpirun;     /* the words that start ranks, before "-n RANKS" */

    uint32_t repetitions;     /* at most; a run that is not done is never repeated */
    uint32_t min_repetitions; /* that `repeat_for` does not cut short */
    uint32_t max_repetitions; /* of two builds, while their comparison is not clear */
    double repeat_for;   /* stop repeating once the runs add up to these seconds; 0 for never */
    double timeout;      /* 0 for none */
    size_t max_memory;   /* 0: what is free */
    uint32_t max_degree; /* past which our own algorithms give up; 0 for none */
} sgb_benchmark;

enum {
    SGB_MAX_COUNTERS = 128
};

/* A run that is about to be saved. */
typedef struct sgb_measurement {
    sgb_run run;
    sgb_counter counters[SGB_MAX_COUNTERS];
    char names[SGB_MAX_COUNTERS][64];
} sgb_measurement;

/* Copies the name. */
sgb_status sgb_measurement_count(sgb_context *context, sgb_measurement *measurement,
                                 const char *name, double value, bool exact);

#endif
