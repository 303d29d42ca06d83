/* The entry points of `bench tables`, `bench SUITE` and `bench merge`. */
#ifndef SGB_BENCH_RUN_BENCH_H
#define SGB_BENCH_RUN_BENCH_H

#include "base/context.h"

/* Zeros leave a choice to the suite. Limits are for each run, and not for the whole sweep. */
typedef struct sgb_bench_options {
    const char *suite;           /* a file, or the name of a built-in suite such as "tables" */
    const char *output;          /* -o FILE; an unfinished sweep found there is resumed */
    const char *filter;          /* --filter REGEX: extended, searched for in benchmark names */
    const char *competitors;     /* --competitors LIST: separated by commas */
    const char *isa;             /* --isa NAME */
    const char *task;            /* --task NAME */
    const char *msolve_settings; /* --msolve-settings LIST */
    uint64_t seed;               /* --seed S, for every generated system */
    bool has_seed;
    uint32_t repetitions;   /* --repetitions N: exactly so many, however long they take */
    uint32_t threads;       /* --threads N */
    double timeout;         /* --timeout SECONDS */
    double peer_timeout;    /* --peer-timeout SECONDS */
    size_t max_memory;      /* --max-memory SIZE */
    bool full;              /* --full: the suite's higher time limits, and three runs */
    bool quick;             /* --quick: the suite's lower time limits, and one instance */
    bool resume;            /* --resume: keep the output's runs even if its sweep is finished */
    bool list;              /* --list: print the benchmarks' names and run nothing */
    bool verbose;           /* -v: a line for every run */
    bool quiet;             /* -q: no progress, notes or warnings; only failures */
    uint32_t shard, shards; /* --shard I/N, with I from 1 to N */

    const char *program;        /* --program PATH: the build to measure; NULL is this one */
    const char *against;        /* --against PATH: another build, whose runs are interleaved */
    const char *against_output; /* --against-output FILE: where its results go */
} sgb_bench_options;

/* Prints results on standard output and progress on standard error. A wrong answer or a crash is
 * SGB_FAILED, once the other runs are done; a run that reaches a limit is no failure. */
sgb_status sgb_bench_suite(sgb_context *context, const sgb_bench_options *options);

/* bench merge SHARD.json... -o FILE */
typedef struct sgb_merge_options {
    const char *const *inputs;
    size_t input_count;
    const char *output;
    bool quiet;
} sgb_merge_options;

/* Names the shards that are missing or unfinished, and then writes nothing. */
sgb_status sgb_bench_merge(sgb_context *context, const sgb_merge_options *options);

#endif
