#include "bench/results/shifts.h"

#include <math.h>

/* A phase is tested by itself from this share of the time and this length. Shorter ones move by
 * more than a threshold with the layout of code and memory alone. */
static const double major_share = 0.12;
static const double major_seconds = 2e-3;

/* With this standard error, a kernel that is 10% slower and makes three quarters of its phase
 * stands three errors above the threshold. */
static const double wanted_error = 0.008;

/* The risks of stopping early. The runner looks after every pair of runs, so both are far below the
 * level of `compare`, and the second also leaves room for its correction for a hundred tests. */
static const double risk_of_passing = 0.005;
static const double risk_of_failing = 0.0002;

sgb_shifts sgb_estimate_shifts(const sgb_series *old, const sgb_series *new, bool interleaved)
{
    sgb_shifts shifts = {.whole = sgb_estimate_log_ratio(old, new, NULL, interleaved)};
    shifts.added = old->seconds.value * expm1(shifts.whole.value);
    const sgb_phase_times before = sgb_series_phase_times(old);
    const sgb_phase_times after = sgb_series_phase_times(new);
    const double least = fmax(major_share * old->seconds.value, major_seconds);
    for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
        shifts.added_to.seconds[timer] = after.seconds[timer] - before.seconds[timer];
        shifts.is_major[timer] =
            timer != SGB_PHASE_NONE && before.seconds[timer] >= least && after.seconds[timer] > 0;
        if (shifts.is_major[timer]) {
            shifts.timers[timer] =
                sgb_estimate_log_ratio(old, new, sgb_timer_counter(timer).text, interleaved);
            shifts.added_to.seconds[timer] =
                before.seconds[timer] * expm1(shifts.timers[timer].value);
        }
    }
    return shifts;
}

static bool is_clear(sgb_estimate shift)
{
    const double threshold = log1p(SGB_DEFAULT_THRESHOLD / 100.0);
    return (shift.freedom > 0 && shift.variance <= wanted_error * wanted_error) ||
           sgb_p_value_below(shift, threshold) < risk_of_passing ||
           (shift.value > threshold && sgb_p_value_above(shift, threshold / 2) < risk_of_failing);
}

bool sgb_shifts_are_clear(const sgb_shifts *shifts)
{
    bool clear = is_clear(shifts->whole);
    for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
        clear &= !shifts->is_major[timer] || is_clear(shifts->timers[timer]);
    }
    return clear;
}
