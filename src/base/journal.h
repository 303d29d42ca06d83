/* What a job did: time per phase, one record per matrix, and events for whoever is watching.
 * Only the thread that started the job calls these functions. */
#ifndef SGB_BASE_JOURNAL_H
#define SGB_BASE_JOURNAL_H

#include <stddef.h>
#include <stdint.h>

#include "base/status.h"

struct sgb_context;

typedef enum sgb_phase {
    SGB_PHASE_NONE,
    SGB_PHASE_READ,
    SGB_PHASE_PLAN,    /* support, blocks, cost estimates */
    SGB_PHASE_BUILD,   /* monomials, pairs, symbolic preprocessing */
    SGB_PHASE_REDUCE,  /* reduction by known pivots */
    SGB_PHASE_ECHELON, /* dense elimination */
    SGB_PHASE_MAPS,    /* normal forms and multiplication maps */
    SGB_PHASE_CERTIFY, /* parametrisation, roots, lifting, substitution */
    SGB_PHASE_LIFTING, /* over Q: the images modulo later primes, and reconstruction */
    SGB_PHASE_ISOLATE, /* over Q: real roots and their boxes */
    SGB_PHASE_COUNT,
} sgb_phase;

/* Work within a phase that is also timed by itself. The phase's time includes it. */
typedef enum sgb_subphase {
    SGB_SUBPHASE_SYMBOLIC, /* symbolic preprocessing, in SGB_PHASE_BUILD */
    SGB_SUBPHASE_COUNT,
} sgb_subphase;

/* One matrix of one algorithm. Everything but `seconds` is exact and repeatable. */
typedef struct sgb_step {
    const char *method; /* a literal: an algorithm's name, or "staircase" */
    uint32_t degree;
    size_t rows, columns, rank;
    size_t zero_reductions;
    double seconds;
} sgb_step;

typedef struct sgb_event {
    sgb_phase phase;
    const sgb_step *step; /* a step that has just ended, or NULL */
    const char *note;     /* a line for a verbose log, or NULL */
    double fraction;      /* of the current phase that is done; negative if unknown */
} sgb_event;

typedef struct sgb_journal {
    void (*observe)(void *observer, const sgb_event *event); /* may be NULL */
    void *observer;

    sgb_phase phase;
    double phase_start;
    double seconds[SGB_PHASE_COUNT];
    double subphase_seconds[SGB_SUBPHASE_COUNT];

    sgb_step *steps;
    size_t step_count, step_capacity;
} sgb_journal;

const char *sgb_phase_name(sgb_phase phase);

/* Ends the current phase and starts another. Phases do not nest. */
void sgb_enter_phase(struct sgb_context *context, sgb_phase phase);

const char *sgb_subphase_name(sgb_subphase subphase);
sgb_phase sgb_subphase_parent(sgb_subphase subphase);

/* Adds the time since `start`, on sgb_clock, unless the work has served another phase. */
void sgb_time_subphase(struct sgb_context *context, sgb_subphase subphase, double start);

sgb_status sgb_record_step(struct sgb_context *context, sgb_step step);

__attribute__((format(printf, 2, 3))) void sgb_note(struct sgb_context *context, const char *format,
                                                    ...);

/* Tells the observer how much of the current phase is done, then polls. */
sgb_status sgb_tell_progress(struct sgb_context *context, double fraction);

#endif
