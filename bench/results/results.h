/* The results file: Google Benchmark's JSON, one entry per repetition, with fields of our own.
 * docs/benchmarks.md defines the format. Everything reads and writes it through this header. */
#ifndef SGB_BENCH_RESULTS_RESULTS_H
#define SGB_BENCH_RESULTS_RESULTS_H

#include <jansson.h>

#include "base/text.h"

/* Raised only for a change that older programs would misread. New fields need none. */
enum {
    SGB_RESULTS_VERSION = 1
};

typedef enum sgb_outcome {
    SGB_RUN_DONE,          /* the only outcome that has a time */
    SGB_RUN_TIMED_OUT,     /* the only one that has a lower bound */
    SGB_RUN_OUT_OF_MEMORY, /* refused or killed for memory */
    SGB_RUN_DECLINED,      /* the competitor does not apply to this system, and said so */
    SGB_RUN_FAILED,
    SGB_RUN_WRONG, /* its answer failed verification */
    SGB_OUTCOME_COUNT,
} sgb_outcome;

/* "done", "timed-out", "out-of-memory", "declined", "failed" or "wrong". */
const char *sgb_outcome_name(sgb_outcome outcome);

typedef enum sgb_bench_task {
    SGB_TASK_SOLVE,
    SGB_TASK_BASIS,         /* as `basis` computes it; a peer prints only leading monomials */
    SGB_TASK_REDUCED_BASIS, /* for grevlex in the polynomial ring, printed as msolve prints it */
    SGB_TASK_COUNT,
} sgb_bench_task;

/* "solve", "basis" or "reduced-basis". */
const char *sgb_task_name(sgb_bench_task task);

/* SGB_TASK_COUNT if there is none of that name. */
sgb_bench_task sgb_find_task(const char *name);

typedef struct sgb_counter {
    const char *name;
    double value;
    bool exact; /* the same on every machine, so any growth is a regression */
} sgb_counter;

/* Stands in place of the checks that an answer passed, for a user's own command. */
#define SGB_UNCHECKED "unchecked"

/* One repetition of one benchmark. Only the name is required; other strings may be NULL. */
typedef struct sgb_run {
    const char *name;     /* such as "bilinear/2/29/40/matrix-f5/threads:2" */
    uint32_t repetition;  /* from 0 */
    uint32_t repetitions; /* that were planned, or 0 */
    uint32_t threads;
    uint32_t modulus; /* of GF(2^k), as in sgb_field */
    uint64_t prime;
    uint64_t seed;
    uint64_t iterations; /* that the times are a mean of; 0 is stored as 1 */

    sgb_outcome outcome;
    bool shortcut;               /* some step took the staircase shortcut */
    const char *message;         /* why it is not done */
    double seconds, cpu_seconds; /* 0 unless done */
    double lower_bound;          /* in seconds; 0 unless timed out */

    const char *system;     /* such as "bilinear/2/29/40", or the name of a user's file */
    const char *competitor; /* such as "auto" or "msolve" */
    const char *task;       /* as sgb_task_name has it */
    const char *placement;
    const char *settings;       /* a peer's flags, such as "-l 44 -m 1000" */
    const char *settings_tried; /* in a first run: each candidate, and what came of it */
    const char *answer;         /* a summary, on which all competitors must agree */
    const char *verified; /* the checks that the answer passed, such as "substitution,planted" */

    const sgb_counter *counters;
    size_t counter_count;
} sgb_run;

/* All zeros is an empty file without a context. */
typedef struct sgb_results {
    int version; /* ours; 0 for a plain Google Benchmark file */

    /* The "context" object, to which a writer may add. Beside Google Benchmark's date, host_name,
     * executable, num_cpus and library_build_type, ours has the strings command, version, commit,
     * compiler, isa and cpu_model, and the objects topology, peers and sweep. */
    json_t *context;

    sgb_run *runs; /* in the file's order; its aggregates (mean, median, ...) are left out */
    size_t count, capacity;

    json_t *entries; /* private: what the runs' strings point into */
    sgb_text text;   /* private: the entries as they are saved */
} sgb_results;

/* No runs, and a context that describes this command, build and machine. `isa` names the
 * instruction set in use; NULL is the best one. */
sgb_status sgb_results_init(sgb_context *context, sgb_results *results, const char *isa);
void sgb_results_clear(sgb_results *results);

/* Copies the run, which may be one of another sgb_results. */
sgb_status sgb_results_add(sgb_context *context, sgb_results *results, const sgb_run *run);

/* Reads one of our files or a plain Google Benchmark file. Errors name the file and the place. */
sgb_status sgb_results_load(sgb_context *context, sgb_results *results, const char *path);

/* Writes the file whole or not at all. Cheap enough to call after every run. */
sgb_status sgb_results_save(sgb_context *context, const sgb_results *results, const char *path);

/* A string of the context, or NULL. */
const char *sgb_results_describe(const sgb_results *results, const char *key);

/* Whether times from the two files may be set side by side: they name the same processor, number
 * of CPUs and instruction set. Files that name no processor must name the same host. */
bool sgb_same_machine(const json_t *context, const json_t *other);

/* Such as "AMD EPYC, 2 CPUs, avx2". Takes a file's context. */
void sgb_write_machine(sgb_text *text, const json_t *context);

/* How many threads had a core each, or 0 if the file does not say. */
uint32_t sgb_results_cores(const sgb_results *results);

/* NULL if the run has no such counter. */
const sgb_counter *sgb_run_counter(const sgb_run *run, const char *name);

#endif
