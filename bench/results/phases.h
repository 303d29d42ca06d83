/* Where the time of a benchmark goes, and which phase is to blame when that time changes. */
#ifndef SGB_BENCH_RESULTS_PHASES_H
#define SGB_BENCH_RESULTS_PHASES_H

#include "bench/results/series.h"

/* A timer is a phase of the journal, or from SGB_PHASE_COUNT on a subphase. The timer of
 * SGB_PHASE_NONE is the time outside every phase: starting, printing and ending. */
enum {
    SGB_TIMER_COUNT = SGB_PHASE_COUNT + SGB_SUBPHASE_COUNT,
    SGB_NO_TIMER = SGB_TIMER_COUNT,
};

typedef struct sgb_timer_name {
    char text[32];
} sgb_timer_name;

/* Such as "echelon", "symbolic" or "outside". */
const char *sgb_timer_word(size_t timer);

/* The same for people, with a subphase as "build (symbolic)". */
sgb_timer_name sgb_name_timer(size_t timer);

/* The counter that holds it, such as "seconds_echelon". No run has one for SGB_PHASE_NONE. */
sgb_timer_name sgb_timer_counter(size_t timer);

/* The median seconds of each timer, or NAN where some run has not recorded it. */
typedef struct sgb_phase_times {
    double seconds[SGB_TIMER_COUNT];
} sgb_phase_times;

sgb_phase_times sgb_series_phase_times(const sgb_series *series);

/* The timer that accounts for most of a change of so many seconds, given by how many each timer
 * changed. SGB_NO_TIMER if none accounts for much of it. */
size_t sgb_blame_timer(const sgb_phase_times *changes, double change);

/* Appends the members "phase" and "subphase", each of which may be null. */
void sgb_json_timer(sgb_text *text, size_t timer);

#endif
