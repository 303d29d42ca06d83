/* A suite file, expanded into benchmarks. docs/benchmarks.md defines the format. */
#ifndef SGB_BENCH_RUN_SUITE_H
#define SGB_BENCH_RUN_SUITE_H

#include "bench/run/runner.h"

enum {
    SGB_SUITE_VERSION = 1
};

typedef struct sgb_suite {
    sgb_benchmark *benchmarks;
    size_t count, capacity;

    /* What the benchmarks point into. */
    json_t *strings;
    struct sgb_suite_field {
        sgb_field field;
        struct sgb_suite_field *next;
    } * fields;
} sgb_suite;

/* Loads options->suite, with the options' competitors, threads and `full` applied. */
sgb_status sgb_suite_load(sgb_context *context, sgb_suite *suite, const sgb_bench_options *options);
void sgb_suite_clear(sgb_suite *suite);

#endif
