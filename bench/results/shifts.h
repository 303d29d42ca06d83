/* How the times of one benchmark differ between two builds, as a whole and phase by phase.
 * `compare` tests these estimates, and the runner repeats a benchmark until they are clear. */
#ifndef SGB_BENCH_RESULTS_SHIFTS_H
#define SGB_BENCH_RESULTS_SHIFTS_H

#include "bench/results/phases.h"
#include "bench/results/statistics.h"

enum {
    SGB_DEFAULT_THRESHOLD = 5 /* per cent */
};

/* The estimates are logarithms of the ratio of the new time to the old. */
typedef struct sgb_shifts {
    sgb_estimate whole;
    sgb_estimate timers[SGB_TIMER_COUNT];
    bool is_major[SGB_TIMER_COUNT]; /* it is long enough to be tested by itself */
    size_t longest;                 /* of the major timers, if there are any */

    /* The same in seconds. A timer that either build has not recorded is NAN. */
    double added;
    sgb_phase_times added_to;
} sgb_shifts;

/* Every run of both series is done. */
sgb_shifts sgb_estimate_shifts(const sgb_series *old, const sgb_series *new, bool interleaved);

/* Whether the time that a phase has gained shows in the whole. If not, work has only moved to it
 * from another phase. */
bool sgb_slowdown_lasts(const sgb_shifts *shifts, size_t timer);

/* Whether more runs are unlikely to change what `compare` finds at its default threshold. */
bool sgb_shifts_are_clear(const sgb_shifts *shifts);

#endif
