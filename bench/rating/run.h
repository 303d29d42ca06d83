/* One run of a class: Algorithm 1 is timed in this process, and its answer is checked. */
#ifndef SGB_BENCH_RATING_RUN_H
#define SGB_BENCH_RATING_RUN_H

#include "bench/rating/classes.h"
#include "solve/answer.h"

/* A class's system. The solver never sees the planted point. */
typedef struct sgb_rating_input {
    const sgb_rating_class *size;
    sgb_system system;
    sgb_residue *planted;
} sgb_rating_input;

sgb_status sgb_rating_input_init(sgb_context *context, sgb_rating_input *input,
                                 const sgb_rating_class *size, uint64_t seed);
void sgb_rating_input_clear(sgb_rating_input *input);

/* Of all ranks together, unless a comment says otherwise. */
typedef struct sgb_rating_run {
    double seconds, cpu_seconds;
    double phases[SGB_PHASE_COUNT]; /* this rank's seconds */
    uint64_t multiply_adds;         /* that were really done */
    double peak;                    /* multiply-adds a second; NAN for the portable kernels */
    double joules;                  /* NAN unless every machine tells */
    double peak_memory;             /* resident, of the largest rank */
    uint32_t machines;

    char fault[sizeof((sgb_context){0}).message]; /* why the run is invalid; empty if it is valid */
    bool has_strayed; /* the solver failed, so the ranks can do nothing more together */
} sgb_rating_run;

/* Collective. A wrong answer is no failure, but a fault of the run. This rank's threads have so
 * many cores. */
sgb_status sgb_run_rating(sgb_runtime *runtime, sgb_rating_run *run, const sgb_rating_input *input,
                          uint32_t cores);

/* Fails with SGB_FAILED unless the answer is the planted point alone, and the context's journal
 * shows that Algorithm 1 found it with the class's whole matrix. It uses no kernel. */
sgb_status sgb_verify_rating(sgb_context *context, const sgb_rating_input *input,
                             const sgb_answer *answer);

#endif
